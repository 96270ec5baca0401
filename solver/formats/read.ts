/** Tells formats by their content and hands each file to its reader. */
import type { Reference, SiteEvent, Solution } from '../records.js'
import { findHeader } from './csv.js'
import { EVENT_HEADINGS, readEventsCsv } from './events-csv.js'
import { InputFile } from './input-file.js'
import { Sinex } from './sinex/blocks.js'
import { readDiscontinuities } from './sinex/discontinuities.js'
import { readSinexReference } from './sinex/reference.js'
import { readSinexSolution, type SolutionOptions } from './sinex/solution.js'
import { readTxyz2, TXYZ2_ROW } from './txyz2.js'

export function detectFormat(file: InputFile): 'sinex' | 'txyz2' | 'events-csv' | null {
  const start = file.text(0, 16_384)
  if (/^(%=SNX|\+SOLUTION\/|\+SITE\/ID|\+FILE\/)/m.test(start) && !start.startsWith('%=TMS')) return 'sinex'
  if (TXYZ2_ROW.test(start)) return 'txyz2'
  return findHeader(start, EVENT_HEADINGS) ? 'events-csv' : null
}

export type FileRole = 'solution' | 'reference' | 'events'

/** What a file is for, where nobody says: a SINEX file with velocities is taken to be a reference. */
export function roleOf(file: InputFile): FileRole {
  const format = detectFormat(file)
  if (format === null) throw wrongFormat(file, 'SINEX, an NGL txyz2 series or an events CSV')
  if (format !== 'sinex') return format === 'txyz2' ? 'solution' : 'events'
  const sinex = new Sinex(file)
  const estimates = sinex.rows('SOLUTION/ESTIMATE')
  if (estimates.some(({ text }) => /^\s*\d+\s+VELX\s/i.test(text))) return 'reference'
  return estimates.length === 0 && sinex.block('SOLUTION/DISCONTINUITY') ? 'events' : 'solution'
}

function wrongFormat(file: InputFile, expected: string): Error {
  return file.error({
    line: 1,
    cause: file.bytes.length === 0 ? 'The file is empty' : `The file is not ${expected}`,
    remedy: 'Check its content, and that it is named in the right place',
  })
}

/** Reads a SINEX solution or an NGL txyz2 series, plain or gzipped. `name` labels it in messages and results. */
export function readSolution(name: string, bytes: Uint8Array, options?: SolutionOptions): Solution {
  const file = new InputFile(name, bytes)
  const format = detectFormat(file)
  if (format === 'sinex') return readSinexSolution(new Sinex(file), options)
  if (format === 'txyz2') return readTxyz2(file)
  throw wrongFormat(file, 'a SINEX solution or an NGL txyz2 series')
}

/** Reads the positions and velocities of a SINEX file. */
export function readReference(name: string, bytes: Uint8Array): Reference {
  const file = new InputFile(name, bytes)
  if (detectFormat(file) !== 'sinex') throw wrongFormat(file, 'a SINEX file')
  return readSinexReference(new Sinex(file))
}

/** Reads an events CSV or a SINEX discontinuity list. */
export function readEvents(name: string, bytes: Uint8Array): { events: SiteEvent[]; warnings: string[] } {
  const file = new InputFile(name, bytes)
  if (detectFormat(file) !== 'sinex') return readEventsCsv(file)
  const { events, warnings } = readDiscontinuities(new Sinex(file))
  return { events, warnings }
}
