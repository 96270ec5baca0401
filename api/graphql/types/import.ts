import { inputSchema, positionsSetting, sigmasSetting, validate } from '../../../solver/internal.js'
import type { FileReport } from '../../catalogue/import/file-report.js'
import { checkedName } from '../../catalogue/rows.js'
import { importFiles, type ImportReport } from '../../import/import-files.js'
import { planFiles } from '../../import/sources.js'
import { builder, enumOf } from '../builder.js'
import { AdjustmentRef } from '../refs.js'
import { DatasetKind } from './dataset.js'
import { HELMERT_SAYS, RenameInput, renamesOf } from './solution.js'

export const FileRole = builder.enumType('FileRole', {
  description: 'What a file is for.',
  values: {
    SOLUTION: { value: 'solution', description: 'Coordinates to adjust.' },
    REFERENCE: { value: 'reference', description: 'Positions and velocities for the datum.' },
    EVENTS: { value: 'events', description: 'An events table, a discontinuity list or a record of equipment.' },
    FIELD: { value: 'field', description: 'Velocities to show and to compare with, and not for the datum.' },
    COMPANION: { value: 'companion', description: 'The VEL file or the post-seismic model of a reference.' },
  } as const,
})

const Outcome = enumOf<FileReport['outcome']>('ImportOutcome', 'What became of a file, or in a dry run would.', {
  STORED: 'It is new, and stored.',
  UPDATED: 'It was there, and has new options or is no longer withdrawn.',
  DUPLICATE: 'It was there, and nothing changed.',
  REFUSED: 'Something is wrong with it, and none of it is stored.',
  SKIPPED: 'It is not a data file, or was taken out.',
})

const FileReportType = builder.objectRef<FileReport>('FileReport').implement({
  description: 'One file of an import.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'Its name.' }),
    outcome: t.expose('outcome', { type: Outcome, description: 'What became of it.' }),
    role: t.expose('role', { type: FileRole, nullable: true, description: 'Null if it could not be read.' }),
    message: t.exposeString('message', { description: 'What it was taken for, or what is wrong and how to mend it.' }),
    warnings: t.exposeStringList('warnings', { description: 'What is odd about it.' }),
    conflicts: t.exposeStringList('conflicts', { description: 'Its sites that disagree with the catalogue.' }),
    newSites: t.exposeStringList('newSites', {
      description: 'Its sites that neither the catalogue nor an earlier file of the import has.',
    }),
    commonSites: t.exposeStringList('commonSites', { description: 'Its other sites.' }),
    ties: t.exposeStringList('ties', { description: 'The common sites that are permanent.' }),
    supersedes: t.exposeStringList('supersedes', { description: 'The names of the solutions that it replaces.' }),
    epoch: t.expose('epoch', { type: 'DateTime', nullable: true, description: 'Of a solution.' }),
    helmert: t.exposeString('helmert', {
      nullable: true,
      description: `Of a solution that is stored or updated, under the default settings. ${HELMERT_SAYS}`,
    }),
    transformation: t.exposeString('transformation', {
      nullable: true,
      description: 'The same in words, with where it comes from.',
    }),
    kind: t.field({
      type: DatasetKind,
      nullable: true,
      description: 'Of a solution.',
      resolve: ({ dataset }) => dataset?.kind,
    }),
    datasetName: t.string({
      nullable: true,
      description: "Of a solution's campaign or series.",
      resolve: ({ dataset }) => dataset?.name,
    }),
  }),
})

const ImportReportType = builder.objectRef<ImportReport>('ImportReport').implement({
  description: 'What an import did, or would do.',
  fields: (t) => ({
    dryRun: t.exposeBoolean('dryRun', { description: 'True if nothing was stored.' }),
    files: t.expose('files', {
      type: [FileReportType],
      description: 'Those that could not be read first, then the others as they were stored.',
    }),
    warnings: t.exposeStringList('warnings', { description: 'What concerns no single file.' }),
    newSites: t.exposeStringList('newSites', { description: 'The sites that the import adds.' }),
    commonSites: t.exposeStringList('commonSites', { description: 'Its sites that the catalogue had.' }),
    adjustment: t.expose('adjustment', {
      type: AdjustmentRef,
      nullable: true,
      description: 'The one that it started, if the default settings ask for that.',
    }),
  }),
})

const UploadInput = builder.inputType('UploadInput', {
  description: 'A file that was sent to `POST /uploads`.',
  fields: (t) => ({
    id: t.id({ required: true, description: 'As that answered.' }),
    name: t.string({ required: true, description: "The file's name, which labels it and nothing else." }),
  }),
})

const PositionInput = builder.inputType('PositionInput', {
  description: 'Where a site is.',
  fields: (t) => ({
    site: t.string({ required: true, description: 'Its code.' }),
    position: t.floatList({
      required: true,
      description: 'X, Y and Z in m, or latitude and longitude in degrees and height in m.',
    }),
  }),
})

const SigmasInput = builder.inputType('SigmasInput', {
  description: 'The standard deviations of coordinates, in mm.',
  fields: (t) => ({
    horizontal: t.float({ required: true, description: 'Of east and of north, in mm.' }),
    vertical: t.float({ required: true, description: 'Of up, in mm.' }),
  }),
})

builder.mutationField('importUploads', (t) =>
  t.field({
    type: ImportReportType,
    description:
      'Imports uploaded files as one batch. Each is stored whole or not at all, and a bad one does not stop the others. A stored file takes the options that are given, and keeps the others.',
    args: {
      files: t.arg({
        type: [UploadInput],
        required: true,
        description: 'The uploads. They are used up, except by a dry run or where the disk is full.',
      }),
      dryRun: t.arg.boolean({ defaultValue: false, description: 'Only say what would happen.' }),
      skip: t.arg.stringList({ description: 'Files to take out, also from archives, named as the report does.' }),
      role: t.arg({ type: FileRole, description: "Default: by each file's content." }),
      kind: t.arg({ type: DatasetKind, description: 'Of the solutions. Default: inferred, and the report says how.' }),
      datasetName: t.arg.string({
        description:
          'Their campaign or series, made if need be. Without `kind`, a new one is a campaign, unless the files run on for months.',
      }),
      helmert: t.arg.string({ description: `${HELMERT_SAYS} Default: as the last solution in use of that kind.` }),
      removeConstraints: t.arg.boolean({
        description: 'Whether to take a priori constraints out. Default: as the last solution in use of that kind.',
      }),
      rename: t.arg({ type: [RenameInput], description: 'New codes for some of their sites.' }),
      frame: t.arg.string({ description: 'Their frame, such as ITRF2020, or Eurasia for a velocity field.' }),
      sigmaMm: t.arg({
        type: SigmasInput,
        description: 'For files that give no sigmas. Default: 2 and 6 mm are assumed.',
      }),
      positions: t.arg({
        type: [PositionInput],
        description: 'For series of offsets whose sites the catalogue lacks.',
      }),
    },
    async resolve(_, args, { catalogue, services: { threads, uploads } }) {
      const { helmert, rename } = validate(inputSchema.partial(), {
        helmert: args.helmert ?? undefined,
        rename: renamesOf(args.rename),
      })
      const files = args.files.map(({ id, name }) => ({ name: checkedName(name), path: uploads.pathOf(id) }))
      const plan = planFiles(files, {
        helmert,
        rename,
        role: args.role ?? undefined,
        kind: args.kind ?? undefined,
        dataset: args.datasetName ?? undefined,
        removeConstraints: args.removeConstraints ?? undefined,
        frame: args.frame ?? undefined,
        sigmaMm: args.sigmaMm ? validate(sigmasSetting, args.sigmaMm) : undefined,
        positions: validate(
          positionsSetting,
          Object.fromEntries((args.positions ?? []).map(({ site, position }) => [site, position])),
        ),
      })
      const report = await importFiles(catalogue, threads, plan, {
        dryRun: args.dryRun ?? false,
        skip: args.skip ?? [],
      })
      const isUsedUp = !report.dryRun && !report.files.some(({ noRoom }) => noRoom)
      if (isUsedUp) await uploads.remove(args.files.map(({ id }) => id))
      return report
    },
  }),
)
