import { norm, vector3, type Vector3 } from './vector.js'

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
export const isOnEarth = (position: Vector3): boolean => norm(position) > 6.34e6 && norm(position) < 6.4e6

/** The east, north and up directions at a place, as geocentric unit vectors. */
export class LocalFrame {
  readonly axes: readonly [Vector3, Vector3, Vector3]

  constructor(position: Vector3) {
    const { latitude, longitude } = toGeodetic(position)
    const [sinLat, cosLat] = [Math.sin(latitude * DEGREE), Math.cos(latitude * DEGREE)]
    const [sinLon, cosLon] = [Math.sin(longitude * DEGREE), Math.cos(longitude * DEGREE)]
    this.axes = [
      [-sinLon, cosLon, 0],
      [-sinLat * cosLon, -sinLat * sinLon, cosLat],
      [cosLat * cosLon, cosLat * sinLon, sinLat],
    ]
  }

  toEnu([x, y, z]: Vector3): Vector3 {
    const [e, n, u] = this.axes
    return [e[0] * x + e[1] * y, n[0] * x + n[1] * y + n[2] * z, u[0] * x + u[1] * y + u[2] * z]
  }

  /** `toEnu` without a vector in between: adds that of the three numbers at `from` to the three at `to`. */
  addEnu(xyz: ArrayLike<number>, from: number, enu: Float64Array | Float32Array, to: number): void {
    for (let a = 0; a < 3; a++) {
      const axis = this.axes[a]!
      enu[to + a]! += axis[0] * xyz[from]! + axis[1] * xyz[from + 1]! + axis[2] * xyz[from + 2]!
    }
  }

  toXyz([east, north, up]: Vector3): Vector3 {
    const [e, n, u] = this.axes
    return vector3((axis) => e[axis]! * east + n[axis]! * north + u[axis]! * up)
  }

  /** A 3×3 covariance in east, north and up, as a geocentric one. */
  covarianceToXyz(enu: ArrayLike<number>): Float64Array {
    return new Float64Array(9).map((_, e) => {
      let sum = 0
      for (let k = 0; k < 9; k++)
        sum += this.axes[Math.floor(k / 3)]![Math.floor(e / 3)]! * enu[k]! * this.axes[k % 3]![e % 3]!
      return sum
    })
  }

  /** A geocentric 3×3 covariance at `offset`, in east, north and up. */
  covarianceToEnu(block: ArrayLike<number>, offset = 0): Float64Array {
    return new Float64Array(9).map((_, e) => this.covariance(block, Math.floor(e / 3), e % 3, offset))
  }

  /** The covariance between two local components (0 east, 1 north, 2 up), from a geocentric 3×3 block at `offset`. */
  covariance(block: ArrayLike<number>, first: number, second: number, offset = 0): number {
    const a = this.axes[first]!
    const b = this.axes[second]!
    let sum = 0
    for (let i = 0, at = offset; i < 3; i++, at += 3)
      sum += a[i]! * (block[at]! * b[0] + block[at + 1]! * b[1] + block[at + 2]! * b[2])
    return sum
  }
}
