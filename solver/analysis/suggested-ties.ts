/** Marks that lie close together, between which the user may want a velocity tie. */
import type { SuggestedTie } from '../domain/campaigns.js'
import type { SiteResult } from '../domain/result.js'
import type { VelocityTie } from '../domain/settings.js'
import { distance, norm } from '../geodesy/vector.js'
import { connectedGroups } from '../support/connected-groups.js'

const NEARBY_M = 1000

/** Only groups in which some mark has a velocity of its own, and that the ties in use do not join already. */
export function suggestedTies(sites: readonly SiteResult[], ties: readonly VelocityTie[]): SuggestedTie[] {
  const pairs = sites.flatMap((site, i) =>
    sites.slice(0, i).flatMap((other) => (distance(site.position, other.position) <= NEARBY_M ? [[site, other]] : [])),
  )
  const links = ties.map((tie) => tie.sites)
  const tied = connectedGroups([...new Set(links.flat())], links)
  const sigmaOf = ({ velocitySigma, velocityFromTie }: SiteResult): number =>
    velocitySigma && !velocityFromTie ? norm(velocitySigma) : Number.MAX_VALUE

  return connectedGroups(sites, pairs).flatMap((group) => {
    const ranked = group.toSorted((a, b) => sigmaOf(a) - sigmaOf(b))
    const best = ranked[0]!
    const isJoined = tied.some((codes) => group.every(({ code }) => codes.includes(code)))
    if (group.length < 2 || isJoined || sigmaOf(best) === Number.MAX_VALUE) return []
    const furthest = Math.max(...group.map(({ position }) => distance(position, best.position)))
    return { sites: ranked.map(({ code }) => code), distance: furthest }
  })
}
