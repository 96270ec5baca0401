/** One warning for each cause, which counts and locates the rows that have it. */
import { countOf, quoted } from '../support/wording.js'

export interface RowProblem {
  line: number
  /** Of a workbook. */
  sheet?: string
  /** A clause that is the same for all rows of its kind: "a sigma is not positive". */
  cause: string
  /** What this row has of its own, such as its site or the text of a cell. */
  detail?: string
  /** What is counted, with a plural in -s. Default: "row". */
  noun?: string
}

const MOST_ROWS_LOCATED = 8

interface Tally {
  /** Of its warning among those of the file. */
  index: number
  lines: Set<string>
  places: string[]
}

export class RowWarnings {
  private readonly tallies = new Map<string, Tally>()

  /** The list is kept up to date with each row, so that a reader has nothing to finish. */
  constructor(private readonly warnings: string[]) {}

  /** `outcome` completes "3 rows are ...". */
  add({ line, sheet, cause, detail, noun = 'row' }: RowProblem, outcome: string): void {
    const key = [noun, outcome, cause].join('\n')
    const tally = this.tallies.get(key) ?? { index: this.warnings.length, lines: new Set(), places: [] }
    this.tallies.set(key, tally)
    const { index, lines, places } = tally
    const place = sheet === undefined ? `line ${line}` : `row ${line} of ${quoted(sheet)}`
    if (lines.has(place)) return
    lines.add(place)
    if (places.length < MOST_ROWS_LOCATED) places.push(`${place}${detail === undefined ? '' : ` (${detail})`}`)

    const subject = `${countOf(lines.size, noun)} ${lines.size === 1 ? 'is' : 'are'}`
    const rest = lines.size > places.length ? ` and ${lines.size - places.length} more` : ''
    this.warnings[index] = `${subject} ${outcome}, because ${cause}: ${places.join(', ')}${rest}`
  }
}
