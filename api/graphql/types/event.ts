import { createEvent, deleteEvent, pageOfEvents, updateEvent } from '../../catalogue/events.js'
import { builder, enumOf, given, idOf } from '../builder.js'
import { BY_ID, connectionOf, page, pageArgs } from '../pages.js'
import { EventRef, SiteRef } from '../refs.js'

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

const EventState = enumOf('EventState', 'Whether an event enters the model.', {
  PROPOSED: 'It awaits a decision, and is not in the model.',
  ACCEPTED: 'It is in the model of every new adjustment.',
  DISMISSED: 'It is not in the model, and importing it again does not bring it back.',
})

export const EVENT_SAYS = {
  kind: 'How its effect runs.',
  epoch: 'When it begins. Only an exclusion may have none.',
  end: 'Of a pulse, a ramp or an exclusion.',
  tauDays: 'The relaxation time of a log or exp event, in days.',
  degree: 'Of a polynomial.',
  cause: 'What happened, in free text.',
}

EventRef.implement({
  description: "Something that changes a site's motion. Its size is estimated; see `Estimate.events`.",
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    siteCode: t.exposeString('siteCode', { description: "Its site's code." }),
    site: t.field({
      type: SiteRef,
      nullable: true,
      description: 'Null while no solution of that site is imported.',
      resolve: ({ siteCode }, _, { load }) => load.site.load(siteCode),
    }),
    kind: t.expose('kind', { type: EventKind, description: EVENT_SAYS.kind }),
    epoch: t.expose('epoch', { type: 'DateTime', nullable: true, description: EVENT_SAYS.epoch }),
    end: t.expose('end', { type: 'DateTime', nullable: true, description: EVENT_SAYS.end }),
    tauDays: t.exposeFloat('tauDays', { nullable: true, description: EVENT_SAYS.tauDays }),
    degree: t.exposeInt('degree', { nullable: true, description: EVENT_SAYS.degree }),
    cause: t.exposeString('cause', { nullable: true, description: EVENT_SAYS.cause }),
    source: t.exposeString('source', { description: 'The file that it comes from, or "user".' }),
    state: t.expose('state', { type: EventState, description: 'Whether it enters the model.' }),
  }),
})

export const EventConnection = connectionOf(EventRef)

builder.queryField('events', (t) =>
  t.field({
    type: EventConnection,
    description: 'Events in the order in which they were added.',
    args: {
      site: t.arg.string({ description: 'Of this site.' }),
      state: t.arg({ type: EventState, description: 'In this state.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, { catalogue }) => page(args, BY_ID, (request) => pageOfEvents(catalogue, args, request)),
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
    cause: t.string({ description: EVENT_SAYS.cause }),
    state: t.field({ type: EventState, description: 'Whether it enters the model.' }),
  }),
})

builder.mutationFields((t) => {
  const id = t.arg.id({ required: true, description: 'Which event.' })
  const event = t.arg({ type: EventInput, required: true, description: 'Its content.' })
  return {
    createEvent: t.field({
      type: EventRef,
      description: 'Declares an event.',
      args: { site: t.arg.string({ required: true, description: "The site's code." }), event },
      resolve: (_, args, { catalogue }) => createEvent(catalogue, args.site, given(args.event)),
    }),
    updateEvent: t.field({
      type: EventRef,
      description: 'Edits, accepts or dismisses an event. Past adjustments keep it as it was.',
      args: { id, event },
      resolve: (_, args, { catalogue }) => updateEvent(catalogue, idOf(args.id), given(args.event)),
    }),
    deleteEvent: t.id({
      description:
        'Deletes an event, and returns its id. Unlike a dismissed one, it comes back if its file is imported again.',
      args: { id },
      resolve: async (_, args, { catalogue }) => (await deleteEvent(catalogue, idOf(args.id))).id,
    }),
  }
})
