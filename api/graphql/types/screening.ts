/** Outliers, the user's word on them, and variance components. */
import {
  DAY_MS,
  outliersIn,
  type FullSettings,
  type Outlier,
  type VarianceComponent,
} from '../../../solver/internal.js'
import { overrideSettingOf, setOverride } from '../../catalogue/overrides.js'
import { inCapitals } from '../../catalogue/rows.js'
import { builder } from '../builder.js'
import { AdjustmentRef, EstimateRef, SiteRef } from '../refs.js'
import { DatasetKind } from './dataset.js'
import { LocalMm } from './quantities.js'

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
}

type Said = FullSettings['overrides'][number]

export const Override = builder.objectRef<Said>('Override').implement({
  description: "A user's word on a point, which outweighs screening.",
  fields: (t) => ({
    site: t.exposeString('site', { description: SAYS.site }),
    epoch: t.expose('epoch', { type: 'DateTime', description: SAYS.epoch }),
    verdict: t.expose('verdict', { type: Verdict, description: SAYS.verdict }),
    solution: t.exposeString('solution', { nullable: true, description: SAYS.solution }),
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
    resolve: async ({ code }, _, { load }) => (await load.overrides.load(code)).map(overrideSettingOf),
  }),
)

builder.mutationField('overrideOutlier', (t) =>
  t.field({
    type: Override,
    nullable: true,
    description: 'Keeps or rejects a point in every new adjustment.',
    args: {
      site: t.arg.string({ required: true, description: SAYS.site }),
      epoch: t.arg({
        type: 'DateTime',
        required: true,
        description: `${SAYS.epoch} Midnight stands for the day that it begins.`,
      }),
      verdict: t.arg({ type: Verdict, description: 'Without one, screening decides again, and the answer is null.' }),
    },
    async resolve(_, { site, epoch, verdict }, { catalogue }) {
      const meant = new Date(epoch.getTime() + (epoch.getTime() % DAY_MS === 0 ? DAY_MS / 2 : 0))
      const stored = await setOverride(catalogue, site, meant, verdict ? inCapitals(verdict) : null)
      return stored && overrideSettingOf(stored)
    },
  }),
)

const OutlierType = builder.objectRef<Outlier>('Outlier').implement({
  description: 'A point that has no weight in an adjustment. It stays in its solution and in the series.',
  fields: (t) => ({
    epoch: t.expose('epoch', { type: 'DateTime', description: 'Of the point.' }),
    solution: t.exposeString('solution', { description: "Its solution's name." }),
    residual: t.expose('residualEnu', { type: LocalMm, description: 'From the model.' }),
    test: t.exposeFloat('test', {
      nullable: true,
      description: 'Its largest normalised residual; no unit. Null where a user rejected it.',
    }),
  }),
})

builder.objectFields(EstimateRef, (t) => ({
  rejectedPoints: t.exposeInt('rejectedPoints', { description: 'How many of `points` are outliers.' }),
  outliers: t.field({
    type: [OutlierType],
    description: 'By epoch.',
    async resolve(estimate, _, context) {
      if (estimate.rejectedPoints === 0) return []
      context.spend(estimate.points / 10)
      return outliersIn(await estimate.results.seriesOf(estimate), estimate.results.fits)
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
