// The backward sweep of noise-filter.ts. Its states are the m processes and then the step, which has the decay 1 and no
// gain. The states and the columns are each filled up to an even number.
import { dot } from '../../linalg/assembly/vectors'

/** Moves the scores of two columns back by one epoch, and returns those of the step, which is the state at `step`. */
function smooth(smoothed: v128, scores: usize, gains: usize, decays: usize, step: usize): v128 {
  for (let i: usize = 0; i < step; i += 8) {
    const decayed = f64x2.mul(v128.load(scores + 2 * i), v128.load64_splat(decays + i))
    v128.store(scores + 2 * i, decayed)
    smoothed = f64x2.sub(smoothed, f64x2.mul(v128.load64_splat(gains + i), decayed))
  }
  for (let i: usize = 0; i <= step; i += 8) v128.store(scores + 2 * i, f64x2.add(v128.load(scores + 2 * i), smoothed))
  return v128.load(scores + 2 * step)
}

/** The same for the information matrix. `pulled` is room for its product with the gains. */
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

/**
 * Writes the size of a step at each of n epochs, and its cofactor. `record` is that of `filter`, and the fit is of k
 * regressors. With d = m + 2 and c = k + 2, `work` has d(d + c + 3) + c zeros.
 */
export function scanSteps(
  sizes: usize,
  cofactors: usize,
  work: usize,
  record: usize,
  allDecays: usize,
  coefficients: usize,
  cofactor: usize,
  n: usize,
  m: usize,
  k: usize,
): void {
  const step: usize = 8 * m
  const size: usize = 8 * ((m + 2) & ~1)
  const width: usize = 8 * ((k + 2) & ~1)
  const decays = work
  const gains = decays + size
  const pulled = gains + size
  const ofStep = pulled + size
  const scores = ofStep + width
  const information = scores + (width >> 3) * size
  store<f64>(decays + step, 1)
  for (let t = n; t-- > 0;) {
    const noted = record + 8 * t * (2 + m + k)
    const weight = 1 / load<f64>(noted)
    for (let i: usize = 0; i < step; i += 8) store<f64>(gains + i, load<f64>(noted + i, 8))
    for (let j: usize = 0; j < width; j += 16) {
      const weighted = f64x2.mul(v128.load(noted + step + j, 8), f64x2.splat(weight))
      v128.store(ofStep + j, inline.always(smooth(weighted, scores + (j >> 3) * size, gains, decays, step)))
    }
    inline.always(inform(information, pulled, gains, decays, weight, size))
    for (let i: usize = 0; i < step; i += 8) store<f64>(decays + i, load<f64>(allDecays + t * step + i))

    // The matrix is kept two columns at a time.
    const whole = load<f64>(information + (m & ~1) * size + 2 * step + 8 * (m & 1))
    let left = whole
    for (let i: usize = 0; i < k; i++)
      left -= load<f64>(ofStep + 8 * i) * inline.always(dot(cofactor + 8 * i * k, ofStep, k))
    const score = load<f64>(ofStep + 8 * k) - dot(ofStep, coefficients, k)
    const determined = left > 1e-6 * whole
    store<f64>(sizes + 8 * t, determined ? score / left : 0)
    store<f64>(cofactors + 8 * t, determined ? 1 / left : Infinity)
  }
}
