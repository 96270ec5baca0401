/**
 * Empirical Bayes. A short series cannot tell its index or a random walk, so each leans on the distribution of those in
 * the network, which is estimated from all surveys by expectation and maximisation.
 */
import { sum } from '../linalg/small.js'
import { GENERAL_PRIOR, priorCost, WALK_SHARES, withinBounds, type NoiseShape, type ShapePrior } from './noise-shape.js'
import { quadraticForm, solveCurvature, type Minimum, type NoiseSurvey } from './noise-survey.js'

export interface NoisePrior {
  /** For each component. */
  shapes: ShapePrior[]
  /** The probability of each entry of `WALK_SHARES`. */
  walks: number[]
  /** How many steps are known in each year of a site's data. Where there are many, there are also some too small to find. */
  stepsPerYear: number
}

/** What a survey and a prior say together. */
export interface Posterior {
  shape: NoiseShape
  shapeVariance: NoiseShape
  /** The probability of each entry of `WALK_SHARES`. */
  walks: number[]
}

/** Most monuments show no random walk, and few a large one. */
const GENERAL_WALKS = [0.55, 0.2, 0.13, 0.08, 0.025, 0.008, 0.004, 0.002, 0.001]
/** The general priors count as this many sites. */
const GENERAL_SITES_FOR_SHAPE = 1
const GENERAL_SITES_FOR_WALK = 8
/** However alike the sites seem, one of them may differ by this much. */
const LEAST_SIGMA: NoiseShape = { level: 0.5, index: 0.12 }
/** The probability that a site's components have the same share of random walk. Otherwise they are independent. */
const SAME_WALK = 0.7
const ITERATIONS = 15

/** Each site has one survey for each component. With no site, this is the general prior. */
export function networkPrior(sites: readonly (readonly NoiseSurvey[])[], stepsPerYear = 0): NoisePrior {
  let prior: NoisePrior = {
    shapes: Array.from({ length: sites[0]?.length ?? 3 }, () => GENERAL_PRIOR),
    walks: GENERAL_WALKS,
    stepsPerYear,
  }
  // One or two sites are no network.
  for (let i = 0; i < ITERATIONS && sites.length > 2; i++) {
    const posteriors = sites.map((surveys) => posteriorsOf(surveys, prior))
    const walks = GENERAL_WALKS.map((general, w) => {
      const seen = sum(posteriors.map((site) => sum(site.map((one) => one.walks[w]!)) / site.length))
      return (seen + GENERAL_SITES_FOR_WALK * general) / (sites.length + GENERAL_SITES_FOR_WALK)
    })
    prior = {
      shapes: prior.shapes.map((_, a) => shapePriorOf(posteriors.map((site) => site[a]!))),
      walks,
      stepsPerYear,
    }
  }
  return prior
}

function shapePriorOf(posteriors: readonly Posterior[]): ShapePrior {
  const count = posteriors.length + GENERAL_SITES_FOR_SHAPE
  const meanOf = (key: keyof NoiseShape): number =>
    (sum(posteriors.map(({ shape }) => shape[key])) + GENERAL_SITES_FOR_SHAPE * GENERAL_PRIOR.mean[key]) / count
  const mean = { level: meanOf('level'), index: meanOf('index') }
  const sigmaOf = (key: keyof NoiseShape): number => {
    const general = GENERAL_PRIOR.sigma[key]
    const squares = sum(
      posteriors.map(({ shape, shapeVariance }) => (shape[key] - mean[key]) ** 2 + shapeVariance[key]),
    )
    const sigma = Math.sqrt((squares + GENERAL_SITES_FOR_SHAPE * general ** 2) / count)
    return Math.max(LEAST_SIGMA[key], Math.min(general, sigma))
  }
  return { mean, sigma: { level: sigmaOf('level'), index: sigmaOf('index') } }
}

/** For each component of one site. */
export function posteriorsOf(surveys: readonly NoiseSurvey[], prior: NoisePrior): Posterior[] {
  const components = surveys.map(({ minima }, a) => minima.map((minimum) => underPrior(minimum, prior.shapes[a]!)))
  const likelihoods = components.map(likelihoodsOf)
  const evidences = likelihoods.map((own) => sum(own.map((likelihood, w) => likelihood * prior.walks[w]!)))
  const productOf = (values: number[]): number => values.reduce((product, value) => product * value, 1)

  return components.map((minima, a) => {
    const weights = prior.walks.map((probability, w) => {
      const together = productOf(likelihoods.map((own) => own[w]!))
      const apart = productOf(evidences.with(a, likelihoods[a]![w]!))
      return probability * (SAME_WALK * together + (1 - SAME_WALK) * apart)
    })
    const total = sum(weights)
    const walks = weights.map((weight) => weight / total)
    const expected = (valueOf: (minimum: Minimum) => number): number =>
      sum(minima.map((minimum, w) => walks[w]! * valueOf(minimum)))
    return {
      walks,
      shape: withinBounds({ level: expected(({ shape }) => shape.level), index: expected(({ shape }) => shape.index) }),
      shapeVariance: {
        level: expected(({ curvature }) => solveCurvature(curvature, { level: 1, index: 0 }).level),
        index: expected(({ curvature }) => solveCurvature(curvature, { level: 0, index: 1 }).index),
      },
    }
  })
}

/** Of each entry of `WALK_SHARES`, relative to the best. */
function likelihoodsOf(minima: readonly Minimum[]): number[] {
  const costs = WALK_SHARES.map((_, w) => minima[w]?.cost ?? Infinity)
  const least = Math.min(...costs)
  if (!Number.isFinite(least)) return costs.map((_, w) => (w === 0 ? 1 : 0))
  return costs.map((cost) => Math.exp((least - cost) / 2))
}

/** Exchanges the general prior for another. Both are paraboloids, like the cost itself. */
function underPrior(minimum: Minimum, prior: ShapePrior): Minimum {
  const sharpening = (key: keyof NoiseShape): number => prior.sigma[key] ** -2 - GENERAL_PRIOR.sigma[key] ** -2
  const pullOf = ({ mean, sigma }: ShapePrior, key: keyof NoiseShape): number =>
    (mean[key] - minimum.shape[key]) / sigma[key] ** 2
  const curvature = {
    level: minimum.curvature.level + sharpening('level'),
    index: minimum.curvature.index + sharpening('index'),
    mixed: minimum.curvature.mixed,
  }
  const step = solveCurvature(curvature, {
    level: pullOf(prior, 'level') - pullOf(GENERAL_PRIOR, 'level'),
    index: pullOf(prior, 'index') - pullOf(GENERAL_PRIOR, 'index'),
  })
  const shape = { level: minimum.shape.level + step.level, index: minimum.shape.index + step.index }
  const rise = quadraticForm(minimum.curvature, step) + priorCost(shape, prior) - priorCost(shape, GENERAL_PRIOR)
  return { shape, curvature, cost: minimum.cost + rise }
}
