/** How a campaign fits an adjustment, and trials without it. */
import { concernsAbout, statedSigmaRatio } from '../../../solver/internal.js'
import { campaignFitsOf, occupationsOf, type CampaignFit } from '../../catalogue/campaign-results.js'
import { outliersOf } from '../../catalogue/outliers.js'
import type { Results } from '../../catalogue/results.js'
import { refuse } from '../../catalogue/rows.js'
import { requestTrial, trialWithout } from '../../catalogue/trials.js'
import { builder, idOf } from '../builder.js'
import type { Context } from '../context.js'
import { PRICES } from '../limits/prices.js'
import { AdjustmentRef, CampaignFitRef, DatasetRef, FitRef } from '../refs.js'
import { datasetWithId } from './dataset.js'
import { OccupationType } from './occupation.js'
import { LocalMm } from './quantities.js'
import { OutlierType } from './screening.js'
import { ADJUSTMENT_ARG } from './site.js'

/** The name that a campaign of today has in an adjustment. */
const nameIn = async (results: Results, id: number, { load }: Context): Promise<string | undefined> =>
  (await load.campaignLinks(results)).find(({ datasetId }) => datasetId === id)?.name

function concernsOf({ stored, results }: CampaignFit, context: Context): string[] {
  const { campaigns = [], heightDoubts = [], varianceComponents } = results.findings
  context.spend(PRICES.sortedItem * (campaigns.length + heightDoubts.length + varianceComponents.length))
  return concernsAbout(stored, { campaigns, heightDoubts, varianceComponents })
}

async function outliersIn({ name, occupations, results }: CampaignFit, context: Context) {
  const codes = new Set(occupations.filter(({ rejectedDays }) => rejectedDays > 0).map(({ site }) => site))
  const bySite = await Promise.all(
    [...codes].map(async (code) => {
      const { series } = await context.load.campaignPoints(results.estimates.get(code)!)
      context.spend(PRICES.scannedItem * series.epochs.length)
      return outliersOf(series, results)
    }),
  )
  return bySite.flat().filter(({ fit }) => fit.kind === 'campaign' && fit.group === name)
}

CampaignFitRef.implement({
  description: 'How one campaign fits one adjustment.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'The name that the campaign had then.' }),
    dataset: t.field({
      type: DatasetRef,
      nullable: true,
      description: 'The campaign that has its solutions today, or most of them.',
      async resolve({ name, results }, _, context) {
        const link = (await context.load.campaignLinks(results)).find((one) => one.name === name)
        return link && datasetWithId(context, link.datasetId)
      },
    }),
    firstEpoch: t.expose('firstEpoch', { type: 'DateTime', description: 'Of its first point.' }),
    lastEpoch: t.expose('lastEpoch', { type: 'DateTime', description: 'Of its last point.' }),
    varianceFactor: t.exposeFloat('varianceFactor', {
      nullable: true,
      description:
        'By which its covariances had to be multiplied to fit its residuals; no unit. Null where it has too little redundancy to tell.',
    }),
    wrms: t.expose('wrmsEnu', { type: LocalMm, description: 'The weighted RMS of its residuals in use.' }),
    points: t.exposeInt('points', { description: 'How many positions it has.' }),
    rejectedPoints: t.exposeInt('rejectedPoints', { description: 'How many are rejected, wholly or in a component.' }),
    concerns: t.stringList({
      description: 'In words, how it stands out from the other campaigns. Empty for a sound one.',
      resolve: (campaign, _, context) => concernsOf(campaign, context),
    }),
    occupations: t.field({
      type: [OccupationType],
      description: 'By site and epoch.',
      resolve: (campaign) => occupationsOf(campaign),
    }),
    outliers: t.field({
      type: [OutlierType],
      description: 'Its rejected points and components, by site and epoch.',
      resolve: (campaign, _, context) => outliersIn(campaign, context),
    }),
    trial: t.field({
      type: AdjustmentRef,
      nullable: true,
      description: 'The newest trial of this adjustment without it. `startTrial` asks for one.',
      resolve: ({ name, results }, _, context) =>
        context.inTurn(PRICES.statement, () => trialWithout(context.catalogue, results.adjustmentId, name)),
    }),
  }),
})

builder.objectField(DatasetRef, 'campaignFit', (t) =>
  t.field({
    type: CampaignFitRef,
    nullable: true,
    description:
      'Null for a permanent series, where the adjustment did not use it, and in results of version 0.1. Of campaigns that were merged since, that of the largest.',
    args: { adjustment: t.arg.id(ADJUSTMENT_ARG) },
    async resolve({ id }, { adjustment }, context) {
      const results = await context.results(adjustment)
      const name = results && (await nameIn(results, id, context))
      return results && context.scan(campaignFitsOf(results)).find((campaign) => campaign.name === name)
    },
  }),
)

builder.objectFields(AdjustmentRef, (t) => ({
  campaignFits: t.field({
    type: [CampaignFitRef],
    nullable: true,
    description: 'By epoch. Null without a result, and in results of version 0.1.',
    async resolve(row, _, context) {
      const results = await context.resultsOf(row)
      return results?.findings.campaigns && campaignFitsOf(results)
    },
  }),
  trialOf: t.id({
    nullable: true,
    description: 'Set on a trial, which is never current: the id of the adjustment that it repeats without a campaign.',
    resolve: ({ trialOfId }) => trialOfId,
  }),
}))

builder.objectFields(FitRef, (t) => ({
  varianceFactor: t.exposeFloat('varianceFactor', {
    description: 'By which the variance component of its campaign or series multiplied its covariance; no unit.',
  }),
  statedSigmaRatio: t.float({
    nullable: true,
    description: 'Its residuals over the sigmas that its file states, before that factor; no unit.',
    resolve: statedSigmaRatio,
  }),
}))

builder.mutationField('startTrial', (t) =>
  t.field({
    type: AdjustmentRef,
    description:
      'Queues a trial: an adjustment with the very inputs and settings of another, but without one campaign. It never becomes the current one. `compareAdjustments` then tells what the campaign did.',
    args: {
      without: t.arg.id({ required: true, description: 'Which campaign to leave out.' }),
      adjustment: t.arg.id(ADJUSTMENT_ARG),
    },
    async resolve(_, { without, adjustment }, context) {
      const results = await context.results(adjustment)
      const name = results && (await nameIn(results, idOf(without), context))
      if (!results || !name)
        throw refuse(`The adjustment has no solution of campaign ${without}`, 'Include the campaign, and adjust first')
      return requestTrial(context.catalogue, results.adjustmentId, name)
    },
  }),
)
