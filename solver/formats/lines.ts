/** Text formats line by line, with errors that know their place. */
import type { InputError } from '../support/errors.js'
import { quoted } from '../support/wording.js'
import type { InputFile } from './input-file.js'
import { parseNumber } from './numbers.js'
import { UnusableRow } from './unusable-rows.js'

/** No format here has longer lines, and patterns need not be careful beyond this. */
const LONGEST_LINE = 2000

/** Blanks part the fields. A spreadsheet puts semicolons or commas instead, and with semicolons often decimal commas. */
export function fieldsOf(text: string): string[] {
  const plain = text.includes('"') ? text.replaceAll('"', '') : text
  const decimalComma = /\d,\d/.test(plain) && !/\d\.\d/.test(plain)
  const fields = decimalComma ? plain.replaceAll(',', '.').split(/[\s;]+/) : plain.split(/[\s;,]+/)
  return fields.filter((field) => field !== '')
}

/** Only the last that were asked for, since those of a whole series would keep the collector busy. */
let split = { text: '', fields: [] as string[] }

export class Line {
  constructor(
    private readonly file: InputFile,
    readonly number: number,
    readonly text: string,
  ) {}

  get fields(): string[] {
    if (split.text !== this.text) split = { text: this.text, fields: fieldsOf(this.text) }
    return split.fields
  }

  /** Counted from 0. */
  numberAt(column: number): number {
    const value = parseNumber(this.fields[column])
    if (!Number.isNaN(value)) return value
    throw this.unusable('a value is not a number', `${quoted(this.fields[column] ?? '')} in column ${column + 1}`)
  }

  /** Three numbers from this column on, each `stride` after the other. */
  vectorAt(column: number, stride = 1): [number, number, number] {
    return [this.numberAt(column), this.numberAt(column + stride), this.numberAt(column + 2 * stride)]
  }

  expectColumns(format: string, ...counts: number[]): void {
    const { length } = this.fields
    if (counts.includes(length)) return
    const expected = counts.join(' or ')
    if (length < Math.max(...counts) && this.file.endsWithin(this.number)) {
      throw this.error(`The row has ${length} columns where ${format} has ${expected}, so the file may be cut off`)
    }
    throw this.unusable(`the number of columns is not the ${expected} of ${format}`, `${length} columns`)
  }

  /** To throw within `usableRows`, which then leaves the row out. The arguments are those of a `RowProblem`. */
  unusable(cause: string, detail?: string, remedy?: string): UnusableRow {
    return new UnusableRow(this.file, { line: this.number, cause, detail }, remedy)
  }

  /** To throw where the row puts the whole file in doubt. */
  error(cause: string, remedy = 'Correct or remove the row, or get the file again'): InputError {
    return this.file.error({ line: this.number, cause, remedy })
  }
}

/** The lines that hold anything. */
export function linesOf(file: InputFile): Line[] {
  const lines: Line[] = []
  for (const [index, text] of file.text().split('\n').entries()) {
    if (text.length > LONGEST_LINE) {
      throw file.error({
        line: index + 1,
        cause: 'The line is far too long',
        remedy: 'Check that the file has line ends',
      })
    }
    if (/[^\s;,\p{Cc}]/u.test(text)) lines.push(new Line(file, index + 1, text.trimEnd()))
  }
  return lines
}

/**
 * The rows of a table: no comments, and neither the headings above the first row nor their repetitions in files that
 * were joined. A line of many numbers is never a heading, so a damaged first row is not lost as one.
 */
export function rowsOf(lines: readonly Line[], isRow: (fields: string[]) => boolean): Line[] {
  const content = lines.filter(({ text }) => !/^\s*[#*]/.test(text))
  const first = content.findIndex(
    ({ fields }) => isRow(fields) || fields.filter((field) => /^[+-]?\d*\.\d+/.test(field)).length > 4,
  )
  if (first < 0) return []
  const headings = new Set(content.slice(0, first).map(({ text }) => text))
  return content.slice(first).filter(({ text }) => !headings.has(text))
}
