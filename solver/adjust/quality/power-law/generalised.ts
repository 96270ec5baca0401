/**
 * Generalised least squares under power-law noise, on top of the weighted adjustment. docs/noise.md gives the method.
 *
 * The weighted adjustment frees each station's series of the transformations. Each station's terms are then fitted under
 * its own noise, and the normal equations are solved again with those fits in the place of the permanent points. The
 * campaigns see their tie stations where those really were on the day. The noise is propagated through the same steps.
 */
import type { ResolvedSettings } from '../../../domain/problem.js'
import type { Supervision } from '../../../domain/progress.js'
import type { WorkerPool } from '../../../parallel/worker-pool.js'
import { groupBy } from '../../../support/group-by.js'
import { bySite } from '../../normals/components.js'
import { Estimates } from '../../normals/estimates.js'
import type { SolutionWeighting } from '../../normals/solution-weighting.js'
import { computeResiduals } from '../../residuals/residuals.js'
import { statedNoise } from '../assumed-noise.js'
import type { Converged, Estimate, Realistic } from '../converged.js'
import { describeNoise } from './describe-noise.js'
import { indicesIn, propagate } from './group-covariance.js'
import { groupsOf } from './groups.js'
import { NetworkCorrelation } from './network-correlation.js'
import { otherObservations, type OtherObservations } from './other-observations.js'
import { Response } from './response.js'
import { fitSites, type SiteFits } from './site-fits.js'
import { stationCovariance } from './station-covariance.js'

export interface Generalised {
  /** With the new estimates and their residuals. Its cofactors stay the formal ones. */
  round: Converged
  realistic: Realistic
  fits: SiteFits
  correlation: NetworkCorrelation
}

export async function generalisedEstimates(
  { round, statistics, warnings }: Estimate,
  { settings, pool, supervision }: { settings: ResolvedSettings; pool: WorkerPool; supervision: Supervision },
): Promise<Generalised> {
  const { model, estimates: weighted } = round
  const solutions = round.fits.map(({ solution }) => solution)
  const varianceFactor = statistics.appliedVarianceFactor
  const stated = statedNoise(settings)

  const fits = await fitSites(round, { stated, varianceFactor, pool, supervision })
  if (fits.stations.length === 0 && !stated) {
    warnings.add(
      'No permanent site has data enough to tell its noise, so the sigmas assume that of ordinary monuments. ' +
        'State the assumed noise if you know better',
    )
  }
  const correlation = new NetworkCorrelation(fits, solutions)
  const others = otherObservations(round, fits, correlation, varianceFactor)
  const responses = responsesOf(weighted, others, fits)
  const values = new Map(responses.map((response) => [response, response.values()]))

  const groups = groupsOf(responses, correlation, warnings).map((group) => {
    supervision.signal?.throwIfAborted()
    const ofStations = stationCovariance(group.whole, { fits, correlation, estimates: weighted, store: pool.store })
    const all = new Float64Array(group.whole.size)
    for (const member of group.members)
      indicesIn(group.whole, member).forEach((index, j) => (all[index] = values.get(member)![j]!))
    return { component: group.whole, values: all, cofactor: propagate(group, ofStations) }
  })

  const estimates = new Estimates(responses.map((response) => ({ ...response.solved, values: values.get(response)! })))
  const state = { model, estimates, weightings: lessPredictedNoise(round, others) }
  const residuals = await computeResiduals(solutions, state, { pool, tested: false }, supervision)
  return {
    round: { ...round, ...residuals },
    realistic: {
      estimates: new Estimates(groups),
      noiseOf: (site) => describeNoise(round.seriesBySite.get(site)!, fits, correlation),
    },
    fits,
    correlation,
  }
}

function responsesOf(
  estimates: Converged['estimates'],
  { campaigns, constraints }: OtherObservations,
  fits: SiteFits,
): Response[] {
  const componentOf = bySite(estimates.components)
  const points = [...campaigns.values(), ...constraints].flatMap((set) => set.points)
  const pointsOf = groupBy(points, ({ site }) => componentOf.get(site))
  return estimates.components.map((solved) => new Response(solved, pointsOf.get(solved) ?? [], fits, estimates))
}

function lessPredictedNoise(
  { weightings, estimates }: Converged,
  { campaigns }: OtherObservations,
): SolutionWeighting[] {
  return weightings.map((weighting, s) => {
    const predicted = campaigns
      .get(s)
      ?.points.flatMap(({ site, predictedEnu }) => estimates.frameOf(site).toXyz(predictedEnu))
    if (!predicted) return weighting
    return {
      ...weighting,
      corrections: Float64Array.from(predicted, (value, i) => value + (weighting.corrections?.[i] ?? 0)),
    }
  })
}
