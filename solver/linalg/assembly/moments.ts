// Symmetric matrices M_kl = M_lk of order n, one for each pair of `count` functions. Each is packed, and so is their order.
import { addScaled } from './vectors'

/** Element (i, j) of a packed matrix, where i ≤ j. */
function packedAt(i: usize, j: usize, n: usize): usize {
  return i * n - ((i * (i + 1)) >> 1) + j
}

/**
 * Writes the three rows from `corner` on of Σ_k coefficients[k]·M_kl, with those of all l side by side. The rows lie `width`
 * numbers apart. Their columns before `corner` are left as they are.
 */
export function mixMomentRows(
  to: usize,
  moments: usize,
  coefficients: usize,
  count: usize,
  n: usize,
  corner: usize,
  width: usize,
): void {
  for (let i = corner; i < corner + 3; i++, to += 8 * width) {
    for (let l: usize = 0; l < count; l++) {
      const row = to + 8 * l * n
      memory.fill(row + 8 * corner, 0, 8 * (n - corner))
      for (let k: usize = 0; k < count; k++) {
        const coefficient = load<f64>(coefficients + 8 * k)
        if (coefficient === 0) continue
        const matrix = moments + 4 * n * (n + 1) * packedAt(min(k, l), max(k, l), count)
        for (let j = corner; j < i; j++) addScaled(row + 8 * j, coefficient, matrix + 8 * packedAt(j, i, n), 1)
        addScaled(row + 8 * i, coefficient, matrix + 8 * packedAt(i, i, n), n - i)
      }
    }
  }
}
