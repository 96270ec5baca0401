/** A solution as it enters one round of the adjustment: rescaled, without its outliers, and perhaps corrected. */
import { addScaled } from '../linalg/dense.js'
import { designOf, type Design, type Model, type SiteModel } from './model.js'
import { Transformation } from './transformation.js'
import { loadWeight, type Weighting } from './weighting.js'
import type { WeightedSolution } from './weights.js'

/** In place of a test's value. */
export const BY_USER = -1

/** Never changed, so that comparing the parts of two by identity tells whether a solution must be stacked again. */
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
  transformation: Transformation
}

export function weightingOf(
  { name, kind, helmert, defect, weight, coupled }: WeightedSolution,
  sites: readonly SiteModel[],
  { factor, rejected }: Treatment,
): Weighting {
  const places = new Float64Array(3 * sites.length)
  for (let i = 0; i < places.length; i++) places[i] = sites[(i / 3) | 0]!.apriori[i % 3]!
  const centred = kind === 'campaign' && sites.some(({ centring }) => centring)
  const centring = centred ? sites.map((site) => site.centring) : undefined
  return { name, helmert, defect, weight, coupled, places, factor, rejected: [...rejected.keys()], centring }
}

/** The weight is valid until the next call. */
export function treat(solution: WeightedSolution, model: Model, treatment: Treatment): Treated {
  const design = designOf(solution, model)
  if (treatment.corrections) addScaled(design.observations, -1, treatment.corrections)
  const weighting = weightingOf(solution, design.sites, treatment)
  const weight = loadWeight(weighting, solution.shelf)
  return { design, transformation: new Transformation(weighting, weight, design.observations) }
}
