/** Published velocity fields, by themselves and against an adjustment. */
import {
  changeOfFrame,
  compareField,
  frameLabel,
  frameNamed,
  publishedAt,
  publishedState,
  velocityFrameNamed,
  type FieldComparison,
  type FrameName,
  type PlateName,
  type PublishedVelocity,
  type VelocityState,
} from '../../../solver/internal.js'
import type { Estimate } from '../../catalogue/results.js'
import { refuse, type ReferenceFrame } from '../../catalogue/rows.js'
import { builder, idOf } from '../builder.js'
import type { Context } from '../context.js'
import { EstimateRef } from '../refs.js'
import { Frame, TerrestrialFrame } from './frames.js'
import { LocalRate, Velocity } from './quantities.js'
import { ADJUSTMENT_ARG } from './site.js'
import { epochArg, fieldOf } from './view.js'

type Moving = VelocityState & { frame: string }

function knownFrameOf({ name, frame }: ReferenceFrame): FrameName | PlateName {
  const known = velocityFrameNamed(frame ?? '')
  if (known) return known
  throw refuse(
    `The frame of ${name} is ${frame === null ? 'not stated' : 'no known ITRF, ETRF or Eurasia'}`,
    'State it with `updateReferenceFrame`',
  )
}

function contentOf({ id }: ReferenceFrame, context: Context) {
  context.spend(20_000)
  return context.services.fieldOf(id)
}

const PublishedVector = builder
  .objectRef<PublishedVelocity & { velocity: Moving; velocityCount: number }>('PublishedVector')
  .implement({
    description: 'One site of a published field.',
    fields: (t) => ({
      code: t.exposeString('code', { description: "The site's code, which a large field may give to several sites." }),
      latitude: t.exposeFloat('latitude', { description: 'In degrees.' }),
      longitude: t.exposeFloat('longitude', { description: 'In degrees.' }),
      velocity: t.expose('velocity', {
        type: Velocity,
        description: 'The sigmas are zero where the file has none.',
      }),
      velocityCount: t.exposeInt('velocityCount', {
        description: 'How many velocities follow one another at this site.',
      }),
    }),
  })

const FieldDifference = builder.objectRef<{ site: Estimate; difference: Moving }>('FieldDifference').implement({
  description: 'A site that a published field and an adjustment share.',
  fields: (t) => ({
    estimate: t.expose('site', { type: EstimateRef, description: 'The site in the adjustment.' }),
    difference: t.expose('difference', {
      type: Velocity,
      description:
        'The adjustment less the field, each as valid at the epoch of the comparison. The sigmas take the two as independent.',
    }),
  }),
})

const FieldComparisonType = builder
  .objectRef<FieldComparison<Estimate> & { frame: string; epoch: number }>('FieldComparison')
  .implement({
    description: "An adjustment against a published field, which is transformed to the adjustment's frame.",
    fields: (t) => ({
      frame: t.exposeString('frame', { description: 'The frame of the comparison, in words.' }),
      epoch: t.expose('epoch', { type: 'DateTime', description: 'When it holds.' }),
      sites: t.field({
        type: [FieldDifference],
        description: 'Those with the same code within 1.5 km, by code.',
        resolve: ({ differences, frame }) =>
          differences.map(({ site, difference }) => ({ site, difference: { ...difference, frame } })),
      }),
      mean: t.expose('mean', { type: LocalRate, nullable: true, description: 'Of the differences. Null without any.' }),
      rms: t.expose('rms', {
        type: LocalRate,
        nullable: true,
        description: 'Of the differences, their mean included.',
      }),
      elsewhere: t.exposeStringList('elsewhere', { description: 'Codes that both have, at different places.' }),
    }),
  })

const PublishedField = builder.objectRef<ReferenceFrame>('PublishedField').implement({
  description:
    'The velocities of an imported reference or velocity table. `updateReferenceFrame` names it and states its frame.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id, which is also that of the reference.' }),
    name: t.exposeString('name', { description: 'At first that of its file.' }),
    frame: t.exposeString('frame', { nullable: true, description: 'As a user, the file or its name states it.' }),
    knownFrame: t.field({
      type: Frame,
      nullable: true,
      description: 'What `frame` stands for. Without one it can be shown only as published.',
      resolve: ({ frame }) => velocityFrameNamed(frame ?? ''),
    }),
    simulated: t.boolean({
      description: 'Whether the file is marked as simulated.',
      resolve: async (row, _, context) => (await contentOf(row, context)).simulated,
    }),
    vectors: t.field({
      type: [PublishedVector],
      description: 'By code.',
      args: {
        frame: t.arg({ type: Frame, description: 'Default, and for ADJUSTMENT: as published.' }),
        epoch: t.arg({ type: 'DateTime', description: "When the velocities hold. Default: each site's latest." }),
      },
      async resolve(row, { frame, epoch }, context) {
        const change = frame && frame !== 'ADJUSTMENT' ? { from: knownFrameOf(row), to: frame } : undefined
        const label = change ? frameLabel(change.to) : (row.frame ?? 'as published, in a frame that is not stated')
        return publishedAt((await contentOf(row, context)).velocities, epoch?.getTime() ?? Infinity).map((site) => ({
          ...site,
          velocity: { ...publishedState(site, change), frame: label },
        }))
      },
    }),
    comparison: t.field({
      type: FieldComparisonType,
      nullable: true,
      description: 'Null where the adjustment has no result, or there is none.',
      args: {
        adjustment: t.arg.id(ADJUSTMENT_ARG),
        epoch: epochArg(t.arg),
        assume: t.arg({
          type: TerrestrialFrame,
          description: 'The frame to take the adjustment to be in, if it names no known one.',
        }),
      },
      async resolve(row, { adjustment, epoch, assume }, context) {
        const results = await context.results(adjustment)
        if (!results) return null
        const own = results.summary.frame
        const from = knownFrameOf(row)
        const { change, label } = changeOfFrame(own, frameNamed(own) ?? assume ?? from, assume ?? undefined)
        const { velocities } = await contentOf(row, context)
        const field = await fieldOf(results, { epoch }, context)
        const sites = [...results.estimates.values()]
        const comparison = await compareField(sites, field, velocities, { from, to: change!.from })
        return { ...comparison, frame: label, epoch: field.epoch }
      },
    }),
  }),
})

builder.queryFields((t) => ({
  publishedFields: t.field({
    type: [PublishedField],
    description: 'All references and velocity tables, oldest first.',
    resolve: (_, __, { load }) => load.references(),
  }),
  publishedField: t.field({
    type: PublishedField,
    nullable: true,
    description: 'One of them.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: async (_, { id }, { load }) => (await load.references()).find((row) => row.id === idOf(id)),
  }),
}))
