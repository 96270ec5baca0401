/**
 * What one series says of its noise: the restricted likelihood for each random walk that is tried, as a paraboloid in the
 * level and the index. All sweeps of the filter are spent here. network-prior.ts then weighs the surveys without any.
 */
import type { Series } from './gls-fit.js'
import { minimiseAlongLine } from './minimise.js'
import { scaledNoise, type NoiseModel } from './noise-model.js'
import {
  GENERAL_PRIOR,
  HIGHEST_SHAPE,
  LOWEST_SHAPE,
  priorCost,
  samplingIntervalOf,
  ShapedNoise,
  WALK_SHARES,
  withinBounds,
  type NoiseShape,
} from './noise-shape.js'
import { varyingWhiteNoise } from './white-noise.js'

/** Half the second derivatives of a cost, which is the inverse of the shape's covariance. */
export interface Curvature {
  level: number
  index: number
  mixed: number
}

export interface Minimum {
  shape: NoiseShape
  /** The deviance, with the cost of the general prior. */
  cost: number
  curvature: Curvature
}

export interface NoiseSurvey {
  intervalMs: number
  /** The white noise of each epoch, up to a factor near 1. */
  variances: Float64Array
  /** For the first entries of `WALK_SHARES`. The data rule the others out. */
  minima: Minimum[]
}

const LEVEL_SEARCH = { lowest: LOWEST_SHAPE.level, highest: HIGHEST_SHAPE.level, stride: 0.7, tolerance: 0.5 }
/** The widths of the finite differences. */
const STENCIL: NoiseShape = { level: 0.2, index: 0.08 }
/** In widths of the stencil: the longest step of Newton's method, and one so short that the paraboloid is trusted. */
const LONGEST_STEP = 6
const TRUSTED_STEP = 1.5
const MOST_STEPS = 8
/** Larger walks are not tried once the deviance has risen by this much. */
const RULED_OUT = 8

/** The series' variances are the stated ones, which need be right only up to a factor. */
export function surveyNoise(series: Series): NoiseSurvey {
  const intervalMs = samplingIntervalOf(series.epochs)
  const { variances, level } = roughNoise(series, intervalMs)
  const noise = new ShapedNoise({ ...series, variances }, intervalMs)
  const minima: Minimum[] = []
  for (const walkShare of WALK_SHARES) {
    const costOf = (shape: NoiseShape): number => noise.fit(shape, walkShare).deviance + priorCost(shape, GENERAL_PRIOR)
    const last = minima.at(-1)
    const minimum = descend(costOf, last?.shape ?? { level, index: GENERAL_PRIOR.mean.index }, last?.curvature)
    minima.push(minimum)
    if (!(minimum.cost < Math.min(...minima.map(({ cost }) => cost)) + RULED_OUT)) break
  }
  return { intervalMs, variances, minima }
}

/** The worker pool's task: the surveys of a site's components. */
export const surveyComponents = ({ components }: { components: Series[] }): NoiseSurvey[] => components.map(surveyNoise)

/** The noise at the usual index and without a random walk, which takes a fifth of a survey's sweeps. */
export function roughNoise(
  series: Series,
  intervalMs: number,
): { variances: Float64Array; model: NoiseModel; level: number } {
  const stated = new ShapedNoise(series, intervalMs)
  const trial = (level: number) => {
    const shape = { level, index: GENERAL_PRIOR.mean.index }
    const fit = stated.fit(shape, 0)
    return { shape, fit, cost: fit.deviance + priorCost(shape, GENERAL_PRIOR) }
  }
  const { shape, fit } = minimiseAlongLine(trial, GENERAL_PRIOR.mean.level, LEVEL_SEARCH)
  const model = scaledNoise(stated.modelOf(shape, 0), fit.scale)
  const variances = varyingWhiteNoise({
    epochs: series.epochs,
    residuals: fit.residuals(),
    variances: series.variances.map((variance) => fit.scale * variance),
    noise: model,
    intervalMs,
  })
  return { variances, model, level: shape.level }
}

/** Newton's method with finite differences. A curvature that is `known` from nearby spares half of the first step's work. */
function descend(costOf: (shape: NoiseShape) => number, start: NoiseShape, known?: Curvature): Minimum {
  let shape = start
  let cost = costOf(shape)
  for (let count = 1; ; count++) {
    const { slope, curvature } = derivativesAt(costOf, shape, cost, count === 1 ? known : undefined)
    let step = newtonStep(shape, slope, curvature)
    if (!(lengthOf(step) > TRUSTED_STEP)) {
      const fall = 2 * (slope.level * step.level + slope.index * step.index) + quadraticForm(curvature, step)
      return Number.isFinite(fall)
        ? { shape: moved(shape, step), cost: cost + fall, curvature }
        : { shape, cost, curvature }
    }
    let nextCost = costOf(moved(shape, step))
    while (!(nextCost < cost) && lengthOf(step) > TRUSTED_STEP / 4) {
      step = { level: step.level / 2, index: step.index / 2 }
      nextCost = costOf(moved(shape, step))
    }
    if (!(nextCost < cost)) return { shape, cost, curvature }
    shape = moved(shape, step)
    cost = nextCost
    if (count === MOST_STEPS) return { shape, cost, curvature }
  }
}

const moved = (shape: NoiseShape, step: NoiseShape): NoiseShape => ({
  level: shape.level + step.level,
  index: shape.index + step.index,
})

const lengthOf = (step: NoiseShape): number => Math.hypot(step.level / STENCIL.level, step.index / STENCIL.index)

export const quadraticForm = (curvature: Curvature, { level, index }: NoiseShape): number =>
  curvature.level * level ** 2 + 2 * curvature.mixed * level * index + curvature.index * index ** 2

/** The curvature's inverse times a vector. */
export function solveCurvature(curvature: Curvature, { level, index }: NoiseShape): NoiseShape {
  const determinant = curvature.level * curvature.index - curvature.mixed ** 2
  return {
    level: (curvature.index * level - curvature.mixed * index) / determinant,
    index: (curvature.level * index - curvature.mixed * level) / determinant,
  }
}

function newtonStep(shape: NoiseShape, slope: NoiseShape, curvature: Curvature): NoiseShape {
  const uphill = solveCurvature(curvature, slope)
  const index = withinBounds({ level: 0, index: shape.index - uphill.index }).index - shape.index
  // The best level for that index, which differs from Newton's only where the index has met a bound.
  const wanted = shape.level - (slope.level + curvature.mixed * index) / curvature.level
  const level = withinBounds({ level: wanted, index: 0 }).level - shape.level
  const shortening = Math.max(1, lengthOf({ level, index }) / LONGEST_STEP)
  return { level: level / shortening, index: index / shortening }
}

/** Half the first and second derivatives. */
function derivativesAt(
  costOf: (shape: NoiseShape) => number,
  shape: NoiseShape,
  cost: number,
  known?: Curvature,
): { slope: NoiseShape; curvature: Curvature } {
  const rise = (level: number, index: number): number =>
    costOf(moved(shape, { level: level * STENCIL.level, index: index * STENCIL.index })) - cost
  const byLevel = rise(1, 0)
  const byIndex = rise(0, 1)
  const measured = known ?? {
    level: (byLevel + rise(-1, 0)) / (2 * STENCIL.level ** 2),
    index: (byIndex + rise(0, -1)) / (2 * STENCIL.index ** 2),
    mixed: (rise(1, 1) - byLevel - byIndex) / (2 * STENCIL.level * STENCIL.index),
  }
  const slope = {
    level: (byLevel / STENCIL.level - measured.level * STENCIL.level) / 2,
    index: (byIndex / STENCIL.index - measured.index * STENCIL.index) / 2,
  }
  return { slope, curvature: atLeastThePrior(measured) }
}

/** Far from its minimum a likelihood may bend the wrong way. The data are then taken to say nothing in that direction. */
function atLeastThePrior(curvature: Curvature): Curvature {
  const priorLevel = GENERAL_PRIOR.sigma.level ** -2
  const priorIndex = GENERAL_PRIOR.sigma.index ** -2
  const level = curvature.level > priorLevel ? curvature.level - priorLevel : 0
  const index = curvature.index > priorIndex ? curvature.index - priorIndex : 0
  const largest = Math.sqrt(level * index)
  const mixed = Math.max(-largest, Math.min(largest, curvature.mixed || 0))
  return { level: level + priorLevel, index: index + priorIndex, mixed }
}
