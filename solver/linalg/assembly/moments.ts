// Symmetric matrices M_kl = M_lk of order n, one for each pair of `count` functions. Each is packed, and so is their order.
import { packedAt } from './packed'
import { addScaled } from './vectors'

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
  const momentLength = (n * (n + 1)) >> 1
  for (let i = corner; i < corner + 3; i++, to += 8 * width) {
    for (let l: usize = 0; l < count; l++) {
      const row = to + 8 * l * n
      memory.fill(row + 8 * corner, 0, 8 * (n - corner))
      for (let k: usize = 0; k < count; k++) {
        const coefficient = load<f64>(coefficients + 8 * k)
        if (coefficient === 0) continue
        const matrix = moments + momentLength * packedAt(0, count, k, l)
        for (let j = corner; j < i; j++) addScaled(row + 8 * j, coefficient, packedAt(matrix, n, j, i), 1)
        addScaled(row + 8 * i, coefficient, packedAt(matrix, n, i, i), n - i)
      }
    }
  }
}
