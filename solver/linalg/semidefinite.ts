import { Basis } from './basis.js'
import { fromRows, invert, kernels, scaleSymmetric } from './dense.js'

/** Pivots are measured against the scale of their row. Above this the matrix is regular beyond doubt. */
const CLEARLY_REGULAR = 1e-7
/** Below this a pivot is the rounding of 14 printed digits, magnified by an inversion. */
const ZERO = 1e-10
/** A negative pivot beyond this is not rounding. */
const CLEARLY_NEGATIVE = -1e-7

export interface GeneralisedInverse {
  /** Positive definite. Along the null space it holds an arbitrary variance of the usual size. */
  inverse: Float64Array
  nullSpace: Float64Array[]
}

/**
 * Inverts a normal matrix that may be singular, as (N + ZZᵀ)⁻¹ for its null space Z. Returns null if N has a negative
 * eigenvalue. `scale` is the size of each diagonal element before any subtraction, which sets the size of its rounding.
 */
export function invertSemidefinite(normal: Float64Array, scale: Float64Array): GeneralisedInverse | null {
  const n = scale.length
  const unit = scale.map((size) => (size > 0 ? 1 / Math.sqrt(size) : 1))
  const scaled = normal.slice()
  scaleSymmetric(scaled, unit)

  let inverse = scaled.slice()
  let nullSpace: Float64Array[] | null = []
  if (kernels.cholesky(inverse, n, 0) < 0 && unit.every((_, i) => inverse[i * n + i]! ** 2 > CLEARLY_REGULAR)) {
    kernels.invertCholesky(inverse, n)
  } else {
    nullSpace = findNullSpace(scaled.slice(), n)
    if (!nullSpace) return null
    const z = fromRows(nullSpace)
    inverse = scaled
    kernels.multiplyAdd(inverse, z, z, { m: n, n, k: nullSpace.length, transposeA: true })
    if (invert(inverse, n) >= 0) return null
  }
  scaleSymmetric(inverse, unit)
  return { inverse, nullSpace: nullSpace.map((z) => z.map((value, i) => value * unit[i]!)) }
}

/** Symmetric elimination with the largest pivot first, which leaves the rank defect to the end. Overwrites A. */
function findNullSpace(a: Float64Array, n: number): Float64Array[] | null {
  const left = Array.from({ length: n }, (_, i) => i)
  const eliminated: number[] = []
  while (left.length > 0) {
    const pivot = left.reduce((best, i) => (a[i * n + i]! > a[best * n + best]! ? i : best))
    if (!(a[pivot * n + pivot]! > ZERO)) break
    left.splice(left.indexOf(pivot), 1)
    eliminated.push(pivot)
    for (const i of left) {
      const factor = a[i * n + pivot]! / a[pivot * n + pivot]!
      for (let j = 0; j < n; j++) a[i * n + j]! -= factor * a[pivot * n + j]!
    }
  }
  if (left.some((i) => left.some((j) => !(-Math.abs(a[i * n + j]!) > CLEARLY_NEGATIVE)))) return null

  const basis = new Basis()
  eliminated.reverse()
  for (const free of left) {
    const z = new Float64Array(n)
    z[free] = 1
    for (const i of eliminated) {
      let sum = 0
      for (let j = 0; j < n; j++) sum += a[i * n + j]! * z[j]!
      z[i] = -sum / a[i * n + i]!
    }
    basis.add(z, 0)
  }
  return basis.vectors
}
