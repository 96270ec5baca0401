/** Excel workbooks (.xlsx). Each sheet becomes the text that a CSV file of it would have. */
import { spawnSync } from 'node:child_process'
import { createRequire } from 'node:module'
import { stringify } from 'csv-stringify/sync'
import { DAY_MS, isoOf, toWholeSecond, type Epoch } from '../geodesy/time.js'
import { isOfficeDocument, membersOf } from './archive.js'
import type { InputFile } from './input-file.js'
import { MAX_TEXT_BYTES } from './limits.js'

export interface Sheet {
  name: string
  /** One line for each row, with semicolons between the cells. */
  text: string
  /** The day from which the workbook counts its serial dates. */
  serialZero: Epoch
}

type Cell = string | number | boolean | null | { epoch: Epoch | null }

export const isWorkbook = ({ bytes }: InputFile): boolean =>
  isOfficeDocument(bytes) && bytes.includes('xl/workbook.xml')

/**
 * The library only works asynchronously, and the readers are synchronous, so it runs in a process of its own. That also
 * keeps a workbook that exhausts the memory from taking the server with it.
 */
const PROGRAM = `
  const library = require(process.argv[1])
  const plain = (cell) => (cell instanceof Date ? { epoch: cell.getTime() } : cell)
  require('node:stream/consumers').buffer(process.stdin).then(library.default ?? library).then((sheets) =>
    process.stdout.write(JSON.stringify(sheets.map(({ sheet, data }) => [sheet, data.map((row) => row.map(plain))]))))`
const LONGEST_RUN_MS = 120_000

/** A file's role is told from its sheets before they are read. */
const sheetsByFile = new WeakMap<InputFile, Sheet[]>()

export function sheetsOf(file: InputFile): Sheet[] {
  const sheets = sheetsByFile.get(file) ?? readSheets(file)
  sheetsByFile.set(file, sheets)
  return sheets
}

function readSheets(file: InputFile): Sheet[] {
  // This also holds the workbook to the limits of an archive.
  const settings = membersOf(file.name, file.bytes).find(({ name }) => name.endsWith('xl/workbook.xml'))
  const from1904 = /date1904=["'](?:1|true)/.test(settings?.read().toString() ?? '')
  const serialZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)

  const library = createRequire(import.meta.url).resolve('read-excel-file/node')
  const { status, stdout } = spawnSync(process.execPath, ['--input-type=commonjs', '--eval', PROGRAM, library], {
    input: file.bytes,
    maxBuffer: MAX_TEXT_BYTES,
    timeout: LONGEST_RUN_MS,
    windowsHide: true,
  })
  if (status !== 0) {
    throw file.error({
      cause: 'The workbook is damaged or too large',
      remedy: 'Save it again, or save its table as CSV',
    })
  }
  return (JSON.parse(stdout.toString()) as [string, Cell[][]][]).map(([name, rows]) => ({
    name,
    text: stringify(
      rows.map((row) => row.map((cell) => textOf(cell, serialZero))),
      { delimiter: ';' },
    ),
    serialZero,
  }))
}

function textOf(cell: Cell, serialZero: Epoch): string {
  if (cell === null) return ''
  if (typeof cell !== 'object') return String(cell).replace(/\s+/g, ' ')
  if (cell.epoch === null) return '#VALUE!'
  const epoch = toWholeSecond(cell.epoch)
  const stamp = isoOf(epoch).slice(0, -1)
  const isTimeOfDay = epoch >= serialZero && epoch < serialZero + DAY_MS
  if (isTimeOfDay) return stamp.slice(11)
  return epoch % DAY_MS === 0 ? stamp.slice(0, 10) : stamp
}
