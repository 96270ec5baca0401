import { DEGREE, toGeodetic } from './ellipsoid.js'
import { vector3, type Vector3 } from './vector.js'

/** The east, north and up directions at a place, as geocentric unit vectors. */
export class LocalFrame {
  readonly axes: readonly [Vector3, Vector3, Vector3]

  constructor(position: Vector3) {
    const { latitude, longitude } = toGeodetic(position)
    const sinLat = Math.sin(latitude * DEGREE)
    const cosLat = Math.cos(latitude * DEGREE)
    const sinLon = Math.sin(longitude * DEGREE)
    const cosLon = Math.cos(longitude * DEGREE)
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

  /** `toEnu` without a vector in between: writes the three numbers from `to` on. */
  writeEnu(xyz: ArrayLike<number>, enu: Float64Array, to: number): void {
    for (let a = 0; a < 3; a++) {
      const axis = this.axes[a]!
      enu[to + a] = axis[0] * xyz[0]! + axis[1] * xyz[1]! + axis[2] * xyz[2]!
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
