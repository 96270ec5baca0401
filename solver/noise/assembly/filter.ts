// The forward sweep of the Kalman filter. The processes and the columns are each filled up to an even number.
import { transitionAt } from './processes'

/**
 * Takes the last epoch's observation out of the processes' covariance, and lets that decay to this epoch. `deviation` is the
 * covariance less the `unconditional` one, and so needs no process noise. `shared` has each process's covariance with the sum of all,
 * and `next` gets the same for this epoch. Returns the variance of that sum.
 */
function predict(
  deviation: usize,
  shared: usize,
  next: usize,
  unconditional: usize,
  decays: usize,
  weight: f64,
  size: usize,
): f64 {
  let all = f64x2.splat(0)
  for (let j: usize = 0; j < size; j += 16) {
    const gain = f64x2.mul(v128.load(shared + j), f64x2.splat(weight))
    const decay = v128.load(decays + j)
    let total = v128.load(unconditional + j)
    for (let i: usize = 0; i < size; i += 8, deviation += 16) {
      const updated = f64x2.sub(v128.load(deviation), f64x2.mul(gain, v128.load64_splat(shared + i)))
      const predicted = f64x2.mul(updated, f64x2.mul(decay, v128.load64_splat(decays + i)))
      v128.store(deviation, predicted)
      total = f64x2.add(total, predicted)
    }
    v128.store(next + j, total)
    all = f64x2.add(all, total)
  }
  return f64x2.extract_lane(all, 0) + f64x2.extract_lane(all, 1)
}

/** Moves the states of two columns on by their last innovations, and returns their new ones. */
function innovate(values: v128, states: usize, weighted: v128, shared: usize, decays: usize, size: usize): v128 {
  for (let i: usize = 0; i < size; i += 8, states += 16) {
    const updated = f64x2.add(v128.load(states), f64x2.mul(weighted, v128.load64_splat(shared + i)))
    const predicted = f64x2.mul(updated, v128.load64_splat(decays + i))
    v128.store(states, predicted)
    values = f64x2.sub(values, predicted)
  }
  return values
}

/** To the upper triangle, and to a few elements below it. */
function addProducts(products: usize, innovations: usize, weight: f64, width: usize): void {
  for (let i: usize = 0; i < width; i += 8, products += width) {
    const weighted = f64x2.splat(weight * load<f64>(innovations + i))
    for (let j = i & ~15; j < width; j += 16)
      v128.store(products + j, f64x2.add(v128.load(products + j), f64x2.mul(weighted, v128.load(innovations + j))))
  }
}

/** One logarithm is taken for the product of this many variances. */
const FACTORS_PER_LOGARITHM: usize = 8

/**
 * Over n epochs, m processes and c columns, each of which is n numbers after the other; m and c are even. Adds XᵀΣ⁻¹X to
 * `products` and returns ln |Σ|. If `recording`, it notes for each epoch the variance of its innovation, the gain of each
 * process and the innovation of each column. `work` has m(m + c + 3) + c zeros.
 */
export function filter(
  products: usize,
  notedVariances: usize,
  notedGains: usize,
  notedInnovations: usize,
  work: usize,
  columns: usize,
  white: usize,
  variances: usize,
  table: usize,
  rows: usize,
  n: usize,
  m: usize,
  c: usize,
  recording: bool,
): f64 {
  const size: usize = 8 * m
  const width: usize = 8 * c
  const unconditional = work
  let shared = unconditional + size
  let next = shared + size
  const innovations = next + size
  const states = innovations + width
  const deviation = states + c * size
  memory.copy(unconditional, variances, size)

  let weight: f64 = 0
  let product: f64 = 1
  let logDeterminant: f64 = 0
  for (let t: usize = 0; t < n; t++, columns += 8) {
    const decays = inline.always(transitionAt(table, rows, t, size))
    for (let i: usize = 0; i < size; i += 16)
      v128.store(unconditional + i, f64x2.add(v128.load(unconditional + i), v128.load(decays + size + i)))
    for (let j: usize = 0; j < width; j += 16) {
      const values = v128.load64_lane(columns + (j + 8) * n, v128.load64_zero(columns + j * n), 1)
      const weighted = f64x2.mul(v128.load(innovations + j), f64x2.splat(weight))
      const own = states + (j >> 3) * size
      v128.store(innovations + j, inline.always(innovate(values, own, weighted, shared, decays, size)))
    }
    const predicted = inline.always(predict(deviation, shared, next, unconditional, decays, weight, size))
    const variance = load<f64>(white + 8 * t) + predicted
    const before = shared
    shared = next
    next = before
    weight = 1 / variance
    inline.always(addProducts(products, innovations, weight, width))
    product *= variance
    if ((t + 1) % FACTORS_PER_LOGARITHM === 0) {
      logDeterminant += Math.log(product)
      product = 1
    }
    if (!recording) continue
    store<f64>(notedVariances + 8 * t, variance)
    for (let i: usize = 0; i < size; i += 16)
      v128.store(notedGains + t * size + i, f64x2.mul(f64x2.splat(weight), v128.load(shared + i)))
    for (let j: usize = 0; j < width; j += 16) v128.store(notedInnovations + t * width + j, v128.load(innovations + j))
  }
  return logDeterminant + Math.log(product)
}
