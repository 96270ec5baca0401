import type { Epicentre } from '../../../solver/internal.js'
import { epicentreColumns, epicentreOf } from '../../catalogue/event-records.js'
import {
  createEvent,
  decideEvents,
  deleteEvent,
  eventWithId,
  pageOfEvents,
  updateEvent,
  type EventChanges,
} from '../../catalogue/events.js'
import { builder, enumOf, given, idOf, ifFinite, requiredId } from '../builder.js'
import { BY_ID, connectionOf, page, pageArgs } from '../pages.js'
import { EventRef, SiteRef } from '../refs.js'
import { EpicentreInput, EpicentreType } from './epicentre.js'

export const EventKind = enumOf('EventKind', "How an event's effect runs from its epoch on.", {
  STEP: 'A lasting offset.',
  PULSE: 'An offset until `end`.',
  RAMP: 'An offset that grows linearly until `end`, and then stays.',
  VELOCITY: 'A change of velocity.',
  POLYNOMIAL: 'The years since the epoch, to the power `degree`.',
  LOG: 'ln(1 + Δt/`tauDays`).',
  EXP: '1 − exp(−Δt/`tauDays`).',
  EXCLUDE: "No parameter: the site's data until `end` are left out.",
})

export const EventState = enumOf('EventState', 'Whether an event enters the model.', {
  PROPOSED: 'It awaits a decision. It is not in the model, unless an adjustment takes it in as an automatic event.',
  ACCEPTED: 'It is in the model of every new adjustment.',
  DISMISSED: 'It is not in the model, and neither an import nor an adjustment brings it back.',
})

export const EVENT_SAYS = {
  kind: 'How its effect runs.',
  epoch: 'When it begins. Only an exclusion may have none.',
  end: 'Of a pulse, a ramp or an exclusion.',
  tauDays: 'The relaxation time of a log or exp event, in days.',
  degree: 'Of a polynomial.',
  cause: 'What happened, in free text.',
  siteCode: "Its site's code, or `*` for every site.",
  epicentre: 'With the site `*`: only the sites around it have the event.',
}

const KEPT = 'Whether the user wants this step even where it is not significant.'

EventRef.implement({
  description: "Something that changes a site's motion. Its size is estimated; see `Estimate.events`.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id. An event that later adjustments find again keeps it.' }),
    siteCode: t.exposeString('siteCode', { description: EVENT_SAYS.siteCode }),
    epicentre: t.field({
      type: EpicentreType,
      nullable: true,
      description: EVENT_SAYS.epicentre,
      resolve: epicentreOf,
    }),
    site: t.field({
      type: SiteRef,
      nullable: true,
      description: 'Null for `*`, and while no solution of that site is imported.',
      resolve: ({ siteCode }, _, { load }) => load.site.load(siteCode),
    }),
    kind: t.expose('kind', { type: EventKind, description: EVENT_SAYS.kind }),
    epoch: t.expose('epoch', { type: 'DateTime', nullable: true, description: EVENT_SAYS.epoch }),
    end: t.expose('end', { type: 'DateTime', nullable: true, description: EVENT_SAYS.end }),
    tauDays: t.float({ nullable: true, description: EVENT_SAYS.tauDays, resolve: ({ tauDays }) => ifFinite(tauDays) }),
    degree: t.exposeInt('degree', { nullable: true, description: EVENT_SAYS.degree }),
    cause: t.exposeString('cause', { nullable: true, description: EVENT_SAYS.cause }),
    source: t.exposeString('source', { description: 'The file that it comes from, or "user".' }),
    state: t.expose('state', { type: EventState, description: 'Whether it enters the model.' }),
    automatic: t.exposeBoolean('automatic', {
      description: 'Whether the current adjustment took it into its model by itself, under `autoEvents`.',
    }),
    kept: t.exposeBoolean('kept', { description: KEPT }),
    lapsed: t.exposeBoolean('lapsed', {
      description:
        'Whether only an earlier adjustment found it. Lists leave it out until one finds it again or a user edits it.',
    }),
  }),
})

export const EventConnection = connectionOf(EventRef)

builder.queryField('event', (t) =>
  t.field({
    type: EventRef,
    nullable: true,
    description: 'One event, even if it has lapsed.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: (_, { id }, { catalogue }) => eventWithId(catalogue, idOf(id)),
  }),
)

builder.queryField('events', (t) =>
  t.field({
    type: EventConnection,
    description: 'Events in the order in which they were added.',
    args: {
      site: t.arg.string({ description: 'Of this site alone, or with `*` those for many sites.' }),
      state: t.arg({ type: EventState, description: 'In this state.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, context) =>
      page(context, args, BY_ID, (request) => pageOfEvents(context.catalogue, args, request)),
  }),
)

const EventInput = builder.inputType('EventInput', {
  description:
    'A new event is an accepted step unless it says otherwise. In an edit, what is left out stays and null clears.',
  fields: (t) => ({
    kind: t.field({ type: EventKind, description: EVENT_SAYS.kind }),
    epoch: t.field({ type: 'DateTime', description: EVENT_SAYS.epoch }),
    end: t.field({ type: 'DateTime', description: EVENT_SAYS.end }),
    tauDays: t.float({ description: EVENT_SAYS.tauDays }),
    degree: t.int({ description: EVENT_SAYS.degree }),
    epicentre: t.field({ type: EpicentreInput, description: EVENT_SAYS.epicentre }),
    cause: t.string({ description: EVENT_SAYS.cause }),
    state: t.field({ type: EventState, description: 'Whether it enters the model.' }),
  }),
})

const changesOf = ({ epicentre, ...changes }: EventChanges & { epicentre?: Epicentre | null }): EventChanges =>
  given(epicentre === undefined ? changes : { ...changes, ...epicentreColumns(epicentre) })

const DecisionInput = builder.inputType('DecisionInput', {
  description: "A user's decision on one event. What is left out stays.",
  fields: (t) => ({
    id: t.id({ required: true, description: 'Which event.' }),
    state: t.field({
      type: EventState,
      description: 'ACCEPTED also confirms an automatic event, and PROPOSED reopens one.',
    }),
    kept: t.boolean({ description: KEPT }),
  }),
})

builder.mutationFields((t) => {
  const id = t.arg.id({ required: true, description: 'Which event.' })
  const event = t.arg({ type: EventInput, required: true, description: 'Its content.' })
  return {
    createEvent: t.field({
      type: EventRef,
      description: 'Declares an event. If that very event is proposed or dismissed, it is accepted instead.',
      args: { site: t.arg.string({ required: true, description: EVENT_SAYS.siteCode }), event },
      resolve: (_, args, { catalogue }) => createEvent(catalogue, args.site, changesOf(args.event)),
    }),
    updateEvent: t.field({
      type: EventRef,
      description: 'Edits, accepts or dismisses an event. Past adjustments keep it as it was.',
      args: { id, event },
      resolve: (_, args, { catalogue }) => updateEvent(catalogue, requiredId(args.id), changesOf(args.event)),
    }),
    decideEvents: t.field({
      type: [EventRef],
      description: 'Accepts, dismisses, reopens or keeps many events: all of them, or none.',
      args: { decisions: t.arg({ type: [DecisionInput], required: true, description: 'One for each event.' }) },
      resolve: (_, { decisions }, { catalogue }) =>
        decideEvents(
          catalogue,
          decisions.map((decision) => ({ ...decision, id: requiredId(decision.id) })),
        ),
    }),
    deleteEvent: t.id({
      description:
        'Deletes an event, and returns its id. Unlike a dismissed one, it comes back if its file is imported again.',
      args: { id },
      resolve: async (_, args, { catalogue }) => (await deleteEvent(catalogue, requiredId(args.id))).id,
    }),
  }
})
