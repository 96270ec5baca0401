/** Solves and inverts the normal equations. From some size on, several threads share that work. */
import { backEndFor } from './back-ends.js'
import { SharedTiles, type Share } from './back-ends/shared-tiles.js'
import { kernels, solveCholesky } from './dense.js'

export { invertPiece, type Piece } from './back-ends/shared-tiles.js'

const MIN_SHARED_ORDER = 800

export interface Sharing {
  threads: number
  share: Share
}

/** One for all rounds, since a memory that other threads have seen is freed only once each of them collects its garbage. */
const tilesByMatrix = new WeakMap<Float64Array, SharedTiles>()

/**
 * Returns A⁻¹b and leaves A⁻¹, or returns null and leaves nothing of use where a pivot is not above `tolerance` times its
 * diagonal element.
 */
export async function solveAndInvert(
  matrix: Float64Array,
  rightSide: Float64Array,
  tolerance: number,
  { threads, share }: Sharing,
): Promise<Float64Array | null> {
  const n = rightSide.length
  if (n < MIN_SHARED_ORDER) return inOnePiece(matrix, rightSide, tolerance)
  const { onThreads } = backEndFor(n)
  if (onThreads) return onThreads(threads, () => inOnePiece(matrix, rightSide, tolerance))

  const tiles = tilesByMatrix.get(matrix) ?? new SharedTiles(n)
  tilesByMatrix.set(matrix, tiles)
  const isRegular = await tiles.factor(matrix, tolerance, share)
  if (!isRegular) return null
  const solution = tiles.solve(rightSide)
  await tiles.invertInto(matrix, share)
  return solution
}

function inOnePiece(matrix: Float64Array, rightSide: Float64Array, tolerance: number): Float64Array | null {
  const failedRow = kernels.cholesky(matrix, rightSide.length, tolerance)
  if (failedRow >= 0) return null
  const solution = solveCholesky(matrix, rightSide)
  kernels.invertCholesky(matrix, rightSide.length)
  return solution
}
