import { minus } from '../../geodesy/vector.js'
import { dot, times } from '../../linalg/dense.js'
import { sum } from '../../linalg/small.js'
import type { Statistics } from '../../domain/result.js'
import type { Datum } from '../constraints/datum.js'
import type { Estimates } from '../normals/estimates.js'
import type { Settled } from '../iterate.js'
import type { Warnings } from '../../support/warnings.js'

export function computeStatistics({ fits, datum, estimates }: Settled, warnings: Warnings): Statistics {
  const { over, weight } = datum.observed
  const referenceResiduals = Float64Array.from(
    over.flatMap(({ site, coefficients, target }) => minus(target, estimates.combine(site, coefficients))),
  )
  const squares = sum(fits.map((fit) => fit.squares)) + dot(referenceResiduals, times(weight, referenceResiduals))

  const observations = sum(fits.map(({ used }) => used)) + referenceResiduals.length
  const conditions = sum(estimates.parts.map((solved) => solved.conditions))
  const unknowns = sum(fits.map(({ eliminated }) => eliminated)) + Math.round(siteUnknowns(estimates))
  const degreesOfFreedom = Math.max(0, observations - unknowns + conditions)
  if (degreesOfFreedom === 0)
    warnings.add("There is no redundancy, so the sigmas are the inputs' own and nothing is checked")
  const varianceFactor = degreesOfFreedom === 0 ? 1 : squares / degreesOfFreedom
  return { varianceFactor, degreesOfFreedom, observations, unknowns, conditions }
}

/** How many of the sites' unknowns the solutions pay for: not those that conditions or reference velocities do. */
export function unknownsOfSolutions({ observed: { over, weight } }: Datum, estimates: Estimates): number {
  const n = 3 * over.length
  const ofReference = over.flatMap((a, i) =>
    over.map((b, j) =>
      estimates
        .cofactorBetween(a.site, a.coefficients, b.site, b.coefficients)
        .reduce((trace, value, e) => trace + value * weight[(3 * i + Math.floor(e / 3)) * n + 3 * j + (e % 3)]!, 0),
    ),
  )
  return siteUnknowns(estimates) - sum(estimates.parts.map(({ conditions }) => conditions)) - sum(ofReference)
}

/** A shield counts by the share of it that the data determine, rather than its a priori sigma. */
function siteUnknowns(estimates: Estimates): number {
  const counts = estimates.parts.flatMap(({ part }) =>
    part.sites.flatMap((site) =>
      site.terms.map(({ priorSigma }, k) => {
        if (priorSigma === undefined) return 3
        const block = estimates.cofactorOf(site, k)
        return 3 - (block[0]! + block[4]! + block[8]!) / priorSigma ** 2
      }),
    ),
  )
  return sum(counts)
}
