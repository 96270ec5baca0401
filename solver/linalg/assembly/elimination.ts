// The elimination of k unknowns from n observations with the packed weight P. Their columns H are orthonormal, and are kept
// as rows. Q = (HᵀPH)⁻¹ is their cofactor, and G = QHᵀP gives their estimates from the observations.
import { factor, fromTiles, invertFactor, toTiles } from './cholesky'
import { packedAt, timesRows } from './packed'
import { columnOf } from './similarity'
import { addScaled, addTo, dot } from './vectors'

/** Writes Q times k rows. */
function timesCofactor(to: usize, cofactor: usize, rows: usize, n: usize, k: usize): void {
  memory.fill(to, 0, 8 * k * n)
  for (let i: usize = 0; i < k; i++)
    for (let j: usize = 0; j < k; j++)
      addScaled(to + 8 * i * n, load<f64>(packedAt(cofactor, k, i, j)), rows + 8 * j * n, n)
}

/**
 * `columns` has one more row, l. Writes HᵀP and then P'l to `weighted`, G to `gain`, and Q, packed, to `cofactor`. `work`
 * holds 8n + (k + 8)² numbers. Returns whether HᵀPH is positive definite.
 */
export function eliminateColumns(
  columns: usize,
  weighted: usize,
  gain: usize,
  cofactor: usize,
  p: usize,
  work: usize,
  n: usize,
  k: usize,
  tolerance: f64,
): bool {
  memory.copy(weighted, columns, 8 * (k + 1) * n)
  timesRows(weighted, p, work, n, k + 1)
  for (let i: usize = 0; i < k; i++)
    for (let j = i; j < k; j++)
      store<f64>(packedAt(cofactor, k, i, j), dot(columns + 8 * i * n, weighted + 8 * j * n, n))
  const across = (k + 3) >> 2
  const triangleBytes: usize = 64 * across * (across + 1)
  const pivots = work + 2 * triangleBytes
  toTiles(cofactor, work, k)
  if (factor(work, k, tolerance, pivots) >= 0) return false
  invertFactor(work, k, work + triangleBytes, pivots)
  fromTiles(cofactor, work, k)

  timesCofactor(gain, cofactor, weighted, n, k)
  for (let i: usize = 0; i < k; i++)
    addScaled(weighted + 8 * k * n, -dot(gain + 8 * i * n, columns + 8 * k * n, n), weighted + 8 * i * n, n)
  return true
}

/** Replaces x by R⁻¹x, for the triangle of similarity.ts. */
function solveTriangle(x: usize, triangle: usize, k: usize): void {
  for (let j = k; j-- > 0;) {
    const value = load<f64>(x + 8 * j) / load<f64>(columnOf(triangle, j) + 8 * j)
    store<f64>(x + 8 * j, value)
    addScaled(x, -value, columnOf(triangle, j), j)
  }
}

/** Takes HGv from the vector v, and writes the k unknowns R⁻¹Gv to x. */
export function recover(
  vector: usize,
  x: usize,
  columns: usize,
  gain: usize,
  triangle: usize,
  n: usize,
  k: usize,
): void {
  for (let i: usize = 0; i < k; i++) store<f64>(x + 8 * i, dot(gain + 8 * i * n, vector, n))
  for (let i: usize = 0; i < k; i++) addScaled(vector, -load<f64>(x + 8 * i), columns + 8 * i * n, n)
  solveTriangle(x, triangle, k)
}

/** Writes the diagonal of R⁻¹QR⁻ᵀ. `work` holds k² numbers. */
export function variancesOf(to: usize, cofactor: usize, triangle: usize, work: usize, k: usize): void {
  memory.fill(work, 0, 8 * k * k)
  for (let j: usize = 0; j < k; j++) {
    store<f64>(work + 8 * j * (k + 1), 1)
    solveTriangle(work + 8 * j * k, triangle, k)
  }
  for (let e: usize = 0; e < k; e++) {
    let sum: f64 = 0
    for (let i: usize = 0; i < k; i++)
      for (let j: usize = 0; j < k; j++)
        sum +=
          load<f64>(work + 8 * (i * k + e)) * load<f64>(packedAt(cofactor, k, i, j)) * load<f64>(work + 8 * (j * k + e))
    store<f64>(to + 8 * e, sum)
  }
}

/** Takes the 3×3 blocks on the diagonal of AᵀB, for k rows each, from `blocks`. */
export function subtractBlocks(blocks: usize, a: usize, b: usize, n: usize, k: usize): void {
  for (const end = a + 8 * k * n; a < end;) {
    for (let to = blocks; to < blocks + 24 * n; b += 24) {
      for (const next = a + 24; a < next; a += 8, to += 24) {
        const left = -load<f64>(a)
        v128.store(to, f64x2.add(v128.load(to), f64x2.mul(f64x2.splat(left), v128.load(b))))
        addTo(to + 16, left * load<f64>(b, 16))
      }
    }
  }
}

/** The same for HQHᵀ. `work` holds kn numbers. */
export function subtractCofactorBlocks(
  blocks: usize,
  columns: usize,
  cofactor: usize,
  work: usize,
  n: usize,
  k: usize,
): void {
  timesCofactor(work, cofactor, columns, n, k)
  subtractBlocks(blocks, columns, work, n, k)
}
