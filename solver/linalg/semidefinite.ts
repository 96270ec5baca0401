import { Basis } from './basis.js'
import { fromRows, kernels, packedInverse, scaleSymmetric } from './dense.js'
import { mirrorUpper, packedRow, unpackUpper } from './symmetric.js'

/**
 * A pivot within this share of the scale of its row counts as zero. Rounding to 14 digits, magnified by an inversion,
 * comes near it; and real information this weak, a sigma of metres beside millimetres, is no loss.
 */
const ZERO = 1e-7

export interface GeneralisedInverse {
  /** Positive definite. Along the null space it holds an arbitrary variance of the usual size. */
  inverse: Float64Array
  nullSpace: Float64Array[]
}

/**
 * Inverts in place a normal matrix that may be singular, as (N + ZZᵀ)⁻¹ for its null space Z. Returns null if N has a negative
 * eigenvalue. `scale` is the size of each diagonal element before any subtraction, which sets the size of its rounding.
 */
export function invertSemidefinite(normal: Float64Array, scale: Float64Array): GeneralisedInverse | null {
  const n = scale.length
  const unit = scale.map((size) => (size > 0 ? 1 / Math.sqrt(size) : 1))
  scaleSymmetric(normal, unit)

  let packed = packedInverse(normal, n)
  let nullSpace: Float64Array[] | null = []
  if (typeof packed === 'number' || hasZeroPivot(packed, n)) {
    nullSpace = findNullSpace(normal.slice(), n)
    if (!nullSpace) return null
    const z = fromRows(nullSpace)
    kernels.multiplyAdd(normal, z, z, { m: n, n, k: nullSpace.length, transposeA: true })
    packed = packedInverse(normal, n)
    if (typeof packed === 'number') return null
  }
  const inverse = mirrorUpper(unpackUpper(packed, n, normal), n)
  scaleSymmetric(inverse, unit)
  return { inverse, nullSpace: nullSpace.map((z) => z.map((value, i) => value * unit[i]!)) }
}

/** Each diagonal element of the inverse is one over the pivot that its row would have if it came last. */
function hasZeroPivot(inverse: Float64Array, n: number): boolean {
  for (let i = 0; i < n; i++) if (inverse[packedRow(i, n) + i]! * ZERO > 1) return true
  return false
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
  if (left.some((i) => left.some((j) => !(Math.abs(a[i * n + j]!) <= 2 * ZERO)))) return null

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
