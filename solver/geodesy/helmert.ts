/** Small similarity transformations about the geocentre, in the position-vector convention: X' = X + T + D·X + R × X. */
import type { Basis } from '../linalg/basis.js'
import { basisOf, similaritySpan, type Units } from '../linalg/span.js'
import { DEGREE } from './ellipsoid.js'
import { minus, vectorAt, type Vector3 } from './vector.js'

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
  const rotationAt = kinds.includes('T') ? 3 : 0
  const scaleAt = rotationAt + (kinds.includes('R') ? 3 : 0)
  return {
    translation: rotationAt > 0 ? vectorAt(values, 0) : [0, 0, 0],
    rotationMas: scaleAt > rotationAt ? vectorAt(values, rotationAt / 3) : [0, 0, 0],
    scalePpb: kinds.includes('S') ? values[scaleAt]! : 0,
  }
}

export const unitsOf = (kinds: HelmertKinds): Units => ({
  translation: kinds.includes('T') ? 1 : 0,
  rotation: kinds.includes('R') ? MAS : 0,
  scale: kinds.includes('S') ? PPB : 0,
})

/**
 * An orthonormal basis of the displacements that these kinds allow, over X, Y, Z of each position. The plain columns
 * will not do: over 50 km a rotation about the geocentre is a translation to within one part in a hundred.
 */
export const helmertBasis = (kinds: HelmertKinds, positions: readonly Vector3[]): Basis =>
  basisOf(similaritySpan(unitsOf(kinds), Float64Array.from(positions.flat())))

/** How many distinct positions determine these kinds. */
export const placesNeeded = (kinds: HelmertKinds): number =>
  ({ '': 0, T: 1, S: 1, R: 2, TS: 2, RS: 2, TR: 3, TRS: 3 })[kinds]

/** Sites nearer to a line than this share of their extent leave the rotation about it to the noise. */
const COLLINEAR = 1e-3

/** Why sites at these positions cannot determine these kinds, or null if they can. */
export function shortcoming(kinds: HelmertKinds, positions: readonly Vector3[]): 'too few' | 'collinear' | null {
  const needed = placesNeeded(kinds)
  if (positions.length < needed) return 'too few'
  return needed === 3 && !(breadth(positions) > COLLINEAR) ? 'collinear' : null
}

/** The scatter across the best line as a share of that along it, from the invariants of the scatter matrix. */
function breadth(positions: readonly Vector3[]): number {
  const origin = positions[0]!
  const offsets = positions.map((position) => minus(position, origin))
  const scatter = (a: 0 | 1 | 2, b: 0 | 1 | 2): number => {
    let sumA = 0
    let sumB = 0
    let products = 0
    for (const offset of offsets) {
      sumA += offset[a]
      sumB += offset[b]
      products += offset[a] * offset[b]
    }
    return products - (sumA * sumB) / offsets.length
  }
  const xx = scatter(0, 0)
  const yy = scatter(1, 1)
  const zz = scatter(2, 2)
  const mixed = scatter(0, 1) ** 2 + scatter(0, 2) ** 2 + scatter(1, 2) ** 2
  return Math.sqrt(Math.max(0, xx * yy + yy * zz + zz * xx - mixed)) / (xx + yy + zz)
}
