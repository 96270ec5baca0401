/** Copies the upper triangle into the lower one, two by two and in strips that stay in the cache. */
export function mirrorUpper(a: usize, n: usize): void {
  const row = n * 8
  const paired = n & ~1
  for (let first: usize = 0; first < paired; first += 32) {
    for (let i = first; i < paired; i += 2) {
      const last = min(first + 32, i)
      let from = a + first * row + i * 8
      for (let to = a + i * row + first * 8, end = a + i * row + last * 8; to < end; to += 16, from += 2 * row) {
        const upper = v128.load(from)
        const lower = v128.load(from + row)
        v128.store(to, v128.shuffle<f64>(upper, lower, 0, 2))
        v128.store(to + row, v128.shuffle<f64>(upper, lower, 1, 3))
      }
    }
  }
  for (let i: usize = 0; i < paired; i += 2) store<f64>(a + (i + 1) * row + i * 8, load<f64>(a + i * (row + 8), 8))
  if (n & 1)
    for (let j: usize = 0; j < paired; j++) store<f64>(a + paired * row + j * 8, load<f64>(a + j * row + paired * 8))
}

export function unpack(packed: usize, a: usize, n: usize, factor: f64): void {
  const scale = f64x2.splat(factor)
  for (let i: usize = 0; i < n; i++) {
    let to = a + i * (n + 1) * 8
    const end = a + (i + 1) * n * 8
    for (; to + 8 < end; to += 16, packed += 16) v128.store(to, f64x2.mul(scale, v128.load(packed)))
    if (to < end) {
      store<f64>(to, factor * load<f64>(packed))
      packed += 8
    }
  }
  mirrorUpper(a, n)
}
