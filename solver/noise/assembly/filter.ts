// The forward sweep of noise-filter.ts. The processes and the columns are each filled up to an even number.

/**
 * Takes the last epoch's observation out of the processes' covariance, and lets that decay to this epoch. `deviation` is the
 * covariance less the stationary one, and so needs no process noise. `shared` has each process's covariance with the sum of all,
 * and `next` gets the same for this epoch. Returns the variance of that sum.
 */
function predict(
  deviation: usize,
  shared: usize,
  next: usize,
  stationary: usize,
  decays: usize,
  weight: f64,
  size: usize,
): f64 {
  let all = f64x2.splat(0)
  for (let j: usize = 0; j < size; j += 16) {
    const gain = f64x2.mul(v128.load(shared + j), f64x2.splat(weight))
    const decay = v128.load(decays + j)
    let total = v128.load(stationary + j)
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

/**
 * Over n epochs, m processes and c columns, each of which is n numbers after the other. Returns ln |Σ|. `record` gets, if `recording`, for
 * each epoch the variance of its innovation, the gain of each process, and the innovation of each column.
 * With m and c made even, `products` has c rows of c, `columns` has c columns, and `work` has m(m + c + 4) + c zeros.
 */
export function filter(
  products: usize,
  record: usize,
  work: usize,
  columns: usize,
  variances: usize,
  allDecays: usize,
  n: usize,
  m: usize,
  c: usize,
  processVariance: f64,
  recording: bool,
): f64 {
  const size: usize = 8 * (m + (m & 1))
  const width: usize = 8 * (c + (c & 1))
  const decays = work
  const stationary = decays + size
  let shared = stationary + size
  let next = shared + size
  const innovations = next + size
  const states = innovations + width
  const deviation = states + (width >> 3) * size
  for (let i: usize = 0; i < m; i++) store<f64>(stationary + 8 * i, processVariance)

  let weight: f64 = 0
  let product: f64 = 1
  let logDeterminant: f64 = 0
  for (let t: usize = 0; t < n; t++, columns += 8, allDecays += 8 * m) {
    for (let i: usize = 0; i + 1 < m; i += 2) v128.store(decays + 8 * i, v128.load(allDecays + 8 * i))
    if (m & 1) v128.store(decays + size - 16, v128.load64_zero(allDecays + size - 16))
    for (let j: usize = 0; j < width; j += 16) {
      const values = v128.load64_lane(columns + (j + 8) * n, v128.load64_zero(columns + j * n), 1)
      const weighted = f64x2.mul(v128.load(innovations + j), f64x2.splat(weight))
      const own = states + (j >> 3) * size
      v128.store(innovations + j, inline.always(innovate(values, own, weighted, shared, decays, size)))
    }
    const variance =
      load<f64>(variances + 8 * t) + inline.always(predict(deviation, shared, next, stationary, decays, weight, size))
    const before = shared
    shared = next
    next = before
    weight = 1 / variance
    inline.always(addProducts(products, innovations, weight, width))
    // A logarithm for every eighth epoch.
    product *= variance
    if ((t & 7) === 7) {
      logDeterminant += Math.log(product)
      product = 1
    }
    if (!recording) continue
    store<f64>(record, variance)
    record += 8
    for (let i: usize = 0; i < m; i++, record += 8) store<f64>(record, weight * load<f64>(shared + 8 * i))
    for (let j: usize = 0; j < c; j++, record += 8) store<f64>(record, load<f64>(innovations + 8 * j))
  }
  return logDeterminant + Math.log(product)
}
