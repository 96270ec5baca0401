/** Where a site is, for series that give only offsets. A place within some metres is enough to orient them. */
import { InputError } from '../support/errors.js'
import { isOnEarth, toGeocentric } from '../geodesy/ellipsoid.js'
import type { Vector3 } from '../geodesy/vector.js'

export type PlaceFinder = (site: string) => Vector3 | undefined

export class UnplacedSite extends InputError {
  constructor(file: string, site: string) {
    super({
      file,
      unplacedSite: site,
      cause: `The file has offsets only, and the position of ${site} is not known`,
      remedy:
        `Give it as X, Y, Z or as latitude, longitude, height: "positions": { "${site}": [...] } in the project's ` +
        `input, or --position ${site}=... on import. A reference or a solution that has the site will do too`,
    })
  }
}

/** From X, Y, Z in metres, or from latitude, longitude and height. Undefined where it is neither. */
export function placeFrom(numbers: Vector3): Vector3 | undefined {
  const [latitude, longitude, height] = numbers
  const geodetic = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360 && Math.abs(height) < 1e4
  const place = geodetic ? toGeocentric({ latitude, longitude, height }) : numbers
  return isOnEarth(place) ? place : undefined
}
