// The innermost loop of all cubic work.
import { plusProduct } from './fused'

function addRow(c: usize, scale: v128, left: v128, right: v128): void {
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(scale, left)))
  v128.store(c, f64x2.add(v128.load(c, 16), f64x2.mul(scale, right)), 16)
}

/** C (4×4) += alpha · AᵀB, where A and B are `depth` rows of four, and that is at least one. */
export function tile(depth: usize, alpha: f64, a: usize, b: usize, c: usize, cRow: usize): void {
  const zero = f64x2.splat(0)
  let l0 = zero
  let r0 = zero
  let l1 = zero
  let r1 = zero
  let l2 = zero
  let r2 = zero
  let l3 = zero
  let r3 = zero
  const end = a + depth * 32
  do {
    const left = v128.load(b)
    const right = v128.load(b, 16)
    let x = v128.load64_splat(a)
    l0 = plusProduct(l0, x, left)
    r0 = plusProduct(r0, x, right)
    x = v128.load64_splat(a, 8)
    l1 = plusProduct(l1, x, left)
    r1 = plusProduct(r1, x, right)
    x = v128.load64_splat(a, 16)
    l2 = plusProduct(l2, x, left)
    r2 = plusProduct(r2, x, right)
    x = v128.load64_splat(a, 24)
    l3 = plusProduct(l3, x, left)
    r3 = plusProduct(r3, x, right)
    a += 32
    b += 32
  } while (a < end)
  const scale = f64x2.splat(alpha)
  addRow(c, scale, l0, r0)
  addRow(c + cRow, scale, l1, r1)
  addRow(c + 2 * cRow, scale, l2, r2)
  addRow(c + 3 * cRow, scale, l3, r3)
}
