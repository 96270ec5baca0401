// Work on a symmetric matrix P of order n that is kept as its upper triangle, row after row.
import { plusProduct } from './fused'

/** The address of the element (i, j), in either triangle. */
export function packedAt(packed: usize, n: usize, i: usize, j: usize): usize {
  const row = min(i, j)
  return packed + 8 * (row * n - ((row * (row + 1)) >> 1) + max(i, j))
}

export function scale(at: usize, count: usize, factor: f64): void {
  for (const end = at + 8 * count; at < end; at += 8) store<f64>(at, factor * load<f64>(at))
}

/**
 * Y += P·X, where X and Y have four columns. Each element of P is read once, and serves both triangles. Two of its rows
 * go side by side, so that Y is written half as often.
 */
function timesFour(p: usize, n: usize, x: usize, y: usize): void {
  for (const end = x + 32 * n; x + 32 < end; x += 64, y += 64, n -= 2) {
    const x0 = v128.load(x)
    const x1 = v128.load(x, 16)
    const x2 = v128.load(x, 32)
    const x3 = v128.load(x, 48)
    let q = p + 8 * n
    const shared = v128.load64_splat(p, 8)
    let y0 = plusProduct(plusProduct(v128.load(y), v128.load64_splat(p), x0), shared, x2)
    let y1 = plusProduct(plusProduct(v128.load(y, 16), v128.load64_splat(p), x1), shared, x3)
    let y2 = plusProduct(plusProduct(v128.load(y, 32), v128.load64_splat(q), x2), shared, x0)
    let y3 = plusProduct(plusProduct(v128.load(y, 48), v128.load64_splat(q), x3), shared, x1)
    p += 16
    q += 8
    for (let from = x + 64, to = y + 64; from < end; from += 32, to += 32, p += 8, q += 8) {
      const upper = v128.load64_splat(p)
      const lower = v128.load64_splat(q)
      const left = v128.load(from)
      const right = v128.load(from, 16)
      y0 = plusProduct(y0, upper, left)
      y1 = plusProduct(y1, upper, right)
      y2 = plusProduct(y2, lower, left)
      y3 = plusProduct(y3, lower, right)
      v128.store(to, plusProduct(plusProduct(v128.load(to), upper, x0), lower, x2))
      v128.store(to, plusProduct(plusProduct(v128.load(to, 16), upper, x1), lower, x3), 16)
    }
    v128.store(y, y0)
    v128.store(y, y1, 16)
    v128.store(y, y2, 32)
    v128.store(y, y3, 48)
    p = q
  }
  if (n === 0) return
  v128.store(y, plusProduct(v128.load(y), v128.load64_splat(p), v128.load(x)))
  v128.store(y, plusProduct(v128.load(y, 16), v128.load64_splat(p), v128.load(x, 16)), 16)
}

/** Replaces k rows of n numbers by their products with P. `work` holds 8n numbers. */
export function timesRows(rows: usize, p: usize, work: usize, n: usize, k: usize): void {
  const y = work + 32 * n
  for (let first: usize = 0; first < k; first += 4, rows += 32 * n) {
    const count = min<usize>(4, k - first)
    memory.fill(work, 0, 64 * n)
    for (let r: usize = 0; r < count; r++)
      for (let j: usize = 0; j < n; j++) store<f64>(work + 32 * j + 8 * r, load<f64>(rows + 8 * (r * n + j)))
    timesFour(p, n, work, y)
    for (let r: usize = 0; r < count; r++)
      for (let j: usize = 0; j < n; j++) store<f64>(rows + 8 * (r * n + j), load<f64>(y + 32 * j + 8 * r))
  }
}

/** P −= AᵀB for k rows each, four at a time. The product must be symmetric. */
export function subtractProduct(p: usize, a: usize, b: usize, n: usize, k: usize): void {
  const row = n * 8
  for (let r: usize = 0; r < k; r += 4, a += 4 * row, b += 4 * row) {
    // A row that is missing is the first again, with the factor zero.
    const second = r + 1 < k ? row : 0
    const third = r + 2 < k ? row * 2 : 0
    const fourth = r + 3 < k ? row * 3 : 0
    let to = p
    for (let i: usize = 0; i < row; i += 8) {
      const a0 = v128.load64_splat(a + i)
      const a1 = f64x2.splat(second ? load<f64>(a + i + second) : 0)
      const a2 = f64x2.splat(third ? load<f64>(a + i + third) : 0)
      const a3 = f64x2.splat(fourth ? load<f64>(a + i + fourth) : 0)
      for (let from = b + i, end = b + row; from < end; from += 16, to += 16) {
        let sum = plusProduct(f64x2.mul(a0, v128.load(from)), a1, v128.load(from + second))
        sum = plusProduct(plusProduct(sum, a2, v128.load(from + third)), a3, v128.load(from + fourth))
        const result = f64x2.sub(v128.load(to), sum)
        if (from + 8 < end) v128.store(to, result)
        else {
          v128.store64_lane(to, result, 0)
          to -= 8
        }
      }
    }
  }
}

/**
 * Writes P as a packed matrix of order `size`, in which the three rows of each point are at its place among `slots`, and the
 * rest is zero. `work` holds `size` numbers.
 */
export function spread(to: usize, p: usize, slots: usize, work: usize, n: i32, size: i32): void {
  const sources = work + 4 * size
  memory.fill(sources, 0xff, 4 * size)
  for (let row = 0; row < n; row++) store<i32>(sources + 4 * (3 * load<i32>(slots + 4 * (row / 3)) + (row % 3)), row)
  // Rows mostly come in order, so each is a few runs of neighbours. This notes how far the run goes on from each column.
  for (let j = size - 1; j >= 0; j--) {
    const source = load<i32>(sources + 4 * j)
    const goesOn = j + 1 < size && source >= 0 && load<i32>(sources + 4 * j, 4) === source + 1
    store<i32>(work + 4 * j, goesOn ? load<i32>(work + 4 * j, 4) + 1 : 1)
  }
  for (let i = 0; i < size; i++) {
    const row = load<i32>(sources + 4 * i)
    for (let j = i; j < size;) {
      const column = load<i32>(sources + 4 * j)
      const length = row >= 0 && column >= row ? load<i32>(work + 4 * j) : 1
      const from = packedAt(p, n, row, column)
      if (length > 6) memory.copy(to, from, 8 * length)
      else for (let e = 0; e < length; e++) store<f64>(to + 8 * e, min(row, column) < 0 ? 0 : load<f64>(from + 8 * e))
      j += length
      to += 8 * length
    }
  }
}
