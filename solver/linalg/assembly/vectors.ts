// Vectors of n numbers. These do not fuse their products, so that they give the same bits on every engine.

export function dot(a: usize, b: usize, n: usize): f64 {
  let sums = f64x2.splat(0)
  for (const end = a + 8 * (n & ~1); a < end; a += 16, b += 16)
    sums = f64x2.add(sums, f64x2.mul(v128.load(a), v128.load(b)))
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + (n & 1 ? load<f64>(a) * load<f64>(b) : 0)
}

/** y += alpha · x */
export function addScaled(y: usize, alpha: f64, x: usize, n: usize): void {
  for (const end = y + 8 * (n & ~1); y < end; y += 16, x += 16)
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(f64x2.splat(alpha), v128.load(x))))
  if (n & 1) store<f64>(y, load<f64>(y) + alpha * load<f64>(x))
}

export function addTo(at: usize, value: f64): void {
  store<f64>(at, load<f64>(at) + value)
}
