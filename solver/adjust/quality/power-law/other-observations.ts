/** What is observed besides the permanent solutions: the campaigns, and the weighted constraints. */
import { vector3, type Vector3 } from '../../../geodesy/vector.js'
import type { PointMatrix } from '../../../linalg/blocks.js'
import { sum } from '../../../linalg/small.js'
import { unpacked } from '../../../linalg/weight.js'
import { designOfCombinations, isWeighted } from '../../constraints/constraint.js'
import type { Design, SiteModel } from '../../model/model.js'
import { observationEquationsOf } from '../../normals/solution-weighting.js'
import type { Converged } from '../converged.js'
import type { Kriging, NetworkCorrelation } from './network-correlation.js'
import { MIN_REDUNDANCY } from './permanent-series.js'
import type { SiteFits } from './site-fits.js'

/** However much coloured noise the stations show, this share of a campaign's scatter is taken to be white. */
const MIN_WHITE_SHARE = 0.2

/** Observations with a common weight matrix. */
export interface ObservationSet {
  design: Design
  /** With the transformation eliminated. */
  weight: PointMatrix
  /** The covariance of their white noise, as a multiple of the one that the weight stands for. */
  whiteFactor: number
  points: ObservedPoint[]
}

export interface ObservedPoint {
  set: ObservationSet
  /** Its index in the set. */
  p: number
  site: SiteModel
  /** Its index among the campaign epochs of its site. Undefined for a constraint, and for a rejected point. */
  occupation: number | undefined
  /** For east, north and up of an epoch site: how its noise is predicted from that of the tie stations. */
  kriging: Kriging[] | undefined
  /** The coloured noise that it is predicted to have. */
  predictedEnu: Vector3
}

export interface OtherObservations {
  /** By the index of the solution. */
  campaigns: Map<number, ObservationSet>
  constraints: ObservationSet[]
}

export function otherObservations(
  round: Converged,
  fits: SiteFits,
  correlation: NetworkCorrelation,
  varianceFactor: number,
): OtherObservations {
  const campaigns = new Map<number, ObservationSet>()
  round.fits.forEach(({ solution }, s) => {
    if (solution.kind !== 'campaign') return
    const { design, transformation } = observationEquationsOf(solution, round.model, round.weightings[s]!)
    const whiteFactor = varianceFactor * whiteShareOf(round, s, fits, varianceFactor)
    const set = setOf(design, unpacked(transformation.eliminate()), whiteFactor)
    predictAtStations(set, round.model.rows[s]!, fits)
    if (solution.coupled) predictAtEpochSites(set, fits, correlation)
    campaigns.set(s, set)
  })
  const constraints = round.constraints
    .filter(isWeighted)
    .map(({ over, weight }) => setOf(designOfCombinations(over), { form: 'full', values: weight }, 1))
  return { campaigns, constraints }
}

function setOf(design: Design, weight: PointMatrix, whiteFactor: number): ObservationSet {
  const set: ObservationSet = { design, weight, whiteFactor, points: [] }
  set.points = design.sites.map((site, p) => ({
    set,
    p,
    site,
    occupation: undefined,
    kriging: undefined,
    predictedEnu: [0, 0, 0],
  }))
  return set
}

function predictAtStations({ points }: ObservationSet, rows: Int32Array, { sites }: SiteFits): void {
  for (const point of points) {
    const { series, components } = sites.get(point.site)!
    const occupation = series.campaignRows.indexOf(rows[point.p]!)
    if (occupation < 0) continue
    point.occupation = occupation
    point.predictedEnu = vector3((a) => components[a]!.prediction.values[occupation]!)
  }
}

/** What is taken out of the tie stations and that an epoch site shares must be taken out of that too. */
function predictAtEpochSites({ points }: ObservationSet, { sites }: SiteFits, correlation: NetworkCorrelation): void {
  const inUse = points.filter(({ occupation }) => occupation !== undefined)
  const stations = new Map(
    inUse.flatMap((point) => (sites.get(point.site)!.from === 'site' ? [[point.site, point]] : [])),
  )
  for (const point of inUse.filter(({ site }) => sites.get(site)!.series.terms.length === 0)) {
    const kriging = [0, 1, 2].map((a) => correlation.krige(point.site, [...stations.keys()], a))
    point.kriging = kriging
    point.predictedEnu = vector3((a) =>
      sum([...kriging[a]!.weights].map(([station, weight]) => weight * stations.get(station)!.predictedEnu[a]!)),
    )
  }
}

/** A campaign's covariance is scaled to its whole scatter, of which the coloured noise explains a part. */
function whiteShareOf(
  { model, seriesBySite, fits }: Converged,
  s: number,
  { usual }: SiteFits,
  varianceFactor: number,
): number {
  const shares = model.sitesOf(fits[s]!.solution.labels).sites.flatMap((site, p) => {
    const { series, redundancyEnu } = seriesBySite.get(site)!
    const at = 3 * model.rows[s]![p]!
    return usual.colouredScatter.map((coloured, a) => {
      const whole = (varianceFactor * series.sigmaEnu[at + a]! ** 2) / Math.max(MIN_REDUNDANCY, redundancyEnu[at + a]!)
      return whole > 0 ? Math.max(MIN_WHITE_SHARE, 1 - coloured / whole) : 1
    })
  })
  return sum(shares) / shares.length
}
