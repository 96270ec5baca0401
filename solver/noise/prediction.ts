/** Kriging in time: what a series says of its own coloured noise at other epochs. */
import { times } from '../linalg/dense.js'
import type { GlsFit } from './gls-fit.js'
import { covarianceBetween, covarianceTimes, transitionsOf, type NoiseModel } from './noise-model.js'
import { filter } from './series-kernels.js'

/**
 * With C for the covariance between the targets and the series, the noise s at the targets is predicted as CΣ⁻¹r. If the
 * fit's coefficients have the error a, the prediction falls short of s by H·a + w, where w is independent of a.
 */
export interface Prediction {
  values: Float64Array
  /** H = CΣ⁻¹F, with a row for each target. */
  fromCoefficients: Float64Array
  /** Of w: K − CΣ⁻¹Cᵀ, where K is that of s. */
  covariance: Float64Array
}

/** Where there is no series, w is the noise itself. */
export function unpredicted(noise: NoiseModel, targets: Float64Array): Prediction {
  const count = targets.length
  const covariance = new Float64Array(count * count)
  for (let i = 0; i < count; i++) {
    for (let j = i; j < count; j++)
      covariance[i * count + j] = covariance[j * count + i] = covarianceBetween(noise, targets[i]!, targets[j]!)
  }
  return { values: new Float64Array(count), fromCoefficients: new Float64Array(0), covariance }
}

export function predictNoise(fit: GlsFit, noise: NoiseModel, targets: Float64Array): Prediction {
  const { epochs, variances, regressors, values } = fit.series
  const count = targets.length
  const k = regressors.length
  const { covariance } = unpredicted(noise, targets)
  if (count === 0) return unpredicted(noise, targets)

  const columns = [...Array.from(targets, (target) => covarianceWith(noise, epochs, target)), ...regressors, values]
  const { products } = filter(transitionsOf(noise, epochs), variances, columns, false)
  const productOf = (i: number, j: number): number => products[i * columns.length + j]!
  const fromCoefficients = new Float64Array(count * k)
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) covariance[i * count + j]! -= productOf(i, j)
    for (let j = 0; j < k; j++) fromCoefficients[i * k + j] = productOf(i, count + j)
  }
  const ofFit = times(fromCoefficients, fit.coefficients)
  return { values: ofFit.map((fitted, i) => productOf(i, count + k) - fitted), fromCoefficients, covariance }
}

/** Of the noise at each epoch with that at the target. */
function covarianceWith(noise: NoiseModel, epochs: Float64Array, target: number): Float64Array {
  const later = epochs.findIndex((epoch) => epoch > target)
  const at = later < 0 ? epochs.length : later
  const merged = new Float64Array(epochs.length + 1)
  merged.set(epochs.subarray(0, at))
  merged[at] = target
  merged.set(epochs.subarray(at), at + 1)
  const unit = new Float64Array(merged.length)
  unit[at] = 1
  return covarianceTimes(noise, merged, unit)
    .copyWithin(at, at + 1)
    .subarray(0, epochs.length)
}
