/** Symmetric matrices over points in space: either full, or 3×3 blocks on the diagonal with nothing between them. */
import { invert, submatrix, times } from './dense.js'
import { inverse3, times3 } from './small.js'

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

/** A copy with the rows and columns of these points only. */
export function selectPoints(matrix: PointMatrix, points: readonly number[]): PointMatrix {
  const { form, values } = matrix
  if (3 * points.length === orderOf(matrix) && points.every((p, i) => p === i)) return { form, values: values.slice() }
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
    if (invert(matrix.values.subarray(9 * p, 9 * p + 9), 3) >= 0) return p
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
  for (let i = 0; i < n; i++) {
    const [x, y, z] = times3(inverse, [rows[i]!, rows[n + i]!, rows[2 * n + i]!])
    for (let j = 0; j < n; j++) values[i * n + j]! -= x * rows[j]! + y * rows[n + j]! + z * rows[2 * n + j]!
    if (weighted && own) weighted[i]! -= x * own[0]! + y * own[1]! + z * own[2]!
    values.fill(0, i * n + 3 * p, i * n + 3 * p + 3)
  }
  values.fill(0, 3 * p * n, 3 * (p + 1) * n)
  return true
}
