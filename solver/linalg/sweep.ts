/**
 * Inverts a large positive definite matrix in place by the blocked sweep operator, in pieces that threads can share.
 * Sweeping a block K with UᵀU = A_KK and Y = U⁻ᵀA_K· takes YᵀY from all the rest, and leaves U⁻¹Y and −A_KK⁻¹ behind.
 * That is the n³ operations of a Cholesky inverse, with the same pivots. Only the upper triangle is kept.
 */
import { addScaled, diagonalOf, kernels, solveCholesky, times } from './dense.js'
import { Room, sharedZeros } from './room.js'
import { mirrorUpper } from './symmetric.js'

/** Smaller matrices are inverted in one piece. */
export const SWEPT_FROM = 1000

export interface Piece {
  /** Both in shared memory. */
  matrix: Float64Array
  y: Float64Array
  n: number
  /** The rows that are being swept, and those that this piece works on. */
  block: Range
  own: Range
  /** U⁻¹, for a piece of Y. Without it, the piece takes YᵀY from its rows. */
  inverseFactor?: Float64Array
}

interface Range {
  first: number
  size: number
}

const room = new Room()

export function sweepPiece({ matrix, y, n, block, own, inverseFactor }: Piece): null {
  const [b, { first, size }] = [block.size, own]
  if (!inverseFactor) {
    const columns = y.subarray(first)
    const product = { m: size, n: n - first, k: b, alpha: -1, transposeA: true }
    kernels.multiplyAdd(matrix.subarray(first * (n + 1)), columns, columns, { ...product, rowLengths: [n, n, n] })
    return null
  }
  // Left of the block, its rows are stored as columns.
  const left = first < block.first
  const stored = matrix.subarray(left ? first * n + block.first : block.first * n + first)
  const panel = room.of(b * size).fill(0)
  const forwards = { m: b, n: size, k: b, transposeA: true, transposeB: left }
  kernels.multiplyAdd(panel, inverseFactor, stored, { ...forwards, rowLengths: [b, n, size] })
  for (let i = 0; i < b; i++) y.set(panel.subarray(i * size, (i + 1) * size), i * n + first)
  const [rows, columns] = left ? [size, b] : [b, size]
  for (let i = 0; i < rows; i++) stored.fill(0, i * n, i * n + columns)
  const backwards = { m: rows, n: columns, k: b, transposeA: left, transposeB: left }
  if (left) kernels.multiplyAdd(stored, panel, inverseFactor, { ...backwards, rowLengths: [size, b, n] })
  else kernels.multiplyAdd(stored, inverseFactor, panel, { ...backwards, rowLengths: [b, size, n] })
  return null
}

/**
 * Returns A⁻¹b and leaves A⁻¹, or returns null and leaves nothing of use where a pivot is not above `tolerance` times its
 * diagonal element. `share` does some pieces, in any order.
 */
export async function solveAndInvert(
  matrix: Float64Array,
  rightSide: Float64Array,
  tolerance: number,
  share: (pieces: Piece[]) => Promise<void>,
): Promise<Float64Array | null> {
  const n = rightSide.length
  if (n < SWEPT_FROM) {
    if (kernels.cholesky(matrix, n, tolerance) >= 0) return null
    const values = solveCholesky(matrix, rightSide)
    kernels.invertCholesky(matrix, n)
    return values
  }
  const width = n < 4000 ? 128 : 256
  const blocks = Array.from({ length: Math.ceil(n / width) }, (_, i): Range => {
    return { first: i * width, size: Math.min(width, n - i * width) }
  })
  const [diagonal, values, y] = [diagonalOf(matrix, n), rightSide.slice(), sharedZeros(width * n)]
  for (const block of blocks) {
    const { first, size } = block
    const rowOf = (i: number): Float64Array => matrix.subarray((first + i) * n + first).subarray(0, size)
    const u = new Float64Array(size * size)
    for (let i = 0; i < size; i++) u.set(rowOf(i), i * size)
    if (kernels.cholesky(u, size, 0) >= 0) return null
    if (diagonalOf(u, size).some((root, i) => !(root * root > tolerance * Math.abs(diagonal[first + i]!)))) return null

    const inverseFactor = invertTriangle(u, size)
    const pieces = blocks.flatMap((own) => (own === block ? [] : { matrix, y, n, block, own }))
    for (let i = 0; i < size; i++) y.fill(0, i * n + first, i * n + first + size)
    await share(pieces.map((piece) => ({ ...piece, inverseFactor })))
    await share(pieces)

    // The right side is swept as one more column.
    const column = new Float64Array(size)
    kernels.multiplyAdd(column, values.subarray(first), inverseFactor, { m: 1, n: size, k: size })
    kernels.multiplyAdd(values, column, y, { m: 1, n, k: size, alpha: -1 })
    values.set(times(inverseFactor, column), first)
    kernels.invertCholesky(u, size)
    for (let i = 0; i < size; i++) addScaled(rowOf(i).fill(0), -1, u.subarray(i * size, (i + 1) * size))
  }
  mirrorUpper(matrix, n, -1)
  return values
}

function invertTriangle(u: Float64Array, n: number): Float64Array {
  const inverse = new Float64Array(n * n)
  for (let i = n - 1; i >= 0; i--) {
    inverse[i * n + i] = 1
    for (let k = i + 1; k < n; k++) {
      const factor = u[i * n + k]!
      for (let j = k; j < n; j++) inverse[i * n + j]! -= factor * inverse[k * n + j]!
    }
    for (let j = i; j < n; j++) inverse[i * n + j]! /= u[i * n + i]!
  }
  return inverse
}
