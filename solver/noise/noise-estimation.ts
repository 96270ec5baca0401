/** White and flicker noise by restricted maximum likelihood. The scale has a closed form, which leaves one ratio to find. */
import { median } from '../linalg/small.js'
import { NoiseFilter, type NoisySeries } from './noise-filter.js'

/** The logarithm of the flicker power over the typical white variance: from white noise to pure flicker. */
const [LOWEST, HIGHEST, TYPICAL] = [-12, 6, -1.5]
/** A tenth in that logarithm is 5 % in the ratio of the amplitudes, and less in either. */
const TOLERANCE = 0.1
/** How far the logarithm varies among the sites of a network. */
const PRIOR_SIGMA = 0.7

export interface NoiseFit {
  /** As a `NoiseFilter` has them. */
  scale: number
  ratio: number
  logRatio: number
}

/** `start` is a guess of the logarithm. With `prior`, a series too short to tell the two noises apart stays near that. */
export function fitNoise(
  series: NoisySeries,
  { start = TYPICAL, prior }: { start?: number; prior?: number } = {},
): NoiseFit {
  const typical = median(series.variances)
  const at = (logRatio: number) => {
    const { scale, ratio, deviance } = new NoiseFilter(series, typical * Math.exp(logRatio))
    return {
      logRatio,
      scale,
      ratio,
      cost: deviance + (prior === undefined ? 0 : ((logRatio - prior) / PRIOR_SIGMA) ** 2),
    }
  }
  const within = (x: number): number => Math.max(LOWEST, Math.min(HIGHEST, x))

  // Walk downhill until the middle of three is the best, and then close in by parabolas.
  const centre = Math.max(LOWEST + 1, Math.min(HIGHEST - 1, prior ?? start))
  let [a, b, c] = [at(centre - 0.5), at(centre), at(centre + 0.5)]
  while (a.cost < b.cost && a.logRatio > LOWEST) [a, b, c] = [at(within(3 * a.logRatio - 2 * b.logRatio)), a, b]
  while (c.cost < b.cost && c.logRatio < HIGHEST) [a, b, c] = [b, c, at(within(3 * c.logRatio - 2 * b.logRatio))]
  for (let i = 0; i < 12 && b.cost <= Math.min(a.cost, c.cost); i++) {
    const [left, right] = [b.logRatio - a.logRatio, c.logRatio - b.logRatio]
    const [rise, fall] = [(c.cost - b.cost) * left, (a.cost - b.cost) * right]
    const step = (fall * right - rise * left) / (2 * (rise + fall))
    if (!(Math.abs(step) > TOLERANCE / 2)) break
    const next = at(b.logRatio + step)
    if (next.cost < b.cost) [a, b, c] = step < 0 ? [a, next, b] : [b, next, c]
    else [a, c] = step < 0 ? [next, c] : [a, next]
  }
  return [a, c].reduce((best, other) => (other.cost < best.cost ? other : best), b)
}

/** The fits of a site's components, each with its prior if there are any. */
export const fitComponents = ({ components, priors }: { components: NoisySeries[]; priors?: number[] }): NoiseFit[] =>
  components.map((component, a) => fitNoise(component, { prior: priors?.[a] }))
