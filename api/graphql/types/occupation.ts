/** Occupations of marks, doubts about their heights, and the user's word on them. */
import { doubtOn, siteCode, sum, type HeightDoubt, type OccupationSetting } from '../../../solver/internal.js'
import { campaignFitsOf, occupationsOf, type Occupation } from '../../catalogue/campaign-results.js'
import {
  isSameOccupation,
  occupationOutcomeOf,
  occupationSettingOf,
  overrideOccupation,
} from '../../catalogue/occupation-overrides.js'
import type { Outcome } from '../../catalogue/overrides.js'
import type { Estimate } from '../../catalogue/results.js'
import { builder, given } from '../builder.js'
import type { Context } from '../context.js'
import { PRICES } from '../limits/prices.js'
import { CampaignFitRef, EstimateRef, SiteRef } from '../refs.js'
import { LocalAxis, LocalMm, MM } from './quantities.js'
import { OutcomeKind } from './screening.js'
import { occupationCorrection, occupationSetting } from './setting-fields.js'

const DoubtStatus = builder.enumType('HeightDoubtStatus', {
  description: "What became of an occupation's height that does not fit.",
  values: {
    REJECTED: { value: 'rejected', description: 'It has no weight.' },
    DOUBTFUL: { value: 'doubtful', description: 'It is clearly the wrong one, but still has its weight.' },
    UNDECIDED: {
      value: 'undecided',
      description: 'Another occupation could as well be the wrong one, or the site may truly move so.',
    },
  } as const,
})

const HeightDoubtType = builder.objectRef<HeightDoubt>('HeightDoubt').implement({
  description: "A height that does not fit the site's other occupations and the rates around it.",
  fields: (t) => ({
    error: t.float({
      description: 'By how much it is too high, if it is the wrong one, in mm.',
      resolve: ({ error }) => MM * error,
    }),
    errorSigma: t.float({ description: '1σ, in mm.', resolve: ({ errorSigma }) => MM * errorSigma }),
    status: t.expose('status', { type: DoubtStatus, description: 'What became of it.' }),
  }),
})

interface Word {
  override: OccupationSetting
  outcome: Outcome
}

const WordType = builder.objectRef<Word>('OccupationOverrideOutcome').implement({
  description: "One of a site's `occupationOverrides`, and what an adjustment made of it.",
  fields: (t) => ({
    override: t.expose('override', { type: occupationSetting.output, description: "The user's word." }),
    outcome: t.expose('outcome', { type: OutcomeKind, description: 'What came of it.' }),
  }),
})

const estimateOf = ({ campaign, site }: Occupation): Estimate => campaign.results.estimates.get(site)!

async function wordOn(occupation: Occupation, context: Context): Promise<Word | null> {
  const overrides = (await context.load.occupationOverrides.load(occupation.site)).map(occupationSettingOf)
  if (overrides.length === 0) return null
  const estimate = estimateOf(occupation)
  const points = await context.load.campaignPoints(estimate)
  const first = Date.parse(occupation.firstEpoch)
  const override = overrides.find(({ epoch }) => isSameOccupation(points, Date.parse(epoch), first))
  if (!override) return null
  const taken = (await context.load.inputs(await context.adjustmentOf(estimate.results)))?.occupations ?? []
  return { override, outcome: occupationOutcomeOf(override, taken, points) }
}

export const OccupationType = builder.objectRef<Occupation>('Occupation').implement({
  description: 'The days, fewer than ten from first to last, for which a campaign had an antenna over a mark.',
  fields: (t) => ({
    site: t.exposeString('site', { description: "The site's code." }),
    estimate: t.field({ type: EstimateRef, description: 'The site in this adjustment.', resolve: estimateOf }),
    campaign: t.expose('campaign', { type: CampaignFitRef, description: 'Its campaign in this adjustment.' }),
    firstEpoch: t.expose('firstEpoch', { type: 'DateTime', description: 'Of its first point.' }),
    lastEpoch: t.expose('lastEpoch', { type: 'DateTime', description: 'Of its last point.' }),
    days: t.exposeInt('days', { description: 'How many points it has.' }),
    rejectedDays: t.exposeInt('rejectedDays', { description: 'How many are rejected, wholly or in a component.' }),
    residual: t.expose('residualEnu', {
      type: LocalMm,
      description: 'The mean over its days in use, or over all if none is.',
    }),
    repeatability: t.expose('repeatabilityEnu', {
      type: LocalMm,
      nullable: true,
      description: 'The standard deviation of those days about that mean. Null with a single day.',
    }),
    heightDoubt: t.field({
      type: HeightDoubtType,
      nullable: true,
      description: 'Null where its height fits.',
      resolve: (occupation, _, context) =>
        doubtOn(occupation, context.scan(occupation.campaign.results.findings.heightDoubts ?? [])),
    }),
    overrideOutcome: t.field({
      type: WordType,
      nullable: true,
      description: "The user's word on it as it stands today, if there is any.",
      resolve: (occupation, _, context) => wordOn(occupation, context),
    }),
  }),
})

builder.objectField(EstimateRef, 'occupations', (t) =>
  t.field({
    type: [OccupationType],
    description: 'By epoch. Empty in results of version 0.1.',
    resolve({ code, results }, _, context) {
      const campaigns = campaignFitsOf(results)
      context.spend(
        sum(campaigns.map(({ occupations }) => PRICES.sortedItem + PRICES.scannedItem * occupations.length)),
      )
      return campaigns
        .flatMap((campaign) => occupationsOf(campaign, code))
        .sort((a, b) => Date.parse(a.firstEpoch) - Date.parse(b.firstEpoch))
    },
  }),
)

builder.objectField(SiteRef, 'occupationOverrides', (t) =>
  t.field({
    type: [occupationSetting.output],
    description: 'What users have said of its occupations, by epoch. It holds for every new adjustment.',
    resolve: async ({ code }, _, { load }) => (await load.occupationOverrides.load(code)).map(occupationSettingOf),
  }),
)

builder.mutationField('overrideOccupation', (t) =>
  t.field({
    type: occupationSetting.output,
    nullable: true,
    description:
      'Corrects an occupation, rejects components of it or keeps it, in every new adjustment. What is left out stays as it was, and null takes it back. The answer is null once nothing is left.',
    args: {
      site: t.arg.string({ required: true, description: "The site's code." }),
      epoch: t.arg({ type: 'DateTime', required: true, description: 'Any day of the occupation.' }),
      correctionMm: t.arg({ type: occupationCorrection.input, description: 'Added to the coordinates of its files.' }),
      reject: t.arg({ type: [LocalAxis], description: 'The components that get no weight.' }),
      keep: t.arg.boolean({ description: 'Whether no test may reject or doubt any more of it.' }),
    },
    async resolve(_, { site, epoch, ...changes }, context) {
      const estimate = (await context.results())?.estimates.get(siteCode(site))
      const points = estimate && (await context.load.campaignPoints(estimate))
      return overrideOccupation(context.catalogue, { site, epoch: epoch.getTime() }, given(changes), points)
    },
  }),
)
