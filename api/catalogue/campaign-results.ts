/** What a stored result says of its campaigns. */
import { groupBy, type CampaignResult, type OccupationResult } from '../../solver/internal.js'
import type { Catalogue } from './catalogue.js'
import type { CampaignPoints } from './occupation-overrides.js'
import type { Estimate, Results } from './results.js'

export interface CampaignFit extends CampaignResult {
  results: Results
  /** The same among the results' findings. */
  stored: CampaignResult
}

export interface Occupation extends OccupationResult {
  campaign: CampaignFit
}

/** None in a result of version 0.1. */
export const campaignFitsOf = (results: Results): CampaignFit[] =>
  (results.findings.campaigns ?? []).map((stored) => ({ ...stored, results, stored }))

export const occupationsOf = (campaign: CampaignFit, site?: string): Occupation[] =>
  campaign.occupations
    .filter((occupation) => site === undefined || occupation.site === site)
    .map((occupation) => ({ ...occupation, campaign }))

/** The campaign that each campaign solution is in today, by the solution's id. */
export async function campaignIdsBySolution({ db }: Catalogue): Promise<Map<number, number>> {
  const rows = await db.solution.findMany({
    where: { dataset: { kind: 'CAMPAIGN' } },
    select: { id: true, datasetId: true },
  })
  return new Map(rows.map(({ id, datasetId }) => [id, datasetId]))
}

/**
 * Pairs the names of a result's campaigns with the ids of today's, through their solutions, since campaigns can be
 * renamed, merged and split. The pairs with most solutions come first.
 */
export function campaignLinksOf(
  { fits }: Results,
  campaignIds: ReadonlyMap<number, number>,
): { name: string; datasetId: number }[] {
  const links = fits.flatMap(({ kind, group, solutionId }) => {
    const datasetId = campaignIds.get(solutionId)
    return kind === 'campaign' && datasetId !== undefined ? { name: group, datasetId } : []
  })
  return [...groupBy(links, ({ name, datasetId }) => `${datasetId} ${name}`).values()]
    .sort((a, b) => b.length - a.length)
    .map((same) => same[0]!)
}

export async function campaignPointsOf(estimate: Estimate): Promise<CampaignPoints> {
  const series = await estimate.results.seriesOf(estimate)
  const isOfCampaign = (row: number): boolean => estimate.results.fits[series.solutions[row]!]!.kind === 'campaign'
  return { series, rows: [...series.epochs.keys()].filter(isOfCampaign) }
}
