// The innermost loop of all cubic work.
import { plusProduct } from './fused'

function swapped(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0)
}

/** Of 2×2 elements, `straight` has the two on the diagonal, and `crossed` the lower left and the upper right. */
function addSquare(c: usize, cRow: usize, scale: v128, straight: v128, crossed: v128): void {
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(scale, v128.shuffle<f64>(straight, crossed, 0, 3))))
  c += cRow
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(scale, v128.shuffle<f64>(crossed, straight, 0, 3))))
}

/**
 * C (4×4) += alpha · AᵀB, where A and B are `depth` rows of four, and that is at least one. Pairs of A are swapped and not
 * broadcast, since V8 spends an instruction on the address of each broadcast. A turn takes two rows; without the test
 * between them, V8 would load both at once and run out of registers.
 */
export function tile(depth: usize, alpha: f64, a: usize, b: usize, c: usize, cRow: usize): void {
  const zero = f64x2.splat(0)
  let s00 = zero
  let s01 = zero
  let s10 = zero
  let s11 = zero
  let c00 = zero
  let c01 = zero
  let c10 = zero
  let c11 = zero
  const last = a + depth * 32 - 32
  do {
    let left = v128.load(b)
    let right = v128.load(b, 16)
    let upper = v128.load(a)
    let lower = v128.load(a, 16)
    s00 = plusProduct(s00, upper, left)
    s01 = plusProduct(s01, upper, right)
    s10 = plusProduct(s10, lower, left)
    s11 = plusProduct(s11, lower, right)
    upper = swapped(upper)
    lower = swapped(lower)
    c00 = plusProduct(c00, upper, left)
    c01 = plusProduct(c01, upper, right)
    c10 = plusProduct(c10, lower, left)
    c11 = plusProduct(c11, lower, right)
    if (a === last) break
    left = v128.load(b, 32)
    right = v128.load(b, 48)
    upper = v128.load(a, 32)
    lower = v128.load(a, 48)
    s00 = plusProduct(s00, upper, left)
    s01 = plusProduct(s01, upper, right)
    s10 = plusProduct(s10, lower, left)
    s11 = plusProduct(s11, lower, right)
    upper = swapped(upper)
    lower = swapped(lower)
    c00 = plusProduct(c00, upper, left)
    c01 = plusProduct(c01, upper, right)
    c10 = plusProduct(c10, lower, left)
    c11 = plusProduct(c11, lower, right)
    a += 64
    b += 64
  } while (a <= last)
  const scale = f64x2.splat(alpha)
  inline.always(addSquare(c, cRow, scale, s00, c00))
  inline.always(addSquare(c + 16, cRow, scale, s01, c01))
  inline.always(addSquare(c + 2 * cRow, cRow, scale, s10, c10))
  inline.always(addSquare(c + 2 * cRow + 16, cRow, scale, s11, c11))
}
