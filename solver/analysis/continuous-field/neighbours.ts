/** Which sites are taken together. Working on a few dozen at a time keeps the cost low for any number of sites. */
import { distance, inner, minus } from '../../geodesy/vector.js'
import { ranked } from '../../linalg/small.js'
import type { LocatedSite, Location } from './component.js'

const NEAREST_COUNT = 24
const SECTOR_COUNT = 8
const COUNT_PER_SECTOR = 3
const CANDIDATE_COUNT = 200

/** The nearest first. A site is not its own neighbour. */
export function nearestSites(sites: readonly LocatedSite[], to: Location, count: number): LocatedSite[] {
  const distances = new Float64Array(sites.length)
  sites.forEach((site, i) => {
    distances[i] = site === to ? Infinity : distance(site.ground, to.ground)
  })
  const limit = ranked(distances.slice(), Math.min(count, sites.length) - 1)
  const near: number[] = []
  for (let i = 0; i < sites.length; i++) if (distances[i]! <= limit && sites[i] !== to) near.push(i)
  return near
    .sort((a, b) => distances[a]! - distances[b]!)
    .slice(0, count)
    .map((i) => sites[i]!)
}

/** The nearest sites, and then the next few in each direction, so that a cluster on one side hides nothing on the other. */
export function neighbourhoodOf(sites: readonly LocatedSite[], at: Location): LocatedSite[] {
  const candidates = nearestSites(sites, at, CANDIDATE_COUNT)
  if (candidates.length <= NEAREST_COUNT + SECTOR_COUNT * COUNT_PER_SECTOR) return candidates
  const [east, north] = at.local.axes
  const chosen = candidates.slice(0, NEAREST_COUNT)
  const counts = new Uint8Array(SECTOR_COUNT)
  for (const site of candidates.slice(NEAREST_COUNT)) {
    const offset = minus(site.ground, at.ground)
    const turns = Math.atan2(inner(offset, east), inner(offset, north)) / (2 * Math.PI) + 1
    const sector = Math.floor(turns * SECTOR_COUNT) % SECTOR_COUNT
    if (counts[sector] === COUNT_PER_SECTOR) continue
    counts[sector]!++
    chosen.push(site)
  }
  return chosen
}

/** Halves the sites across their longest extent until no group has more than `size`. */
export function compactGroups(sites: readonly LocatedSite[], size: number): (readonly LocatedSite[])[] {
  if (sites.length <= size) return [sites]
  const extents = extentsOf(sites)
  const axis = extents.indexOf(Math.max(...extents))
  const sorted = sites.toSorted((a, b) => a.ground[axis]! - b.ground[axis]!)
  const half = sites.length >> 1
  return [...compactGroups(sorted.slice(0, half), size), ...compactGroups(sorted.slice(half), size)]
}

/** Along X, Y and Z. */
export const extentsOf = (sites: readonly LocatedSite[]): number[] =>
  [0, 1, 2].map((axis) => {
    const coordinates = sites.map(({ ground }) => ground[axis]!)
    return Math.max(...coordinates) - Math.min(...coordinates)
  })

/** From each site to its nearest neighbour, or to the one of a higher rank. */
export const spacingsOf = (sites: readonly LocatedSite[], rank = 1): number[] =>
  sites.map((site) => distance(site.ground, nearestSites(sites, site, rank).at(-1)!.ground))
