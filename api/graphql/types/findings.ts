/** What an adjustment has found: the evidence for an event, automatic events, and what is at stake in its proposals. */
import type { AutomaticEvent, CommonStep, PendingChange } from '../../../solver/internal.js'
import type { Evidence } from '../../catalogue/event-matching.js'
import { eventsFileOf } from '../../catalogue/events-file.js'
import { inCapitals } from '../../catalogue/rows.js'
import { builder } from '../builder.js'
import { PRICES } from '../limits/prices.js'
import { AdjustmentRef, EstimateRef } from '../refs.js'
import { EstimatedEvent } from './estimate.js'
import { EVENT_SAYS, EventKind } from './event.js'
import { LocalMm, LocalRate } from './quantities.js'

export const VELOCITY_EFFECT = "The site's velocity with this event less that without it, from its own series."

export const EvidenceType = builder.objectRef<Evidence>('JumpEvidence').implement({
  description: 'What an adjustment saw in the series when it found an event.',
  fields: (t) => ({
    amplitude: t.expose('amplitudeEnu', {
      type: LocalMm,
      description: "The event's size; of an exclusion, how far its points lie from the model on average.",
    }),
    amplitudeSigma: t.expose('amplitudeEnuSigma', {
      type: LocalMm,
      description: "Its 1σ uncertainty under the site's noise.",
    }),
    significance: t.exposeFloat('significance', {
      description: 'The root of the χ² by which the fit is worse without it; no unit.',
    }),
    limit: t.exposeFloat('limit', {
      nullable: true,
      description:
        'Of an automatic event: the significance that it needed, which is lower for a logged change; no unit.',
    }),
    lastEpochBefore: t.expose('lastEpochBefore', { type: 'DateTime', description: 'Of the last point before it.' }),
    equipment: t.exposeString('equipment', {
      nullable: true,
      description: 'A change of equipment or an earthquake within ten days.',
    }),
    points: t.exposeInt('points', { nullable: true, description: 'Of an exclusion: how many points it leaves out.' }),
    commonStep: t.expose('commonStep', {
      type: 'DateTime',
      nullable: true,
      description: 'Of a step that many sites have: the epoch of its entry in `Adjustment.commonSteps`.',
    }),
  }),
})

builder.objectFields(EstimatedEvent, (t) => ({
  automatic: t.boolean({
    description: 'Whether the adjustment took it in by itself.',
    resolve: ({ automatic }) => automatic ?? false,
  }),
  evidence: t.expose('evidence', { type: EvidenceType, nullable: true, description: 'Of an automatic event.' }),
  velocityEffect: t.expose('velocityEffectEnu', {
    type: LocalRate,
    nullable: true,
    description: `${VELOCITY_EFFECT} Null unless it is automatic or insignificant.`,
  }),
}))

const AutomaticEventType = builder.objectRef<AutomaticEvent>('AutomaticEvent').implement({
  description: 'A step, a relaxation or an exclusion that an adjustment found and took in.',
  fields: (t) => ({
    siteCode: t.exposeString('site', { description: "Its site's code." }),
    kind: t.field({ type: EventKind, description: EVENT_SAYS.kind, resolve: ({ kind }) => inCapitals(kind) }),
    epoch: t.expose('epoch', { type: 'DateTime', description: 'When it begins.' }),
    end: t.expose('end', { type: 'DateTime', nullable: true, description: 'Of an exclusion.' }),
    tauDays: t.exposeFloat('tauDays', { nullable: true, description: EVENT_SAYS.tauDays }),
    cause: t.exposeString('cause', { description: 'In words.' }),
    evidence: t.expose('evidence', { type: EvidenceType, description: 'Why it was taken in.' }),
    velocityEffect: t.expose('velocityEffectEnu', { type: LocalRate, nullable: true, description: VELOCITY_EFFECT }),
  }),
})

builder.objectField(EstimateRef, 'automaticEvents', (t) =>
  t.field({
    type: [AutomaticEventType],
    description: 'By epoch, exclusions included. Empty without `autoEvents`.',
    resolve: ({ code, results }, _, context) =>
      context.scan(results.findings.automaticEvents ?? []).filter(({ site }) => site === code),
  }),
)

const CommonStepType = builder.objectRef<CommonStep>('CommonStep').implement({
  description: 'Automatic steps at many sites within a few days, which have one cause.',
  fields: (t) => ({
    epoch: t.expose('epoch', { type: 'DateTime', description: 'When.' }),
    sites: t.exposeStringList('sites', { description: 'The codes of the sites.' }),
    cause: t.exposeString('cause', { description: 'In words.' }),
  }),
})

const PendingChangeType = builder.objectRef<PendingChange>('PendingChange').implement({
  description: "What is at stake in a site's proposals.",
  fields: (t) => ({
    siteCode: t.exposeString('site', { description: "The site's code." }),
    velocityChange: t.expose('velocityChangeEnu', {
      type: LocalRate,
      description: 'What accepting all of them would add to its velocity.',
    }),
  }),
})

builder.objectFields(AdjustmentRef, (t) => ({
  commonSteps: t.field({
    type: [CommonStepType],
    description: 'By epoch. Empty without `autoEvents`.',
    resolve: async (row, _, context) => (await context.resultsOf(row))?.findings.commonSteps ?? [],
  }),
  pendingChanges: t.field({
    type: [PendingChangeType],
    description: 'By site, for those that had proposals when it ended.',
    resolve: async (row, _, context) => (await context.resultsOf(row))?.findings.pendingChanges ?? [],
  }),
  eventsFile: t.string({
    nullable: true,
    description:
      'All events of its model, declared and automatic, as an events CSV. With that file in place of `autoEvents`, ' +
      'the same inputs give the same result. Null without a result.',
    async resolve(row, _, context) {
      const results = await context.resultsOf(row)
      if (!results) return null
      const declared = (await context.load.inputs(row))?.events ?? []
      const eventCount = declared.length + (results.findings.automaticEvents?.length ?? 0)
      const cost = PRICES.computedPoint * (eventCount + results.estimates.size)
      return context.inTurn(cost, () => eventsFileOf(results, declared))
    },
  }),
}))
