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
  if (!/[",;]/.test(text)) return text.match(/\S+/g) ?? []
  const plain = text.includes('"') ? text.replaceAll('"', '') : text
  const decimalComma = /\d,\d/.test(plain) && !/\d\.\d/.test(plain)
  const fields = decimalComma ? plain.replaceAll(',', '.').split(/[\s;]+/) : plain.split(/[\s;,]+/)
  return fields.filter((field) => field !== '')
}

export class Line {
  private split: string[] | undefined

  constructor(
    private readonly file: InputFile,
    readonly number: number,
    readonly text: string,
  ) {}

  get fields(): string[] {
    this.split ??= fieldsOf(this.text)
    return this.split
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

/** Fortran fills a field that overflows with stars, which at the start of a row are no comment. */
export const isComment = (text: string): boolean => /^\s*[#*]/.test(text) && !/^\s*\*{5,}\s*-?\d/.test(text)

/**
 * The rows of a table: no comments, and neither the headings above the first row nor their repetitions in files that
 * were joined. A line of many numbers is never a heading, so a damaged first row is not lost as one.
 */
export function rowsOf(lines: readonly Line[], isRow: (fields: string[]) => boolean): Line[] {
  const content = lines.filter(({ text }) => !isComment(text))
  const first = content.findIndex(
    ({ fields }) => isRow(fields) || fields.filter((field) => /^[+-]?\d*\.\d+/.test(field)).length > 4,
  )
  if (first < 0) return []
  const headings = new Set(content.slice(0, first).map(({ text }) => text))
  return content.slice(first).filter(({ text }) => !headings.has(text))
}

const numberCount = (fields: readonly string[]): number => fields.filter((field) => /^[+-]?\.?\d/.test(field)).length

/** Leaves out the text under a table, such as statistics, so that it does not count against the table. */
export function withoutFooter(file: InputFile, rows: readonly Line[], isRow: (fields: string[]) => boolean): Line[] {
  const last = rows.findLastIndex(({ fields }) => isRow(fields))
  if (last < 0) return [...rows]
  const { fields: model } = rows[last]!
  // A row that was cut off or damaged starts as the one before it does.
  const startsAlike = ({ fields: [first = ''] }: Line): boolean =>
    numberCount(model.slice(0, 1)) > 0 ? /^[+-]?[\d*]/.test(first) : model[0]!.startsWith(first)
  return rows.filter((row, index) => {
    if (index <= last || startsAlike(row) || numberCount(row.fields) >= numberCount(model) - 1) return true
    file.leaveOut({ line: row.number, cause: 'text under the table is no data', noun: 'line' })
    return false
  })
}

/**
 * Returns the check that a row has one of the format's numbers of columns. Further columns pass, with a warning, where
 * they hold no number or most rows have them. In a single row, a further number means that its columns have shifted.
 */
export function columnCheck(
  file: InputFile,
  rows: readonly Line[],
  format: string,
  counts: number[],
): (row: Line) => void {
  const most = Math.max(...counts)
  const widths = rows.map(({ fields }) => fields.length).sort((a, b) => a - b)
  const usual = widths[(widths.length - 1) >> 1] ?? 0
  return (row) => {
    const { fields, number: line } = row
    if (counts.includes(fields.length)) return
    const known = Math.max(...counts.filter((count) => count <= fields.length))
    const isRemark = known > 0 && fields.length > known && numberCount(fields.slice(known)) === 0
    if (isRemark || (fields.length === usual && usual > most)) {
      file.repair({ line, cause: `${format} has ${known} columns` }, 'read without the further columns')
    } else row.expectColumns(format, ...counts)
  }
}
