import {
  isCurved,
  segmentsOf,
  velocityPeriodAt,
  yearsBetween,
  type EventDescription,
  type EventResult,
  type SeasonalResult,
  type Segment,
  type VelocityPeriod,
} from '../../../solver/internal.js'
import type { Estimate } from '../../catalogue/results.js'
import { inCapitals, type EventKind as StoredEventKind } from '../../catalogue/rows.js'
import { builder } from '../builder.js'
import { costOfSegments } from '../limits/prices.js'
import { AdjustmentRef, EstimateRef, SiteRef } from '../refs.js'
import { EVENT_SAYS, EventKind } from './event.js'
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
import { epochArg, epochOf, frameArgs, positionIn, segmentPositionIn, velocityAt, viewArgs } from './view.js'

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

export const EstimatedEvent = builder.objectRef<EventResult>('EstimatedEvent').implement({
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

const SegmentType = builder.objectRef<Segment & { estimate: Estimate }>('Segment').implement({
  description:
    "A site's straight line between two steps or changes of velocity. Seasonal, log, exp and curved polynomial terms come on top of it.",
  fields: (t) => ({
    start: t.expose('start', { type: 'DateTime', nullable: true, description: 'Null for the first segment.' }),
    end: t.expose('end', { type: 'DateTime', nullable: true, description: 'Null for the last segment.' }),
    position: t.field({
      type: Position,
      description:
        "The point of the line at the epoch of the site's `position`, even where that is outside the segment.",
      args: frameArgs(t.arg),
      resolve: (segment, args, context) => segmentPositionIn(segment.estimate, segment, args, context),
    }),
    velocity: t.field({
      type: Velocity,
      nullable: true,
      description: 'Null for a site that has none.',
      args: frameArgs(t.arg),
      resolve: ({ estimate, start }, args, context) => velocityAt(estimate, args, context, start ?? -Infinity),
    }),
  }),
})

const VelocityPeriodType = builder.objectRef<VelocityPeriod>('VelocityPeriod').implement({
  description: 'The time over which a site keeps one velocity.',
  fields: (t) => ({
    start: t.expose('start', { type: 'DateTime', nullable: true, description: 'Null for its first velocity.' }),
    end: t.expose('end', { type: 'DateTime', nullable: true, description: 'Null for its last velocity.' }),
  }),
})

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
        positionIn(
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
        epoch: t.arg({ type: 'DateTime', description: 'When. Default: the epoch of `position`.' }),
        seasonal: t.arg.boolean({ defaultValue: true, description: 'Whether the seasonal terms count.' }),
        events: t.arg.boolean({ defaultValue: true, description: 'Whether the events count.' }),
        ...viewArgs(t.arg),
      },
      resolve: (estimate, { epoch, seasonal, events, ...view }, context) =>
        positionIn(
          estimate,
          epoch?.getTime() ?? Date.parse(estimate.epoch),
          { velocity: true, seasonal: seasonal ?? true, events: events ?? true },
          view,
          context,
        ),
    }),
    velocity: t.field({
      type: Velocity,
      nullable: true,
      description: 'Before any change of velocity among its events. Null where its data span under half a year.',
      args: viewArgs(t.arg),
      resolve: (estimate, args, context) => velocityAt(estimate, args, context, -Infinity),
    }),
    velocityAt: t.field({
      type: Velocity,
      nullable: true,
      description: 'That of the segment which holds an epoch, as tables and maps give it. Null where it has none.',
      args: { epoch: epochArg(t.arg), ...viewArgs(t.arg) },
      resolve: (estimate, args, context) => velocityAt(estimate, args, context),
    }),
    velocityCount: t.int({
      description:
        'How many velocities follow one another at this site: 1 unless an event changes it, and 0 without any.',
      resolve(estimate, _, context) {
        context.spend(costOfSegments(estimate))
        return velocityPeriodAt(estimate, Date.parse(estimate.epoch)).count
      },
    }),
    velocityPeriod: t.field({
      type: VelocityPeriodType,
      description: 'From when until when the velocity of an epoch holds.',
      args: { epoch: epochArg(t.arg) },
      resolve(estimate, { epoch }, context) {
        context.spend(costOfSegments(estimate))
        return velocityPeriodAt(estimate, epochOf(estimate.results, epoch))
      },
    }),
    hasNonlinearMotion: t.boolean({
      description: 'Whether it has log, exp or curved polynomial events, which no velocity holds.',
      resolve: ({ events }) => events.some(isCurved),
    }),
    segments: t.field({
      type: [SegmentType],
      description: 'In order of time.',
      resolve(estimate, _, context) {
        context.spend(costOfSegments(estimate))
        return segmentsOf(estimate).map((segment) => ({ ...segment, estimate }))
      },
    }),
    seasonal: t.expose('seasonal', { type: [Seasonal], description: 'One for each period that its data resolve.' }),
    events: t.expose('events', { type: [EstimatedEvent], description: 'By epoch.' }),
    droppedEvents: t.field({
      type: [DroppedEvent],
      description: 'Its accepted events that got no parameter.',
      resolve: ({ code, results }, _, context) =>
        context.scan(results.summary.droppedEvents).filter(({ site }) => site === code),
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
