/** A solution as it enters one round of the adjustment: rescaled, without its outliers, and perhaps corrected. */
import { invertPoints, marginalise, type PointMatrix } from '../linalg/blocks.js'
import { addScaled } from '../linalg/dense.js'
import { designOf, type Design, type Model } from './model.js'
import { Transformation } from './transformation.js'
import type { WeightedSolution } from './weights.js'

/** In place of a test's value. */
export const BY_USER = -1

/** Never changed, so that comparing two by identity tells whether a solution must be stacked again. */
export interface Treatment {
  /** Multiplies its covariance. */
  readonly factor: number
  /** The points without weight, each with the value of the test that rejected it. */
  readonly rejected: ReadonlyMap<number, number>
  /** Subtracted from its coordinates. */
  readonly corrections?: Float64Array
}

export const AS_GIVEN: Treatment = { factor: 1, rejected: new Map() }

export interface Treated {
  design: Design
  weight: PointMatrix
  transformation: Transformation
}

export const hasCentring = ({ kind }: WeightedSolution, model: Model): boolean => kind === 'campaign' && model.centring

export function treat(solution: WeightedSolution, model: Model, { factor, rejected, corrections }: Treatment): Treated {
  const design = designOf(solution, model)
  if (corrections) addScaled(design.observations, -1, corrections)
  const weight = solution.loadWeight()
  const { values } = weight
  if (factor !== 1) for (let i = 0; i < values.length; i++) values[i]! /= factor
  if (hasCentring(solution, model)) addCentring(weight, design)
  for (const p of rejected.keys()) marginalise(weight, p)
  const used = design.observations.length - 3 * rejected.size
  return { design, weight, transformation: new Transformation(solution, design, weight, used) }
}

function addCentring(weight: PointMatrix, { sites }: Design): void {
  const stride = weight.form === 'full' ? 3 * sites.length : 3
  invertPoints(weight)
  sites.forEach(({ centring }, p) => {
    const corner = weight.form === 'full' ? 3 * p * (stride + 1) : 9 * p
    centring?.forEach((variance, e) => (weight.values[corner + stride * Math.floor(e / 3) + (e % 3)]! += variance))
  })
  invertPoints(weight)
}
