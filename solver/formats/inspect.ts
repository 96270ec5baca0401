import { compareText } from '../geodesy/site-code.js'
import { isoOf, spanOf, type Epoch } from '../geodesy/time.js'
import { diagonalBlocks, invertPoints } from '../linalg/blocks.js'
import type { Solution } from '../records.js'
import { InputFile } from './input-file.js'
import { detectFormat, readEvents, readReference, readSolution, roleOf } from './read.js'
import { Sinex } from './sinex/blocks.js'
import { readDiscontinuities } from './sinex/discontinuities.js'

/** What a file holds. */
export interface Inspection {
  format: 'sinex' | 'txyz2' | 'events-csv'
  content: 'solution' | 'series' | 'reference' | 'events'
  sites: string[]
  /** How many coordinate triples, reference segments or events. */
  records: number
  firstEpoch: string | null
  lastEpoch: string | null
  /** Of a solution or series: the RMS of its coordinates' sigmas in metres, once constraints are out. */
  coordinateSigma?: number
  simulated?: boolean
  warnings: string[]
}

type Details = Omit<Inspection, 'format'>

/** Reads the whole file as an adjustment would. */
export function inspect(name: string, bytes: Uint8Array): Inspection {
  const file = new InputFile(name, bytes)
  const role = roleOf(file)
  const format = detectFormat(file)!
  if (role === 'solution') return { format, ...inspectSolution(readSolution(name, file.bytes)) }
  if (role === 'reference') {
    const { segments, warnings = [] } = readReference(name, file.bytes)
    return { format, ...summarise('reference', segments, warnings) }
  }
  const { events, warnings } = readEvents(name, file.bytes)
  const details = summarise('events', events, warnings)
  // A discontinuity list also names the sites that have none.
  if (format === 'sinex') details.sites = readDiscontinuities(new Sinex(file)).sites.sort(compareText)
  return { format, ...details }
}

function inspectSolution({ layout, points, covariance, simulated = false, warnings = [] }: Solution): Details {
  const variances = diagonalBlocks(covariance).filter((_, i) => (i % 9) % 4 === 0)
  const coordinateSigma = Math.sqrt(variances.reduce((sum, value) => sum + Math.abs(value), 0) / variances.length)
  const failed = points[invertPoints(covariance)]
  if (failed) warnings.push(`The covariance is not positive definite at ${failed.site}, which an adjustment refuses`)
  return { ...summarise(layout === 'series' ? 'series' : 'solution', points, warnings), coordinateSigma, simulated }
}

function summarise(
  content: Details['content'],
  records: { site: string; epoch: Epoch }[],
  warnings: string[],
): Details {
  const { first, last } = spanOf(records.map(({ epoch }) => epoch).filter(Number.isFinite))
  return {
    content,
    sites: [...new Set(records.map(({ site }) => site))].sort(compareText),
    records: records.length,
    firstEpoch: first <= last ? isoOf(first) : null,
    lastEpoch: first <= last ? isoOf(last) : null,
    warnings,
  }
}
