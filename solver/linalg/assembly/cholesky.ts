// Cholesky factorisation A = UᵀU and the inverse from it, both in place. The upper form is used because its
// triangular solves run along rows, which suits SIMD. Recursion leaves nearly all the work to `multiply`.
import { multiply } from './multiply'
import { mirrorUpper } from './symmetric'

const LEAF: usize = 8

/** Splits on a multiple of the tile size. */
function half(n: usize): usize {
  return ((n >> 1) + 3) & ~3
}

/** Solves Uᵀ X = B for X, which replaces B (n×m). */
function solve(u: usize, uRow: usize, n: usize, b: usize, bRow: usize, m: usize): void {
  if (n > LEAF) {
    const top = half(n)
    solve(u, uRow, top, b, bRow, m)
    multiply(n - top, m, top, -1, u + top * 8, 8, uRow, b, bRow, 8, b + top * bRow, bRow, false)
    solve(u + top * (uRow + 8), uRow, n - top, b + top * bRow, bRow, m)
    return
  }
  const paired = (m & ~1) * 8
  for (let i: usize = 0; i < n; i++) {
    const row = b + i * bRow
    const scale = 1 / load<f64>(u + i * (uRow + 8))
    for (let j: usize = 0; j < paired; j += 16) {
      let sum = v128.load(row + j)
      for (let p: usize = 0; p < i; p++) {
        sum = f64x2.sub(sum, f64x2.mul(v128.load64_splat(u + p * uRow + i * 8), v128.load(b + p * bRow + j)))
      }
      v128.store(row + j, f64x2.mul(sum, f64x2.splat(scale)))
    }
    if (m & 1) {
      let sum = load<f64>(row + paired)
      for (let p: usize = 0; p < i; p++) sum -= load<f64>(u + p * uRow + i * 8) * load<f64>(b + p * bRow + paired)
      store<f64>(row + paired, sum * scale)
    }
  }
}

function factorLeaf(a: usize, row: usize, n: usize, floors: usize): i32 {
  for (let i: usize = 0; i < n; i++) {
    let root: f64 = 0
    for (let j = i; j < n; j++) {
      let sum = load<f64>(a + i * row + j * 8)
      for (let p: usize = 0; p < i; p++) sum -= load<f64>(a + p * row + i * 8) * load<f64>(a + p * row + j * 8)
      if (j === i) {
        // Written so that NaN fails too.
        if (!(sum > load<f64>(floors + i * 8))) return <i32>i
        root = sqrt(sum)
      }
      store<f64>(a + i * row + j * 8, j === i ? root : sum / root)
    }
  }
  return -1
}

function factor(a: usize, row: usize, n: usize, floors: usize): i32 {
  if (n <= LEAF) return factorLeaf(a, row, n, floors)
  const top = half(n)
  const right = a + top * 8
  const corner = right + top * row
  const failedTop = factor(a, row, top, floors)
  if (failedTop >= 0) return failedTop
  solve(a, row, top, right, row, n - top)
  multiply(n - top, n - top, top, -1, right, 8, row, right, row, 8, corner, row, true)
  const failed = factor(corner, row, n - top, floors + top * 8)
  return failed < 0 ? -1 : failed + <i32>top
}

/** Returns -1, or the first row whose pivot is not above `tolerance` times its diagonal. `work` holds n numbers. */
export function cholesky(a: usize, n: usize, tolerance: f64, work: usize): i32 {
  const row = n * 8
  for (let i: usize = 0; i < n; i++) store<f64>(work + i * 8, tolerance * abs(load<f64>(a + i * (row + 8))))
  const failed = factor(a, row, n, work)
  for (let i: usize = 1; i < n; i++) memory.fill(a + i * row, 0, i * 8)
  return failed
}

function copyRows(to: usize, toRow: usize, from: usize, fromRow: usize, rows: usize, columns: usize): void {
  for (let i: usize = 0; i < rows; i++) memory.copy(to + i * toRow, from + i * fromRow, columns * 8)
}

/**
 * Replaces U by (UᵀU)⁻¹, `width` columns at a time; `work` holds n × width numbers.
 * W = U⁻ᵀ goes into the lower triangle and WᵀW into the upper one. Each step overwrites only rows that are done with.
 */
export function invertCholesky(a: usize, n: usize, work: usize, width: usize): void {
  const row = n * 8
  const workRow = width * 8
  for (let j: usize = 0; j < n; j += width) {
    const columns = min(width, n - j)
    const corner = a + j * (row + 8)
    memory.fill(work, 0, (n - j) * workRow)
    for (let i: usize = 0; i < columns; i++) store<f64>(work + i * (workRow + 8), 1)
    solve(corner, row, n - j, work, workRow, columns)
    copyRows(corner, row, work, workRow, n - j, columns)
  }
  for (let j: usize = 0; j < n; j += width) {
    const columns = min(width, n - j)
    const below = a + j * row
    memory.fill(work, 0, (j + columns) * workRow)
    multiply(j + columns, columns, n - j, 1, below, 8, row, below + j * 8, row, 8, work, workRow, false)
    copyRows(a + j * 8, row, work, workRow, j + columns, columns)
  }
  mirrorUpper(a, n)
}
