/** Symmetric matrices over points in space: either full, or 3×3 blocks on the diagonal with nothing between them. */
import { invert, kernels, submatrix, times } from './dense.js'
import type { Room } from './room.js'
import { inverse3 } from './small.js'

export interface PointMatrix {
  /** `full`: 3n × 3n numbers, row-major. `blocks`: nine numbers for each of the n points. */
  form: 'full' | 'blocks'
  values: Float64Array
}

/** The X, Y and Z rows of each point. */
export const rowsOf = (points: readonly number[]): number[] => points.flatMap((p) => [3 * p, 3 * p + 1, 3 * p + 2])

const orderOf = ({ form, values }: PointMatrix): number =>
  form === 'full' ? Math.sqrt(values.length) : values.length / 3

/** Blocks with these standard deviations and no correlation. */
export function uncorrelated(sigmas: readonly number[]): PointMatrix {
  const values = new Float64Array(3 * sigmas.length)
  sigmas.forEach((sigma, row) => (values[3 * row + (row % 3)] = sigma * sigma))
  return { form: 'blocks', values }
}

/** A copy with the rows and columns of these points only. It may be in `room`. */
export function selectPoints(matrix: PointMatrix, points: readonly number[], room?: Room): PointMatrix {
  const { form, values } = matrix
  if (3 * points.length === orderOf(matrix) && points.every((p, i) => p === i)) {
    const copy = room?.of(values.length) ?? new Float64Array(values.length)
    copy.set(values)
    return { form, values: copy }
  }
  if (form === 'full') return { form, values: submatrix(values, orderOf(matrix), rowsOf(points)) }
  const blocks = new Float64Array(9 * points.length)
  points.forEach((p, i) => blocks.set(values.subarray(9 * p, 9 * p + 9), 9 * i))
  return { form, values: blocks }
}

/** A copy of the 3×3 blocks on the diagonal. */
export function diagonalBlocks(matrix: PointMatrix): Float64Array {
  if (matrix.form === 'blocks') return matrix.values.slice()
  const n = orderOf(matrix)
  const blocks = new Float64Array(3 * n)
  for (let i = 0; i < n; i++) for (let j = 0; j < 3; j++) blocks[3 * i + j] = matrix.values[i * n + i - (i % 3) + j]!
  return blocks
}

/** The values in full form: the matrix's own if it is full already. */
export function fullValues(matrix: PointMatrix): Float64Array {
  if (matrix.form === 'full') return matrix.values
  const n = orderOf(matrix)
  const full = new Float64Array(n * n)
  for (let i = 0; i < n; i++) for (let j = 0; j < 3; j++) full[i * n + i - (i % 3) + j] = matrix.values[3 * i + j]!
  return full
}

export function multiplyPoints({ form, values }: PointMatrix, x: Float64Array): Float64Array {
  if (form === 'full') return times(values, x)
  return x.map((_, i) => {
    const first = i - (i % 3)
    return values[3 * i]! * x[first]! + values[3 * i + 1]! * x[first + 1]! + values[3 * i + 2]! * x[first + 2]!
  })
}

/** Inverts in place and returns -1, or returns the first point at which the matrix is not positive definite. */
export function invertPoints(matrix: PointMatrix): number {
  if (matrix.form === 'full') return Math.floor(invert(matrix.values, orderOf(matrix)) / 3)
  for (let p = 0; 9 * p < matrix.values.length; p++) {
    const inverse = inverse3(matrix.values, 9 * p)
    if (!inverse) return p
    for (let e = 0; e < 9; e++) matrix.values[9 * p + e] = inverse[e]!
  }
  return -1
}

/**
 * Takes a point out of a weight matrix in place, as if its rows and columns had left the covariance: P − P·ₚ Pₚₚ⁻¹ Pₚ·.
 * Its own rows become zero. `weighted`, a vector Px, follows suit. Returns false if the point has no weight to take out.
 */
export function marginalise({ form, values }: PointMatrix, p: number, weighted?: Float64Array): boolean {
  if (form === 'blocks') {
    values.fill(0, 9 * p, 9 * p + 9)
    weighted?.fill(0, 3 * p, 3 * p + 3)
    return true
  }
  const n = Math.sqrt(values.length)
  const rows = values.slice(3 * p * n, 3 * (p + 1) * n)
  const inverse = inverse3(rowsOf([0]).flatMap((a) => [...rows.subarray(a * n + 3 * p, a * n + 3 * p + 3)]))
  if (!inverse) return false
  const own = weighted?.slice(3 * p, 3 * p + 3)
  const gain = new Float64Array(3 * n)
  kernels.multiplyAdd(gain, Float64Array.from(inverse), rows, { m: 3, n, k: 3 })
  kernels.multiplyAdd(values, gain, rows, { m: n, n, k: 3, alpha: -1, transposeA: true })
  for (let i = 0; i < n; i++) {
    if (weighted && own) weighted[i]! -= gain[i]! * own[0]! + gain[n + i]! * own[1]! + gain[2 * n + i]! * own[2]!
    for (let a = 0; a < 3; a++) values[i * n + 3 * p + a] = 0
  }
  values.fill(0, 3 * p * n, 3 * (p + 1) * n)
  return true
}
