/** The displacements that a similarity transformation allows, and some more. The arithmetic is in assembly/similarity.ts. */
import { linalgModule } from './back-ends/linalg-module.js'
import { Basis } from './basis.js'
import { packedLength } from './symmetric.js'

/** Of each kind of parameter. Zero leaves that kind out. */
export interface Units {
  translation: number
  rotation: number
  scale: number
}

const SIMILARITY_PARAMETERS = 7

const similarityBasis = linalgModule.kernel('similarityBasis', {
  rows: 'f64 out',
  triangle: 'f64 out',
  positions: 'f64 in',
  work: 'scratch',
  n: 'number',
  translation: 'number',
  rotation: 'number',
  scale: 'number',
})
const extendBasis = linalgModule.kernel('extendBasis', {
  rows: 'f64 inout',
  triangle: 'f64 inout',
  n: 'number',
  k: 'number',
  shortest: 'number',
})

/** Some independent columns V of n numbers each, as V = HR with an orthonormal H. */
export interface Span {
  n: number
  /** How many columns there are. */
  size: number
  /** Hᵀ */
  rows: Float64Array
  /** R, packed column after column. */
  triangle: Float64Array
}

/** `positions` holds X, Y, Z of each point. Of the `others`, those join of which more than `shortest` is new. */
export function similaritySpan(
  { translation, rotation, scale }: Units,
  positions: Float64Array,
  others: readonly Float64Array[] = [],
  shortest = 0,
): Span {
  const n = positions.length
  const hasParameters = translation !== 0 || rotation !== 0 || scale !== 0
  const maxSize = (hasParameters ? SIMILARITY_PARAMETERS : 0) + others.length
  const rows = new Float64Array(maxSize * n)
  const triangle = new Float64Array(packedLength(maxSize))
  let size = 0
  if (hasParameters) size = similarityBasis({ rows, triangle, positions, work: n + 3, n, translation, rotation, scale })
  for (const direction of others) {
    rows.set(direction, size * n)
    size = extendBasis({ rows, triangle, n, k: size, shortest })
  }
  return { n, size, rows: rows.subarray(0, size * n), triangle }
}

export function basisOf({ n, size, rows, triangle }: Span): Basis {
  return new Basis(
    Array.from({ length: size }, (_, k) => rows.subarray(k * n, (k + 1) * n)),
    Array.from({ length: size }, (_, k) => {
      const column = packedLength(k)
      return { above: triangle.subarray(column, column + k), diagonal: triangle[column + k]! }
    }),
  )
}
