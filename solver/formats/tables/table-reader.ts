/** A table as the readers of coordinates and velocities go through it: which columns they use, and each row's cells. */
import type { InputError } from '../../support/errors.js'
import { listOf, quoted } from '../../support/wording.js'
import type { Table } from '../csv.js'
import type { InputFile } from '../input-file.js'
import { parseNumber } from '../numbers.js'
import { UnusableRow } from '../unusable-rows.js'
import { quantityKey } from './headings.js'

/** With a decimal point or comma, and with digits in groups where that leaves no doubt. NaN for any other text. */
export function parseCell(cell: string): number {
  const plain = parseNumber(cell)
  if (!Number.isNaN(plain)) return plain
  const text = cell.replace(/(?<=\d)[\s'\u2019](?=\d{3})/g, '').replace(/[−–]/, '-')
  if (/^[+-]?\d{1,3}((,\d{3})+\.\d*|(,\d{3}){2,})$/.test(text)) return parseNumber(text.replaceAll(',', ''))
  if (/^[+-]?\d{1,3}((\.\d{3})+,\d*|(\.\d{3}){2,})$/.test(text))
    return parseNumber(text.replaceAll('.', '').replace(',', '.'))
  return parseNumber(text.replace(',', '.'))
}

export const COMPASS = /^(?:[NS][EW]?|[EW]|north|south|east|west)$/i

export const isNumeric = (cell: string): boolean => !Number.isNaN(parseCell(cell))

export class TableRow {
  constructor(
    private readonly file: InputFile,
    private readonly table: Table,
    /** Of its line. */
    readonly number: number,
    readonly cells: readonly string[],
  ) {}

  /** Empty for a column that the table lacks. */
  text(column: { index: number } | undefined): string {
    return (column && this.cells[column.index]) ?? ''
  }

  numberAt(index: number): number {
    const value = parseCell(this.cells[index] ?? '')
    if (!Number.isNaN(value)) return value
    const [, number = '', unit] = /^(.*\d) ?([kcm]?m)$/.exec(this.cells[index] ?? '') ?? []
    const headingUnit = /[kcm]m$/.exec(quantityKey(this.table.columns[index] ?? ''))?.[0] ?? 'm'
    if (unit === headingUnit && isNumeric(number)) return parseCell(number)
    if (index >= this.cells.length && !this.table.sheet && this.file.endsWithin(this.number)) {
      const cause = 'The last row lacks cells, so the file may be cut off'
      throw this.file.error({ line: this.number, cause, remedy: 'Complete or remove the row, or get the file again' })
    }
    throw this.unusable('a cell is not a number with one reading', this.describe(index))
  }

  describe(index: number): string {
    return `${this.table.columns[index] || `column ${index + 1}`} is ${quoted(this.cells[index] ?? '')}`
  }

  unusable(cause: string, detail?: string, remedy = 'Correct or remove the row'): UnusableRow {
    return new UnusableRow(this.file, { line: this.number, sheet: this.table.sheet, cause, detail }, remedy)
  }

  /** As `InputFile.repair`. */
  repair(cause: string, repair: string, detail?: string): void {
    this.file.repair({ line: this.number, sheet: this.table.sheet, cause, detail }, repair)
  }
}

const STATISTIC =
  /^(?:mean|average|avg|median|std|st\.? ?dev|standard deviation|w?rms|sum|total|min(?:imum)?|max(?:imum)?|count)\b/i

/** Keys of headings whose columns would change what the others mean. */
const CHANGES_MEANING = /^(?:units?|(?:time)?zone|tz|ampm|localtime|timelocal|hem(?:i|isphere)?|sign|min|sec)$/

/** Letters and digits that look the same become the same, and what cannot be seen goes. */
const tidied = (cell: string): string =>
  /^[ -~]*$/.test(cell)
    ? cell
    : cell
        .normalize('NFC')
        .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
        .replace(/[\p{Cc}\u200b\ufeff]+/gu, ' ')
        .trim()

export class TableReader {
  /** Without repetitions of the header. */
  readonly rows: TableRow[]
  private readonly used = new Set<number>()

  constructor(
    readonly file: InputFile,
    readonly table: Table,
  ) {
    const headerRows = new Set(table.headerRows.map((cells) => cells.join()))
    this.rows = table.rows
      .filter(({ cells }) => !headerRows.has(cells.join()))
      .map(({ line, cells }) => new TableRow(file, table, line, cells.map(tidied)))
  }

  /** The cells of a column that hold anything. */
  valuesIn(index: number): string[] {
    return this.rows.map(({ cells }) => cells[index] ?? '').filter((cell) => cell !== '')
  }

  holdsNumbers(index: number): boolean {
    const values = this.valuesIn(index)
    return 2 * values.filter(isNumeric).length > values.length
  }

  /** Marks a column as read. */
  use<Used extends { index: number } | undefined>(column: Used): Used {
    if (column) this.used.add(column.index)
    return column
  }

  isUsed(index: number): boolean {
    return this.used.has(index)
  }

  unused(): number[] {
    return [...this.table.columns.keys()].filter((index) => !this.used.has(index))
  }

  nameOf(index: number): string {
    const heading = this.table.columns[index]
    return heading ? quoted(heading) : `column ${index + 1}`
  }

  /** Refuses the table for its header. */
  error(cause: string, remedy: string): InputError {
    const { headerLine, sheet } = this.table
    return this.file.error({ line: headerLine, cause: sheet ? `${cause} (sheet ${quoted(sheet)})` : cause, remedy })
  }

  /** Names the columns that are not read, and refuses those that could change what a row means. */
  checkUnused({ warn }: { warn: boolean }): void {
    const { columns } = this.table
    const unused = this.unused().filter((index) => columns[index] !== '' || this.valuesIn(index).length > 0)
    // The first column is where pandas and R number the rows.
    const unnamed = unused.filter((index) => index > 0 && columns[index] === '' && this.holdsNumbers(index))
    if (unnamed.length > 0) {
      throw this.error(
        `There are numbers without a heading in ${listOf(unnamed.map((index) => this.nameOf(index)))}`,
        'Give every column a heading of its own, or delete it',
      )
    }
    const telling = unused.filter(
      (index) => CHANGES_MEANING.test(quantityKey(columns[index]!)) && this.valuesIn(index).length > 0,
    )
    if (telling.length > 0) {
      throw this.error(
        `These columns may change what a row means, and cannot be applied: ${listOf(telling.map((index) => this.nameOf(index)))}`,
        'Put units into the headings, signs into the numbers and times into UTC, and then delete or rename them',
      )
    }
    if (warn && unused.length > 0)
      this.file.warn(`These columns are not used: ${listOf(unused.map((index) => this.nameOf(index)))}`)
  }

  /** The rows of data. Those that `isData` denies, and statistics under the table, are left out with a warning. */
  dataRows(isData: (row: TableRow) => boolean, lacking: string): TableRow[] {
    const labelOf = ({ cells }: TableRow): string => cells.find((cell) => cell !== '') ?? ''
    const labels = this.rows.map(labelOf).filter((label) => STATISTIC.test(label))
    // A label that comes again is a site, such as MAX.
    const isStatistic = (row: TableRow): boolean =>
      STATISTIC.test(labelOf(row)) && labels.indexOf(labelOf(row)) === labels.lastIndexOf(labelOf(row))
    const last = this.rows.findLastIndex((row) => isData(row) && !isStatistic(row))
    if (last < 0) return this.rows
    return this.rows.filter((row, index) => {
      if (index <= last && isData(row)) return true
      const cause = index > last && isStatistic(row) ? 'statistics are no data' : lacking
      const detail = quoted(labelOf(row))
      this.file.leaveOut(row.unusable(cause, detail).problem)
      return false
    })
  }

  /**
   * A remark beyond the last heading does no harm. A number after the column of the last one that is read means that
   * cells have shifted, as a decimal comma makes them.
   */
  checkWidth(row: TableRow, lastNumberIndex: number): void {
    const further = row.cells.slice(this.table.columns.length).find((cell) => cell !== '')
    if (further === undefined) return
    if (!row.cells.slice(lastNumberIndex + 1).some(isNumeric) && !COMPASS.test(further)) {
      row.repair('the header has no column for them', 'read without the last cells', quoted(further))
      return
    }
    throw row.unusable(
      'the row has more cells than the header',
      undefined,
      'Give every column a heading, put text that holds the separator in double quotes, and with decimal commas use semicolons between cells',
    )
  }

  /** Of the columns that are read. */
  lastNumberIndex(columnsOfText: readonly ({ index: number } | undefined)[]): number {
    return Math.max(...[...this.used].filter((index) => !columnsOfText.some((column) => column?.index === index)))
  }
}
