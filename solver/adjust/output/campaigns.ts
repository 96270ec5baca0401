/** How well each campaign fits, and how well its days repeat. */
import type { CampaignResult, OccupationResult } from '../../domain/campaigns.js'
import { occupationsAmong } from '../../domain/occupations.js'
import type { SiteSeries } from '../../domain/result.js'
import { isoOf, spanOf } from '../../geodesy/time.js'
import { vector3, type Vector3 } from '../../geodesy/vector.js'
import { sum } from '../../linalg/small.js'
import { addTo } from '../../support/group-by.js'
import type { Converged } from '../quality/converged.js'
import { MIN_REDUNDANCY, type Group } from '../quality/variance-components.js'

interface Point {
  series: SiteSeries
  row: number
  /** For east, north and up: whether it has a weight. */
  inUse: boolean[]
}

export function campaignResults(round: Converged, allSeries: readonly SiteSeries[]): CampaignResult[] {
  const campaigns = round.groups.filter(({ kind }) => kind === 'campaign')
  if (campaigns.length === 0) return []
  const campaignOf = new Map(campaigns.flatMap((group) => group.members.map((s) => [s, group] as const)))
  const pointsOf = new Map<Group, Point[][]>()
  for (const series of allSeries) {
    const own = new Map<Group, Point[]>()
    series.solutions.forEach((s, row) => {
      const campaign = campaignOf.get(s)
      if (campaign) addTo(own, campaign, pointAt(series, row))
    })
    for (const [campaign, points] of own) addTo(pointsOf, campaign, points)
  }

  return campaigns.map((campaign) => {
    const bySite = pointsOf.get(campaign)!
    const points = bySite.flat()
    const { first, last } = spanOf(points.map(epochOf))
    return {
      name: campaign.name,
      firstEpoch: isoOf(first),
      lastEpoch: isoOf(last),
      solutions: campaign.members.length,
      varianceFactor: varianceFactorOf(campaign, round),
      wrmsEnu: vector3((axis) => weightedRmsOf(points, axis)),
      points: points.length,
      rejectedPoints: points.filter(isRejected).length,
      occupations: bySite.flatMap((own) => occupationsAmong(own, epochOf)).map(occupationResult),
    }
  })
}

function pointAt(series: SiteSeries, row: number): Point {
  const isRejectedAlone = (axis: number): boolean =>
    series.rejectedComponents?.some((one) => one.row === row && one.axis === axis) ?? false
  return { series, row, inUse: [0, 1, 2].map((axis) => series.rejection[row] === 0 && !isRejectedAlone(axis)) }
}

const epochOf = ({ series, row }: Point): number => series.epochs[row]!
const residualOf = ({ series, row }: Point, axis: number): number => series.residualEnu[3 * row + axis]!
const isRejected = ({ inUse }: Point): boolean => inUse.includes(false)

/** Its variance component. Without those, vᵀPv over its redundancy, which then leaves out what the sites' terms take. */
function varianceFactorOf(campaign: Group, { groups, varianceComponents, fits }: Converged): number | null {
  const component = varianceComponents[groups.indexOf(campaign)]
  if (component) return component.estimated ? component.factor : null
  const own = campaign.members.map((s) => fits[s]!)
  const redundancy = sum(own.map(({ used, eliminated, leverage }) => used - eliminated - leverage))
  return redundancy >= MIN_REDUNDANCY ? sum(own.map(({ squares }) => squares)) / redundancy : null
}

function weightedRmsOf(points: readonly Point[], axis: number): number {
  const used = points.filter(({ inUse }) => inUse[axis])
  const weights = used.map(({ series, row }) => series.sigmaEnu[3 * row + axis]! ** -2)
  return Math.sqrt(sum(used.map((point, i) => weights[i]! * residualOf(point, axis) ** 2)) / sum(weights)) || 0
}

function occupationResult(points: Point[]): OccupationResult {
  const residuals = [0, 1, 2].map((axis) => {
    const used = points.filter(({ inUse }) => inUse[axis])
    return (used.length > 0 ? used : points).map((point) => residualOf(point, axis))
  })
  const residualEnu = vector3((axis) => sum(residuals[axis]!) / residuals[axis]!.length)
  const repeatabilityEnu: Vector3 = vector3((axis) => {
    const own = residuals[axis]!
    return Math.sqrt(sum(own.map((value) => (value - residualEnu[axis]!) ** 2)) / (own.length - 1))
  })
  return {
    site: points[0]!.series.site,
    firstEpoch: isoOf(epochOf(points[0]!)),
    lastEpoch: isoOf(epochOf(points.at(-1)!)),
    days: points.length,
    rejectedDays: points.filter(isRejected).length,
    residualEnu,
    repeatabilityEnu: residuals.every(({ length }) => length > 1) ? repeatabilityEnu : null,
  }
}
