/** Reads a file through as an adjustment would, and keeps what the catalogue records of it. */
import {
  detectFormat,
  equipmentOf,
  frameInName,
  InputFile,
  readBytes,
  readCompanion,
  readEvents,
  readField,
  readReference,
  readSolution,
  renamed,
  roleOf,
  sha256Of,
  spanOf,
  weightOf,
  type Installation,
  type Point,
  type SiteEvent,
  type Vector3,
} from '../../solver/internal.js'
import { fromSiteEvent } from '../catalogue/event-records.js'
import { isSelected, type Arrival, type Content, type Described, type Source } from '../catalogue/import/types.js'
import { inCapitals, storable } from '../catalogue/rows.js'

/** A table with fewer rows than this for each site is taken for a campaign's. */
const ROWS_OF_A_SERIES = 50
const TYPED_TABLES = ['coordinates-csv', 'xlsx']

const CRD_AS_CAMPAIGN =
  'A CRD file is taken as a reference. If it is the result of a campaign, import it again and give the kind "campaign"'

/** What follows from a file's bytes, its name and its options. */
export type Description = Pick<Described, 'contentSha256' | 'content' | 'warnings'>

/** Reads a stored original again. */
export function describeFile(source: Source): Described {
  const bytes = readBytes(source.path, source.name)
  const sha256 = sha256Of(bytes)
  return { sha256, bytes: bytes.length, ...source, ...describeBytes(source, { bytes, sha256 }) }
}

/** `check` sees the content as the file has it. */
export function describeBytes(
  source: Source,
  { bytes, sha256 }: { bytes: Buffer; sha256: string },
  check?: (file: InputFile, content: Content) => void,
): Description {
  const file = new InputFile(source.name, bytes)
  const { content, warnings } = read(file, source)
  check?.(file, content)
  const contentSha256 = file.bytes.equals(bytes) ? sha256 : sha256Of(file.bytes)
  return { contentSha256, ...storable({ content, warnings }) }
}

/** Equipment that has always stood is dated from the start of GPS time. */
const withFiniteStart = (entry: Installation): Installation => ({
  ...entry,
  installed: Math.max(entry.installed, Date.UTC(1980, 0, 6)),
})

const sorted = (codes: string[]): string[] => [...new Set(codes)].sort()

function read(file: InputFile, source: Source): { content: Content; warnings: string[] } {
  const { name, options } = source
  // A user who says "reference" of a pair of files means each for what it is.
  const said =
    options.role === 'reference' || options.role === 'field'
      ? roleOf(file) === 'companion'
        ? 'companion'
        : options.role
      : options.role
  const isCampaignResult = options.kind !== undefined && detectFormat(file) === 'bernese-crd'
  const role = said ?? (isCampaignResult ? 'solution' : roleOf(file))
  switch (role) {
    case 'solution':
      return describeSolution(file, source)
    case 'events': {
      const { events, proposals, equipment, origin, warnings } = readEvents(name, file.bytes)
      const as =
        (state: Arrival['state']) =>
        (event: SiteEvent): Arrival => ({
          ...fromSiteEvent(event),
          state: options.dismissed ? 'DISMISSED' : state,
          setUpOnly: event.setUpOnly,
        })
      return {
        content: {
          role,
          origin,
          equipment: equipment.map(withFiniteStart),
          events: [...events.map(as('ACCEPTED')), ...proposals.map(as('PROPOSED'))],
        },
        warnings,
      }
    }
    case 'reference': {
      const { segments, frame, warnings = [] } = readReference(name, file.bytes)
      const places = Object.fromEntries(segments.map(({ site, position }) => [site, position]))
      // Its VEL file is a file of its own here.
      const own = warnings.filter((warning) => !warning.includes('VEL file'))
      if (said === undefined && detectFormat(file) === 'bernese-crd') own.push(CRD_AS_CAMPAIGN)
      return { content: { role, frame, places, siteCodes: sorted(Object.keys(places)) }, warnings: own }
    }
    case 'field': {
      const { velocities, frame, warnings } = readField(name, file.bytes)
      return { content: { role, frame, places: {}, siteCodes: sorted(velocities.map(({ code }) => code)) }, warnings }
    }
    case 'companion': {
      const { kind, records } = readCompanion(file)
      const siteCount = new Set(records.map(({ site }) => site)).size
      const content = {
        role,
        siteCount,
        kind: kind === 'velocities' ? 'VELOCITIES' : 'POST_SEISMIC',
        frame: frameInName(name),
      } as const
      return { content, warnings: file.warnings }
    }
  }
}

function describeSolution(file: InputFile, { name, options }: Source): { content: Content; warnings: string[] } {
  const positions: Record<string, Vector3> = {}
  const placeOf = (site: string): Vector3 | undefined => {
    const position = options.positions?.[site]
    if (position) positions[site] = position
    return position
  }
  const solution = readSolution(name, file.bytes, { ...options, placeOf })
  const points = renamed(solution.points, options.rename ?? {})
  weightOf(
    solution,
    points.flatMap(({ site }, p) => (isSelected(options, site) ? p : [])),
  )
  const monuments = new Map<string, Point>()
  for (const point of points) {
    const key = `${point.site} ${point.pointCode}`
    if (!monuments.has(key)) monuments.set(key, point)
  }
  const { first: firstEpoch, last: lastEpoch, mean: epoch } = spanOf(points.map((point) => point.epoch))
  const { simulated = false, warnings = [] } = solution
  return {
    content: {
      epoch,
      firstEpoch,
      lastEpoch,
      simulated,
      role: 'solution',
      layout: inCapitals(solution.layout),
      points: points.length,
      sites: [...monuments.values()],
      sparse: TYPED_TABLES.includes(detectFormat(file) ?? '') && points.length < ROWS_OF_A_SERIES * monuments.size,
      positions: solution.relative ? positions : undefined,
      equipment: equipmentOf(solution, points),
      frame: solution.frame,
      renamesUsed: renamesMatching(solution.points, options.rename ?? {}),
    },
    warnings,
  }
}

function renamesMatching(points: readonly Point[], rename: Record<string, string>): Record<string, string> {
  if (Object.keys(rename).length === 0) return {}
  const monuments = [
    ...new Map(points.map((point) => [`${point.site} ${point.pointCode} ${point.domes}`, point])).values(),
  ]
  const matches = ([from, to]: [string, string]): boolean => {
    const used = new Set<string>()
    renamed(monuments, { [from]: to }, (key) => used.add(key))
    return used.size > 0
  }
  return Object.fromEntries(Object.entries(rename).filter(matches))
}
