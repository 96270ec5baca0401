/** A solution's sites against the catalogue's. */
import {
  couldBeOneSite,
  couldBeRelabelled,
  distance,
  EVENT_MOVE_M,
  groupBy,
  listOf,
  medianOf,
  minus,
  toGeocentric,
  toGeodetic,
  yearsBetween,
  type Point,
  type Vector3,
} from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { inChunks, type Site } from '../rows.js'
import { IN_USE } from '../solutions.js'
import { isSelected, type Described, type SolutionHeader } from './types.js'

/** A site that disagrees. It is fatal if no adjustment could take the file. */
interface Conflict {
  code: string
  message: string
  fatal: boolean
}

export interface SiteMatch {
  known: Map<string, Site>
  conflicts: Conflict[]
  warnings: string[]
}

/** Marks are looked for in a new site's band of latitude and in those beside it. Each is about 100 m wide. */
const SEARCH_DEGREES = 0.001

const bandOf = (latitude: number): number => Math.floor(latitude / SEARCH_DEGREES)

/** By code, without the retired ones. */
export async function sitesWithCodes(tx: Transaction, codes: string[]): Promise<Map<string, Site>> {
  const sites = new Map<string, Site>()
  await inChunks(codes, async (some) => {
    for (const site of await tx.site.findMany({ where: { code: { in: some }, retired: false } }))
      sites.set(site.code, site)
  })
  return sites
}

/** `recoded` are the stored solutions whose codes are being corrected, and which so have no say in where a site is. */
export async function matchSites(
  tx: Transaction,
  file: Described<SolutionHeader>,
  recoded: ReadonlySet<number>,
): Promise<SiteMatch> {
  const { sites } = file.content
  const known = await sitesWithCodes(
    tx,
    sites.map(({ site }) => site),
  )

  // A site that no solution in use holds cannot block a file: it may be the work of a wrong one.
  const disputed = conflictsOf(file, known).filter(({ code, fatal }) => fatal && known.has(code))
  const ofExcluded: string[] = []
  for (const { code } of disputed) {
    const holders = { siteCodes: { has: code }, id: { notIn: [...recoded] }, withdrawn: false }
    if ((await tx.solution.count({ where: { ...holders, ...IN_USE }, take: 1 })) > 0) continue
    known.delete(code)
    if ((await tx.solution.count({ where: holders, take: 1 })) > 0) ofExcluded.push(code)
  }
  const warnings = await knownMarkWarnings(tx, sites, known)
  if (ofExcluded.length > 0) {
    warnings.push(
      `Solutions that are not in use have other marks as ${listOf(ofExcluded)}. Withdraw them, or correct their codes`,
    )
  }
  return { known, conflicts: conflictsOf(file, known), warnings }
}

/** Why the file cannot be stored, if its sites forbid that. */
export function siteRefusal({ conflicts }: SiteMatch): string | undefined {
  const fatal = conflicts.filter((conflict) => conflict.fatal).map(({ message }) => message)
  if (fatal.length === 0) return undefined
  return `${fatal.join('; ')}. Import it with a new code for that site, such as the rename CODE=NEW1, or withdraw the stored files if they are wrong`
}

/** A loosely constrained solution can be metres off as a whole. */
function shiftOf(points: readonly Point[], known: Map<string, Site>): Vector3 {
  const offsets = points.flatMap(({ site, position }) =>
    known.has(site) ? [minus(position, toGeocentric(known.get(site)!))] : [],
  )
  return offsets.length < 3 ? [0, 0, 0] : medianOf(offsets)
}

const separationOf = (point: Point, site: Site, shift: Vector3): { metres: number; years: number } => ({
  metres: distance(minus(point.position, toGeocentric(site)), shift),
  years: yearsBetween(site.seenAt.getTime(), point.epoch),
})

export function conflictsOf({ content, options }: Described<SolutionHeader>, known: Map<string, Site>): Conflict[] {
  const shift = shiftOf(content.sites, known)
  const pointCodes = new Map([...known].map(([code, { pointCode }]) => [code, pointCode ?? undefined]))
  return content.sites.flatMap((point) => {
    const { site: code, pointCode, domes } = point
    const conflict = (cause: string, fatal: boolean): Conflict => ({
      code,
      message: `${code} ${cause}`,
      fatal: fatal && isSelected(options, code),
    })
    const other = pointCodes.get(code) ?? pointCode
    pointCodes.set(code, other)
    const site = known.get(code)
    const { metres, years } = site ? separationOf(point, site, shift) : { metres: 0, years: 0 }
    if (pointCode && pointCode !== other) {
      // Analysis centres letter some monuments differently.
      const alone = content.sites.every((rest) => rest === point || rest.site !== code)
      const same = alone && domes !== undefined && domes === site?.domes && couldBeRelabelled(metres, years)
      return conflict(
        `is point ${pointCode} here and point ${other} elsewhere${same ? ', under one DOMES number at one place' : ''}`,
        !same,
      )
    }
    if (!site) return []
    if (!couldBeOneSite(metres, years)) {
      const far = metres > EVENT_MOVE_M
      return conflict(
        `is ${metres.toFixed(1)} m from its place in the catalogue${far ? '' : ', which needs a step or an exclusion'}`,
        far,
      )
    }
    return domes && site.domes && domes !== site.domes
      ? conflict(`is ${domes} here and ${site.domes} in the catalogue`, false)
      : []
  })
}

/** For new codes at the place of a site that the file does not have. */
async function knownMarkWarnings(tx: Transaction, points: Point[], known: Map<string, Site>): Promise<string[]> {
  const fresh = points.filter(({ site }) => !known.has(site))
  if (fresh.length === 0) return []
  const bands = fresh.map(({ position }) => bandOf(toGeodetic(position).latitude))
  const south = (Math.min(...bands) - 1) * SEARCH_DEGREES
  const north = (Math.max(...bands) + 2) * SEARCH_DEGREES
  const own = new Set(points.map(({ site }) => site))
  const sites = await tx.site.findMany({ where: { retired: false, latitude: { gte: south, lte: north } } })
  const others = sites.filter(({ code }) => !own.has(code))
  const byBand = groupBy(others, ({ latitude }) => bandOf(latitude))
  const shift = shiftOf(points, known)
  return fresh.flatMap((point, i) => {
    const [nearest] = [-1, 0, 1]
      .flatMap((offset) => byBand.get(bands[i]! + offset) ?? [])
      .map((site) => ({ code: site.code, ...separationOf(point, site, shift) }))
      .filter(({ metres, years }) => couldBeRelabelled(metres, Math.abs(years) + 1))
      .sort((a, b) => a.metres - b.metres)
    if (!nearest) return []
    return `The new site ${point.site} is ${nearest.metres.toFixed(2)} m from ${nearest.code}. If they are one mark, import it with the rename ${point.site}=${nearest.code}`
  })
}
