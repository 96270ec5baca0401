/** Symmetric matrices over points in space: either full, or 3×3 blocks on the diagonal with nothing between them. */
import { invert, submatrix } from './dense.js'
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

/** A copy with the rows and columns of these points only. */
export function selectPoints(matrix: PointMatrix, points: readonly number[]): PointMatrix {
  const { form, values } = matrix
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
