/** What makes a campaign stand out among the others, and so worth a look. */
import type { CampaignResult, HeightDoubt, OccupationResult } from '../domain/campaigns.js'
import type { Result, SolutionResult } from '../domain/result.js'
import { medianOf, type Vector3 } from '../geodesy/vector.js'
import { median } from '../linalg/small.js'
import { listOf } from '../support/wording.js'

/** Its sigmas are then twice as optimistic as the others'. */
const FACTOR_OVER_USUAL = 4
/** On little redundancy a smaller factor comes about by chance. */
const MIN_FACTOR = 2
const WRMS_OVER_USUAL = 3
/** No smaller scatter is a concern, however quiet the other campaigns are. */
const MIN_WRMS_M = [0.003, 0.003, 0.01]
const REJECTED_SHARE = 0.1
const MIN_REJECTED = 3

type Context = Pick<Result, 'campaigns' | 'heightDoubts' | 'varianceComponents'>
type Rule = (campaign: CampaignResult, context: Context) => string[]

const inMillimetres = (enu: Vector3): string => `${enu.map((metres) => (1000 * metres).toFixed(1)).join(', ')} mm`

const othersOf = (campaign: CampaignResult, { campaigns }: Context): CampaignResult[] =>
  campaigns.filter((other) => other !== campaign)

/** Programs differ in how optimistic their covariances are, so a factor is judged by the others and not by 1. */
const largeFactor: Rule = (campaign, context) => {
  const ofCampaigns = othersOf(campaign, context).flatMap(({ varianceFactor }) => varianceFactor ?? [])
  const ofSeries = context.varianceComponents.flatMap(({ kind, factor }) => (kind === 'permanent' ? factor : []))
  const factors = ofCampaigns.length > 0 ? ofCampaigns : ofSeries
  const usual = factors.length > 0 ? median(factors) : 1
  const factor = campaign.varianceFactor ?? 0
  if (factor <= Math.max(MIN_FACTOR, FACTOR_OVER_USUAL * usual)) return []
  const others = ofCampaigns.length > 0 ? 'the other campaigns' : 'the permanent solutions'
  const against = factors.length > 0 ? `, against ${usual.toFixed(1)} for ${others}` : ''
  return [`Its variance factor is ${factor.toFixed(1)}${against}`]
}

const largeScatter: Rule = (campaign, context) => {
  const others = othersOf(campaign, context)
  if (others.length === 0) return []
  const usual = medianOf(others.map(({ wrmsEnu }) => wrmsEnu))
  const isLarge = (wrms: number, axis: number): boolean =>
    wrms > Math.max(MIN_WRMS_M[axis]!, WRMS_OVER_USUAL * usual[axis]!)
  if (!campaign.wrmsEnu.some(isLarge)) return []
  return [`Its WRMS is ${inMillimetres(campaign.wrmsEnu)}, against ${inMillimetres(usual)}`]
}

const manyRejected: Rule = ({ points, rejectedPoints }) =>
  rejectedPoints >= MIN_REJECTED && rejectedPoints > REJECTED_SHARE * points
    ? [`${rejectedPoints} of its ${points} points are rejected, wholly or in a component`]
    : []

const doubtfulHeights: Rule = ({ occupations }, { heightDoubts }) => {
  const open = heightDoubts.filter(({ status }) => status !== 'rejected')
  const sites = new Set(occupations.filter((occupation) => doubtOn(occupation, open)).map(({ site }) => site))
  return sites.size > 0 ? [`A height is in doubt at ${listOf([...sites])}`] : []
}

const RULES = [largeFactor, largeScatter, manyRejected, doubtfulHeights]

/** In words, without a full stop. `campaign` must be one of the context's. */
export const concernsAbout = (campaign: CampaignResult, context: Context): string[] =>
  RULES.flatMap((rule) => rule(campaign, context))

export const doubtOn = (occupation: OccupationResult, doubts: readonly HeightDoubt[]): HeightDoubt | undefined =>
  doubts.find(
    ({ site, firstEpoch, lastEpoch }) =>
      site === occupation.site &&
      Date.parse(firstEpoch) <= Date.parse(occupation.lastEpoch) &&
      Date.parse(lastEpoch) >= Date.parse(occupation.firstEpoch),
  )

/** A solution's residuals over the sigmas that its file states. After reweighting, even the worst campaign has about 1. */
export const statedSigmaRatio = ({
  sigmaRatio,
  varianceFactor,
}: Pick<SolutionResult, 'sigmaRatio' | 'varianceFactor'>): number | null =>
  sigmaRatio === null ? null : sigmaRatio * Math.sqrt(varianceFactor)
