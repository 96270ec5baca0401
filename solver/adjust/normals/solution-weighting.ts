/** A solution as it enters one round of the adjustment: rescaled, without its outliers, and perhaps corrected. */
import { addScaled } from '../../linalg/dense.js'
import { designOf, type Design, type Model, type SolutionSites } from '../model/model.js'
import { Transformation } from './transformation.js'
import { effectiveWeight, type EffectiveWeightInput } from './effective-weight.js'
import type { WeightedSolution } from '../observations/load-solutions.js'
import { LocalFrame } from '../../geodesy/local-frame.js'

/** In place of a test's value. */
export const BY_USER = -1

export const UP = 2

export interface RejectedComponent {
  point: number
  /** 0 for east, 1 for north and 2 for up. */
  axis: number
  test: number
}

/** Never changed, so that comparing the fields of two by identity tells whether a solution must be stacked again. */
export interface SolutionWeighting {
  /** Multiplies its covariance. */
  readonly factor: number
  /** The points without weight, each with the value of the test that rejected it. */
  readonly rejected: ReadonlyMap<number, number>
  /** Single components without weight. Only campaigns have any. */
  readonly rejectedComponents: readonly RejectedComponent[]
  /** Subtracted from its coordinates. */
  readonly corrections?: Float64Array
}

export const AS_GIVEN: SolutionWeighting = { factor: 1, rejected: new Map(), rejectedComponents: [] }

export interface ObservationEquations {
  design: Design
  transformation: Transformation
}

export function effectiveWeightInput(
  { name, kind, helmert, nullSpace, weight, coupled }: WeightedSolution,
  { sites, aprioriPositions }: SolutionSites,
  { factor, rejected, rejectedComponents }: SolutionWeighting,
): EffectiveWeightInput {
  const centred = kind === 'campaign' && sites.some(({ centring }) => centring)
  const centring = centred ? sites.map((site) => site.centring) : undefined
  return {
    name,
    helmert,
    nullSpace,
    weight,
    coupled,
    aprioriPositions,
    factor,
    rejected: [...rejected.keys()],
    rejectedDirections: rejectedComponents
      .filter(({ point }) => !rejected.has(point))
      .map(({ point, axis }) => ({ point, direction: new LocalFrame(sites[point]!.apriori).axes[axis]! })),
    centring,
  }
}

/** A solution's rows of the design matrix, and its transformation under the effective weight. */
export function observationEquationsOf(
  solution: WeightedSolution,
  model: Model,
  weighting: SolutionWeighting,
): ObservationEquations {
  const design = designOf(solution, model)
  if (weighting.corrections) addScaled(design.observations, -1, weighting.corrections)
  const input = effectiveWeightInput(solution, model.sitesOf(solution.labels), weighting)
  const weight = effectiveWeight(input, solution.store)
  return { design, transformation: new Transformation(input, weight, design.observations) }
}
