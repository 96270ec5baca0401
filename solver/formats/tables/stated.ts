/** What a table says of all its rows, in a column, a heading or its title. */
import { frameNamed } from '../../geodesy/frames.js'
import { frameInField, frameInTitle } from '../../geodesy/stated-frames.js'
import { listOf, quoted } from '../../support/wording.js'
import { frameAbove } from '../file-frame.js'
import { saysSimulated, type InputFile } from '../input-file.js'
import type { TableReader, TableRow } from './table-reader.js'

interface StatingColumns {
  frame: { index: number } | undefined
  simulated: { index: number } | undefined
}

export interface Stated {
  frames: string[]
  simulated: boolean
}

/** A column of frames goes before the headings of the columns that are read, and those before the title. */
export function statedIn(reader: TableReader, rows: readonly TableRow[], columns: StatingColumns): Stated {
  const { title, columns: headings } = reader.table
  const inRows = [...new Set(rows.map((row) => row.text(columns.frame)))].flatMap((text) => frameInField(text) ?? [])
  const inHeadings = headings.flatMap((heading, index) => (reader.isUsed(index) ? (frameInTitle(heading) ?? []) : []))
  const frames = inRows.length > 0 ? inRows : inHeadings
  return {
    frames:
      frames.length > 0
        ? frames
        : [frameAbove(reader.file, title) ?? frameInTitle(reader.table.sheet ?? '') ?? []].flat(),
    simulated: title.some(saysSimulated) || rows.some((row) => /^(?:yes|true)$/i.test(row.text(columns.simulated))),
  }
}

/** Of the tables of one file, which must be in one frame. */
export function statedInAll(file: InputFile, tables: readonly Stated[]): { frame?: string; simulated: boolean } {
  const frames = tables.flatMap((table) => table.frames)
  if (new Set(frames.map((frame) => frameNamed(frame) ?? frame)).size > 1) {
    throw file.error({
      cause: `The rows are in several frames: ${listOf(frames.map(quoted))}`,
      remedy: 'Split the file',
    })
  }
  return { frame: frames[0], simulated: tables.some((table) => table.simulated) }
}
