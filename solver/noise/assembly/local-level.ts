// Running medians. One lane goes forwards along the series and the other backwards, each with a sorted window that is
// filled up with infinity.

/** Takes one value out of the window and puts another in. The values come at random, so it has no branch on them. */
function exchange(window: usize, reach: usize, leaving: v128, coming: v128): void {
  let own = v128.load(window)
  let below = f64x2.splat(-Infinity)
  for (const end = window + 16 * reach; window < end; window += 16) {
    const above = v128.load(window, 16)
    const staying = v128.bitselect(own, above, f64x2.lt(own, leaving))
    v128.store(window, f64x2.pmax(below, f64x2.pmin(staying, coming)))
    below = staying
    own = above
  }
}

/** The value i from the start, and the value i from the end. */
function fromBothEnds(values: usize, n: usize, i: usize): v128 {
  return v128.load64_lane(values + 8 * (n - 1 - i), v128.load64_zero(values + 8 * i), 1)
}

/** Writes the medians of up to `reach` values before each, and after each; NaN where there are fewer than `fewest`. */
function sideMedians(
  before: usize,
  after: usize,
  window: usize,
  values: usize,
  n: usize,
  reach: usize,
  fewest: usize,
): void {
  const infinity = f64x2.splat(Infinity)
  for (let i: usize = 0; i <= reach; i++) v128.store(window + 16 * i, infinity)
  for (let i: usize = 0; i < n; i++) {
    const size = min(i, reach)
    let medians = f64x2.splat(NaN)
    if (size >= fewest) {
      const both = f64x2.add(v128.load(window + 16 * ((size - 1) >> 1)), v128.load(window + 16 * (size >> 1)))
      medians = f64x2.mul(both, f64x2.splat(0.5))
    }
    v128.store64_lane(before + 8 * i, medians, 0)
    v128.store64_lane(after + 8 * (n - 1 - i), medians, 1)
    exchange(window, reach, i < reach ? infinity : fromBothEnds(values, n, i - reach), fromBothEnds(values, n, i))
  }
}

/** As local-level.ts has them. `window` holds 2 · (reach + 1) numbers. */
export function localLevels(
  level: usize,
  middle: usize,
  window: usize,
  values: usize,
  n: usize,
  reach: usize,
  fewest: usize,
): void {
  sideMedians(level, middle, window, values, n, reach, fewest)
  for (let at: usize = 0; at < 8 * n; at += 8) {
    const before = load<f64>(level + at)
    const after = load<f64>(middle + at)
    const a = !isNaN(before) ? before : isNaN(after) ? 0 : after
    const b = isNaN(after) ? a : after
    store<f64>(level + at, min(max(a, b), max(min(a, b), load<f64>(values + at))))
    store<f64>(middle + at, (a + b) / 2)
  }
}
