/** What waits for a user's decision: proposed and automatic events, and declared steps that the data do not bear out. */
import { DAY_MS, groupBy, type EventResult, type Vector3 } from '../../../solver/internal.js'
import { isProvisional, type Evidence } from '../../catalogue/event-matching.js'
import { identityOf, recordOf } from '../../catalogue/event-records.js'
import { eventsInState } from '../../catalogue/events.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import { inLowerCase, type Event } from '../../catalogue/rows.js'
import { builder, enumOf } from '../builder.js'
import type { Context } from '../context.js'
import { pageArgs, pageOfList } from '../pages.js'
import { EventRef } from '../refs.js'
import { EstimatedEvent } from './estimate.js'
import { EventConnection, EventState } from './event.js'
import { EvidenceType, VELOCITY_EFFECT } from './findings.js'
import { LocalRate } from './quantities.js'

const evidenceOf = ({ evidence }: Event): Evidence | null => evidence as Evidence | null

function estimatedIn(results: Results | null, { siteCode, kind, epoch, end, tauDays, degree }: Event) {
  const isSame = (estimated: EventResult): boolean =>
    estimated.kind === inLowerCase(kind) &&
    Date.parse(estimated.epoch) === epoch?.getTime() &&
    (estimated.end === undefined || Date.parse(estimated.end) === end?.getTime()) &&
    (estimated.tauDays ?? null) === tauDays &&
    (estimated.degree ?? null) === degree
  return results?.estimates.get(siteCode)?.events.find(isSame)
}

const velocityEffectOf = (results: Results | null, event: Event): Vector3 | undefined =>
  estimatedIn(results, event)?.velocityEffectEnu ??
  (event.velocityEffect.length > 0 ? (event.velocityEffect as Vector3) : undefined)

builder.objectFields(EventRef, (t) => ({
  evidence: t.field({
    type: EvidenceType,
    nullable: true,
    description: 'Null unless an adjustment found it. An edit of its kind or its dates clears it.',
    resolve: evidenceOf,
  }),
  estimated: t.field({
    type: EstimatedEvent,
    nullable: true,
    description: 'Null unless the current adjustment has estimated it.',
    resolve: async (event, _, context) => estimatedIn(await context.results(), event),
  }),
  velocityEffect: t.field({
    type: LocalRate,
    nullable: true,
    description: `${VELOCITY_EFFECT} Null unless an adjustment proposed it, took it in or doubts it.`,
    resolve: async (event, _, context) => velocityEffectOf(await context.results(), event),
  }),
}))

const ReviewOrder = enumOf('ReviewOrder', 'What comes first in the queue.', {
  SIGNIFICANCE: 'What the data show most clearly.',
  VELOCITY_EFFECT: "What changes its site's velocity most, with the vertical counted at a third.",
})

/** Vertical velocities are about three times less certain than horizontal ones. */
const sizeOf = ([east, north, up]: Vector3): number => Math.hypot(east, north, up / 3)

function isWithinData({ epoch, end, kind, state, automatic }: Event, estimate: Estimate): boolean {
  // An exclusion at an end of the data has moved that end.
  if (automatic || (kind === 'EXCLUDE' && state !== 'PROPOSED')) return true
  const until = end ?? (kind === 'EXCLUDE' ? null : epoch)
  return (!epoch || epoch <= new Date(estimate.lastEpoch)) && (!until || until > new Date(estimate.firstEpoch))
}

/** The accepted ones that the adjustment did not have yet. */
async function newExclusions(results: Results, context: Context): Promise<Event[]> {
  const accepted = await context.readRows(() =>
    eventsInState(context.catalogue, 'ACCEPTED', [...results.estimates.keys()], 'EXCLUDE'),
  )
  if (accepted.length === 0) return []
  const inputs = await context.load.inputs(await context.adjustmentOf(results))
  const taken = new Set(inputs?.events.map(identityOf))
  return accepted.filter((event) => !taken.has(identityOf(recordOf(event))))
}

/** A step in a stretch that is about to be left out needs no decision. If an offset remains, the next adjustment finds it. */
function settles({ epoch, end }: Event, event: Event): boolean {
  if (event.kind !== 'STEP' || !isProvisional(event)) return false
  const time = event.epoch!.getTime()
  return time >= (epoch?.getTime() ?? -Infinity) - DAY_MS && time <= (end?.getTime() ?? Infinity) + DAY_MS
}

const beginningsOf = (code: string): string[] => Array.from({ length: code.length + 1 }, (_, end) => code.slice(0, end))

builder.queryFields((t) => ({
  reviewQueue: t.field({
    type: EventConnection,
    description: "The proposed and automatic events within the data of the current adjustment's sites.",
    args: {
      state: t.arg({
        type: EventState,
        defaultValue: 'PROPOSED',
        description: 'Another gives the events that are decided.',
      }),
      order: t.arg({ type: ReviewOrder, defaultValue: 'SIGNIFICANCE', description: 'What comes first.' }),
      sitesStartingWith: t.arg.stringList({ description: 'Codes, or their beginnings. Default: all sites.' }),
      ...pageArgs(t.arg),
    },
    async resolve(_, args, context) {
      const results = await context.results()
      if (!results) return pageOfList(context, args, [])
      const { estimates } = results
      const starts = args.sitesStartingWith && new Set(args.sitesStartingWith.map((start) => start.toUpperCase()))
      const codes = [...estimates.keys()].filter(
        (code) => !starts || beginningsOf(code).some((start) => starts.has(start)),
      )
      const events = await context.readRows(() => eventsInState(context.catalogue, args.state ?? 'PROPOSED', codes))
      const exclusions = groupBy(await newExclusions(results, context), ({ siteCode }) => siteCode)
      const ranked = events
        .filter((event) => isWithinData(event, estimates.get(event.siteCode)!))
        .filter((event) => !exclusions.get(event.siteCode)?.some((exclusion) => settles(exclusion, event)))
        .map((event) => ({
          event,
          effect: args.order === 'VELOCITY_EFFECT' ? sizeOf(velocityEffectOf(results, event) ?? [0, 0, 0]) : 0,
          significance: evidenceOf(event)?.significance ?? 0,
        }))
        .sort((a, b) => b.effect - a.effect || b.significance - a.significance)
      return pageOfList(
        context,
        args,
        ranked.map(({ event }) => event),
      )
    },
  }),
  insignificantEvents: t.field({
    type: [EventRef],
    description:
      'The accepted steps that the current adjustment cannot tell from noise at 95 %, unless they are `kept`.',
    async resolve(_, __, context) {
      const results = await context.results()
      const codes = [...(results?.estimates.values() ?? [])]
        .filter(({ events }) => events.some(({ insignificant }) => insignificant))
        .map(({ code }) => code)
      const accepted = await context.readRows(() => eventsInState(context.catalogue, 'ACCEPTED', codes))
      return accepted.filter((event) => !event.kept && estimatedIn(results, event)?.insignificant)
    },
  }),
}))
