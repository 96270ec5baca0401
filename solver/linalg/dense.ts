/** Dense, row-major matrices and vectors. Cubic work goes to the kernels; the rest is done here. */
import { kernels } from './back-ends.js'
import { mirrorUpper, unpackUpper } from './symmetric.js'

export { kernels }

/** A pivot this small beside its diagonal element is lost in the rounding of a matrix printed to 14 or 15 digits. */
export const ROUNDING_PIVOT = 1e-14

/** The packed inverse of a positive definite matrix, or the row at which it is not one. */
export const packedInverse = (a: Float64Array, n: number, into?: Float64Array): Float64Array | number =>
  kernels.packedInverse(a, n, ROUNDING_PIVOT, into)

/** Inverts a positive definite matrix in place and returns -1, or returns the row at which it is not one. */
export function invert(a: Float64Array, n: number): number {
  const inverse = packedInverse(a, n)
  if (typeof inverse === 'number') return inverse
  mirrorUpper(unpackUpper(inverse, n, a), n)
  return -1
}

const STRIP_ROWS = 256

/** Adds alpha · AᵀB, of some rows of n numbers each, to the upper triangle of C. That spoils the lower one. */
export function addUpperProduct(c: Float64Array, n: number, alpha: number, a: Float64Array, b: Float64Array): void {
  for (let first = 0, k = a.length / n; first < n && k > 0; first += STRIP_ROWS) {
    const strip = { m: Math.min(STRIP_ROWS, n - first), n: n - first, k, alpha, transposeA: true }
    const corner = c.subarray(first * (n + 1))
    kernels.multiplyAdd(corner, a.subarray(first), b.subarray(first), { ...strip, rowLengths: [n, n, n] })
  }
}

/** Solves UᵀU x = b. */
export function solveCholesky(u: Float64Array, b: ArrayLike<number>): Float64Array {
  const n = b.length
  const x = Float64Array.from(b)
  for (let i = 0; i < n; i++) {
    const value = x[i]! / u[i * n + i]!
    x[i] = value
    for (let j = i + 1; j < n; j++) x[j]! -= u[i * n + j]! * value
  }
  for (let i = n - 1; i >= 0; i--) {
    let sum = x[i]!
    for (let j = i + 1; j < n; j++) sum -= u[i * n + j]! * x[j]!
    x[i] = sum / u[i * n + i]!
  }
  return x
}

/** Of `a` and as many elements of `b` from `at` on. Four sums at once keep the processor from waiting for each. */
export function dot(a: Float64Array, b: Float64Array, at = 0): number {
  const n = a.length
  let first = 0
  let second = 0
  let third = 0
  let fourth = 0
  let i = 0
  for (; i + 3 < n; i += 4, at += 4) {
    first += a[i]! * b[at]!
    second += a[i + 1]! * b[at + 1]!
    third += a[i + 2]! * b[at + 2]!
    fourth += a[i + 3]! * b[at + 3]!
  }
  for (; i < n; i++) first += a[i]! * b[at++]!
  return first + second + (third + fourth)
}

/** y += alpha · x */
export const addScaled = (y: Float64Array, alpha: number, x: Float64Array): void =>
  addScaledRange(y, 0, alpha, x, 0, x.length)

/** The same for n numbers, which start at `to` in y and at `from` in x. */
export function addScaledRange(
  y: Float64Array,
  to: number,
  alpha: number,
  x: Float64Array,
  from: number,
  n: number,
): void {
  const end = from + n
  for (; from + 3 < end; from += 4, to += 4) {
    y[to]! += alpha * x[from]!
    y[to + 1]! += alpha * x[from + 1]!
    y[to + 2]! += alpha * x[from + 2]!
    y[to + 3]! += alpha * x[from + 3]!
  }
  for (; from < end; from++) y[to++]! += alpha * x[from]!
}

/** A x, for an A with as many columns as x has elements. */
export function times(a: Float64Array, x: Float64Array): Float64Array {
  const n = x.length
  const y = new Float64Array(n && a.length / n)
  for (let i = 0; i < y.length; i++) y[i] = dot(x, a, i * n)
  return y
}

/** The matrix that has these rows. */
export function fromRows(rows: readonly Float64Array[]): Float64Array {
  const n = rows[0]?.length ?? 0
  const matrix = new Float64Array(rows.length * n)
  rows.forEach((row, i) => matrix.set(row, i * n))
  return matrix
}

/** The rows and columns `kept` of a square matrix of order n, in that order. */
export function submatrix(a: Float64Array, n: number, kept: readonly number[]): Float64Array {
  const m = kept.length
  const result = new Float64Array(m * m)
  for (let i = 0; i < m; i++) {
    const row = kept[i]! * n
    for (let j = 0; j < m; j++) result[i * m + j] = a[row + kept[j]!]!
  }
  return result
}

/** As `submatrix`, but the matrix itself where that is the same. */
export const reducedTo = (a: Float64Array, n: number, kept: readonly number[]): Float64Array =>
  kept.length === n && kept.every((row, i) => row === i) ? a : submatrix(a, n, kept)

export function diagonalOf(a: Float64Array, n: number): Float64Array {
  return Float64Array.from({ length: n }, (_, i) => a[i * n + i]!)
}

/** Replaces A by D A D for the diagonal matrix D. */
export function scaleSymmetric(a: Float64Array, d: Float64Array): void {
  const n = d.length
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) a[i * n + j]! *= d[i]! * d[j]!
}
