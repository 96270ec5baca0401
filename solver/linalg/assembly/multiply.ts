// A blocked matrix product. B is packed into panels that stay in the second-level cache, four rows of A at a time
// stay in the first, and a 4×4 tile of C stays in eight SIMD registers.
import { tile } from './tile'

const DEPTH: usize = 256
const WIDTH: usize = 192
const PACKED_A = memory.data(4 * 256 * 8, 16)
const PACKED_B = memory.data(256 * 192 * 8, 16)
const EDGE_TILE = memory.data(16 * 8, 16)

/** Interleaves up to four lines of `depth` elements. Missing lines are zero, so that the tile needs no edge case. */
function pack(to: usize, from: usize, lines: usize, lineStride: usize, depth: usize, step: usize): void {
  const end = to + depth * 32
  if (lines === 4 && lineStride === 8) {
    for (; to < end; to += 32, from += step) {
      v128.store(to, v128.load(from))
      v128.store(to, v128.load(from, 16), 16)
    }
    return
  }
  for (; to < end; to += 32, from += step) {
    store<f64>(to, load<f64>(from))
    store<f64>(to, lines > 1 ? load<f64>(from + lineStride) : 0, 8)
    store<f64>(to, lines > 2 ? load<f64>(from + 2 * lineStride) : 0, 16)
    store<f64>(to, lines > 3 ? load<f64>(from + 3 * lineStride) : 0, 24)
  }
}

function edgeTile(rows: usize, columns: usize, depth: usize, alpha: f64, b: usize, c: usize, cRow: usize): void {
  for (let at: usize = 0; at < 128; at += 16) v128.store(EDGE_TILE + at, f64x2.splat(0))
  tile(depth, alpha, PACKED_A, b, EDGE_TILE, 32)
  for (let i: usize = 0; i < rows; i++) {
    for (let j: usize = 0; j < columns; j++) {
      const at = c + i * cRow + j * 8
      store<f64>(at, load<f64>(at) + load<f64>(EDGE_TILE + i * 32 + j * 8))
    }
  }
}

/** C (m×n) += alpha · A (m×k) · B (k×n). A and B have a row and a column stride, so either may be transposed. */
export function multiply(
  m: usize,
  n: usize,
  k: usize,
  alpha: f64,
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bColumn: usize,
  c: usize,
  cRow: usize,
): void {
  for (let first: usize = 0; first < n; first += WIDTH) {
    const last = min(first + WIDTH, n)
    for (let p: usize = 0; p < k; p += DEPTH) {
      const depth = min(DEPTH, k - p)
      for (let j = first; j < last; j += 4) {
        pack(PACKED_B + (j - first) * depth * 8, b + p * bRow + j * bColumn, min(4, last - j), bColumn, depth, bRow)
      }
      for (let i: usize = 0; i < m; i += 4) {
        const rows = min<usize>(4, m - i)
        pack(PACKED_A, a + i * aRow + p * aColumn, rows, aRow, depth, aColumn)
        for (let j = first; j < last; j += 4) {
          const panel = PACKED_B + (j - first) * depth * 8
          const target = c + i * cRow + j * 8
          if (rows === 4 && j + 4 <= last) tile(depth, alpha, PACKED_A, panel, target, cRow)
          else edgeTile(rows, min(4, last - j), depth, alpha, panel, target, cRow)
        }
      }
    }
  }
}
