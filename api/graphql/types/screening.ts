/** Outliers, the user's word on them, and variance components. */
import { DAY_MS, siteCode, type VarianceComponent } from '../../../solver/internal.js'
import { outliersOf, type StoredOutlier } from '../../catalogue/outliers.js'
import {
  checkPointsExist,
  outcomeOf,
  overrideRecordOf,
  setOverride,
  type Outcome,
  type OverrideRecord,
} from '../../catalogue/overrides.js'
import { inCapitals } from '../../catalogue/rows.js'
import { builder, enumOf, optionalId } from '../builder.js'
import { PRICES } from '../limits/prices.js'
import { AdjustmentRef, EstimateRef, SiteRef } from '../refs.js'
import { DatasetKind } from './dataset.js'
import { LocalAxis, LocalMm } from './quantities.js'

const Verdict = builder.enumType('Verdict', {
  description: "A user's word on a point.",
  values: {
    KEEP: { value: 'keep', description: 'It stays in, whatever the test says.' },
    REJECT: { value: 'reject', description: 'It gets no weight, even without screening.' },
  } as const,
})

const SAYS = {
  site: "The site's code.",
  epoch: "The site's points within half a day of it are meant.",
  verdict: 'What becomes of them.',
  solution: 'The name of a solution, where only its point nearest to the epoch is meant.',
  solutionId: "Where only one solution's point is meant: the id of that solution.",
}

export const Override = builder.objectRef<OverrideRecord>('Override').implement({
  description: "A user's word on a point, which outweighs screening.",
  fields: (t) => ({
    site: t.exposeString('site', { description: SAYS.site }),
    epoch: t.expose('epoch', { type: 'DateTime', description: SAYS.epoch }),
    verdict: t.expose('verdict', { type: Verdict, description: SAYS.verdict }),
    solution: t.string({
      nullable: true,
      description: SAYS.solution,
      resolve: async ({ solution, solutionId }, _, { load }) =>
        solutionId === undefined ? solution : (await load.solution.load(solutionId))?.name,
    }),
  }),
})

export const OverrideInput = builder.inputType('OverrideInput', {
  description: "A user's word on a point.",
  fields: (t) => ({
    site: t.string({ required: true, description: SAYS.site }),
    epoch: t.field({ type: 'DateTime', required: true, description: SAYS.epoch }),
    verdict: t.field({ type: Verdict, required: true, description: SAYS.verdict }),
    solution: t.string({ description: SAYS.solution }),
  }),
})

builder.objectField(SiteRef, 'overrides', (t) =>
  t.field({
    type: [Override],
    description: 'By epoch. They hold for every new adjustment.',
    resolve: async ({ code }, _, { load }) => (await load.overrides.load(code)).map(overrideRecordOf),
  }),
)

builder.mutationField('overrideOutlier', (t) =>
  t.field({
    type: Override,
    nullable: true,
    description: 'Keeps or rejects a point in every new adjustment. A day on which the site has no point is refused.',
    args: {
      site: t.arg.string({ required: true, description: SAYS.site }),
      epoch: t.arg({
        type: 'DateTime',
        required: true,
        description: `${SAYS.epoch} Midnight stands for the day that it begins.`,
      }),
      solution: t.arg.id({ description: `${SAYS.solutionId} The epoch is then the point's own.` }),
      verdict: t.arg({ type: Verdict, description: 'Without one, screening decides again, and the answer is null.' }),
    },
    async resolve(_, { site, epoch, solution, verdict }, context) {
      const solutionId = optionalId(solution) ?? null
      const isDay = solutionId === null && epoch.getTime() % DAY_MS === 0
      const points = { siteCode: site, solutionId, epoch: new Date(epoch.getTime() + (isDay ? DAY_MS / 2 : 0)) }
      if (verdict)
        await checkPointsExist(context.catalogue, points, (await context.results())?.estimates.get(siteCode(site)))
      const stored = await setOverride(context.catalogue, points, verdict ? inCapitals(verdict) : null)
      return stored && overrideRecordOf(stored)
    },
  }),
)

export const OutcomeKind = enumOf<Outcome>(
  'OverrideOutcomeKind',
  "What an adjustment made of a user's word on a point.",
  {
    APPLIED: 'It did as it was told.',
    PENDING: 'The word was given after it had started.',
    DECLINED: 'It did not reject the point, because the site cannot do without it. An exclusion would remove it.',
    NO_POINT: 'It has no such point.',
  },
)

const OverrideOutcome = builder.objectRef<{ override: OverrideRecord; outcome: Outcome }>('OverrideOutcome').implement({
  description: "One of a site's `overrides`, and what an adjustment made of it.",
  fields: (t) => ({
    override: t.expose('override', { type: Override, description: "The user's word." }),
    solutionId: t.id({ nullable: true, description: SAYS.solutionId, resolve: ({ override }) => override.solutionId }),
    outcome: t.expose('outcome', { type: OutcomeKind, description: 'What came of it.' }),
  }),
})

export const OutlierType = builder.objectRef<StoredOutlier>('Outlier').implement({
  description:
    'A point, or one component of it, that has no weight in an adjustment. It stays in its solution and in the series.',
  fields: (t) => ({
    site: t.exposeString('site', { description: SAYS.site }),
    epoch: t.expose('epoch', { type: 'DateTime', description: 'Of the point.' }),
    component: t.expose('component', {
      type: LocalAxis,
      nullable: true,
      description: 'Null where all three are rejected.',
    }),
    solution: t.exposeString('solution', { description: "Its solution's name." }),
    solutionId: t.exposeID('solutionId', { description: "Its solution's id." }),
    residual: t.expose('residualEnu', { type: LocalMm, description: 'From the model.' }),
    test: t.exposeFloat('test', {
      nullable: true,
      description: 'Its largest normalised residual; no unit. Null where a user rejected it.',
    }),
  }),
})

builder.objectFields(EstimateRef, (t) => ({
  rejectedPoints: t.exposeInt('rejectedPoints', { description: 'How many of `points` are rejected as a whole.' }),
  outliers: t.field({
    type: [OutlierType],
    description: 'By epoch.',
    async resolve(estimate, _, context) {
      if (estimate.rejectedPoints === 0 && !estimate.arrays.rejectedComponents) return []
      return outliersOf(await context.load.series(estimate), estimate.results)
    },
  }),
  overrideOutcomes: t.field({
    type: [OverrideOutcome],
    description: 'For each of the `overrides` that its site has today, by epoch.',
    async resolve(estimate, _, context) {
      const overrides = (await context.load.overrides.load(estimate.code)).map(overrideRecordOf)
      if (overrides.length === 0) return []
      context.spend(PRICES.scannedItem * overrides.length * estimate.points)
      const taken = (await context.load.inputs(await context.adjustmentOf(estimate.results)))?.overrides ?? []
      const series = await context.load.series(estimate)
      return overrides.map((override) => ({ override, outcome: outcomeOf(override, taken, estimate, series) }))
    },
  }),
}))

const Component = builder.objectRef<VarianceComponent>('VarianceComponent').implement({
  description: 'How one permanent series or campaign was reweighted.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Of the campaign, the series or the file.' }),
    kind: t.field({
      type: DatasetKind,
      description: 'What it is.',
      resolve: ({ kind }) => inCapitals(kind),
    }),
    solutions: t.exposeInt('solutions', { description: 'How many it has.' }),
    factor: t.exposeFloat('factor', { description: 'By which their covariances were multiplied; no unit.' }),
    redundancy: t.exposeFloat('redundancy', { description: 'Their share of the degrees of freedom; no unit.' }),
    estimated: t.exposeBoolean('estimated', {
      description: 'False where that was too small, and the factor is that of others.',
    }),
  }),
})

builder.objectField(AdjustmentRef, 'varianceComponents', (t) =>
  t.field({
    type: [Component],
    description: 'Empty without a result, or where they were not asked for.',
    resolve: async (row, _, context) => (await context.resultsOf(row))?.findings.varianceComponents ?? [],
  }),
)
