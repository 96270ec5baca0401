/** Hands each file to the reader of its format. `name` labels a file in messages and results. */
import { changesIn, closedHistory, withoutRetellings } from '../equipment.js'
import { LocalFrame, toGeodetic } from '../geodesy/ellipsoid.js'
import { frameIn, frameNamed } from '../geodesy/frames.js'
import { diagonalBlocks } from '../linalg/blocks.js'
import type {
  Installation,
  Origin,
  PostSeismicTerm,
  PublishedVelocity,
  Reference,
  SiteEvent,
  Solution,
} from '../records.js'
import { detectFormat, roleOf, wrongFormat } from './detect.js'
import { readBerneseSta } from './equipment/bernese-sta.js'
import { readNglSteps } from './equipment/ngl-steps.js'
import { readSiteLog } from './equipment/site-log.js'
import { readStationInfo } from './equipment/station-info.js'
import { readEventsCsv } from './events-csv.js'
import { InputFile } from './input-file.js'
import { readBerneseReference, readBerneseTable, VEL_HEADER } from './references/bernese.js'
import { readGlobk } from './references/globk.js'
import { readSsc } from './references/ssc.js'
import { readCoordinatesCsv } from './series/coordinates-csv.js'
import { readJplSeries } from './series/jpl.js'
import { readNgl } from './series/ngl.js'
import { readPboPos } from './series/pbo-pos.js'
import { readSinexTms } from './series/sinex-tms.js'
import { Sinex } from './sinex/blocks.js'
import { readDiscontinuities } from './sinex/discontinuities.js'
import { EQUIPMENT_BLOCKS, readSinexEquipment } from './sinex/equipment.js'
import { readParameters } from './sinex/parameters.js'
import { postSeismicTerms } from './sinex/post-seismic.js'
import { readSinexReference } from './sinex/reference.js'
import { readSinexSolution, type SolutionOptions } from './sinex/solution.js'

/** Reads a SINEX solution or a series in any format. */
export function readSolution(name: string, bytes: Uint8Array, options: SolutionOptions = {}): Solution {
  const file = new InputFile(name, bytes)
  const format = detectFormat(file)
  switch (format) {
    case 'sinex':
      return readSinexSolution(new Sinex(file), options)
    case 'sinex-tms':
      return readSinexTms(new Sinex(file), options.placeOf)
    case 'txyz2':
    case 'tenv':
    case 'tenv3':
      return readNgl(file, format, options.placeOf)
    case 'pbo-pos':
      return readPboPos(file)
    case 'jpl-series':
      return readJplSeries(file, options.placeOf)
    case 'coordinates-csv':
      return readCoordinatesCsv(file)
    default:
      throw wrongFormat(file, 'a SINEX solution or a series')
  }
}

export interface ReferenceOptions {
  /** The Bernese VEL file of a CRD file, and post-seismic models. */
  companions?: readonly { name: string; bytes: Uint8Array }[]
  /** Also read the covariance of all positions and velocities of a SINEX file. */
  covariance?: boolean
  /** Default: the one that the file or its name gives. */
  frame?: string
}

/** Reads the positions and velocities of a SINEX file, an SSC table or a Bernese CRD file. */
export function readReference(name: string, bytes: Uint8Array, options: ReferenceOptions = {}): Reference {
  const file = new InputFile(name, bytes)
  const format = detectFormat(file)
  const companions = (options.companions ?? []).map((companion) => new InputFile(companion.name, companion.bytes))
  const velocityFile =
    format === 'bernese-crd' ? companions.find((other) => detectFormat(other) === 'bernese-vel') : undefined
  const reference =
    format === 'sinex'
      ? readSinexReference(new Sinex(file), options.covariance)
      : format === 'ssc'
        ? readSsc(file)
        : format === 'bernese-crd'
          ? readBerneseReference(file, velocityFile)
          : undefined
  if (!reference) throw wrongFormat(file, 'a reference with positions')
  const frame = options.frame ?? reference.frame ?? frameInName(name)

  const models = companions.filter((other) => other !== velocityFile)
  for (const model of models) {
    const [own, wanted] = [frameInName(model.name), frame].map((text) => frameNamed(text ?? ''))
    if (own && wanted && own !== wanted) {
      const cause = `By its name this model belongs to ${own}, and the velocities of ${name} to ${wanted}`
      throw model.error({ cause, remedy: 'Use the post-seismic model that was published with the reference' })
    }
  }
  return { ...reference, frame, postSeismic: [...(reference.postSeismic ?? []), ...models.flatMap(readPostSeismic)] }
}

export const frameInName = (name: string): string | undefined => frameIn(name.split(/[/\\]/).at(-1)!)

function readPostSeismic(file: InputFile): PostSeismicTerm[] {
  const terms =
    detectFormat(file) === 'sinex' ? postSeismicTerms(readParameters(new Sinex(file), 'SOLUTION/ESTIMATE')) : []
  if (terms.length > 0) return terms
  const cause = 'The file is neither a post-seismic model nor the VEL file of a Bernese CRD file'
  throw file.error({ line: 1, cause, remedy: 'Name one file with positions first, and only those two kinds after it' })
}

/** What a companion holds by itself. */
export function readCompanion(file: InputFile): {
  kind: 'velocities' | 'post-seismic'
  records: { site: string; epoch?: number }[]
} {
  return detectFormat(file) === 'bernese-vel'
    ? { kind: 'velocities', records: readBerneseTable(file, VEL_HEADER).rows }
    : { kind: 'post-seismic', records: readPostSeismic(file) }
}

export interface PublishedField {
  /** A site with several segments is there once for each, in order of time. */
  velocities: PublishedVelocity[]
  frame?: string
  simulated: boolean
  warnings: string[]
}

/** Reads the velocities of a reference or of a GLOBK table. */
export function readField(name: string, bytes: Uint8Array, options?: ReferenceOptions): PublishedField {
  const file = new InputFile(name, bytes)
  if (detectFormat(file) === 'globk-vel') return { ...readGlobk(file), warnings: file.warnings }
  const {
    segments,
    velocityCovariance,
    frame,
    simulated = false,
    warnings = [],
  } = readReference(name, file.bytes, options)
  const blocks = diagonalBlocks(velocityCovariance)
  const velocities = segments
    .filter(({ velocity }) => velocity)
    .map(({ site: code, position, velocity, start }, i): PublishedVelocity => {
      const local = new LocalFrame(position)
      return {
        code,
        start,
        ...toGeodetic(position),
        enu: local.toEnu(velocity!),
        covarianceEnu: local.covarianceToEnu(blocks, 9 * i),
      }
    })
  return { velocities, frame, simulated, warnings }
}

export interface EventFile {
  /** Those that enter the model. */
  events: SiteEvent[]
  /** Those that may or may not have moved a site, such as a new receiver or an earthquake. */
  proposals: SiteEvent[]
  equipment: Installation[]
  origin: Origin
  /** Every site that the file names, with or without an event. */
  sites: string[]
  warnings: string[]
}

interface Told {
  steps?: SiteEvent[]
  remarks?: SiteEvent[]
  equipment?: Installation[]
  sites?: string[]
  /** Of what is not among `steps`, if it has equipment. */
  origin: Origin
}

/** Reads an events table, a discontinuity list, or any record of equipment. */
export function readEvents(name: string, bytes: Uint8Array): EventFile {
  const file = new InputFile(name, bytes)
  const { steps = [], remarks = [], equipment: entries = [], sites = [], origin } = tell(file)
  const history = closedHistory(entries)
  const changes = changesIn(history, origin)
  const ofAntennas = (wanted: boolean): SiteEvent[] =>
    changes.flatMap(({ site, pointCode, epoch, cause, ofAntenna }) =>
      ofAntenna === wanted ? { site, pointCode, epoch, cause, kind: 'step' } : [],
    )
  const derived = (event: SiteEvent): SiteEvent => ({
    ...event,
    origin,
    source: name,
    fromGlobalList: origin !== 'log',
  })
  const events = [...(origin === 'days' ? steps.map(derived) : steps), ...ofAntennas(true).map(derived)]
  return {
    events,
    proposals: withoutRetellings([...ofAntennas(false), ...remarks].map(derived), events),
    equipment: history,
    origin,
    sites: [...new Set([...sites, ...[...events, ...remarks, ...history].map(({ site }) => site)])],
    warnings: file.warnings,
  }
}

function tell(file: InputFile): Told {
  switch (detectFormat(file)) {
    case 'site-log':
      return { ...readSiteLog(file), origin: 'log' }
    case 'bernese-sta':
      return { ...readBerneseSta(file), origin: 'table' }
    case 'station-info':
      return { equipment: readStationInfo(file), origin: 'table' }
    case 'ngl-steps':
      return { ...readNglSteps(file), origin: 'days' }
    case 'sinex':
      return tellSinex(new Sinex(file))
    case 'events-csv':
    case null:
      return { steps: readEventsCsv(file), origin: 'declared' }
    default:
      throw wrongFormat(file, 'a list of events or equipment')
  }
}

function tellSinex(sinex: Sinex): Told {
  if (roleOf(sinex.file) === 'companion') {
    const steps = readPostSeismic(sinex.file).map(({ site, pointCode, epoch, kind, tauDays }) => ({
      ...{ site, pointCode, epoch, kind, tauDays },
      cause: 'post-seismic motion',
      fromGlobalList: true,
    }))
    return { steps, origin: 'declared' }
  }
  // Beside a list of discontinuities, which has settled what is one, the equipment adds no steps.
  if (sinex.block('SOLUTION/DISCONTINUITY') || !EQUIPMENT_BLOCKS.some((label) => sinex.block(label))) {
    const { events, sites } = readDiscontinuities(sinex)
    return { steps: events, sites, origin: 'declared' }
  }
  return { equipment: readSinexEquipment(sinex), origin: 'table' }
}
