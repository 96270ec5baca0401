/**
 * Flicker noise as a sum of first-order Gauss-Markov processes, with equal variance in each equal step of log τ. The sum
 * has the 1/f spectrum to a few per cent, and costs time in proportion to the number of epochs, gaps or not.
 */
import { DAY_MS, YEAR_DAYS, type Epoch } from '../geodesy/time.js'
import { sweepWith } from './series-kernels.js'

/** The ratio between neighbouring correlation times. */
const STEP = 5

/**
 * The power is the variance in each e-fold of τ. Flicker noise of amplitude A, as CATS and Hector state it for daily
 * data, has steps of the variance A²·√(1 day/1 yr), and the power is that over π.
 */
export const amplitudeOf = (power: number): number => Math.sqrt(Math.PI * power * Math.sqrt(YEAR_DAYS))

export class Flicker {
  readonly processes: number
  /** Of each process, for unit power. */
  readonly variance: number
  /** How much of each process is left at each epoch of what it was at the one before. */
  readonly decays: Float64Array

  /**
   * From a quarter of the sampling interval, the differences between epochs are those of fractionally integrated noise.
   * Up to three spans, so are the variances of the mean and the trend.
   */
  constructor(
    readonly epochs: ArrayLike<Epoch>,
    intervalMs: number,
    spanMs: number,
  ) {
    const [shortest, longest] = [intervalMs / 4, 3 * Math.max(spanMs, intervalMs, DAY_MS)]
    const m = (this.processes = Math.ceil(Math.log(longest / shortest) / Math.log(STEP)))
    this.variance = Math.log(longest / shortest) / m
    this.decays = new Float64Array(m * epochs.length)
    for (let t = 1; t < epochs.length; t++) {
      const gap = epochs[t]! - epochs[t - 1]!
      if (t > 1 && gap === epochs[t - 1]! - epochs[t - 2]!) this.decays.copyWithin(t * m, (t - 1) * m, t * m)
      else
        for (let j = 0; j < m; j++)
          this.decays[t * m + j] = Math.exp(-gap / (shortest * Math.exp((j + 0.5) * this.variance)))
    }
  }

  /** The covariance matrix for unit power times a vector. */
  times(x: Float64Array): Float64Array {
    const [{ processes: m, decays, variance }, n] = [this, x.length]
    return sweepWith('flickerTimes', [n, 2 * m, x, decays], n, m, variance).arrays[0].slice()
  }
}
