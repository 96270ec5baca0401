import { mergeDatasets } from '../../catalogue/corrections/update-solutions.js'
import { createDataset, deleteDataset, updateDataset } from '../../catalogue/datasets.js'
import { found, type Dataset } from '../../catalogue/rows.js'
import { pageOfSolutions } from '../../catalogue/solutions.js'
import { storedReader } from '../../import/read-stored.js'
import { builder, enumOf, given, idOf, requiredId } from '../builder.js'
import type { Context } from '../context.js'
import { BY_ID, page, pageArgs } from '../pages.js'
import { DatasetRef, SolutionConnection } from '../refs.js'

export const DatasetKind = enumOf('DatasetKind', 'What a set of solutions is.', {
  PERMANENT: 'A permanent series. Its sites get seasonal terms.',
  CAMPAIGN: 'A campaign.',
})

export const datasetWithId = async (context: Context, id: number) =>
  context.scan(await context.load.datasets()).find((dataset) => dataset.id === id)

DatasetRef.implement({
  description: 'A permanent series or a campaign. Superseded solutions do not count in its figures.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    kind: t.expose('kind', { type: DatasetKind, description: 'Which of the two it is.' }),
    name: t.exposeString('name', { description: 'Unique within its kind.' }),
    description: t.exposeString('description', { nullable: true, description: 'Free text.' }),
    firstEpoch: t.expose('firstEpoch', { type: 'DateTime', nullable: true, description: 'Null while it is empty.' }),
    lastEpoch: t.expose('lastEpoch', { type: 'DateTime', nullable: true, description: 'Null while it is empty.' }),
    siteCodes: t.exposeStringList('siteCodes', { description: 'The sites that it observed.' }),
    solutionCount: t.exposeInt('solutionCount', { description: 'How many solutions it has.' }),
    solutions: t.field({
      type: SolutionConnection,
      description: 'By epoch, the superseded ones included.',
      args: pageArgs(t.arg),
      resolve: ({ id }, args, context) =>
        page(context, args, BY_ID, (request) => pageOfSolutions(context.catalogue, { datasetId: id }, request)),
    }),
  }),
})

builder.queryFields((t) => {
  const ofKind = (kind: Dataset['kind'], description: string) =>
    t.field({
      type: [DatasetRef],
      description,
      resolve: async (_, __, { load }) =>
        (await load.datasets()).filter((dataset) => dataset.kind === kind && !dataset.withdrawn),
    })
  return {
    campaigns: ofKind('CAMPAIGN', 'All campaigns, by date.'),
    permanentSeries: ofKind('PERMANENT', 'All permanent series, by date.'),
    dataset: t.field({
      type: DatasetRef,
      nullable: true,
      description: 'One campaign or permanent series.',
      args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
      resolve: (_, { id }, context) => datasetWithId(context, idOf(id)),
    }),
  }
})

const summarised = async (context: Context, row: Promise<Dataset>) =>
  found(await datasetWithId(context, (await row).id), 'such dataset any more')

builder.mutationFields((t) => {
  const id = t.arg.id({ required: true, description: 'Which campaign or series.' })
  const description = t.arg.string({ description: 'Free text.' })
  return {
    createCampaign: t.field({
      type: DatasetRef,
      description:
        'Makes an empty campaign. Import into it by its name, or move solutions there with `updateSolutions`.',
      args: { name: t.arg.string({ required: true, description: 'Its name.' }), description },
      resolve: (_, args, context) =>
        summarised(context, createDataset(context.catalogue, 'CAMPAIGN', args.name, args.description)),
    }),
    updateDataset: t.field({
      type: DatasetRef,
      description: 'Renames or describes a campaign or permanent series.',
      args: { id, name: t.arg.string({ description: 'Its new name.' }), description },
      resolve: (_, { id, ...changes }, context) =>
        summarised(context, updateDataset(context.catalogue, requiredId(id), given(changes))),
    }),
    mergeDatasets: t.field({
      type: DatasetRef,
      description:
        'Moves all solutions of a campaign or series to another, and deletes it. This is a `CatalogueCorrection`.',
      args: { id, into: t.arg.id({ required: true, description: 'The one that stays, whose kind they take.' }) },
      resolve: (_, args, context) =>
        summarised(
          context,
          mergeDatasets(context.catalogue, storedReader(context.services), requiredId(args.id), requiredId(args.into)),
        ),
    }),
    deleteDataset: t.id({
      description: 'Deletes an empty campaign or permanent series, and returns its id.',
      args: { id },
      resolve: async (_, args, { catalogue }) => (await deleteDataset(catalogue, requiredId(args.id))).id,
    }),
  }
})
