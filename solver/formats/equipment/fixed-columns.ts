/** Tables in fixed columns, whose places a line above them shows. */
import type { Epoch } from '../../geodesy/time.js'
import { quoted } from '../../support/wording.js'
import type { Line } from '../lines.js'
import { parseNumber } from '../numbers.js'

export interface Heading {
  name: string
  start: number
  end: number
}

export class FixedRow {
  constructor(
    readonly line: Line,
    private readonly headings: readonly Heading[],
  ) {}

  /** Empty where the table has no such column. */
  text(name: RegExp): string {
    const heading = this.headings.find((candidate) => name.test(candidate.name))
    return heading ? this.line.text.slice(heading.start, heading.end).trim() : ''
  }

  /** Undefined where it is blank. */
  metres(name: RegExp): number | undefined {
    const text = this.text(name)
    if (/^-*$/.test(text)) return undefined
    const value = parseNumber(text)
    if (Number.isNaN(value)) throw this.line.error(`${quoted(text)} is not a length in metres, or not in its column`)
    return value
  }

  /** From whole numbers with blanks between them. Null where it is blank, or lies in the far future to mean "open". */
  epoch(name: RegExp, count: number, epochOf: (numbers: number[]) => Epoch): Epoch | null {
    const text = this.text(name)
    const numbers = text.split(/\s+/).map(parseNumber)
    if (text === '' || numbers[0]! >= 2099) return null
    const epoch = numbers.length === count && numbers[0]! >= 1900 ? epochOf(numbers) : NaN
    if (Number.isNaN(epoch)) throw this.line.error(`${quoted(text)} is not a date and a time, or not in its column`)
    return epoch
  }
}

export const sinceMidnight = ([hours = 0, minutes = 0, seconds = 0]: number[]): number =>
  hours <= 24 && minutes <= 60 && seconds <= 60 ? 1000 * (3600 * hours + 60 * minutes + seconds) : NaN
