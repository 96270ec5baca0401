/** Published velocity fields, by themselves and against an adjustment. */
import {
  comparePublished,
  publishedVectors,
  velocityFrameNamed,
  type FieldComparison,
  type PublishedVector as Vector,
  type VelocityState,
} from '../../../solver/internal.js'
import { creditOfField } from '../../archives/fetch-archive.js'
import { countryAt } from '../../catalogue/countries.js'
import { originalRecordOf } from '../../catalogue/references.js'
import type { Estimate } from '../../catalogue/results.js'
import type { ReferenceFrame } from '../../catalogue/rows.js'
import { builder, idOf } from '../builder.js'
import type { Context } from '../context.js'
import { PRICES } from '../limits/prices.js'
import { EstimateRef } from '../refs.js'
import { Frame, TerrestrialFrame } from './frames.js'
import { LocalRate, Velocity } from './quantities.js'
import { ADJUSTMENT_ARG } from './site.js'
import { epochArg, fieldOf } from './view.js'

type Moving = VelocityState & { frame: string }

async function contentOf({ id, name, frame }: ReferenceFrame, context: Context) {
  const { velocities, simulated } = await context.inTurn(PRICES.publishedField, () => context.services.fieldOf(id))
  return { name, frame, velocities, simulated }
}

const PublishedVector = builder.objectRef<Vector & { velocity: Moving }>('PublishedVector').implement({
  description: 'One site of a published field.',
  fields: (t) => ({
    code: t.exposeString('code', { description: "The site's code, which a large field may give to several sites." }),
    key: t.exposeString('key', {
      description: 'Unique in the field: the code, or `CODE (2)` for a second site with that code.',
    }),
    countryName: t.string({
      nullable: true,
      description: 'In English, from its place.',
      resolve(place, _, context) {
        context.spend(PRICES.country)
        return countryAt(place)
      },
    }),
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

const FieldComparisonType = builder.objectRef<FieldComparison<Estimate>>('FieldComparison').implement({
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
    mean: t.expose('mean', {
      type: LocalRate,
      nullable: true,
      description: 'Of the differences, and in up of those that have a vertical. Null without any.',
    }),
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
    fileFrame: t.string({
      nullable: true,
      description: 'As the file or its name states it, whatever a user has stated since.',
      async resolve({ id }, _, context) {
        const { catalogue, threads } = context.services
        const { frame, velocities } = await context.inTurn(PRICES.publishedField, async () =>
          threads.run('field', { dataFolder: catalogue.folder, reference: await originalRecordOf(catalogue, id) }),
        )
        context.spend(PRICES.row * velocities.length)
        return frame
      },
    }),
    credit: t.string({
      nullable: true,
      description: 'Whose it is, if it comes from an archive that `fetch` knows.',
      resolve: ({ id }, _, context) =>
        context.inTurn(PRICES.statement, async () =>
          creditOfField((await originalRecordOf(context.catalogue, id)).name),
        ),
    }),
    canBeDatum: t.boolean({
      description: "Whether it has positions, so that an adjustment's datum can rest on it.",
      resolve: ({ fieldOnly }) => !fieldOnly,
    }),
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
        const to = frame === 'ADJUSTMENT' ? undefined : (frame ?? undefined)
        const content = await contentOf(row, context)
        const { label, vectors } = await context.inTurn(PRICES.velocity * content.velocities.length, () =>
          publishedVectors(content, to, epoch?.getTime()),
        )
        return vectors.map((vector) => ({ ...vector, velocity: { ...vector.state, frame: label } }))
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
        const field = await fieldOf(results, { epoch }, context)
        const content = await contentOf(row, context)
        const sites = [...results.estimates.values()]
        context.spend(PRICES.velocity * (content.velocities.length + 2 * sites.length))
        return comparePublished(sites, field, content, assume ?? undefined)
      },
    }),
  }),
})

builder.queryFields((t) => ({
  publishedFields: t.field({
    type: [PublishedField],
    description: 'All references and velocity tables, oldest first.',
    resolve: async (_, __, { load }) => (await load.references()).filter(({ withdrawn }) => !withdrawn),
  }),
  publishedField: t.field({
    type: PublishedField,
    nullable: true,
    description: 'One of them.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: async (_, { id }, { load }) => (await load.references()).find((row) => row.id === idOf(id)),
  }),
}))
