import {
  positionState,
  yearsBetween,
  type EventDescription,
  type EventResult,
  type SeasonalResult,
  type TermChoice,
} from '../../../solver/internal.js'
import type { Estimate } from '../../catalogue/results.js'
import { inCapitals, type EventKind as StoredEventKind } from '../../catalogue/rows.js'
import { builder } from '../builder.js'
import type { Context } from '../context.js'
import { AdjustmentRef, EstimateRef, SiteRef } from '../refs.js'
import { EVENT_SAYS, EventKind } from './event.js'
import { velocityIn, viewArgs, viewOf, type ViewArgs } from './frames.js'
import {
  GeocentricAmplitude,
  GeocentricMm,
  LocalAmplitude,
  LocalDegrees,
  LocalMm,
  Position,
  Velocity,
} from './quantities.js'
import { SiteKind } from './site.js'

const Seasonal = builder.objectRef<SeasonalResult>('SeasonalTerm').implement({
  description:
    'sin·sin(2π(t − t0)/period) + cos·cos(…), or for each local component amplitude·cos(2π(t − t0)/period − phase).',
  fields: (t) => ({
    periodDays: t.exposeFloat('periodDays', { description: 'In days.' }),
    sin: t.expose('sin', { type: GeocentricMm, description: 'The factor of the sine.' }),
    cos: t.expose('cos', { type: GeocentricMm, description: 'The factor of the cosine.' }),
    sinSigma: t.expose('sinSigma', { type: GeocentricMm, description: 'Its 1σ uncertainty.' }),
    cosSigma: t.expose('cosSigma', { type: GeocentricMm, description: 'Its 1σ uncertainty.' }),
    amplitude: t.expose('amplitudeEnu', { type: LocalMm, description: 'Half the swing.' }),
    amplitudeSigma: t.expose('amplitudeEnuSigma', { type: LocalMm, description: 'Its 1σ uncertainty.' }),
    formalAmplitudeSigma: t.field({
      type: LocalMm,
      description: 'Under white noise.',
      resolve: (term) => (term.formal ?? term).amplitudeEnuSigma,
    }),
    phase: t.expose('phaseDegEnu', {
      type: LocalDegrees,
      description: 'How far into a period from the reference epoch the maximum falls.',
    }),
    phaseSigma: t.expose('phaseDegEnuSigma', {
      type: LocalDegrees,
      description: 'Its 1σ uncertainty; 180 means unknown.',
    }),
  }),
})

const ModelledEvent = builder.interfaceRef<EventDescription>('ModelledEvent').implement({
  description: 'An event as an adjustment took it.',
  resolveType: (event) => ('amplitude' in event ? 'EstimatedEvent' : 'DroppedEvent'),
  fields: (t) => ({
    kind: t.field({
      type: EventKind,
      description: EVENT_SAYS.kind,
      resolve: ({ kind }) => kind.toUpperCase() as StoredEventKind,
    }),
    epoch: t.expose('epoch', { type: 'DateTime', description: 'When it begins.' }),
    end: t.expose('end', { type: 'DateTime', nullable: true, description: EVENT_SAYS.end }),
    tauDays: t.exposeFloat('tauDays', { nullable: true, description: EVENT_SAYS.tauDays }),
    degree: t.exposeInt('degree', { nullable: true, description: EVENT_SAYS.degree }),
    cause: t.exposeString('cause', { nullable: true, description: EVENT_SAYS.cause }),
  }),
})

const EstimatedEvent = builder.objectRef<EventResult>('EstimatedEvent').implement({
  description: 'An event with its estimated size.',
  interfaces: [ModelledEvent],
  fields: (t) => ({
    amplitude: t.expose('amplitudeEnu', { type: LocalAmplitude, description: 'Its size.' }),
    amplitudeSigma: t.expose('amplitudeEnuSigma', { type: LocalAmplitude, description: 'Its 1σ uncertainty.' }),
    formalAmplitudeSigma: t.field({
      type: LocalAmplitude,
      description: 'Under white noise.',
      resolve: (event) => (event.formal ?? event).amplitudeEnuSigma,
    }),
    significance: t.exposeFloat('significance', {
      nullable: true,
      description: 'Of a step, where jumps are tested: the root of χ² with three degrees of freedom; no unit.',
    }),
    insignificant: t.boolean({
      description: 'Whether it fails that test at 95 %.',
      resolve: ({ insignificant }) => insignificant ?? false,
    }),
    geocentricAmplitude: t.expose('amplitude', { type: GeocentricAmplitude, description: 'Its size.' }),
  }),
})

const DroppedEvent = builder
  .objectRef<Estimate['results']['summary']['droppedEvents'][number]>('DroppedEvent')
  .implement({
    description: 'An event that the data could not determine.',
    interfaces: [ModelledEvent],
    fields: (t) => ({
      reason: t.exposeString('reason', { description: 'Why not.' }),
      mergedInto: t.expose('mergedInto', {
        type: 'DateTime',
        nullable: true,
        description: 'The epoch of the event whose size includes it, if any.',
      }),
    }),
  })

async function positionOf(estimate: Estimate, epoch: number, terms: TermChoice, args: ViewArgs, context: Context) {
  const { change, origin, label } = await viewOf(estimate.results, args, context)
  const referenceEpoch = Date.parse(estimate.results.summary.referenceEpoch)
  const target = { site: estimate, rows: await context.load.covarianceRows(estimate) }
  const state = positionState(target, origin, { epoch, terms, referenceEpoch, change })
  return state && { ...state, epoch, frame: label, isBaseline: origin !== undefined }
}

EstimateRef.implement({
  description: "One site's parameters in one adjustment. Sigmas hold coloured noise, unless `noise` is null.",
  fields: (t) => ({
    code: t.exposeString('code', { description: "The site's code." }),
    site: t.field({
      type: SiteRef,
      description: 'The site as the catalogue knows it now.',
      resolve: async ({ code }, _, { load }) => (await load.site.load(code))!,
    }),
    adjustment: t.field({
      type: AdjustmentRef,
      description: 'The adjustment that it comes from.',
      resolve: ({ results }, _, context) => context.adjustmentOf(results),
    }),
    kind: t.field({
      type: SiteKind,
      description: 'What the site was in this adjustment.',
      resolve: ({ kind }) => inCapitals(kind),
    }),
    isDatumSite: t.boolean({
      description: 'Whether it ties the network to the reference.',
      resolve: ({ code, results }) => results.datumCodes.has(code),
    }),
    latitude: t.exposeFloat('latitude', { description: "Of `position` in the adjustment's frame, in degrees." }),
    longitude: t.exposeFloat('longitude', { description: "Of `position` in the adjustment's frame, in degrees." }),
    position: t.field({
      type: Position,
      nullable: true,
      description:
        'Without seasonal and event terms, at the reference epoch, or for a site without a velocity at the mean epoch of its data. ' +
        'Null only for a baseline from a site that has no position then.',
      args: viewArgs(t.arg),
      resolve: (estimate, args, context) =>
        positionOf(
          estimate,
          Date.parse(estimate.epoch),
          { velocity: true, seasonal: false, events: false },
          args,
          context,
        ),
    }),
    positionAt: t.field({
      type: Position,
      nullable: true,
      description:
        'Where the model has it at any epoch. Null for a site without a velocity, unless the epoch is within a day of its data.',
      args: {
        epoch: t.arg({ type: 'DateTime', required: true, description: 'When.' }),
        seasonal: t.arg.boolean({ defaultValue: true, description: 'Whether the seasonal terms count.' }),
        events: t.arg.boolean({ defaultValue: true, description: 'Whether the events count.' }),
        ...viewArgs(t.arg),
      },
      resolve: (estimate, { epoch, seasonal, events, ...view }, context) =>
        positionOf(
          estimate,
          epoch.getTime(),
          { velocity: true, seasonal: seasonal ?? true, events: events ?? true },
          view,
          context,
        ),
    }),
    velocity: t.field({
      type: Velocity,
      nullable: true,
      description: 'Null where its data span under half a year.',
      args: viewArgs(t.arg),
      resolve: async (estimate, args, context) => velocityIn(await viewOf(estimate.results, args, context), estimate),
    }),
    seasonal: t.expose('seasonal', { type: [Seasonal], description: 'One for each period that its data resolve.' }),
    events: t.expose('events', { type: [EstimatedEvent], description: 'By epoch.' }),
    droppedEvents: t.field({
      type: [DroppedEvent],
      description: 'Its accepted events that got no parameter.',
      resolve: ({ code, results }) => results.summary.droppedEvents.filter(({ site }) => site === code),
    }),
    wrms: t.expose('wrmsEnu', { type: LocalMm, description: 'The weighted RMS of its residuals.' }),
    firstEpoch: t.expose('firstEpoch', { type: 'DateTime', description: 'Of its data.' }),
    lastEpoch: t.expose('lastEpoch', { type: 'DateTime', description: 'Of its data.' }),
    spanYears: t.float({
      description: 'From first to last epoch, in years.',
      resolve: (site) => yearsBetween(Date.parse(site.firstEpoch), Date.parse(site.lastEpoch)),
    }),
    points: t.exposeInt('points', { description: 'How many of its positions took part, outliers included.' }),
    excludedPoints: t.exposeInt('excludedPoints', { description: 'How many its exclusions left out.' }),
  }),
})
