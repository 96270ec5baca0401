/** White and flicker noise by restricted maximum likelihood. The scale has a closed form, which leaves one ratio to find. */
import { median } from '../linalg/small.js'
import { minimiseAlongLine } from './minimise.js'
import { fitUnderFlicker, type NoisySeries } from './noise-filter.js'

/**
 * The search runs over the logarithm of the flicker power over the typical white variance, from white noise to pure
 * flicker. A tenth in that logarithm is 5 % in the ratio of the amplitudes, and less in either.
 */
const SEARCH = { lowest: -12, highest: 6, stride: 0.5, tolerance: 0.1 }
const TYPICAL_LOG_RATIO = -1.5
/** How far the logarithm varies among the sites of a network. */
const PRIOR_SIGMA = 0.7

export interface NoiseFit {
  /** As `fitUnderFlicker` has them. */
  scale: number
  ratio: number
  logRatio: number
}

/** With a `prior` of the logarithm, a series too short to tell the two noises apart stays near that. */
export function fitNoise(series: NoisySeries, { prior }: { prior?: number } = {}): NoiseFit {
  const typical = median(series.variances)
  const trial = (logRatio: number): NoiseFit & { cost: number } => {
    const ratio = typical * Math.exp(logRatio)
    const { scale, deviance } = fitUnderFlicker(series, ratio)
    const penalty = prior === undefined ? 0 : ((logRatio - prior) / PRIOR_SIGMA) ** 2
    return { logRatio, scale, ratio, cost: deviance + penalty }
  }
  return minimiseAlongLine(trial, prior ?? TYPICAL_LOG_RATIO, SEARCH)
}

/** The fits of a site's components, each with its prior if there are any. */
export const fitComponents = ({ components, priors }: { components: NoisySeries[]; priors?: number[] }): NoiseFit[] =>
  components.map((component, a) => fitNoise(component, { prior: priors?.[a] }))
