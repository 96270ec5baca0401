/** Velocities and strain rates at any place. */
import { layOutGrid, type FieldData, type FieldGrid, type Place } from '../../../solver/internal.js'
import { dataOfPublished, dataOfResults, type FieldRequest } from '../../export/stored-field-data.js'
import type { FittedField } from '../../threads/interpolate.js'
import { interpolatorOn } from '../../threads/interpolator.js'
import { builder } from '../builder.js'
import type { Context } from '../context.js'
import { costOfCovarianceRows, costOfFit, costOfPole, PRICES } from '../limits/prices.js'
import { ComponentModelType, FieldValueType } from './field-value.js'
import { ADJUSTMENT_ARG, BoundingBox } from './site.js'
import { frameArgs } from './view.js'

const Grid = builder.objectRef<FieldGrid>('FieldGrid').implement({
  description: 'A continuous field at whole multiples of a spacing in latitude and longitude.',
  fields: (t) => ({
    spacing: t.exposeFloat('spacingDeg', { description: 'In degrees.' }),
    nodes: t.expose('nodes', {
      type: [FieldValueType],
      description: 'In rows from south to north, without those that are masked altogether.',
    }),
  }),
})

function valuesAt(field: FittedField, places: Place[], context: Context) {
  context.spend(PRICES.interpolatedPlace * places.length + PRICES.siteOfField * field.data.sites.length)
  return interpolatorOn(context.services.threads).at(field, places)
}

const FieldPlace = builder.inputType('FieldPlace', {
  description: 'A place at which to interpolate.',
  fields: (t) => ({
    latitude: t.float({ required: true, description: 'In degrees.' }),
    longitude: t.float({ required: true, description: 'In degrees.' }),
  }),
})

const ContinuousField = builder.objectRef<FittedField>('ContinuousField').implement({
  description: "Velocities and strain rates between the sites, by least-squares collocation of the sites' velocities.",
  fields: (t) => ({
    frame: t.string({ description: 'What it is relative to, in words.', resolve: ({ data }) => data.frame }),
    epoch: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When it holds. Null where each site has its latest velocity.',
      resolve: ({ data }) => (data.epoch === null ? null : Date.parse(data.epoch)),
    }),
    simulated: t.boolean({ description: 'Whether it rests on simulated data.', resolve: ({ data }) => data.simulated }),
    siteCount: t.int({ description: 'Of the sites with a velocity.', resolve: ({ data }) => data.sites.length }),
    horizontal: t.field({
      type: ComponentModelType,
      description: 'What was fitted to the horizontal velocities.',
      resolve: ({ model }) => model.horizontal,
    }),
    vertical: t.field({
      type: ComponentModelType,
      nullable: true,
      description: 'The same for the vertical ones. Null where fewer than five sites have one.',
      resolve: ({ model }) => model.vertical,
    }),
    at: t.field({
      type: FieldValueType,
      description: 'At one place.',
      args: {
        latitude: t.arg.float({ required: true, description: 'In degrees.' }),
        longitude: t.arg.float({ required: true, description: 'In degrees.' }),
      },
      resolve: async (field, place, context) => (await valuesAt(field, [place], context))[0]!,
    }),
    atPlaces: t.field({
      type: [FieldValueType],
      description: 'At many places, in their order.',
      args: { places: t.arg({ type: [FieldPlace], required: true, description: 'Where.' }) },
      resolve: (field, { places }, context) => valuesAt(field, places, context),
    }),
    grid: t.field({
      type: Grid,
      description: 'On a grid of at most 40,000 nodes.',
      args: {
        box: t.arg({ type: BoundingBox, description: 'Default: around the sites.' }),
        spacing: t.arg.float({ description: 'In degrees. Default: a round number that gives up to 2,500 nodes.' }),
      },
      resolve(field, { box, spacing }, context) {
        const options = { area: box ?? undefined, spacingDeg: spacing ?? undefined }
        const { sites } = field.data
        context.spend(
          PRICES.interpolatedPlace * layOutGrid(sites, options).places.length + PRICES.siteOfField * sites.length,
        )
        return interpolatorOn(context.services.threads).grid(field, options)
      },
    }),
  }),
})

async function dataFor(request: FieldRequest, context: Context): Promise<FieldData | null> {
  if (request.field !== undefined) return dataOfPublished(context.services, request.field, request)
  const results = await context.results(request.adjustment)
  if (!results) return null
  context.spend(costOfPole(results, request.poleSites))
  return dataOfResults(results, request, (site) => context.spend(costOfCovarianceRows(site)))
}

builder.queryField('continuousField', (t) =>
  t.field({
    type: ContinuousField,
    nullable: true,
    description:
      'Of an adjustment or of a published field, with five or more sites. Null where the adjustment has no result, or there is none.',
    args: {
      adjustment: t.arg.id(ADJUSTMENT_ARG),
      published: t.arg.id({ description: 'A published field, in place of an adjustment.' }),
      epoch: t.arg({
        type: 'DateTime',
        description:
          "When it holds. Default: the reference epoch, or of a published field each site's latest velocity.",
      }),
      ...frameArgs(t.arg),
      relativeTo: t.arg.string({ description: "A site's code. Its velocity is subtracted, and taken as exact." }),
      poleSites: t.arg.stringList({ description: 'The sites whose rigid rotation is subtracted, and taken as exact.' }),
      sites: t.arg.stringList({ description: 'Only these sites are interpolated.' }),
    },
    async resolve(_, args, context) {
      context.spend(PRICES.fittedField)
      const request = {
        adjustment: args.adjustment ?? undefined,
        field: args.published ?? undefined,
        epoch: args.epoch?.getTime(),
        frame: args.frame === 'ADJUSTMENT' ? undefined : (args.frame ?? undefined),
        assume: args.assume ?? undefined,
        relativeTo: args.relativeTo ?? undefined,
        poleSites: args.poleSites ?? undefined,
        sites: args.sites ?? undefined,
      }
      const data = await dataFor(request, context)
      if (!data) return null
      context.spend(costOfFit(data.sites.length))
      return interpolatorOn(context.services.threads).fit(data)
    },
  }),
)
