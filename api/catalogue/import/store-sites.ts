/** The rows of a solution's sites. */
import { iso1A3Code } from '@rapideditor/country-coder'
import {
  couldBeOneSite,
  distance,
  LONG_NAME,
  toGeocentric,
  toGeodetic,
  yearsBetween,
  type Point,
} from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { inChunks, type DatasetKind, type Site } from '../rows.js'
import { forgetObservedEquipment } from './store-observed-equipment.js'
import type { SolutionHeader } from './types.js'

/** Adds the new sites, and fills in what the catalogue lacks of the known ones. What it has, it keeps. */
export async function recordSites(
  tx: Transaction,
  { sites, simulated }: SolutionHeader,
  known: Map<string, Site>,
  kind: DatasetKind,
): Promise<void> {
  const siteKind = kind === 'PERMANENT' ? 'PERMANENT' : 'EPOCH'
  const fresh = sites.filter(({ site }) => !known.has(site))
  await inChunks(fresh, async (points) => {
    const former = await tx.site.findMany({ where: { code: { in: points.map(({ site }) => site) } } })
    for (const site of former) {
      await relocateSite(
        tx,
        site,
        points.find((point) => point.site === site.code)!,
      )
      await tx.site.update({ where: { code: site.code }, data: { kind: siteKind, simulated, retired: false } })
    }
    await tx.site.createMany({
      data: points.map((point) => ({ ...newSite(point), kind: siteKind, simulated })),
      skipDuplicates: true,
    })
  })
  for (const point of sites) {
    const site = known.get(point.site)
    const data = site && additionsTo(site, point, { simulated, kind })
    if (data) await tx.site.update({ where: { code: point.site }, data })
  }
}

/** Whether a permanent solution tells nothing new of the site of this point. */
export const isRecorded = (site: Site | undefined, point: Point, { simulated }: SolutionHeader): boolean =>
  site !== undefined && !additionsTo(site, point, { simulated, kind: 'PERMANENT' })

/** Undefined where the site lacks nothing that the point has. */
function additionsTo(site: Site, point: Point, solution: { simulated: boolean; kind: DatasetKind }) {
  const data = {
    description: site.description ?? namesOf(point).description,
    domes: site.domes ?? point.domes ?? null,
    pointCode: site.pointCode ?? point.pointCode ?? null,
    kind: solution.kind === 'PERMANENT' ? solution.kind : site.kind,
    simulated: site.simulated || solution.simulated,
  }
  return Object.entries(data).some(([key, value]) => site[key as keyof typeof data] !== value) ? data : undefined
}

/** Takes a site's place from another file. If that has another mark under the code, all that was said of the old one goes. */
export async function relocateSite(tx: Transaction, site: Site, point: Point): Promise<void> {
  const anew = newSite(point)
  const { code, latitude, longitude, height, seenAt, pointCode } = anew
  const metres = distance(point.position, toGeocentric(site))
  const isSameMark = couldBeOneSite(metres, yearsBetween(site.seenAt.getTime(), point.epoch))
  await tx.site.update({
    where: { code },
    data: isSameMark ? { latitude, longitude, height, seenAt, pointCode } : anew,
  })
  if (!isSameMark) await forgetObservedEquipment(tx, [code])
}

/** SITE/ID may start its description with the nine-character name. */
function namesOf({ site, description = '' }: Point): { name: string | null; description: string | null } {
  const name = description.startsWith(site) ? (LONG_NAME.exec(description.split(/\W/)[0]!)?.[0] ?? null) : null
  return { name, description: description.slice(name?.length).trim() || null }
}

function newSite(point: Point) {
  const { site: code, pointCode = null, domes = null, position, epoch } = point
  const place = toGeodetic(position)
  const names = namesOf(point)
  const country = names.name?.slice(6) ?? iso1A3Code([place.longitude, place.latitude])
  return { code, pointCode, domes, country, ...place, ...names, seenAt: new Date(epoch) }
}
