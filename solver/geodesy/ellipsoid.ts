import { distance, norm, type Vector3 } from './vector.js'

/** GRS 80 (Moritz 1980), the ellipsoid of the ITRF and the ETRF. */
const SEMI_MAJOR_M = 6_378_137
const FLATTENING = 1 / 298.257222101
const ECCENTRICITY_SQUARED = FLATTENING * (2 - FLATTENING)

export const DEGREE = Math.PI / 180

/** Degrees, and metres above the ellipsoid. */
export interface Geodetic {
  latitude: number
  longitude: number
  height: number
}

const primeVerticalRadius = (sinLatitude: number): number =>
  SEMI_MAJOR_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * sinLatitude ** 2)

/** Each iteration gains a factor e² = 1/150, so that six reach 10 nm near the surface. */
export function toGeodetic([x, y, z]: Vector3): Geodetic {
  const fromAxis = Math.hypot(x, y)
  let latitude = Math.atan2(z, fromAxis * (1 - ECCENTRICITY_SQUARED))
  for (let i = 0; i < 6; i++) {
    const sin = Math.sin(latitude)
    latitude = Math.atan2(z + ECCENTRICITY_SQUARED * primeVerticalRadius(sin) * sin, fromAxis)
  }
  const sin = Math.sin(latitude)
  // Not fromAxis / cos - N, which fails at the poles.
  const height = fromAxis * Math.cos(latitude) + z * sin - SEMI_MAJOR_M ** 2 / primeVerticalRadius(sin)
  return { latitude: latitude / DEGREE, longitude: Math.atan2(y, x) / DEGREE, height }
}

export function toGeocentric({ latitude, longitude, height }: Geodetic): Vector3 {
  const sin = Math.sin(latitude * DEGREE)
  const radius = primeVerticalRadius(sin)
  const fromAxis = (radius + height) * Math.cos(latitude * DEGREE)
  return [
    fromAxis * Math.cos(longitude * DEGREE),
    fromAxis * Math.sin(longitude * DEGREE),
    (radius * (1 - ECCENTRICITY_SQUARED) + height) * sin,
  ]
}

const MEAN_RADIUS_M = 6_371_009

/** Along the ellipsoid in metres: the chord, bent over the mean sphere. Good to 0.2 % up to 8000 km. */
export function surfaceDistance(a: Omit<Geodetic, 'height'>, b: Omit<Geodetic, 'height'>): number {
  const chord = distance(toGeocentric({ ...a, height: 0 }), toGeocentric({ ...b, height: 0 }))
  return 2 * MEAN_RADIUS_M * Math.asin(Math.min(1, chord / (2 * MEAN_RADIUS_M)))
}

const THIRD_FLATTENING = FLATTENING / (2 - FLATTENING)

/** The length of the meridian from the equator, by Helmert's series in the third flattening. Good to 0.1 µm. */
function meridianArc(latitude: number): number {
  const n = THIRD_FLATTENING
  const sines = [-1.5 * (n - n ** 3 / 8), (15 / 16) * (n ** 2 - n ** 4 / 4), (-35 / 48) * n ** 3, (315 / 512) * n ** 4]
  const periodic = sines.reduce((sum, factor, k) => sum + factor * Math.sin(2 * (k + 1) * latitude), 0)
  return (SEMI_MAJOR_M / (1 + n)) * ((1 + n ** 2 / 4 + n ** 4 / 64) * latitude + periodic)
}

/** From metres along the parallel (from a meridian, in degrees), along the meridian (from the equator), and up. */
export function fromArcs(meridianDeg: number, [easting, northing, height]: Vector3): Vector3 {
  let latitude = northing / SEMI_MAJOR_M
  for (let i = 0; i < 3; i++) {
    const meridianRadius =
      (1 - ECCENTRICITY_SQUARED) * (primeVerticalRadius(Math.sin(latitude)) ** 3 / SEMI_MAJOR_M ** 2)
    latitude += (northing - meridianArc(latitude)) / meridianRadius
  }
  const parallelRadius = primeVerticalRadius(Math.sin(latitude)) * Math.cos(latitude)
  return toGeocentric({
    latitude: latitude / DEGREE,
    longitude: meridianDeg + easting / parallelRadius / DEGREE,
    height,
  })
}

/** Whether coordinates in metres could be those of a ground station. */
export function isOnEarth(position: Vector3): boolean {
  const radius = norm(position)
  return radius > 6.34e6 && radius < 6.4e6
}
