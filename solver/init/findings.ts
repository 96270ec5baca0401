/** The few facts about one file that a project is drafted from. */
import { formatOf, roleOf } from '../formats/detect.js'
import type { InputFile } from '../formats/input-file.js'
import { readEvents } from '../formats/read-events.js'
import { readField } from '../formats/read-field.js'
import { frameInName, readCompanion, readReference } from '../formats/read-reference.js'
import { readSolution } from '../formats/read-solution.js'
import type { Format } from '../formats/registry.js'
import { toGeocentric } from '../geodesy/ellipsoid.js'
import { spanOf, type Epoch } from '../geodesy/time.js'
import type { Vector3 } from '../geodesy/vector.js'
import { addTo } from '../support/group-by.js'

export interface DataFile {
  /** Relative to the folder. That of an archive's member starts with the archive's. */
  name: string
  /** The file that a project has to name: itself, or its archive. */
  container: string
  format: Format
  /** Its format, as messages call it. */
  title: string
}

export interface SolutionFile extends DataFile {
  role: 'solution'
  layout: 'network' | 'series'
  frame: string | undefined
  /** The mean of its epochs. */
  epoch: Epoch
  epochsBySite: Map<string, Epoch[]>
  /** Undefined for a series of offsets. */
  places: Map<string, Vector3> | undefined
  /** Whether it has correlations between its sites. */
  hasFullCovariance: boolean
}

export interface ReferenceFile extends DataFile {
  role: 'reference'
  frame: string | undefined
  /** Those that have a velocity. */
  sites: string[]
  /** The name of a Bernese CRD file's VEL file. */
  velocityFile: string | undefined
}

export interface PostSeismicFile extends DataFile {
  role: 'post-seismic'
  frame: string | undefined
}

export interface EventsFile extends DataFile {
  role: 'events'
  sites: string[]
}

export interface PassedOver {
  role: 'none'
  name: string
  /** Whole sentences. Files that share it are told of together. */
  reason: string
  /** Whether it may hold data, but is damaged or in a format that is not read. */
  isUnreadable?: boolean
}

export type Finding = SolutionFile | ReferenceFile | PostSeismicFile | EventsFile | PassedOver

export const passOver = ({ name }: { name: string }, reason: string): PassedOver => ({ role: 'none', name, reason })

export const NOT_DATA = 'Not in a format that epochframe reads.'
const A_FIELD = 'A published velocity field, which no adjustment uses. Import it, to see it on the map and to compare.'
const LONE_VELOCITIES = 'A Bernese VEL file with no CRD file of its name beside it.'

/** Throws an InputError where the file cannot be read. `velocityFile` is the VEL file of a Bernese CRD file. */
export function findingOf(file: InputFile, container: string, velocityFile?: InputFile): Finding {
  const { name, bytes } = file
  const format = formatOf(file)
  if (!format) return passOver(file, NOT_DATA)
  const known: DataFile = { name, container, format: format.name, title: format.title }
  const isCampaignResult = format.name === 'bernese-crd' && !velocityFile
  switch (isCampaignResult ? 'solution' : roleOf(file)) {
    case 'solution':
      return solutionFinding(file, known)
    case 'reference': {
      const { segments, frame } = readReference(name, bytes, { companions: velocityFile ? [velocityFile] : [] })
      const sites = [...new Set(segments.filter(({ velocity }) => velocity).map(({ site }) => site))]
      return { ...known, role: 'reference', frame, sites, velocityFile: velocityFile?.name }
    }
    case 'companion':
      if (readCompanion(file).kind === 'velocities') return passOver(file, LONE_VELOCITIES)
      return { ...known, role: 'post-seismic', frame: frameInName(name) }
    case 'events':
      return { ...known, role: 'events', sites: readEvents(name, bytes).sites }
    case 'field':
      readField(name, bytes)
      return passOver(file, A_FIELD)
  }
}

const ANYWHERE = toGeocentric({ latitude: 0, longitude: 0, height: 0 })

function solutionFinding({ name, bytes }: InputFile, known: DataFile): SolutionFile {
  const { layout, frame, points, covariance, relative } = readSolution(name, bytes, { placeOf: () => ANYWHERE })
  const epochsBySite = new Map<string, Epoch[]>()
  for (const { site, epoch } of points) addTo(epochsBySite, site, epoch)
  return {
    ...known,
    role: 'solution',
    layout,
    frame,
    epoch: spanOf(points.map(({ epoch }) => epoch)).mean,
    epochsBySite,
    places: relative ? undefined : new Map(points.map(({ site, position }) => [site, position])),
    hasFullCovariance: covariance.form === 'full',
  }
}

export const sitesOf = ({ epochsBySite }: SolutionFile): string[] => [...epochsBySite.keys()]

export const sitesAmong = (files: readonly SolutionFile[]): Set<string> => new Set(files.flatMap(sitesOf))

export const spanAmong = (files: readonly SolutionFile[]): { first: Epoch; last: Epoch } =>
  spanOf(files.flatMap(({ epochsBySite }) => [...epochsBySite.values()].flat()))
