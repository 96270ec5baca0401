import { siteCode } from '../../../solver/internal.js'
import { countryNamed } from '../../catalogue/countries.js'
import { pageOfSites, updateSite } from '../../catalogue/sites.js'
import { pageOfSolutions } from '../../catalogue/solutions.js'
import { builder, enumOf, given } from '../builder.js'
import { BY_CODE, BY_ID, connectionOf, page, pageArgs } from '../pages.js'
import { DatasetRef, EquipmentRef, EstimateRef, EventRef, SiteRef, SolutionConnection } from '../refs.js'

export const SiteKind = enumOf('SiteKind', 'How a site is observed.', {
  PERMANENT: 'It is in a permanent series.',
  EPOCH: 'Only campaigns observe it.',
})

export const BoundingBox = builder.inputType('BoundingBox', {
  description: 'An area. With west beyond east it crosses the antimeridian.',
  fields: (t) => {
    const edge = (what: string) => t.float({ required: true, description: `A ${what} in degrees.` })
    return { west: edge('longitude'), south: edge('latitude'), east: edge('longitude'), north: edge('latitude') }
  },
})

export const ADJUSTMENT_ARG = { description: 'Default: the current adjustment.' }

SiteRef.implement({
  description: 'A monument, as the catalogue knows it.',
  fields: (t) => ({
    code: t.exposeString('code', { description: 'Its code, in upper case. It identifies the site.' }),
    name: t.exposeString('name', { nullable: true, description: 'Its nine-character name, such as GOPE00CZE.' }),
    description: t.exposeString('description', { nullable: true, description: 'The name of the place.' }),
    domes: t.exposeString('domes', { nullable: true, description: 'Its DOMES number.' }),
    country: t.exposeString('country', {
      nullable: true,
      description: 'ISO 3166-1 alpha-3, from its name or its place unless edited.',
    }),
    countryName: t.string({
      nullable: true,
      description: 'In English.',
      resolve: ({ country }) => country && countryNamed(country),
    }),
    kind: t.expose('kind', { type: SiteKind, description: 'Follows from the solutions in use.' }),
    simulated: t.exposeBoolean('simulated', { description: 'Whether any of its data are simulated.' }),
    latitude: t.exposeFloat('latitude', {
      description: 'In degrees, as first imported. The estimate has the adjusted place.',
    }),
    longitude: t.exposeFloat('longitude', { description: 'In degrees from -180 to 180, as first imported.' }),
    height: t.exposeFloat('height', { description: 'In m above GRS 80, as first imported.' }),
    equipment: t.field({
      type: [EquipmentRef],
      description: 'By date of installation.',
      resolve: ({ code }, _, { load }) => load.equipment.load(code),
    }),
    events: t.field({
      type: [EventRef],
      description: 'In every state, by epoch.',
      resolve: ({ code }, _, { load }) => load.events.load(code),
    }),
    campaigns: t.field({
      type: [DatasetRef],
      description: 'The campaigns that observed it, by date.',
      resolve: async ({ code }, _, { load }) => (await load.campaignsBySite()).get(code) ?? [],
    }),
    solutions: t.field({
      type: SolutionConnection,
      description: 'The solutions that hold it, by epoch.',
      args: pageArgs(t.arg),
      resolve: ({ code }, args, context) =>
        page(context, args, BY_ID, (request) => pageOfSolutions(context.catalogue, { site: code }, request)),
    }),
    estimate: t.field({
      type: EstimateRef,
      nullable: true,
      description: 'Its parameters. Null where the adjustment has none for it, or there is no adjustment.',
      args: { adjustment: t.arg.id(ADJUSTMENT_ARG) },
      resolve: async ({ code }, { adjustment }, context) => (await context.results(adjustment))?.estimates.get(code),
    }),
  }),
})

const SiteConnection = connectionOf(SiteRef)

builder.queryFields((t) => ({
  site: t.field({
    type: SiteRef,
    nullable: true,
    description: 'One site.',
    args: {
      code: t.arg.string({ required: true, description: 'Its code or nine-character name, in any letter case.' }),
    },
    resolve: (_, { code }, { load }) => load.site.load(siteCode(code)),
  }),
  sites: t.field({
    type: SiteConnection,
    description: 'The sites that pass all given filters, by code.',
    args: {
      codes: t.arg.stringList({ description: 'Any of these codes.' }),
      text: t.arg.string({ description: 'A part of the code, name, description or DOMES number, in any letter case.' }),
      kind: t.arg({ type: SiteKind, description: 'Of this kind.' }),
      country: t.arg.string({ description: 'In this country (ISO 3166-1 alpha-3).' }),
      box: t.arg({ type: BoundingBox, description: 'Within this area.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, context) =>
      page(context, args, BY_CODE, (request) => pageOfSites(context.catalogue, args, request)),
  }),
}))

const SiteChanges = builder.inputType('SiteChanges', {
  description: 'What is left out stays, and null clears.',
  fields: (t) => ({
    name: t.string({ description: 'The nine-character name.' }),
    description: t.string({ description: 'The name of the place.' }),
    domes: t.string({ description: 'The DOMES number.' }),
    country: t.string({ description: 'ISO 3166-1 alpha-3.' }),
  }),
})

builder.mutationField('updateSite', (t) =>
  t.field({
    type: SiteRef,
    description: "Edits a site's description. Sites come from imports, and their code, place and kind from the data.",
    args: {
      code: t.arg.string({ required: true, description: 'Which site.' }),
      changes: t.arg({ type: SiteChanges, required: true, description: 'What to change.' }),
    },
    resolve: (_, { code, changes }, { catalogue }) => updateSite(catalogue, code, given(changes)),
  }),
)
