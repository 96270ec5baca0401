/** Small similarity transformations about the geocentre, in the position-vector convention: X' = X + T + D·X + R × X. */
import type { Basis } from '../linalg/basis.js'
import { Span, type Units } from '../linalg/span.js'
import { DEGREE } from './ellipsoid.js'
import { vectorAt, type Vector3 } from './vector.js'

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
  const turnsAt = kinds.includes('T') ? 3 : 0
  const scaleAt = turnsAt + (kinds.includes('R') ? 3 : 0)
  return {
    translation: turnsAt > 0 ? vectorAt(values, 0) : [0, 0, 0],
    rotationMas: scaleAt > turnsAt ? vectorAt(values, turnsAt / 3) : [0, 0, 0],
    scalePpb: kinds.includes('S') ? values[scaleAt]! : 0,
  }
}

export const unitsOf = (kinds: HelmertKinds): Units => [
  kinds.includes('T') ? 1 : 0,
  kinds.includes('R') ? MAS : 0,
  kinds.includes('S') ? PPB : 0,
]

/**
 * An orthonormal basis of the displacements that these kinds allow, over X, Y, Z of each position. The plain columns
 * will not do: over 50 km a rotation about the geocentre is a translation to within one part in a hundred.
 */
export const helmertBasis = (kinds: HelmertKinds, positions: readonly Vector3[]): Basis =>
  new Span(unitsOf(kinds), Float64Array.from(positions.flat())).toBasis()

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
  const [x0, y0, z0] = places[0]!
  const count = places.length
  let x = 0
  let y = 0
  let z = 0
  let xx = 0
  let yy = 0
  let zz = 0
  let xy = 0
  let xz = 0
  let yz = 0
  for (let p = 0; p < count; p++) {
    const dx = places[p]![0] - x0
    const dy = places[p]![1] - y0
    const dz = places[p]![2] - z0
    x += dx
    y += dy
    z += dz
    xx += dx * dx
    yy += dy * dy
    zz += dz * dz
    xy += dx * dy
    xz += dx * dz
    yz += dy * dz
  }
  xx -= (x * x) / count
  yy -= (y * y) / count
  zz -= (z * z) / count
  const mixed = (xy - (x * y) / count) ** 2 + (xz - (x * z) / count) ** 2 + (yz - (y * z) / count) ** 2
  return Math.sqrt(Math.max(0, xx * yy + yy * zz + zz * xx - mixed)) / (xx + yy + zz)
}
