/** The repeatability of a stored adjustment's campaigns, as CSV. */
import * as z from 'zod'
import { keys, repeatabilityTable, validate, type CampaignResult } from '../../solver/internal.js'
import type { Results } from '../catalogue/results.js'
import { found, refuse } from '../catalogue/rows.js'
import { fileNameOf, resultsNamed, viewShape, type Store } from './export-request.js'

export const REPEATABILITY = 'repeatability'

/** Residuals are the same in every frame and at every epoch, so those options do not apply. */
const requestSchema = keys({
  format: z.literal(REPEATABILITY),
  adjustment: viewShape.adjustment,
  sites: viewShape.sites,
  /** Its name in that adjustment. */
  campaign: z.string().optional(),
})

function chosenCampaigns(
  { adjustmentId, findings: { campaigns }, estimates }: Results,
  { campaign, sites }: z.output<typeof requestSchema>,
): CampaignResult[] {
  if (!campaigns) throw refuse(`Adjustment ${adjustmentId} is of a version that kept no repeatability`, 'Adjust again')
  if (campaigns.length === 0) throw refuse(`Adjustment ${adjustmentId} has no campaign`, 'Import one, and adjust again')
  for (const code of sites ?? []) found(estimates.get(code), `site ${code} in adjustment ${adjustmentId}`)
  const named = campaigns.filter(({ name }) => campaign === undefined || name === campaign)
  found(named[0], `campaign ${campaign} in adjustment ${adjustmentId}`)
  return named.map((one) => ({
    ...one,
    occupations: one.occupations.filter(({ site }) => sites?.includes(site) ?? true),
  }))
}

export async function storedRepeatability(store: Store, request: unknown): Promise<{ fileName: string; text: string }> {
  const options = validate(requestSchema, request)
  const results = await resultsNamed(store, options.adjustment)
  const { adjustmentId, summary } = results
  const subject = options.campaign ?? (options.sites?.length === 1 ? options.sites[0] : undefined)
  return {
    fileName: fileNameOf(
      summary.simulated,
      `adjustment-${adjustmentId}`,
      subject?.replace(/\W/g, '_'),
      'repeatability.csv',
    ),
    text: repeatabilityTable(chosenCampaigns(results, options), summary),
  }
}
