// The backward sweeps over what the filter has noted. The processes and the columns are each filled up to an even number.
import { dot } from '../../linalg/assembly/vectors'
import { transitionAt } from './processes'

/** A step is taken to be among the regressors if they leave less than this share of its information. */
const LEAST_NEW_SHARE = 1e-6

/** Moves the scores of two columns back by one epoch, and returns the two elements of Σ⁻¹X there. */
function smoothPair(smoothed: v128, scores: usize, gains: usize, decays: usize, size: usize): v128 {
  for (let i: usize = 0; i < size; i += 8) {
    const decayed = f64x2.mul(v128.load(scores + 2 * i), v128.load64_splat(decays + i))
    v128.store(scores + 2 * i, decayed)
    smoothed = f64x2.sub(smoothed, f64x2.mul(v128.load64_splat(gains + i), decayed))
  }
  for (let i: usize = 0; i < size; i += 8) v128.store(scores + 2 * i, f64x2.add(v128.load(scores + 2 * i), smoothed))
  return smoothed
}

/** The same for the information matrix. `pulled` is a workspace for its product with the gains. */
function inform(information: usize, pulled: usize, gains: usize, decays: usize, weight: f64, size: usize): void {
  for (let j: usize = 0, at = information; j < size; j += 16) {
    const decay = v128.load(decays + j)
    let total = f64x2.splat(0)
    for (let i: usize = 0; i < size; i += 8, at += 16) {
      const decayed = f64x2.mul(v128.load(at), f64x2.mul(decay, v128.load64_splat(decays + i)))
      v128.store(at, decayed)
      total = f64x2.add(total, f64x2.mul(decayed, v128.load64_splat(gains + i)))
    }
    v128.store(pulled + j, total)
  }
  const common = f64x2.splat(weight + dot(gains, pulled, size >> 3))
  for (let j: usize = 0, at = information; j < size; j += 16) {
    const own = f64x2.sub(common, v128.load(pulled + j))
    for (let i: usize = 0; i < size; i += 8, at += 16)
      v128.store(at, f64x2.add(v128.load(at), f64x2.sub(own, v128.load64_splat(pulled + i))))
  }
}

/** Writes Σ⁻¹X to `weighted`, one column of n numbers after the other. `work` has m·c zeros. */
export function smooth(
  weighted: usize,
  work: usize,
  notedVariances: usize,
  notedGains: usize,
  notedInnovations: usize,
  table: usize,
  rows: usize,
  n: usize,
  m: usize,
  c: usize,
): void {
  const size: usize = 8 * m
  const width: usize = 8 * c
  // The scores start as zeros, so any decays serve for the last epoch.
  let decays = table
  for (let left = n; left > 0; left--) {
    const t = left - 1
    const weight = f64x2.splat(1 / load<f64>(notedVariances + 8 * t))
    for (let j: usize = 0; j < width; j += 16) {
      const own = f64x2.mul(v128.load(notedInnovations + t * width + j), weight)
      const pair = inline.always(smoothPair(own, work + j * m, notedGains + t * size, decays, size))
      v128.store64_lane(weighted + j * n + 8 * t, pair, 0)
      v128.store64_lane(weighted + (j + 8) * n + 8 * t, pair, 1)
    }
    decays = transitionAt(table, rows, t, size)
  }
}

/**
 * Writes the size of a step at each of n epochs, and its cofactor, beside a fit of k regressors. One sweep gives all
 * (de Jong and Penzer 1998): the step is one more state, which neither decays nor is learnt. With d = m + 2, `work` has
 * d(d + 3) + c(m + 1) zeros.
 */
export function scanSteps(
  sizes: usize,
  cofactors: usize,
  work: usize,
  notedVariances: usize,
  notedGains: usize,
  notedInnovations: usize,
  table: usize,
  rows: usize,
  coefficients: usize,
  cofactor: usize,
  n: usize,
  m: usize,
  c: usize,
  k: usize,
): void {
  const size: usize = 8 * m
  const sizeWithStep = size + 16
  const width: usize = 8 * c
  const decays = work
  const gains = decays + sizeWithStep
  const pulled = gains + sizeWithStep
  const ofStep = pulled + sizeWithStep
  const scores = ofStep + width
  const information = scores + c * size
  store<f64>(decays + size, 1)
  for (let left = n; left > 0; left--) {
    const t = left - 1
    const weight = 1 / load<f64>(notedVariances + 8 * t)
    for (let i: usize = 0; i < size; i += 16) v128.store(gains + i, v128.load(notedGains + t * size + i))
    for (let j: usize = 0; j < width; j += 16) {
      const own = f64x2.mul(v128.load(notedInnovations + t * width + j), f64x2.splat(weight))
      const pair = inline.always(smoothPair(own, scores + j * m, gains, decays, size))
      v128.store(ofStep + j, f64x2.add(v128.load(ofStep + j), pair))
    }
    inline.always(inform(information, pulled, gains, decays, weight, sizeWithStep))
    const transition = inline.always(transitionAt(table, rows, t, size))
    for (let i: usize = 0; i < size; i += 16) v128.store(decays + i, v128.load(transition + i))

    // The matrix is kept two columns at a time.
    const whole = load<f64>(information + m * sizeWithStep + 2 * size)
    let fresh = whole
    for (let i: usize = 0; i < k; i++)
      fresh -= load<f64>(ofStep + 8 * i) * inline.always(dot(cofactor + 8 * i * k, ofStep, k))
    const score = load<f64>(ofStep + 8 * k) - dot(ofStep, coefficients, k)
    const determined = fresh > LEAST_NEW_SHARE * whole
    store<f64>(sizes + 8 * t, determined ? score / fresh : 0)
    store<f64>(cofactors + 8 * t, determined ? 1 / fresh : Infinity)
  }
}
