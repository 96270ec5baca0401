import { faultsOf, throwIfAny, type Fault } from '../support/errors.js'
import { toGeocentric } from '../geodesy/ellipsoid.js'
import { compareText } from '../geodesy/site-code.js'
import { isoOf, spanOf, type Epoch } from '../geodesy/time.js'
import { diagonalBlocks, invertPoints } from '../linalg/blocks.js'
import type { Vector3 } from '../geodesy/vector.js'
import { listOf } from '../support/wording.js'
import { archiveKind, isDocument, membersOf } from './archive.js'
import { detectFormat, roleOf } from './detect.js'
import { InputFile } from './input-file.js'
import { readEvents } from './read-events.js'
import { readField } from './read-field.js'
import { readCompanion, readReference } from './read-reference.js'
import { readSolution } from './read-solution.js'
import type { Format } from './registry.js'

/** What a file holds. */
export interface Inspection {
  format: Format | 'zip' | 'tar'
  content: 'solution' | 'series' | 'reference' | 'events' | 'equipment' | 'velocities' | 'post-seismic' | 'archive'
  sites: string[]
  /** How many coordinate triples, reference segments, velocities, events, or files of an archive. */
  records: number
  firstEpoch: string | null
  lastEpoch: string | null
  /** Where the file or its name gives one. */
  frame?: string
  /** Of a solution or series: the RMS of its coordinates' sigmas in metres, once constraints are out. */
  coordinateSigma?: number
  /** How many receivers and antennas it lists. */
  equipment?: number
  /** How many events it gives besides `records`, which stay out of the model until they are accepted. */
  proposals?: number
  simulated?: boolean
  warnings: string[]
}

type Details = Omit<Inspection, 'format'>

/** Reads the whole file as an adjustment would. */
export function inspect(name: string, bytes: Uint8Array): Inspection {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  const archive = archiveKind(buffer)
  return archive ? { format: archive, ...inspectArchive(name, buffer) } : inspectFile(new InputFile(name, bytes))
}

function inspectFile(file: InputFile): Inspection {
  const { name, bytes } = file
  const role = roleOf(file)
  const format = detectFormat(file)!
  switch (role) {
    case 'solution':
      return { format, ...inspectSolution(file) }
    case 'reference': {
      const { segments, frame, simulated, warnings = [] } = readReference(name, bytes)
      return { format, ...summarise('reference', segments, warnings), frame, simulated }
    }
    case 'field': {
      const { velocities, frame, simulated, warnings } = readField(name, bytes)
      const records = velocities.map(({ code }) => ({ site: code }))
      return { format, ...summarise('velocities', records, warnings), frame, simulated }
    }
    case 'companion': {
      const { kind, records } = readCompanion(file)
      return { format, ...summarise(kind, records, file.warnings) }
    }
    case 'events': {
      const { events, proposals, equipment, sites, warnings } = readEvents(name, bytes)
      return {
        format,
        ...summarise(equipment.length > 0 ? 'equipment' : 'events', [...events, ...proposals], warnings),
        records: events.length,
        proposals: proposals.length,
        equipment: equipment.length,
        sites: sites.sort(compareText),
      }
    }
  }
}

const ANYWHERE = toGeocentric({ latitude: 0, longitude: 0, height: 0 })

function inspectSolution({ name, bytes }: InputFile): Details {
  const unplaced = new Set<string>()
  // Any place will do for a series of offsets, since no position is reported.
  const placeOf = (site: string): Vector3 => {
    unplaced.add(site)
    return ANYWHERE
  }
  const solution = readSolution(name, bytes, { placeOf })
  const { layout, points, covariance, frame, equipment, simulated = false, warnings = [] } = solution
  const variances = diagonalBlocks(covariance).filter((_, i) => (i % 9) % 4 === 0)
  const coordinateSigma = Math.sqrt(variances.reduce((sum, value) => sum + Math.abs(value), 0) / variances.length)
  const failed = points[invertPoints(covariance)]
  if (failed) warnings.push(`The covariance is not positive definite at ${failed.site}, which an adjustment refuses`)
  if (unplaced.size > 0) warnings.push(`It has offsets only, so using it needs the position of ${listOf(unplaced)}`)
  const summary = summarise(layout === 'series' ? 'series' : 'solution', points, warnings)
  return { ...summary, frame, coordinateSigma, equipment: equipment?.length, simulated }
}

function inspectArchive(name: string, bytes: Buffer): Details {
  const faults: Fault[] = []
  const warnings: string[] = []
  const members = membersOf(name, bytes).flatMap((member) => {
    if (isDocument(member.name)) {
      warnings.push(`${member.name} is not a data file`)
      return []
    }
    try {
      const inspection = inspectFile(new InputFile(member.name, member.read()))
      warnings.push(...inspection.warnings.map((warning) => `${member.name}: ${warning}`))
      return inspection
    } catch (error) {
      faults.push(...faultsOf(error))
      return []
    }
  })
  throwIfAny(faults)
  const records = members.flatMap(({ sites, firstEpoch, lastEpoch }) =>
    sites.flatMap((site) => [firstEpoch, lastEpoch].map((epoch) => ({ site, epoch: Date.parse(epoch ?? '') }))),
  )
  const simulated = members.some((member) => member.simulated)
  return { ...summarise('archive', records, warnings), records: members.length, simulated }
}

function summarise(
  content: Details['content'],
  records: { site: string; epoch?: Epoch }[],
  warnings: string[],
): Details {
  const { first, last } = spanOf(records.map(({ epoch = NaN }) => epoch).filter(Number.isFinite))
  return {
    content,
    sites: [...new Set(records.map(({ site }) => site))].sort(compareText),
    records: records.length,
    firstEpoch: first <= last ? isoOf(first) : null,
    lastEpoch: first <= last ? isoOf(last) : null,
    warnings,
  }
}
