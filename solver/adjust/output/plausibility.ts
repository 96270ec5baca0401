/** Looks over a finished result for numbers that follow from the input and are still most likely wrong. */
import { dateOf } from '../../geodesy/time.js'
import { norm, vectorAt } from '../../geodesy/vector.js'
import type { Result, SiteSeries } from '../../domain/result.js'
import type { Warnings } from '../../support/warnings.js'
import { sigmasInUse } from './outliers.js'
import type { SuggestedTie } from '../../domain/campaigns.js'

const GROSS_RESIDUAL_M = 0.25
const FASTER_THAN_PLATES_M_PER_YEAR = 0.3
const USELESS_SIGMA = 0.5
const MANY_OUTLIERS = 0.1
const DATUM_MISFIT_M = 0.05
const DATUM_MISFIT_M_PER_YEAR = 0.005

export function warnOfImplausible(
  { sites, solutions, datum, proposedEvents }: Pick<Result, 'sites' | 'solutions' | 'datum' | 'proposedEvents'>,
  series: readonly SiteSeries[],
  warnings: Warnings,
): void {
  const gross = series.flatMap((one) => {
    const { site, epochs, solutions: sources, residualEnu, rejection } = one
    const sigmaEnu = sigmasInUse(one)
    let worst = { site, size: GROSS_RESIDUAL_M, epoch: NaN, source: -1 }
    for (let row = 0; row < epochs.length; row++) {
      const east = residualEnu[3 * row]!
      const north = residualEnu[3 * row + 1]!
      const up = residualEnu[3 * row + 2]!
      const size = Math.sqrt(east * east + north * north + up * up)
      if (size <= worst.size || rejection[row] !== 0) continue
      // A point that says in its sigmas how poor it is has too little weight to distort anything.
      if (norm(vectorAt(sigmaEnu, row)) < GROSS_RESIDUAL_M)
        worst = { site, size, epoch: epochs[row]!, source: sources[row]! }
    }
    return worst.source < 0 ? [] : worst
  })
  for (const { site, size, epoch, source } of gross) {
    warnings.add(
      'Gross residuals distort the result. Look for a blunder, a missing event or two sites with one code',
      `${site} (${size.toFixed(2)} m on ${dateOf(epoch)} in ${solutions[source]!.name})`,
    )
  }
  for (const { site, evidence } of proposedEvents) {
    if (evidence)
      warnings.add('Has a jump that no event declares, and that biases its velocity. See the proposed events', site)
  }
  for (const { code, velocity, positionSigma, velocitySigma, events, points, rejectedPoints } of sites) {
    if (rejectedPoints > Math.max(2, MANY_OUTLIERS * points))
      warnings.add('Over a tenth of its points are rejected', code)
    for (const { epoch, insignificant } of events) {
      if (insignificant)
        warnings.add(
          'The declared step is not significant, and only weakens the velocity',
          `${code} (${epoch.slice(0, 10)})`,
        )
    }
    if (velocity && norm(velocity) > FASTER_THAN_PLATES_M_PER_YEAR) {
      warnings.add('Moves faster than any plate. Look for a missing event or two sites with one code', code)
    }
    if (Math.max(...positionSigma, ...(velocitySigma ?? [])) > USELESS_SIGMA) {
      warnings.add(`A sigma exceeds ${USELESS_SIGMA} m or m/yr, so the ties or the datum hardly hold the site`, code)
    }
  }
  for (const { code, positionDifferenceEnu, velocityDifferenceEnu } of datum.sites) {
    const offPlace = datum.method === 'minimum-constraints' && norm(positionDifferenceEnu) > DATUM_MISFIT_M
    if (offPlace || (velocityDifferenceEnu && norm(velocityDifferenceEnu) > DATUM_MISFIT_M_PER_YEAR)) {
      warnings.add(
        'Differs from the reference by over 50 mm or 5 mm/yr, which shifts the frame. Check the datum sites',
        code,
      )
    }
  }
}

export function warnOfMissedTies(ties: readonly SuggestedTie[], sites: Result['sites'], warnings: Warnings): void {
  const without = new Set(sites.flatMap(({ code, velocity }) => (velocity ? [] : code)))
  for (const { sites: codes } of ties) {
    for (const code of codes.filter((one) => without.has(one)))
      warnings.add(
        'Could get a velocity from a mark close by, if you set a velocity tie',
        `${code} (from ${codes[0]!})`,
      )
  }
}
