// Cholesky factorisation A = UᵀU, and the inverse from it. A triangle is kept as 4×4 tiles, one column of tiles after the
// other. Every step is then the product of two such columns, which are in the form that `tile` reads, so nothing is
// packed or copied, and no zero is multiplied. An order is filled up to a multiple of four with the identity.
import { tile } from './tile'

const TILE: usize = 128
const ROW: usize = 32
/** So many columns, so many tiles deep, stay in the second-level cache while the others pass by. */
export const GROUP: usize = 32
export const DEPTH: usize = 64

function tilesAcross(n: usize): usize {
  return (n + 3) >> 2
}

/** The tile (i, j) of an upper triangle, and of a lower one. */
function upper(base: usize, i: usize, j: usize): usize {
  return base + TILE * (((j * (j + 1)) >> 1) + i)
}

function lower(base: usize, i: usize, j: usize, across: usize): usize {
  return base + TILE * (j * across - ((j * (j + 1)) >> 1) + i)
}

function clear(at: usize): void {
  for (const end = at + TILE; at < end; at += 16) v128.store(at, f64x2.splat(0))
}

function setIdentity(at: usize): void {
  clear(at)
  for (let i: usize = 0; i < 4; i++) store<f64>(at + i * (ROW + 8), 1)
}

function copyRow(packed: usize, tile: usize, intoTiles: bool): void {
  const from = intoTiles ? packed : tile
  const to = intoTiles ? tile : packed
  v128.store(to, v128.load(from))
  v128.store(to, v128.load(from, 16), 16)
}

/** Copies between a packed upper triangle and its tiles, four rows at a time, so that each tile is visited once. */
function exchange(packed: usize, tiles: usize, n: usize, intoTiles: bool): void {
  for (let i: usize = 0; i < n; i += 4) {
    // Where the column 0 of each row would be.
    const first = packed + 8 * (i * n - ((i * (i + 1)) >> 1))
    const second = first + 8 * (n - i - 1)
    const third = second + 8 * (n - i - 2)
    const fourth = third + 8 * (n - i - 3)
    for (let j = i; j < n; j += 4) {
      const at = upper(tiles, i >> 2, j >> 2)
      if (j > i && j + 4 <= n) {
        inline.always(copyRow(first + 8 * j, at, intoTiles))
        inline.always(copyRow(second + 8 * j, at + ROW, intoTiles))
        inline.always(copyRow(third + 8 * j, at + 2 * ROW, intoTiles))
        inline.always(copyRow(fourth + 8 * j, at + 3 * ROW, intoTiles))
        continue
      }
      for (let r = i, row = first; r < min(n, i + 4); r++, row += 8 * (n - r)) {
        for (let column = max(j, r); column < min(n, j + 4); column++) {
          const inTile = at + (r - i) * ROW + 8 * (column - j)
          if (intoTiles) store<f64>(inTile, load<f64>(row + 8 * column))
          else store<f64>(row + 8 * column, load<f64>(inTile))
        }
      }
    }
  }
}

export function toTiles(packed: usize, tiles: usize, n: usize): void {
  const across = tilesAcross(n)
  for (let i: usize = 0; i < across; i++) {
    clear(upper(tiles, i, across - 1))
    setIdentity(upper(tiles, i, i))
  }
  exchange(packed, tiles, n, true)
}

export function fromTiles(packed: usize, tiles: usize, n: usize): void {
  exchange(packed, tiles, n, false)
}

/** Replaces the tile B by X with UᵀX = B, for the tile U on the diagonal and the reciprocals of that diagonal. */
function solveTile(u: usize, reciprocals: usize, b: usize): void {
  for (const end = b + ROW; b < end; b += 16) {
    const x0 = f64x2.mul(v128.load(b), v128.load64_splat(reciprocals))
    let x1 = f64x2.sub(v128.load(b, 32), f64x2.mul(v128.load64_splat(u, 8), x0))
    let x2 = f64x2.sub(v128.load(b, 64), f64x2.mul(v128.load64_splat(u, 16), x0))
    let x3 = f64x2.sub(v128.load(b, 96), f64x2.mul(v128.load64_splat(u, 24), x0))
    x1 = f64x2.mul(x1, v128.load64_splat(reciprocals, 8))
    x2 = f64x2.mul(f64x2.sub(x2, f64x2.mul(v128.load64_splat(u, 48), x1)), v128.load64_splat(reciprocals, 16))
    x3 = f64x2.sub(x3, f64x2.mul(v128.load64_splat(u, 56), x1))
    x3 = f64x2.mul(f64x2.sub(x3, f64x2.mul(v128.load64_splat(u, 88), x2)), v128.load64_splat(reciprocals, 24))
    v128.store(b, x0)
    v128.store(b, x1, 32)
    v128.store(b, x2, 64)
    v128.store(b, x3, 96)
  }
}

/** `pivots` holds the least that each may be, and gets the reciprocal of each root. Returns -1 or the failing row. */
function factorTile(a: usize, pivots: usize): i32 {
  for (let i: usize = 0; i < 4; i++) {
    let root: f64 = 0
    for (let j = i; j < 4; j++) {
      let sum = load<f64>(a + i * ROW + j * 8)
      for (let p: usize = 0; p < i; p++) sum -= load<f64>(a + p * ROW + i * 8) * load<f64>(a + p * ROW + j * 8)
      if (j === i) {
        // Written so that NaN fails too.
        if (!(sum > load<f64>(pivots + i * 8))) return <i32>i
        root = sqrt(sum)
      }
      store<f64>(a + i * ROW + j * 8, j === i ? root : sum / root)
    }
    store<f64>(pivots + i * 8, 1 / root)
  }
  return -1
}

function diagonalAt(u: usize, i: usize): f64 {
  return load<f64>(upper(u, i >> 2, i >> 2) + (i & 3) * (ROW + 8))
}

/** Notes the least that each pivot may be. The factorisation leaves the reciprocal of each root in its place. */
export function limitPivots(u: usize, n: usize, tolerance: f64, work: usize): void {
  for (let i: usize = 0; i < 4 * tilesAcross(n); i++) store<f64>(work + i * 8, tolerance * abs(diagonalAt(u, i)))
}

// The next four work on the columns of tiles from `first` to `end`, and threads can do that side by side.

/** Completes the rows of U from `top` to `bottom`. Returns -1, or the first row whose pivot is too small. */
export function eliminate(u: usize, work: usize, first: usize, end: usize, top: usize, bottom: usize): i32 {
  for (let i = top; i < bottom; i++) {
    for (let j = max(i, first); j < end; j++) {
      const at = upper(u, i, j)
      if (i > top) tile(4 * (i - top), -1, upper(u, top, i), upper(u, top, j), at, ROW)
      if (j > i) solveTile(upper(u, i, i), work + i * ROW, at)
      const failed = j > i ? -1 : factorTile(at, work + i * ROW)
      if (failed >= 0) return failed + 4 * <i32>i
    }
  }
  return -1
}

/** Takes what those rows explain from the rows below them. */
export function update(u: usize, first: usize, end: usize, top: usize, bottom: usize): void {
  for (let i = bottom; i < end; i++)
    for (let j = max(i, first); j < end; j++)
      tile(4 * (bottom - top), -1, upper(u, top, i), upper(u, top, j), upper(u, i, j), ROW)
}

/** Of the lower triangle W = U⁻ᵀ. */
export function invertColumns(u: usize, work: usize, w: usize, across: usize, first: usize, end: usize): void {
  memory.fill(lower(w, first, first, across), 0, lower(0, end, end, across) - lower(0, first, first, across))
  for (let j = first; j < end; j++) setIdentity(lower(w, j, j, across))
  for (let top = first; top < across; top += DEPTH) {
    for (let i = top; i < across; i++) {
      for (let j = first; j < min(end, i + 1); j++) {
        const from = max(top, j)
        const to = min(top + DEPTH, i)
        const at = lower(w, i, j, across)
        if (to > from) tile(4 * (to - from), -1, upper(u, from, i), lower(w, from, j, across), at, ROW)
        if (i < top + DEPTH) solveTile(upper(u, i, i), work + i * ROW, at)
      }
    }
  }
}

/** Their rows of WᵀW, in place of U's. */
export function multiplyColumns(u: usize, w: usize, across: usize, first: usize, end: usize): void {
  for (let top = first; top < across; top += DEPTH) {
    const bottom = min(top + DEPTH, across)
    for (let j = first; j < bottom; j++) {
      const from = max(top, j)
      for (let i = first; i < min(end, j + 1); i++) {
        if (j >= top) clear(upper(u, i, j))
        tile(4 * (bottom - from), 1, lower(w, from, i, across), lower(w, from, j, across), upper(u, i, j), ROW)
      }
    }
  }
}

/** Replaces A by U. Returns -1, or the first row whose pivot is not above `tolerance` times its diagonal element. */
export function factor(u: usize, n: usize, tolerance: f64, work: usize): i32 {
  const across = tilesAcross(n)
  limitPivots(u, n, tolerance, work)
  for (let top: usize = 0; top < across; top += DEPTH) {
    const bottom = min(top + DEPTH, across)
    const failed = eliminate(u, work, top, bottom, top, bottom)
    if (failed >= 0) return failed
    for (let first = bottom; first < across; first += GROUP) {
      eliminate(u, work, first, min(first + GROUP, across), top, bottom)
      update(u, first, min(first + GROUP, across), top, bottom)
    }
  }
  return -1
}

/** Replaces U by (UᵀU)⁻¹. W takes as many tiles at `w`. */
export function invertFactor(u: usize, n: usize, w: usize, work: usize): void {
  const across = tilesAcross(n)
  for (let i: usize = 0; i < 4 * across; i++) store<f64>(work + i * 8, 1 / diagonalAt(u, i))
  for (let j: usize = 0; j < across; j += GROUP) invertColumns(u, work, w, across, j, min(j + GROUP, across))
  for (let j: usize = 0; j < across; j += GROUP) multiplyColumns(u, w, across, j, min(j + GROUP, across))
}

/** Replaces b by x with UᵀU x = b. */
export function solve(u: usize, n: usize, b: usize): void {
  for (let j: usize = 0; j < n; j++) {
    const column = upper(u, 0, j >> 2) + (j & 3) * 8
    let sum = load<f64>(b + j * 8)
    for (let i: usize = 0; i < j; i++) sum -= load<f64>(column + i * ROW) * load<f64>(b + i * 8)
    store<f64>(b + j * 8, sum / diagonalAt(u, j))
  }
  for (let j = n; j-- > 0;) {
    const column = upper(u, 0, j >> 2) + (j & 3) * 8
    const x = load<f64>(b + j * 8) / diagonalAt(u, j)
    store<f64>(b + j * 8, x)
    for (let i: usize = 0; i < j; i++) store<f64>(b + i * 8, load<f64>(b + i * 8) - x * load<f64>(column + i * ROW))
  }
}
