import { compareText } from '../geodesy/site-code.js'
import { isoOf, spanOf, type Epoch } from '../geodesy/time.js'
import { diagonalBlocks, invertPoints } from '../linalg/blocks.js'
import type { Solution } from '../records.js'
import { readEventsCsv } from './events-csv.js'
import { InputFile } from './input-file.js'
import { detectFormat, wrongFormat } from './read.js'
import { Sinex } from './sinex/blocks.js'
import { readDiscontinuities } from './sinex/discontinuities.js'
import { readParameters } from './sinex/parameters.js'
import { readSinexReference } from './sinex/reference.js'
import { readSinexSolution } from './sinex/solution.js'
import { readTxyz2 } from './txyz2.js'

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

/** Reads the whole file as an adjustment would, so that a file that passes here has no fault of its own. */
export function inspect(name: string, bytes: Uint8Array): Inspection {
  const file = new InputFile(name, bytes)
  const format = detectFormat(file)
  if (format === 'sinex') return { format, ...inspectSinex(new Sinex(file)) }
  if (format === 'txyz2') return { format, ...inspectSolution(readTxyz2(file)) }
  if (format === null) throw wrongFormat(file, 'SINEX, an NGL txyz2 series or an events CSV')
  const { events, warnings } = readEventsCsv(file)
  return { format, ...summarise('events', events, warnings) }
}

function inspectSinex(sinex: Sinex): Details {
  const parameters = readParameters(sinex, 'SOLUTION/ESTIMATE')
  if (parameters.some(({ type }) => type === 'VELX')) {
    return summarise('reference', readSinexReference(sinex).segments, sinex.warnings)
  }
  if (parameters.length > 0 || !sinex.block('SOLUTION/DISCONTINUITY')) return inspectSolution(readSinexSolution(sinex))
  const { events, sites, warnings } = readDiscontinuities(sinex)
  return { ...summarise('events', events, warnings), sites: sites.sort(compareText) }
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
