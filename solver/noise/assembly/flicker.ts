/** Writes the covariance of m processes times x to y: a sweep forwards and one backwards. `carried` has 2m zeros. */
export function flickerTimes(
  y: usize,
  carried: usize,
  x: usize,
  decays: usize,
  n: usize,
  m: usize,
  variance: f64,
): void {
  for (let t: usize = 0; t < n; t++) {
    const value = load<f64>(x + 8 * t)
    let total: f64 = 0
    for (let at = carried, end = at + 8 * m; at < end; at += 8, decays += 8) {
      const next = load<f64>(at) * load<f64>(decays) + value
      store<f64>(at, next)
      total += next
    }
    store<f64>(y + 8 * t, variance * total)
  }
  for (let t = n; t-- > 1;) {
    const value = load<f64>(x + 8 * t)
    let total: f64 = 0
    decays -= 8 * m
    for (let at = carried + 8 * m, end = at + 8 * m, decay = decays; at < end; at += 8, decay += 8) {
      const next = (load<f64>(at) + value) * load<f64>(decay)
      store<f64>(at, next)
      total += next
    }
    store<f64>(y + 8 * t - 8, load<f64>(y + 8 * t - 8) + variance * total)
  }
}
