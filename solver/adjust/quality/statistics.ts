/** The degrees of freedom and the variance factor. */
import type { Statistics } from '../../domain/result.js'
import { minus } from '../../geodesy/vector.js'
import { dot, times } from '../../linalg/dense.js'
import { sum } from '../../linalg/small.js'
import type { Warnings } from '../../support/warnings.js'
import { countOf } from '../../support/wording.js'
import { isWeighted, type Constraint, type WeightedConstraint } from '../constraints/constraint.js'
import type { Estimates } from '../normals/estimates.js'
import type { Round } from '../residuals/residuals.js'

/** With fewer, a variance factor is uncertain by a third of itself or more, and can be tiny by chance. */
export const FEW_DEGREES_OF_FREEDOM = 20

export function computeStatistics(
  { fits, estimates }: Round,
  constraints: readonly Constraint[],
  warnings: Warnings,
): Statistics {
  const weighted = constraints.filter(isWeighted)
  const observed = weighted.filter(({ observations }) => observations > 0)
  const priors = weighted.filter(({ observations }) => observations === 0)

  const squares = sum(fits.map((fit) => fit.squares)) + sum(observed.map((one) => squaresOf(one, estimates)))
  const observations = sum(fits.map(({ used }) => used)) + sum(observed.map((one) => one.observations))
  const conditions = conditionCount(estimates)
  // A nuisance parameter counts by the share of it that the data determine, rather than its prior.
  const ofSites = unknownCount(estimates) - sum(priors.map((prior) => leverageOf(prior, estimates)))
  const unknowns = sum(fits.map(({ eliminated }) => eliminated)) + Math.round(ofSites)
  const degreesOfFreedom = Math.max(0, observations - unknowns + conditions)
  const varianceFactor = degreesOfFreedom === 0 ? 1 : squares / degreesOfFreedom

  const isDoubtful = degreesOfFreedom < FEW_DEGREES_OF_FREEDOM && varianceFactor < 1
  if (degreesOfFreedom === 0)
    warnings.add("There is no redundancy, so the sigmas are the inputs' own and nothing is checked")
  if (isDoubtful) {
    warnings.add(
      `The variance factor of ${varianceFactor.toPrecision(2)} rests on only ${countOf(degreesOfFreedom, 'degree')} ` +
        'of freedom, so the sigmas are not scaled down by it',
    )
  }
  const appliedVarianceFactor = isDoubtful ? 1 : varianceFactor
  return { varianceFactor, appliedVarianceFactor, degreesOfFreedom, observations, unknowns, conditions }
}

/** How many of the sites' unknowns the solutions pay for: not those that the constraints do. */
export function unknownsOfSolutions(constraints: readonly Constraint[], estimates: Estimates): number {
  const ofWeighted = sum(constraints.filter(isWeighted).map((constraint) => leverageOf(constraint, estimates)))
  return unknownCount(estimates) - conditionCount(estimates) - ofWeighted
}

const unknownCount = ({ components }: Estimates): number => sum(components.map(({ component }) => component.size))
const conditionCount = ({ components }: Estimates): number => sum(components.map(({ conditions }) => conditions))

function squaresOf({ over, weight }: WeightedConstraint, estimates: Estimates): number {
  const residuals = Float64Array.from(
    over.flatMap(({ site, coefficients, target }) => minus(target, estimates.combine(site, coefficients))),
  )
  return dot(residuals, times(weight, residuals))
}

/** tr(W·DQDᵀ): the number of unknowns that a constraint pays for. */
function leverageOf({ over, weight }: WeightedConstraint, estimates: Estimates): number {
  const n = 3 * over.length
  let trace = 0
  over.forEach((first, i) => {
    over.forEach((second, j) => {
      const block = estimates.cofactorBetween(first.site, first.coefficients, second.site, second.coefficients)
      for (let a = 0; a < 3; a++)
        for (let b = 0; b < 3; b++) trace += block[3 * a + b]! * weight[(3 * i + a) * n + 3 * j + b]!
    })
  })
  return trace
}
