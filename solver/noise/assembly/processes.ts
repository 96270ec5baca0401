/** The address of the transition that leads to epoch t: `size` bytes of decays, and as many of growths. */
export function transitionAt(table: usize, rows: usize, t: usize, size: usize): usize {
  return table + size * 2 * <usize>load<i32>(rows + 4 * t)
}

/**
 * Writes the stationary covariance of m processes times x to `product`, by a sweep forwards and one backwards. `work` has
 * 2m zeros.
 */
export function processesTimes(
  product: usize,
  work: usize,
  x: usize,
  variances: usize,
  table: usize,
  rows: usize,
  n: usize,
  m: usize,
): void {
  const size: usize = 8 * m
  for (let t: usize = 0; t < n; t++) {
    const decays = transitionAt(table, rows, t, size)
    const value = load<f64>(x + 8 * t)
    let total: f64 = 0
    for (let j: usize = 0; j < size; j += 8) {
      const carried = load<f64>(work + j) * load<f64>(decays + j) + value
      store<f64>(work + j, carried)
      total += load<f64>(variances + j) * carried
    }
    store<f64>(product + 8 * t, total)
  }
  for (let t = n; t > 1; t--) {
    const decays = transitionAt(table, rows, t - 1, size)
    const value = load<f64>(x + 8 * (t - 1))
    let total = load<f64>(product + 8 * (t - 2))
    for (let j: usize = 0; j < size; j += 8) {
      const carried = (load<f64>(work + size + j) + value) * load<f64>(decays + j)
      store<f64>(work + size + j, carried)
      total += load<f64>(variances + j) * carried
    }
    store<f64>(product + 8 * (t - 2), total)
  }
}
