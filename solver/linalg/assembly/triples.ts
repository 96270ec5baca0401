// Rows whose numbers come in triples of X, Y and Z. No product is fused, so every engine gives the same bits.

/**
 * For each of `count` rows, writes the triples `first` to `last` − 1 one after the other. Triple t is the sum, over its
 * entries e from ends[t − 1] to ends[t], of multiples[e] times the row's triple that starts at offsets[e].
 */
export function combineTriples(
  to: usize,
  rows: usize,
  ends: usize,
  offsets: usize,
  multiples: usize,
  count: usize,
  width: usize,
  first: usize,
  last: usize,
): void {
  for (const stop = rows + 8 * width * count; rows < stop; rows += 8 * width) {
    let e: usize = first > 0 ? usize(load<u32>(ends + 4 * first - 4)) : 0
    for (let t = first; t < last; t++, to += 24) {
      let xy = f64x2.splat(0)
      let z = 0.0
      for (const end = load<u32>(ends + 4 * t); e < end; e++) {
        const from = rows + 8 * load<u32>(offsets + 4 * e)
        const multiple = v128.load64_splat(multiples + 8 * e)
        xy = f64x2.add(xy, f64x2.mul(multiple, v128.load(from)))
        z += f64x2.extract_lane(multiple, 0) * load<f64>(from, 16)
      }
      v128.store(to, xy)
      store<f64>(to, z, 16)
    }
  }
}
