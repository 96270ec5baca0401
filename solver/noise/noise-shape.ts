/**
 * The unknowns of white and power-law noise with a random walk. The scale of all three has a closed form, and the rest is
 * measured at one frequency, where the data tell the power law's density best and nearly apart from its index.
 */
import { DAY_MS, YEAR_DAYS } from '../geodesy/time.js'
import { median } from '../linalg/small.js'
import { GlsFit, type Series } from './gls-fit.js'
import { whiteDensity, type NoiseModel } from './noise-model.js'
import { powerLawDensity, powerLawModel, walkOfDensity, type PowerLaw } from './power-law.js'

/** In cycles per year: a period of 30 days. */
export const PIVOT_FREQUENCY = YEAR_DAYS / 30

export interface NoiseShape {
  /** The logarithm of the power law's density over that of the typical white noise, at the pivot frequency. */
  level: number
  /** The spectral index. */
  index: number
}

/** A normal distribution of the shape. */
export interface ShapePrior {
  mean: NoiseShape
  sigma: NoiseShape
}

/** What is known before any data: most GNSS series have an index within 0.3 of −0.9, and any share of white noise. */
export const GENERAL_PRIOR: ShapePrior = { mean: { level: 0.7, index: -0.9 }, sigma: { level: 2, index: 0.35 } }

export const LOWEST_SHAPE: NoiseShape = { level: -8, index: -1.85 }
export const HIGHEST_SHAPE: NoiseShape = { level: 7, index: -0.25 }

/**
 * The random walks that are tried, as their density over that of the other noises at the pivot frequency. Beside 1 mm of
 * white noise and 3 mm/yr^0.25 of flicker noise, they are 0, 0.35, 0.7, 1.4 mm/√yr and so on.
 */
export const WALK_SHARES = [0, 0.0024, 0.0096, 0.038, 0.15, 0.61, 2.5, 10, 40]

export const withinBounds = ({ level, index }: NoiseShape): NoiseShape => ({
  level: Math.max(LOWEST_SHAPE.level, Math.min(HIGHEST_SHAPE.level, level)),
  index: Math.max(LOWEST_SHAPE.index, Math.min(HIGHEST_SHAPE.index, index)),
})

/** −2 ln of the prior's density, but for a constant. */
export const priorCost = ({ level, index }: NoiseShape, { mean, sigma }: ShapePrior): number =>
  ((level - mean.level) / sigma.level) ** 2 + ((index - mean.index) / sigma.index) ** 2

/** The median gap between different epochs, but at least a day. */
export function samplingIntervalOf(epochs: Float64Array): number {
  const gaps = epochs
    .subarray(1)
    .map((epoch, i) => epoch - epochs[i]!)
    .filter((gap) => gap > 0)
  return gaps.length > 0 ? Math.max(DAY_MS, median(gaps)) : DAY_MS
}

/** The noise that a shape means for one series, in the scale of that series' white variances. */
export class ShapedNoise {
  readonly typicalVariance: number

  constructor(
    readonly series: Series,
    readonly intervalMs: number,
  ) {
    this.typicalVariance = median(series.variances)
  }

  lawOf({ level, index }: NoiseShape, walkShare: number): PowerLaw {
    const white = whiteDensity(this.typicalVariance, this.intervalMs)
    const density = white * Math.exp(level)
    return {
      index,
      amplitude: Math.sqrt(density / powerLawDensity({ index, amplitude: 1 }, PIVOT_FREQUENCY)),
      walk: walkOfDensity(walkShare * (white + density), PIVOT_FREQUENCY),
    }
  }

  modelOf(shape: NoiseShape, walkShare: number): NoiseModel {
    return powerLawModel(this.lawOf(shape, walkShare), this.series.epochs[0]!, this.intervalMs)
  }

  fit(shape: NoiseShape, walkShare: number): GlsFit {
    return new GlsFit(this.series, this.modelOf(shape, walkShare))
  }
}
