/** Small similarity transformations about the geocentre, in the position-vector convention: X' = X + T + D·X + R × X. */
import { Basis } from '../linalg/basis.js'
import { briefCopy, briefRoom } from '../linalg/room.js'
import { DEGREE } from './ellipsoid.js'
import { vector3, type Vector3 } from './vector.js'

/** Which parameters a transformation has: translation, rotation, scale, in that order. */
export type HelmertKinds = '' | 'T' | 'R' | 'S' | 'TR' | 'TS' | 'RS' | 'TRS'

export interface Helmert {
  /** Metres. */
  translation: Vector3
  /** Milliarcseconds. */
  rotationMas: Vector3
  /** Parts per billion. */
  scalePpb: number
}

export const MAS = DEGREE / 3_600_000
const PPB = 1e-9

/** The kinds that occur in every one of the given strings. */
export const commonKinds = (all: readonly string[]): HelmertKinds =>
  ['T', 'R', 'S'].filter((kind) => all.every((kinds) => kinds.includes(kind))).join('') as HelmertKinds

/** X' - X */
export function displacement({ translation: t, rotationMas: r, scalePpb }: Helmert, [x, y, z]: Vector3): Vector3 {
  const d = scalePpb * PPB
  return [
    t[0] + d * x + MAS * (r[1] * z - r[2] * y),
    t[1] + d * y + MAS * (r[2] * x - r[0] * z),
    t[2] + d * z + MAS * (r[0] * y - r[1] * x),
  ]
}

/** A transformation from its parameters in the order of `kinds`. The others are zero, and further values are ignored. */
export function helmertOf(kinds: HelmertKinds, values: ArrayLike<number>): Helmert {
  let next = 0
  const take = (kind: string): number => (kinds.includes(kind) ? values[next++]! : 0)
  return { translation: vector3(() => take('T')), rotationMas: vector3(() => take('R')), scalePpb: take('S') }
}

/**
 * An orthonormal basis of the displacements that these kinds allow, over X, Y, Z of each position. The plain columns
 * will not do: over 50 km a rotation about the geocentre is a translation to within one part in a hundred.
 */
export function helmertBasis(kinds: HelmertKinds, positions: readonly Vector3[] | Float64Array): Basis {
  const xyz = briefCopy(positions instanceof Float64Array ? positions : Float64Array.from(positions.flat()))
  const [basis, column, count] = [new Basis(), briefRoom(xyz.length), xyz.length / 3]
  // About the centroid, rotation and scale have no share of a translation. Scale never has one of a rotation.
  const centre: number[] = []
  for (let axis = 0; kinds.includes('T') && axis < 3; axis++) {
    let sum = 0
    for (let i = axis; i < xyz.length; i += 3) sum += xyz[i]! - xyz[axis]!
    const mean = xyz[axis]! + sum / count
    column.fill(0)
    for (let i = axis; i < xyz.length; i += 3) {
      column[i] = 1
      xyz[i]! -= mean
    }
    const alongEarlier = centre.map(() => 0)
    if (basis.add(column, 0, alongEarlier) > 0) centre.push(Math.sqrt(count) * mean)
  }
  for (let axis = 0; kinds.includes('R') && axis < 3; axis++) {
    rotated(xyz, axis, column)
    basis.add(column, 0, rotated(centre, axis, [...centre]))
  }
  if (!kinds.includes('S')) return basis
  for (let i = 0; i < xyz.length; i++) column[i] = PPB * xyz[i]!
  const alongEarlier = basis.vectors.map((_, i) => PPB * (centre[i] ?? 0))
  basis.add(column, 0, alongEarlier)
  return basis
}

/** Writes how one milliarcsecond about an axis displaces each X, Y, Z. */
function rotated<Column extends Float64Array | number[]>(xyz: Column, axis: number, column: Column): Column {
  const [next, last] = [(axis + 1) % 3, (axis + 2) % 3]
  for (let i = 0; i < xyz.length; i += 3) {
    column[i + axis] = 0
    column[i + next] = -MAS * xyz[i + last]!
    column[i + last] = MAS * xyz[i + next]!
  }
  return column
}

/** How many distinct places determine these kinds. */
export const placesNeeded = (kinds: HelmertKinds): number =>
  ({ '': 0, T: 1, S: 1, R: 2, TS: 2, RS: 2, TR: 3, TRS: 3 })[kinds]

/** Sites nearer to a line than this share of their extent leave the rotation about it to the noise. */
const COLLINEAR = 1e-3

/** Why sites at these places cannot determine these kinds, or null if they can. */
export function shortcoming(kinds: HelmertKinds, places: readonly Vector3[]): 'too few' | 'collinear' | null {
  const needed = placesNeeded(kinds)
  if (places.length < needed) return 'too few'
  return needed === 3 && !(breadth(places) > COLLINEAR) ? 'collinear' : null
}

/** The scatter across the best line as a share of that along it, from the invariants of the scatter matrix. */
function breadth(places: readonly Vector3[]): number {
  const origin = places[0]!
  const sums = new Float64Array(12)
  for (const place of places) {
    for (let i = 0; i < 3; i++) {
      const offset = place[i]! - origin[i]!
      sums[9 + i]! += offset
      for (let j = i; j < 3; j++) sums[3 * i + j]! += offset * (place[j]! - origin[j]!)
    }
  }
  const moment = (i: number, j: number): number => sums[3 * i + j]! - (sums[9 + i]! * sums[9 + j]!) / places.length
  const [xx, yy, zz] = vector3((axis) => moment(axis, axis))
  const minors = xx * yy + yy * zz + zz * xx - moment(0, 1) ** 2 - moment(1, 2) ** 2 - moment(0, 2) ** 2
  return Math.sqrt(Math.max(0, minors)) / (xx + yy + zz)
}
