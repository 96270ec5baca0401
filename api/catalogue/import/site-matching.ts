/** A solution's sites against the catalogue's. */
import { iso1A3Code } from '@rapideditor/country-coder'
import {
  couldBeOneSite,
  couldBeRelabelled,
  distance,
  EVENT_MOVE_M,
  LONG_NAME,
  medianOf,
  minus,
  toGeocentric,
  toGeodetic,
  yearsBetween,
  type Point,
  type Vector3,
} from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import type { DatasetKind, Site } from '../rows.js'
import { isSelected, type Described, type SolutionHeader } from './types.js'

export interface SiteMatch {
  known: Map<string, Site>
  /** Which sites disagree, and whether so badly that no adjustment could take the file. */
  conflicts: { message: string; fatal: boolean }[]
}

export async function matchSites(tx: Transaction, { content, options }: Described<SolutionHeader>): Promise<SiteMatch> {
  const rows = await tx.site.findMany({ where: { code: { in: content.sites.map(({ site }) => site) } } })
  const known = new Map(rows.map((site) => [site.code, site]))
  const offsetOf = ({ site, position }: Point): Vector3 => minus(position, toGeocentric(known.get(site)!))
  const common = content.sites.filter(({ site }) => known.has(site))
  // A loosely constrained solution can be metres off as a whole.
  const shift: Vector3 = common.length < 3 ? [0, 0, 0] : medianOf(common.map(offsetOf))

  const pointCodes = new Map(rows.map(({ code, pointCode }) => [code, pointCode ?? undefined]))
  const conflicts = content.sites.flatMap((point) => {
    const { site: code, pointCode, domes } = point
    const conflict = (cause: string, fatal: boolean) => ({
      message: `${code} ${cause}`,
      fatal: fatal && isSelected(options, code),
    })
    const other = pointCodes.get(code) ?? pointCode
    pointCodes.set(code, other)
    const site = known.get(code)
    const [metres, years] = site
      ? [distance(offsetOf(point), shift), yearsBetween(site.seenAt.getTime(), point.epoch)]
      : [0, 0]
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
  return { known, conflicts }
}

/** Adds the new sites, and fills in what the catalogue lacks of the others. What it has, it keeps. */
export async function recordSites(
  tx: Transaction,
  { sites, simulated }: SolutionHeader,
  { known }: SiteMatch,
  kind: DatasetKind,
): Promise<void> {
  const siteKind = kind === 'PERMANENT' ? 'PERMANENT' : 'EPOCH'
  const fresh = sites.filter(({ site }) => !known.has(site))
  if (fresh.length > 0) {
    await tx.site.createMany({
      data: fresh.map((point) => ({ ...newSite(point), kind: siteKind, simulated })),
      skipDuplicates: true,
    })
  }
  for (const point of sites) {
    const { site: code, domes = null, pointCode = null } = point
    const site = known.get(code)
    if (!site) continue
    const data = {
      description: site.description ?? namesOf(point).description,
      domes: site.domes ?? domes,
      pointCode: site.pointCode ?? pointCode,
      kind: siteKind === 'PERMANENT' ? siteKind : site.kind,
      simulated: site.simulated || simulated,
    }
    if (Object.entries(data).some(([key, value]) => site[key as keyof typeof data] !== value))
      await tx.site.update({ where: { code }, data })
  }
}

/** SITE/ID may start its description with the nine-character name. */
function namesOf({ site, description = '' }: Point): { name: string | null; description: string | null } {
  const name = description.startsWith(site) ? (LONG_NAME.exec(description.split(/\W/)[0]!)?.[0] ?? null) : null
  return { name, description: description.slice(name?.length).trim() || null }
}

function newSite(point: Point) {
  const { site: code, pointCode, domes, position, epoch } = point
  const place = toGeodetic(position)
  const names = namesOf(point)
  const country = names.name?.slice(6) ?? iso1A3Code([place.longitude, place.latitude])
  return { code, pointCode, domes, country, ...place, ...names, seenAt: new Date(epoch) }
}
