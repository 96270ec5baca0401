/** Linear constraints on the sites' parameters. The datum, the priors and velocity ties are all entries of one list. */
import type { Vector3 } from '../../geodesy/vector.js'
import type { Design, SiteModel } from '../model/model.js'

/** A linear combination of one site's terms, with one coefficient each; the same in X, Y and Z. */
export interface Combination {
  site: SiteModel
  coefficients: number[]
  /** What the combination should be. */
  target: Vector3
}

/** With d for the combinations less their targets, X, Y and Z of each in turn: every row times d is exactly zero. */
export interface ExactConstraint {
  kind: 'exact'
  over: Combination[]
  /** Independent of each other. */
  rows: Float64Array[]
}

/** Adds dᵀWd to the sum of squares that is minimised. */
export interface WeightedConstraint {
  kind: 'weighted'
  over: Combination[]
  /** W, which may be singular. */
  weight: Float64Array
  /** How many observations it counts as. A prior counts as none, and stays out of the variance factor. */
  observations: number
}

export type Constraint = ExactConstraint | WeightedConstraint

export const isExact = (constraint: Constraint): constraint is ExactConstraint => constraint.kind === 'exact'
export const isWeighted = (constraint: Constraint): constraint is WeightedConstraint => constraint.kind === 'weighted'

/** Term k of a site by itself, with the target zero. */
export const singleTerm = (site: SiteModel, k: number): Combination => ({
  site,
  coefficients: site.terms.map((_, l) => (l === k ? 1 : 0)),
  target: [0, 0, 0],
})

/** The rows D_v of equation 3, in the form of a solution's. */
export function designOfCombinations(combinations: readonly Combination[]): Design {
  const starts = new Int32Array(combinations.length + 1)
  combinations.forEach(({ coefficients }, i) => (starts[i + 1] = starts[i]! + coefficients.length))
  return {
    sites: combinations.map(({ site }) => site),
    functions: Float64Array.from(combinations.flatMap(({ coefficients }) => coefficients)),
    starts,
    observations: Float64Array.from(combinations.flatMap(({ target }) => target)),
  }
}
