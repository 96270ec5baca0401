/**
 * Flicker noise as a sum of first-order Gauss-Markov processes, with equal variance in each equal step of log τ. The sum
 * has the 1/f spectrum to a few per cent. This is the model of `noise: coloured`.
 */
import { DAY_MS, YEAR_DAYS, type Epoch } from '../geodesy/time.js'
import { covarianceTimes, gaussMarkov, type NoiseModel } from './noise-model.js'

/** The largest ratio between neighbouring correlation times. */
const RATIO = 5

/**
 * The power is the variance in each e-fold of τ. Flicker noise of amplitude A, as CATS and Hector state it for daily
 * data, has steps of the variance A²·√(1 day/1 yr), and the power is that over π.
 */
export const amplitudeOf = (power: number): number => Math.sqrt(Math.PI * power * Math.sqrt(YEAR_DAYS))

/** Flicker noise of unit power at the epochs of one series. */
export class Flicker {
  readonly epochs: Float64Array
  readonly model: NoiseModel

  /**
   * From a quarter of the sampling interval, the differences between epochs are those of fractionally integrated noise.
   * Up to three spans, so are the variances of the mean and the trend.
   */
  constructor(epochs: ArrayLike<Epoch>, intervalMs: number, spanMs: number) {
    const shortestMs = intervalMs / 4
    const eFolds = Math.log((3 * Math.max(spanMs, intervalMs, DAY_MS)) / shortestMs)
    const count = Math.ceil(eFolds / Math.log(RATIO))
    const variance = eFolds / count
    const processes = Array.from({ length: count }, (_, j) =>
      gaussMarkov(variance, shortestMs * Math.exp((j + 0.5) * variance)),
    )
    this.epochs = epochs instanceof Float64Array ? epochs : new Float64Array(epochs)
    this.model = { processes, origin: epochs[0] ?? 0 }
  }

  /** The covariance matrix times a vector. */
  times(x: Float64Array): Float64Array {
    return covarianceTimes(this.model, this.epochs, x)
  }
}
