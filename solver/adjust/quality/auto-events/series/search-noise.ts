/** The noise against which the candidates of one series are measured. */
import { YEAR_MS, type Epoch } from '../../../../geodesy/time.js'
import { robustSigma, sum } from '../../../../linalg/small.js'
import { GlsFit, type Series } from '../../../../noise/gls-fit.js'
import { localLevels } from '../../../../noise/local-level.js'
import { networkPrior } from '../../../../noise/network-prior.js'
import type { NoiseModel } from '../../../../noise/noise-model.js'
import { roughNoise, surveyComponents } from '../../../../noise/noise-survey.js'
import { chooseNoise } from '../../../../noise/series-noise.js'
import { firstFrom } from './findings.js'

export interface ComponentNoise {
  model: NoiseModel
  /** The white noise of each epoch. */
  variances: Float64Array
}

/** With `thorough`, the index and a random walk are estimated too. */
export function estimateNoise(components: Series[], intervalMs: number, thorough: boolean): ComponentNoise[] {
  if (!thorough) return components.map((series) => roughNoise(series, intervalMs))
  return chooseNoise({ components, surveys: surveyComponents({ components }), prior: networkPrior([]) })
}

/** In sigmas of its own time. */
const BLUNDER_LIMIT = 4

/** The points that lie far from the medians of those around them. The sides of a step do not. */
export function blundersIn(residuals: Float64Array, variances: Float64Array): number[] {
  const { level, middle } = localLevels(residuals)
  const scale = robustSigma(residuals.map((residual, i) => (residual - middle[i]!) / Math.sqrt(variances[i]!)))
  const blunders: number[] = []
  for (let i = 0; i < residuals.length && scale > 0; i++)
    if (Math.abs(residuals[i]! - level[i]!) > BLUNDER_LIMIT * scale * Math.sqrt(variances[i]!)) blunders.push(i)
  return blunders
}

/** A step is told by about this many points on each side. */
const BLOCK_POINTS = 12
/** The blocks within this time count, but no fewer than so many on each side. */
const REACH_MS = YEAR_MS
const LEAST_REACH_BLOCKS = 20
/** A step shows in the innovations of so many blocks, which must not count against it. */
const OWN_BLOCKS = 4
/** One block counts as at most this square, since it may hold an event. */
const CLIP = 9
/** The mean square of some tens of blocks exceeds 1 by this much by chance. */
const CHANCE = 1.15
/** A large event that is not yet found also makes its time look restless, and must still be found. */
const LARGEST_FACTOR = 4

/**
 * Real series have restless years, in which not only the white noise is larger but also that which lasts for weeks. This is
 * the factor by which sums of the innovations vary more around an epoch than the model says. It is at least 1.
 */
export class Restlessness {
  private readonly epochs: number[] = []
  private readonly factors: number[]

  constructor(series: Series, model: NoiseModel) {
    const fit = new GlsFit(series, model, true)
    const { residuals } = fit.whitened()
    const squares: number[] = []
    for (let first = 0; first + BLOCK_POINTS <= residuals.length; first += BLOCK_POINTS) {
      const total = sum(residuals.subarray(first, first + BLOCK_POINTS))
      squares.push(Math.min(CLIP, total ** 2 / BLOCK_POINTS / fit.scale))
      this.epochs.push(series.epochs[first + BLOCK_POINTS - 1]!)
    }
    this.factors = this.epochs.map((epoch, b) => {
      const from = Math.min(b - LEAST_REACH_BLOCKS, firstFrom(this.epochs, epoch - REACH_MS))
      const to = Math.max(b + LEAST_REACH_BLOCKS, firstFrom(this.epochs, epoch + REACH_MS))
      const near = [...squares.slice(Math.max(0, from), b), ...squares.slice(b + OWN_BLOCKS, to + 1)]
      // A short series is filled up with calm blocks.
      const missing = Math.max(0, LEAST_REACH_BLOCKS - near.length)
      const mean = (sum(near) + missing) / (near.length + missing)
      return Math.max(1, Math.min(LARGEST_FACTOR, mean / CHANCE))
    })
  }

  at(epoch: Epoch): number {
    return this.factors[firstFrom(this.epochs, epoch)] ?? this.factors.at(-1) ?? 1
  }

  /** At each of some ascending epochs. */
  along(epochs: Float64Array): Float64Array {
    let block = 0
    return epochs.map((epoch) => {
      while (block + 1 < this.epochs.length && this.epochs[block]! < epoch) block++
      return this.factors[block] ?? 1
    })
  }
}
