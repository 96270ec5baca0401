/** Tables as spreadsheets save them, and as they can safely open them. */
import { CsvError, parse } from 'csv-parse/sync'
import { stringify } from 'csv-stringify/sync'
import type { Epoch } from '../geodesy/time.js'
import { listOf, quoted } from '../support/wording.js'
import type { InputFile } from './input-file.js'
import { headingKey, joinedHeadings } from './tables/headings.js'
import { isWorkbook, sheetsOf } from './workbook.js'

export { headingKey }

export interface Table {
  /** As the header spells them. Those of a header in two rows are joined. */
  columns: string[]
  headerRows: string[][]
  headerLine: number
  /** The lines above the header. */
  title: string[]
  rows: { line: number; cells: string[] }[]
  /** Semicolons and tabs between the cells leave the comma free to be a decimal sign. */
  decimalComma: boolean
  /** Of a workbook: the sheet's name, and the day from which serial dates count. */
  sheet?: string
  serialZero?: Epoch
}

/** Takes the cells of a line, each as its `headingKey` and as it stands. */
export type HeaderTest = (keys: string[], headings: string[]) => boolean

/** Sees each row as it is read, with the number of rows of data before it, and may stop the reading with an error. */
export type RowCheck = (row: Table['rows'][number], before: number) => void

interface Header {
  /** Of its first line. */
  index: number
  delimiter: string
  rowCount: 1 | 2
}

const DELIMITERS = [',', ';', '\t', '|']
const MOST_TITLE_LINES = 50
const LONGEST_TITLE_LINE = 2000

/** Good enough to tell a header, whose cells seldom hold the delimiter. */
const roughCells = (line: string, delimiter: string): string[] =>
  line.split(delimiter).map((cell) =>
    cell
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .replaceAll('""', '"')
      .trim(),
  )

/** The first line that is a header, alone or with the next, and the sign between its cells. Lines above it are a title. */
export function findHeader(text: string, isHeader: HeaderTest): Header | null {
  const passes = (headings: string[] | null): boolean =>
    headings !== null && isHeader(headings.map(headingKey), headings)
  const lines = text.split('\n', MOST_TITLE_LINES + 1)
  for (const [index, line] of lines.slice(0, MOST_TITLE_LINES).entries()) {
    if (line.startsWith('#')) continue
    for (const delimiter of DELIMITERS.filter((sign) => line.includes(sign))) {
      const cells = roughCells(line, delimiter)
      const below = roughCells(lines[index + 1] ?? '', delimiter)
      if (below.length > 1 && passes(joinedHeadings(cells, below))) return { index, delimiter, rowCount: 2 }
      if (passes(cells)) return { index, delimiter, rowCount: 1 }
    }
  }
  return null
}

/** The table of a text file, or those of a workbook's sheets. Empty rows and rows that start with # are left out. */
export function readTables(file: InputFile, isHeader: HeaderTest, checkRow?: RowCheck): Table[] {
  if (!isWorkbook(file)) return [parseTable(file, file.text(), isHeader, checkRow) ?? []].flat()
  const sheets = sheetsOf(file).filter(({ text }) => /[^\s;]/.test(text))
  const tables = sheets.flatMap(({ name, text, serialZero }) => {
    const table = parseTable(file, text, isHeader, checkRow)
    return table ? { ...table, sheet: name, serialZero } : []
  })
  const others = sheets.filter(({ name }) => !tables.some(({ sheet }) => sheet === name))
  if (others.length > 0)
    file.warn(`These sheets have no such table, and are not read: ${listOf(others.map(({ name }) => quoted(name)))}`)
  return tables
}

/** As `readTables`, where a file has one table. Returns null where no line is a header. */
export function readTable(file: InputFile, isHeader: HeaderTest, checkRow?: RowCheck): Table | null {
  const [table = null, second] = readTables(file, isHeader, checkRow)
  if (!second) return table
  throw file.error({
    cause: `The sheet ${quoted(second.sheet!)} has a second table`,
    remedy: 'Put all rows on one sheet',
  })
}

/** As `readTables`, for one text. */
export function parseTable(file: InputFile, content: string, isHeader: HeaderTest, checkRow?: RowCheck): Table | null {
  const text = content.replace(/\r\n?/g, '\n')
  const header = findHeader(text, isHeader)
  if (!header) return null
  const lines = text.split('\n')
  const rows = parseRows(file, lines, header, checkRow)
  const headerRows = rows.splice(0, header.rowCount).map(({ cells }) => cells)
  const [upper = [], lower] = headerRows
  return {
    columns: (lower && joinedHeadings(upper, lower)) ?? upper,
    headerRows,
    headerLine: header.index + 1,
    title: lines.slice(0, header.index).map((line) => line.slice(0, LONGEST_TITLE_LINE)),
    rows,
    decimalComma: header.delimiter !== ',',
  }
}

function parseRows(file: InputFile, lines: readonly string[], header: Header, checkRow?: RowCheck): Table['rows'] {
  const rows: Table['rows'] = []
  try {
    parse(lines.slice(header.index).join('\n'), {
      delimiter: header.delimiter,
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (record: string[], context) => {
        const cells = record.map((cell) => cell.trim())
        if (cells.every((cell) => cell === '')) return null
        const row = { line: header.index + context.lines, cells }
        checkRow?.(row, rows.length - header.rowCount)
        rows.push(row)
        return null
      },
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    throw file.error({
      line: (rows.at(-1)?.line ?? header.index) + 1,
      cause: 'A quotation mark on or after this line is never closed',
      remedy: 'Close or remove it',
    })
  }
  return rows
}

export function checkWidth(file: InputFile, { columns }: Table, { line, cells }: Table['rows'][number]): void {
  if (cells.slice(columns.length).every((cell) => cell === '')) return
  const remedy =
    'Put text that holds the separator in double quotes, and with decimal commas use semicolons between cells'
  throw file.error({ line, cause: 'The row has more cells than the header', remedy })
}

export type Cell = string | number | null | undefined

/** CSV lines. Text that a spreadsheet would run as a formula gets an apostrophe in front; numbers keep their sign. */
export const csvLines = (rows: Cell[][]): string =>
  stringify(rows, {
    cast: { string: (text) => (/^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r]/.test(text) ? `'${text}` : text) },
  })
