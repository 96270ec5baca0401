import { frameNamed, statedSigmaRatio, type DatumResult } from '../../../solver/internal.js'
import type { Change } from '../../catalogue/changes.js'
import type { EventRecord } from '../../catalogue/event-records.js'
import { setupOf, type SolutionRecord } from '../../catalogue/provenance.js'
import { summaryOf, type Fit, type Summary } from '../../catalogue/results.js'
import { inCapitals } from '../../catalogue/rows.js'
import { progressOf, type RunProgress } from '../../catalogue/runs.js'
import { builder, enumOf } from '../builder.js'
import { costOfSettings, PRICES } from '../limits/prices.js'
import { connectionOf, pageArgs, pageOfList } from '../pages.js'
import { AdjustmentRef, EstimateRef, FitRef } from '../refs.js'
import { DatasetKind } from './dataset.js'
import { EpicentreType } from './epicentre.js'
import { EVENT_SAYS, EventKind } from './event.js'
import { TerrestrialFrame } from './frames.js'
import { LocalMm, LocalRate } from './quantities.js'
import { DatumMethod, Settings, settingsOf } from './setting-fields.js'
import { HELMERT_SAYS } from './solution.js'

export const AdjustmentStatus = enumOf('AdjustmentStatus', 'Where an adjustment stands.', {
  QUEUED: 'It waits for a worker.',
  RUNNING: 'A worker computes it.',
  SUCCEEDED: 'Its result is stored.',
  FAILED: 'The solver refused the input or failed; see `error`.',
  CANCELLED: 'A user stopped it.',
})

const Stage = builder.enumType('Stage', {
  description:
    'The stages of an adjustment, in their order. Stacking, solving and residuals repeat until outliers and weights settle.',
  values: {
    READING: { value: 'reading', description: 'Solutions are read and inverted.' },
    STACKING: { value: 'stacking', description: 'Normal equations are added up.' },
    SOLVING: { value: 'solving', description: 'They are solved.' },
    RESIDUALS: { value: 'residuals', description: 'Transformations and residuals are computed.' },
    NOISE: { value: 'noise', description: "Each site's noise is estimated." },
    JUMPS: { value: 'jumps', description: 'The residuals are tested for jumps.' },
  } as const,
})

const ProgressType = builder.objectRef<RunProgress>('Progress').implement({
  description: 'How far a running adjustment is.',
  fields: (t) => ({
    stage: t.expose('stage', { type: Stage, description: 'What it does.' }),
    done: t.exposeInt('done', { description: "How many of the stage's items are done." }),
    total: t.exposeInt('total', { description: 'How many the stage has.' }),
    round: t.exposeInt('round', { description: 'How often the stage has begun. `done` starts again each time.' }),
    fraction: t.exposeFloat('fraction', {
      description: 'An estimate of how much of the whole is done, from 0 to 1, which never falls; no unit.',
    }),
  }),
})

const ChangeKind = enumOf<Change['kind']>('ChangeKind', 'How the inputs of an adjustment can differ.', {
  SOLUTIONS_ADDED: 'Solutions were imported or included.',
  SOLUTIONS_REMOVED: 'Solutions were excluded or superseded.',
  SOLUTIONS_CHANGED: 'Solutions have another kind, campaign, transformation, frame or renaming.',
  EVENTS_ADDED: 'Events were declared, accepted, or edited into this form.',
  EVENTS_REMOVED: 'Events were dismissed, deleted, or edited out of this form.',
  PROPOSALS_CHANGED: 'Under `autoEvents`, other events are dismissed or proposed, which guides the search.',
  SETTINGS_CHANGED: 'Settings or the reference differ.',
  OVERRIDES_CHANGED: 'A user has kept or rejected other points.',
  OCCUPATIONS_CHANGED: 'A user has corrected, kept or rejected components of other occupations.',
})

export const ChangeType = builder.objectRef<Change>('Change').implement({
  description: 'One way in which inputs differ.',
  fields: (t) => ({
    kind: t.expose('kind', { type: ChangeKind, description: 'Which way.' }),
    count: t.exposeInt('count', { description: 'How many solutions, events or settings.' }),
    description: t.exposeString('description', { description: 'In words, with the first few names.' }),
    settingKeys: t.stringList({
      description: 'The paths of the settings that differ, such as `datum.sites`.',
      resolve: ({ settingKeys }) => settingKeys ?? [],
    }),
  }),
})

const DatumSite = builder.objectRef<DatumResult['sites'][number]>('DatumSite').implement({
  description: "A datum site's estimate less the reference.",
  fields: (t) => ({
    code: t.exposeString('code', { description: "The site's code." }),
    positionDifference: t.expose('positionDifferenceEnu', { type: LocalMm, description: 'At the reference epoch.' }),
    velocityDifference: t.expose('velocityDifferenceEnu', {
      type: LocalRate,
      nullable: true,
      description: 'Null where either has no velocity.',
    }),
  }),
})

const SummaryType = builder.objectRef<Summary>('AdjustmentSummary').implement({
  description: 'The frame and the statistics of a result.',
  fields: (t) => ({
    frame: t.exposeString('frame', { description: "The frame's name, or what defines it." }),
    knownFrame: t.field({
      type: TerrestrialFrame,
      nullable: true,
      description: 'The ITRF or ETRF that `frame` stands for, if any.',
      resolve: ({ frame }) => frameNamed(frame),
    }),
    referenceEpoch: t.expose('referenceEpoch', { type: 'DateTime', description: 'The epoch of the positions.' }),
    simulated: t.exposeBoolean('simulated', { description: 'Whether any input is simulated.' }),
    varianceFactor: t.exposeFloat('varianceFactor', { description: 'vᵀPv over the degrees of freedom; no unit.' }),
    degreesOfFreedom: t.exposeInt('degreesOfFreedom', { description: 'Observations less unknowns plus conditions.' }),
    observations: t.exposeInt('observations', { description: 'Coordinates and reference velocities.' }),
    unknowns: t.exposeInt('unknowns', { description: 'Transformations included.' }),
    conditions: t.exposeInt('conditions', { description: 'The exact conditions of the datum.' }),
    datumMethod: t.field({
      type: DatumMethod,
      description: 'What defined the frame.',
      resolve: ({ datum }) => datum.method,
    }),
    datumSites: t.field({ type: [DatumSite], description: 'By code.', resolve: ({ datum }) => datum.sites }),
    rejectedDatumSites: t.field({
      type: [DatumSite],
      description: 'Those that disagree with the reference, and were left out of the datum.',
      resolve: ({ datum }) => datum.rejectedSites,
    }),
    outlierCount: t.exposeInt('outlierCount', {
      description: 'How many points and single components were rejected. `Estimate.outliers` lists them.',
    }),
    warnings: t.exposeStringList('warnings', { description: 'Read them before you publish.' }),
  }),
})

const InputSolution = builder.objectRef<SolutionRecord>('InputSolution').implement({
  description: 'A solution as an adjustment took it.',
  fields: (t) => ({
    solutionId: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'Its name.' }),
    sha256: t.exposeString('sha256', { description: 'Of its file.' }),
    kind: t.field({
      type: DatasetKind,
      description: 'Its kind.',
      resolve: ({ kind }) => inCapitals(kind),
    }),
    helmert: t.exposeString('helmert', { nullable: true, description: `${HELMERT_SAYS} Null for the default.` }),
    removeConstraints: t.exposeBoolean('removeConstraints', {
      description: 'Whether its constraints were to be taken out.',
    }),
  }),
})

const InputEvent = builder.objectRef<EventRecord>('InputEvent').implement({
  description: 'An accepted event as an adjustment took it.',
  fields: (t) => ({
    eventId: t.exposeID('id', { description: 'Its id. The event may have changed since.' }),
    siteCode: t.exposeString('siteCode', { description: EVENT_SAYS.siteCode }),
    epicentre: t.expose('epicentre', { type: EpicentreType, nullable: true, description: EVENT_SAYS.epicentre }),
    kind: t.expose('kind', { type: EventKind, description: EVENT_SAYS.kind }),
    epoch: t.expose('epoch', { type: 'DateTime', nullable: true, description: EVENT_SAYS.epoch }),
    end: t.expose('end', { type: 'DateTime', nullable: true, description: EVENT_SAYS.end }),
    tauDays: t.exposeFloat('tauDays', { nullable: true, description: EVENT_SAYS.tauDays }),
    degree: t.exposeInt('degree', { nullable: true, description: EVENT_SAYS.degree }),
  }),
})

const FitOrder = enumOf('FitOrder', 'How fits are sorted.', {
  EPOCH: 'Oldest first.',
  WORST: 'The largest `sigmaRatio` first. Reweighting hides a whole bad campaign from this order.',
  WORST_AS_STATED: 'The largest `statedSigmaRatio` first.',
})

const RATIOS = { WORST: ({ sigmaRatio }: Fit) => sigmaRatio, WORST_AS_STATED: statedSigmaRatio }

function inOrder(fits: Fit[], order: 'EPOCH' | keyof typeof RATIOS): Fit[] {
  if (order === 'EPOCH') return fits
  const ratioOf = RATIOS[order]
  return fits.toSorted((a, b) => (ratioOf(b) ?? 0) - (ratioOf(a) ?? 0))
}

const Estimates = connectionOf(EstimateRef)
const Fits = connectionOf(FitRef)
const InputSolutions = connectionOf(InputSolution)
const InputEvents = connectionOf(InputEvent)

AdjustmentRef.implement({
  description: 'One run of the solver. It takes its inputs when it starts, and its result never changes.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id. Later requests have higher ones.' }),
    label: t.exposeString('label', {
      nullable: true,
      description: 'As given with the request, or by `labelAdjustment`.',
    }),
    status: t.expose('status', { type: AdjustmentStatus, description: 'Where it stands.' }),
    progress: t.field({
      type: ProgressType,
      nullable: true,
      description: 'Null unless it is running.',
      resolve: (row) => (row.status === 'RUNNING' ? progressOf(row) : null),
    }),
    error: t.exposeString('error', { nullable: true, description: "The solver's message, if it failed." }),
    attempts: t.exposeInt('attempt', { description: 'How often a worker has started it.' }),
    requestedAt: t.expose('requestedAt', { type: 'DateTime', description: 'When it was asked for.' }),
    startedAt: t.expose('startedAt', { type: 'DateTime', nullable: true, description: 'When it took its inputs.' }),
    finishedAt: t.expose('finishedAt', { type: 'DateTime', nullable: true, description: 'When it ended.' }),
    pinned: t.boolean({
      description: 'Whether a user has made it the current one.',
      resolve: ({ pinned }) => pinned ?? false,
    }),
    isCurrent: t.boolean({
      description: 'Whether queries use it by default.',
      resolve: async ({ id }, _, { load }) => (await load.current())?.id === id,
    }),
    outOfDate: t.boolean({
      description: 'Whether the same request would take other inputs today.',
      resolve: async (row, _, { load }) => (await load.changes(row)).length > 0,
    }),
    changesSince: t.field({
      type: [ChangeType],
      description: 'Why it is out of date.',
      resolve: (row, _, { load }) => load.changes(row),
    }),
    version: t.exposeString('version', { nullable: true, description: 'Of the epochframe that computed it.' }),
    settings: t.field({
      type: Settings,
      description: 'As they were when it was asked for.',
      resolve: (row, _, context) => context.inTurn(costOfSettings(row.settings), () => settingsOf(setupOf(row))),
    }),
    settingsName: t.exposeString('settingsName', {
      nullable: true,
      description: 'The saved settings that those were; null if they came with the request.',
    }),
    inputSolutions: t.field({
      type: InputSolutions,
      description: 'The solutions that it took.',
      args: pageArgs(t.arg),
      resolve: async (row, args, context) =>
        pageOfList(context, args, (await context.load.inputs(row))?.solutions ?? []),
    }),
    inputEvents: t.field({
      type: InputEvents,
      description: 'The events that it took.',
      args: pageArgs(t.arg),
      resolve: async (row, args, context) => pageOfList(context, args, (await context.load.inputs(row))?.events ?? []),
    }),
    summary: t.field({
      type: SummaryType,
      nullable: true,
      description: 'Null unless it succeeded.',
      resolve: (row, _, context) => context.inTurn(costOfSettings(row.settings), () => summaryOf(row)),
    }),
    estimates: t.field({
      type: Estimates,
      description: "Its sites' parameters, by code.",
      args: pageArgs(t.arg),
      resolve: async (row, args, context) =>
        pageOfList(context, args, context.scan([...((await context.resultsOf(row))?.estimates.values() ?? [])])),
    }),
    fits: t.field({
      type: Fits,
      description: "Its solutions' transformations and fits.",
      args: {
        order: t.arg({ type: FitOrder, defaultValue: 'EPOCH', description: 'How they are sorted.' }),
        kind: t.arg({ type: DatasetKind, description: 'Only those of this kind.' }),
        ...pageArgs(t.arg),
      },
      async resolve(row, { order, kind, ...args }, context) {
        const all = (await context.resultsOf(row))?.fits ?? []
        const isAsStored = !kind && (order ?? 'EPOCH') === 'EPOCH'
        return context.inTurn(isAsStored ? 0 : PRICES.sortedItem * all.length, () => {
          const fits = kind ? all.filter((fit) => inCapitals(fit.kind) === kind) : all
          return pageOfList(context, args, inOrder(fits, order ?? 'EPOCH'))
        })
      },
    }),
  }),
})
