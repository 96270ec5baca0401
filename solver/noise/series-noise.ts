/** The noise of a site's components, from their surveys and the network's prior. */
import { YEAR_MS } from '../geodesy/time.js'
import { median, sum } from '../linalg/small.js'
import type { GlsFit, Series } from './gls-fit.js'
import { posteriorsOf, type NoisePrior } from './network-prior.js'
import type { NoiseModel } from './noise-model.js'
import { PIVOT_FREQUENCY, ShapedNoise, WALK_SHARES } from './noise-shape.js'
import type { NoiseSurvey } from './noise-survey.js'
import { powerLawDensity, powerLawModel, walkOfDensity, type PowerLaw } from './power-law.js'

export interface SeriesNoise {
  /** As the data show it. The walk is the root of its expected variance, and so is never quite zero. */
  law: PowerLaw
  /** That the series has a random walk at all. */
  walkProbability: number
  /** More random walk, in m/√yr, for steps too small to find and for the uncertainty of the index. */
  allowance: number
  /** The law and the allowance together. Its origin is the first epoch. */
  model: NoiseModel
  /** The white noise of each epoch, in m². */
  variances: Float64Array
  /** The median of those. */
  whiteVariance: number
  intervalMs: number
}

/**
 * Steps too small to find act like a random walk. For each step that is known, about 0.4 are taken to be hidden, and each
 * of those to have a square of 2.5 times the variance with which the series would tell its size.
 */
const HIDDEN_PER_KNOWN_STEP = 0.4
const HIDDEN_STEP_SQUARE = 2.5
/** Where more steps are known in a year, they come from a log, which lists the small ones too. */
const MOST_STEPS_PER_YEAR = 0.2
/** A velocity feels the noise at about this many cycles in the series' span. */
const CYCLES_PER_SPAN = 0.4

export interface SurveyedSite {
  components: readonly Series[]
  surveys: readonly NoiseSurvey[]
  prior: NoisePrior
}

/** It takes three sweeps of the filter for each component. */
export function chooseNoise({ components, surveys, prior }: SurveyedSite): SeriesNoise[] {
  return posteriorsOf(surveys, prior).map(({ shape, shapeVariance, walks }, a) => {
    const { variances, intervalMs } = surveys[a]!
    const { epochs } = components[a]!
    const shaped = new ShapedNoise({ ...components[a]!, variances }, intervalMs)
    const walkShare = sum(walks.map((probability, w) => probability * WALK_SHARES[w]!))
    const fit = shaped.fit(shape, walkShare)
    const { scale } = fit
    const { index, amplitude, walk } = shaped.lawOf(shape, walkShare)
    const law = { index, amplitude: Math.sqrt(scale) * amplitude, walk: Math.sqrt(scale) * walk }
    const spanYears = (epochs.at(-1)! - epochs[0]!) / YEAR_MS
    const allowance = Math.hypot(
      walkOfHiddenSteps(fit, prior.stepsPerYear),
      walkOfUncertainIndex(law, shapeVariance.index, spanYears),
    )
    return {
      law,
      walkProbability: 1 - walks[0]!,
      allowance,
      model: powerLawModel({ ...law, walk: Math.hypot(law.walk, allowance) }, epochs[0]!, intervalMs),
      variances: variances.map((variance) => scale * variance),
      whiteVariance: scale * shaped.typicalVariance,
      intervalMs,
    }
  })
}

function walkOfHiddenSteps(fit: GlsFit, stepsPerYear: number): number {
  if (stepsPerYear === 0) return 0
  const variance = fit.scale * median(fit.steps().cofactors.filter(Number.isFinite))
  return (
    Math.sqrt(HIDDEN_PER_KNOWN_STEP * Math.min(MOST_STEPS_PER_YEAR, stepsPerYear) * HIDDEN_STEP_SQUARE * variance) || 0
  )
}

/** The density at a low frequency is log-normal, so its mean lies above the density that the mean index gives. */
function walkOfUncertainIndex(law: PowerLaw, indexVariance: number, spanYears: number): number {
  const frequency = Math.min(PIVOT_FREQUENCY, CYCLES_PER_SPAN / spanYears)
  const excess = Math.expm1((indexVariance * Math.log(PIVOT_FREQUENCY / frequency) ** 2) / 2)
  return walkOfDensity(excess * powerLawDensity(law, frequency), frequency)
}
