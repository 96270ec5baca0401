import type { Helmert } from '../../../solver/internal.js'
import { updateSolutions } from '../../catalogue/corrections/update-solutions.js'
import { inCapitals, refuse } from '../../catalogue/rows.js'
import { pageOfSolutions } from '../../catalogue/solutions.js'
import { storedReader } from '../../import/read-stored.js'
import { builder, enumOf, idOf, optionalId, requiredId } from '../builder.js'
import { BY_ID, page, pageArgs } from '../pages.js'
import { DatasetRef, FitRef, SolutionConnection, SolutionRef } from '../refs.js'
import { DatasetKind, datasetWithId } from './dataset.js'
import { GeocentricMm, LocalMm, Rotation } from './quantities.js'
import { ADJUSTMENT_ARG } from './site.js'

const Layout = enumOf('SolutionLayout', 'What a file of coordinates holds.', {
  NETWORK: 'One adjustment of several sites.',
  SERIES: 'Rows that are each a single-station solution.',
})

export const HELMERT_SAYS = 'The kinds of its transformation: any of T, R and S, or "" for none.'

const RENAME_SAYS = { from: '`CODE`, `CODE POINT` or `CODE DOMES`.', to: 'The new code.' }

const Rename = builder.objectRef<{ from: string; to: string }>('Rename').implement({
  description: 'A new code for a site of a file.',
  fields: (t) => ({
    from: t.exposeString('from', { description: RENAME_SAYS.from }),
    to: t.exposeString('to', { description: RENAME_SAYS.to }),
  }),
})

export const RenameInput = builder.inputType('RenameInput', {
  description: 'A new code for a site of these files.',
  fields: (t) => ({
    from: t.string({ required: true, description: RENAME_SAYS.from }),
    to: t.string({ required: true, description: RENAME_SAYS.to }),
  }),
})

export const renamesOf = (
  pairs: { from: string; to: string }[] | null | undefined,
): Record<string, string> | undefined =>
  pairs ? Object.fromEntries(pairs.map(({ from, to }) => [from, to])) : undefined

SolutionRef.implement({
  description: 'One imported file of coordinates.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'The name under which it was first imported.' }),
    sha256: t.exposeString('fileSha256', { description: 'Of the stored file.' }),
    dataset: t.field({
      type: DatasetRef,
      description: 'Its campaign or permanent series.',
      resolve: async ({ datasetId }, _, context) => (await datasetWithId(context, datasetId))!,
    }),
    layout: t.expose('layout', { type: Layout, description: 'What it holds.' }),
    epoch: t.expose('epoch', { type: 'DateTime', description: 'The mean epoch of its points.' }),
    firstEpoch: t.expose('firstEpoch', { type: 'DateTime', description: 'Of its points.' }),
    lastEpoch: t.expose('lastEpoch', { type: 'DateTime', description: 'Of its points.' }),
    siteCodes: t.exposeStringList('siteCodes', { description: 'Its sites.' }),
    points: t.exposeInt('points', { description: 'How many positions it has.' }),
    helmert: t.exposeString('helmert', {
      nullable: true,
      description: `${HELMERT_SAYS} Null means TRS, but none for a series or under the datum method NONE.`,
    }),
    removeConstraints: t.exposeBoolean('removeConstraints', {
      description: 'Whether its a priori constraints are taken out.',
    }),
    frame: t.exposeString('frame', { nullable: true, description: 'As a user states it. Null leaves it to the file.' }),
    rename: t.field({
      type: [Rename],
      description: 'The codes that its sites have in place of those in its file.',
      resolve: ({ rename }) => Object.entries(rename as Record<string, string>).map(([from, to]) => ({ from, to })),
    }),
    simulated: t.exposeBoolean('simulated', { description: 'Whether the file is marked as simulated.' }),
    warnings: t.exposeStringList('warnings', { description: 'From reading it.' }),
    included: t.exposeBoolean('included', { description: 'False if a user has excluded or withdrawn it.' }),
    excludedByHand: t.boolean({
      description: 'Whether it was excluded by itself, and so stays out when its campaign or series is included.',
      resolve: (row) => !row.included && !row.excludedWithDataset && !row.withdrawn,
    }),
    withdrawn: t.exposeBoolean('withdrawn', {
      description: 'Whether its file is withdrawn. It is then in no list, but past adjustments know it.',
    }),
    inUse: t.boolean({
      description: 'Whether new adjustments take it: included and not superseded.',
      resolve: (row) => row.included && row.supersededById === null,
    }),
    supersededBy: t.field({
      type: SolutionRef,
      nullable: true,
      description: 'The reprocessing that replaces it.',
      resolve: ({ supersededById }, _, { load }) =>
        supersededById === null ? null : load.solution.load(supersededById),
    }),
    fit: t.field({
      type: FitRef,
      nullable: true,
      description:
        'Null where the adjustment did not use it. Of a table with a transformation for each day, the first. Null also for a series that shares its transformations with others.',
      args: { adjustment: t.arg.id(ADJUSTMENT_ARG) },
      resolve: async ({ id }, { adjustment }, context) => (await context.results(adjustment))?.fitBySolution.get(id),
    }),
  }),
})

const Transformation = builder.objectRef<Helmert>('Transformation').implement({
  description: "From the adjustment's frame to a solution's, about the geocentre: X' = X + T + D·X + R × X.",
  fields: (t) => ({
    translation: t.expose('translation', { type: GeocentricMm, description: 'T.' }),
    rotation: t.expose('rotationMas', { type: Rotation, description: 'R.' }),
    scale: t.exposeFloat('scalePpb', { description: 'D, in ppb.' }),
  }),
})

FitRef.implement({
  description: 'How one solution fits one adjustment.',
  fields: (t) => ({
    solution: t.field({
      type: SolutionRef,
      description: 'The solution as it is now. Of a `joined` day, the first of its series.',
      resolve: async ({ solutionId }, _, { load }) => (await load.solution.load(solutionId))!,
    }),
    name: t.exposeString('name', { description: "The solution's name." }),
    joined: t.boolean({
      description: 'Whether it is one day of several single-station series, which share its transformation.',
      resolve: ({ joined }) => joined ?? false,
    }),
    kind: t.field({
      type: DatasetKind,
      description: 'What it was in this adjustment.',
      resolve: ({ kind }) => inCapitals(kind),
    }),
    epoch: t.expose('epoch', { type: 'DateTime', description: 'The mean epoch of the points used.' }),
    points: t.exposeInt('points', { description: 'How many of its positions were used.' }),
    helmert: t.exposeString('helmert', { description: HELMERT_SAYS }),
    transformation: t.expose('transformation', {
      type: Transformation,
      nullable: true,
      description: 'Null where it has none.',
    }),
    transformationSigma: t.expose('transformationSigma', {
      type: Transformation,
      nullable: true,
      description: "1σ with the sites' parameters held fixed, and so a lower bound.",
    }),
    chiSquare: t.exposeFloat('chiSquare', { description: 'vᵀPv; no unit.' }),
    sigmaRatio: t.exposeFloat('sigmaRatio', {
      nullable: true,
      description: 'Its residuals over their sigmas; no unit. Near 1 where its covariance is realistic.',
    }),
    wrms: t.expose('wrmsEnu', { type: LocalMm, description: 'The weighted RMS of its residuals.' }),
  }),
})

builder.queryFields((t) => ({
  solution: t.field({
    type: SolutionRef,
    nullable: true,
    description: 'One solution.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: (_, { id }, { load }) => load.solution.load(idOf(id)),
  }),
  solutions: t.field({
    type: SolutionConnection,
    description: 'The solutions that pass all given filters, by epoch.',
    args: {
      dataset: t.arg.id({ description: 'Of this campaign or permanent series.' }),
      kind: t.arg({ type: DatasetKind, description: 'Of this kind.' }),
      site: t.arg.string({ description: 'With this site.' }),
      from: t.arg({ type: 'DateTime', description: 'With data at or after this.' }),
      to: t.arg({ type: 'DateTime', description: 'With data at or before this.' }),
      inUse: t.arg.boolean({ description: 'That new adjustments take, or do not.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, context) =>
      page(context, args, BY_ID, (request) =>
        pageOfSolutions(context.catalogue, { ...args, datasetId: optionalId(args.dataset) }, request),
      ),
  }),
}))

builder.mutationField('updateSolutions', (t) =>
  t.field({
    type: [SolutionRef],
    description:
      'Includes, excludes or moves solutions, or changes how they enter. Past adjustments stay as they are. Any change but of `included` is a `CatalogueCorrection`, which can be undone.',
    args: {
      ids: t.arg.idList({ description: 'Which solutions.' }),
      dataset: t.arg.id({ description: 'Instead of `ids`: all of this campaign or series that are not superseded.' }),
      included: t.arg.boolean({
        description:
          'To include a superseded solution is to go back to it: it then supersedes its successor. Including a `dataset` leaves out what was excluded by its id.',
      }),
      helmert: t.arg.string({ description: `${HELMERT_SAYS} Null goes back to the default.` }),
      removeConstraints: t.arg.boolean({ description: 'Whether to take a priori constraints out.' }),
      frame: t.arg.string({
        description: "Their frame, from which they are transformed to the adjustment's. Null clears it.",
      }),
      moveTo: t.arg.id({ description: 'The campaign or permanent series to move them to, whose kind they take.' }),
      kind: t.arg({
        type: DatasetKind,
        description: 'Instead of `moveTo`: they go where an import of this kind would.',
      }),
      datasetName: t.arg.string({ description: 'Instead of `moveTo`: their campaign or series, made if need be.' }),
      rename: t.arg({
        type: [RenameInput],
        description: 'New codes for sites of their files, in place of earlier ones.',
      }),
    },
    resolve(_, { ids, dataset, moveTo, rename, ...changes }, { catalogue, services }) {
      const which = ids ? ids.map(requiredId) : dataset ? { datasetId: requiredId(dataset) } : undefined
      if (!which || (ids && dataset))
        throw refuse('It is not clear which solutions are meant', 'Give either `ids` or `dataset`')
      return updateSolutions(catalogue, storedReader(services), which, {
        ...changes,
        rename: renamesOf(rename),
        datasetId: typeof moveTo === 'string' ? requiredId(moveTo) : undefined,
      })
    },
  }),
)
