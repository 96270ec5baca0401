/** Tables as spreadsheets save them, and as they can safely open them. */
import { CsvError, parse } from 'csv-parse/sync'
import { stringify } from 'csv-stringify/sync'
import type { InputFile } from './input-file.js'

export interface Table {
  /** As the header spells them. */
  columns: string[]
  headerLine: number
  rows: { line: number; cells: string[] }[]
  /** Semicolons and tabs between the cells leave the comma free to be a decimal sign. */
  decimalComma: boolean
}

/** A heading without regard to case, blanks and punctuation. */
export function headingKey(heading: string): string {
  const key = heading.toLowerCase().replace(/[^a-z\d\x80-\uffff]/g, '')
  // The letters of all scripts take the engine milliseconds to load.
  return /\W/.test(key) ? key.replace(/[^\p{L}\p{N}]/gu, '') : key
}

/** Takes the cells of a line, each as its `headingKey`. */
export type HeaderTest = (keys: string[]) => boolean

/** The first line that is a header, and the sign between its cells. Lines above it are a title. */
export function findHeader(text: string, isHeader: HeaderTest): { index: number; delimiter: string } | null {
  for (const [index, line] of text.split('\n', 50).entries()) {
    for (const delimiter of [',', ';', '\t', '|']) {
      const keys = line.split(delimiter).map(headingKey)
      if (!line.startsWith('#') && isHeader(keys)) return { index, delimiter }
    }
  }
  return null
}

/** Returns null where no line is a header. Empty rows and rows that start with # are left out. */
export function readTable(file: InputFile, isHeader: HeaderTest): Table | null {
  const text = file.text().replace(/\r\n?/g, '\n')
  const header = findHeader(text, isHeader)
  if (!header) return null
  const rows: Table['rows'] = []
  try {
    parse(text.split('\n').slice(header.index).join('\n'), {
      delimiter: header.delimiter,
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (record: string[], { lines }) => {
        const cells = record.map((cell) => cell.trim())
        if (cells.some((cell) => cell !== '')) rows.push({ line: header.index + lines, cells })
        return null
      },
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    const line = (rows.at(-1)?.line ?? header.index) + 1
    throw file.error({
      line,
      cause: 'A quotation mark on or after this line is never closed',
      remedy: 'Close or remove it',
    })
  }
  const columns = rows.shift()?.cells ?? []
  return { columns, headerLine: header.index + 1, rows, decimalComma: header.delimiter !== ',' }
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
