/** Which sites an event is for: one, all, or those around an epicentre. */
import { surfaceDistance, toGeodetic } from '../geodesy/ellipsoid.js'
import type { Vector3 } from '../geodesy/vector.js'
import type { Epicentre, SiteEvent } from './records.js'

/** Five times the way to the antipodes, so that 99999 may stand for everywhere. */
export const MAX_RADIUS_KM = 100_000

/** In place of a site's code. */
export const ALL_SITES = '*'

/** Whether an event is for the site of this code, which stands at this position. */
export function covers({ site, epicentre }: SiteEvent, code: string, position: Vector3): boolean {
  if (site !== ALL_SITES) return site === code
  return !epicentre || surfaceDistance(epicentre, toGeodetic(position)) <= 1000 * epicentre.radiusKm
}

/** What is wrong with the epicentre of an event of this site, if anything is. */
export function epicentreFault(
  site: string,
  { latitude, longitude, radiusKm }: Epicentre,
): { cause: string; remedy: string } | undefined {
  if (site !== ALL_SITES) {
    return {
      cause: `An event with an epicentre is for all sites within its radius, but this one names ${site}`,
      remedy: `Give ${ALL_SITES} as the site, or leave the epicentre out`,
    }
  }
  if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360)) {
    return {
      cause: 'The epicentre is not a place on the Earth',
      remedy: 'Give its latitude and longitude in decimal degrees, north and east positive',
    }
  }
  if (!(radiusKm > 0)) return { cause: 'The epicentre has no positive radius', remedy: 'Give radiusKm in kilometres' }
  if (radiusKm > MAX_RADIUS_KM)
    return { cause: 'The radius is far larger than the Earth', remedy: 'Give radiusKm in kilometres' }
  return undefined
}
