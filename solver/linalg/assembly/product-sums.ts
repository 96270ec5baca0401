// Symmetric matrices M_kl = M_lk of order n, one for each pair of `count` functions. Each is packed, and so is their order.
import { multiply } from './multiply'
import { packedAt } from './packed'
import { addScaled } from './vectors'

/**
 * Writes the three rows from `corner` on of Σ_k coefficients[k]·M_kl, with those of all l side by side. The rows lie `width`
 * numbers apart. Their columns before `corner` are left as they are.
 */
export function mixProductRows(
  to: usize,
  productSums: usize,
  coefficients: usize,
  count: usize,
  n: usize,
  corner: usize,
  width: usize,
): void {
  const matrixLength = (n * (n + 1)) >> 1
  for (let i = corner; i < corner + 3; i++, to += 8 * width) {
    for (let l: usize = 0; l < count; l++) {
      const row = to + 8 * l * n
      memory.fill(row + 8 * corner, 0, 8 * (n - corner))
      for (let k: usize = 0; k < count; k++) {
        const coefficient = load<f64>(coefficients + 8 * k)
        if (coefficient === 0) continue
        const matrix = productSums + matrixLength * packedAt(0, count, k, l)
        for (let j = corner; j < i; j++) addScaled(row + 8 * j, coefficient, packedAt(matrix, n, j, i), 1)
        addScaled(row + 8 * i, coefficient, packedAt(matrix, n, i, i), n - i)
      }
    }
  }
}

/** Copies the three whole rows from `corner` on of a packed matrix. They lie `stride` numbers apart. */
export function copyPointRows(to: usize, packed: usize, n: usize, corner: usize, stride: usize): void {
  for (let i = corner; i < corner + 3; i++, to += 8 * stride) {
    for (let j: usize = 0, from = packed + 8 * i; j < i; from += 8 * (n - ++j)) store<f64>(to + 8 * j, load<f64>(from))
    memory.copy(to + 8 * i, packedAt(packed, n, i, i), 8 * (n - i))
  }
}

/**
 * Adds a batch of `size` packed weights to the rows of the own functions, as adjust/normals/partial-normals.ts lays those out. A site's rows
 * are Fᵀ(P'A), where F holds its own functions over the batch. In `shared` and `own` the functions lie `stride` numbers
 * apart. `work` holds size·(3n + sharedCount + 3·ownCount) numbers.
 */
export function addOwnRows(
  sums: usize,
  batch: usize,
  shared: usize,
  own: usize,
  slots: usize,
  work: usize,
  n: usize,
  size: usize,
  sharedCount: usize,
  ownCount: usize,
  stride: usize,
): void {
  const factors = work + 24 * size * n
  const products = factors + 8 * size * sharedCount
  for (const end = slots + 4 * ownCount; slots < end;) {
    const slot = load<u32>(slots)
    const columns: usize = 3 * ((end - slots) >> 2)
    const rowBytes: usize = 8 * (sharedCount * n + columns)
    let count: usize = 1
    while (slots + 4 * count < end && load<u32>(slots + 4 * count) === slot) count++
    for (let s: usize = 0; s < size; s++)
      copyPointRows(work + 8 * s * n, batch + 4 * s * n * (n + 1), n, 3 * slot, size * n)

    for (let a: usize = 0; a < 3; a++) {
      timesOwnFunctions(products, work + 8 * a * size * n, own, slots, end, n, size, stride)
      const to = sums + a * rowBytes + 8 * sharedCount * n
      multiply(count, columns, size, 1, own, 8 * stride, 8, products, 8 * columns, 8, to, 3 * rowBytes)
    }
    for (; count > 0; count--, slots += 4, own += 8 * stride) {
      for (let k: usize = 0; k < sharedCount; k++)
        for (let s: usize = 0; s < size; s++)
          store<f64>(factors + 8 * (k * size + s), load<f64>(own + 8 * s) * load<f64>(shared + 8 * (k * stride + s)))
      for (let a: usize = 0; a < 3; a++, sums += rowBytes)
        if (sharedCount > 0)
          multiply(sharedCount, n, size, 1, factors, 8 * size, 8, work + 8 * a * size * n, 8 * n, 8, sums, 8 * n)
    }
  }
}

/** For each of `size` lines, writes each own function up to `end` times the three numbers of its site. */
function timesOwnFunctions(
  to: usize,
  lines: usize,
  own: usize,
  slots: usize,
  end: usize,
  n: usize,
  size: usize,
  stride: usize,
): void {
  for (let s: usize = 0; s < size; s++, lines += 8 * n) {
    for (let slot = slots, value = own + 8 * s; slot < end; slot += 4, value += 8 * stride, to += 24) {
      const from = lines + 24 * load<u32>(slot)
      v128.store(to, f64x2.mul(v128.load64_splat(value), v128.load(from)))
      store<f64>(to, load<f64>(value) * load<f64>(from, 16), 16)
    }
  }
}
