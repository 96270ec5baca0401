/** Putting imports right: withdrawing files, giving sites other codes, and undoing corrections. */
import { allCorrections, undoCorrection, type ListedCorrection } from '../../catalogue/corrections/history.js'
import { renameSite } from '../../catalogue/corrections/rename-site.js'
import { importedFiles, type ImportedFile } from '../../catalogue/corrections/stored-files.js'
import { restoreFiles, withdrawFiles } from '../../catalogue/corrections/withdrawal.js'
import { storedReader } from '../../import/read-stored.js'
import { builder, requiredId } from '../builder.js'
import { connectionOf, pageArgs, pageOfList } from '../pages.js'
import { SiteRef } from '../refs.js'
import { FileRole } from './import.js'

const ImportedFileRef = builder.objectRef<ImportedFile>('ImportedFile').implement({
  description: 'An original in the catalogue.',
  fields: (t) => ({
    sha256: t.exposeString('sha256', { description: 'Of its bytes. It identifies the file.' }),
    name: t.exposeString('name', { description: 'The name under which it was first imported.' }),
    role: t.expose('role', { type: FileRole, description: 'What it was taken for.' }),
    importedAt: t.expose('importedAt', { type: 'DateTime', description: 'When it was first imported.' }),
    withdrawnAt: t.expose('withdrawnAt', { type: 'DateTime', nullable: true, description: 'Null unless withdrawn.' }),
  }),
})

const CorrectionRef = builder.objectRef<ListedCorrection>('CatalogueCorrection').implement({
  description: 'A change of stored solutions, sites or equipment that can be undone.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    description: t.exposeString('description', { description: 'What was done.' }),
    madeAt: t.expose('madeAt', { type: 'DateTime', description: 'When.' }),
  }),
})

const ImportedFileConnection = connectionOf(ImportedFileRef)
const CorrectionConnection = connectionOf(CorrectionRef)

builder.objectField(SiteRef, 'retired', (t) =>
  t.exposeBoolean('retired', {
    description:
      'Whether it was renamed or merged, or all its files are withdrawn. Only past adjustments have it then.',
  }),
)

builder.queryFields((t) => ({
  importedFiles: t.field({
    type: ImportedFileConnection,
    description: 'The files that pass all given filters, newest first.',
    args: {
      roles: t.arg({ type: [FileRole], description: 'Of any of these roles.' }),
      withdrawn: t.arg.boolean({ description: 'That are withdrawn, or are not.' }),
      ...pageArgs(t.arg),
    },
    async resolve(_, args, context) {
      return pageOfList(context, args, await context.readRows(() => importedFiles(context.catalogue, args)))
    },
  }),
  corrections: t.field({
    type: CorrectionConnection,
    description: 'Those that have not been undone, newest first.',
    args: pageArgs(t.arg),
    resolve: async (_, args, context) =>
      pageOfList(context, args, await context.readRows(() => allCorrections(context.catalogue))),
  }),
}))

builder.mutationFields((t) => {
  const ofFiles = (change: typeof withdrawFiles, description: string) =>
    t.field({
      type: [ImportedFileRef],
      description,
      args: { sha256s: t.arg.stringList({ required: true, description: 'Which files.' }) },
      async resolve(_, { sha256s }, { catalogue, services }) {
        await change(catalogue, storedReader(services), sha256s)
        return importedFiles(catalogue, { sha256s })
      },
    })
  const code = t.arg.string({ required: true, description: 'Which site.' })
  return {
    withdrawFiles: ofFiles(
      withdrawFiles,
      'Takes files out of the catalogue with all that they brought, all of them or none. Past adjustments stay as they are.',
    ),
    restoreFiles: ofFiles(
      restoreFiles,
      'Brings withdrawn files back, with their options and the decisions on their events.',
    ),
    renameSite: t.field({
      type: SiteRef,
      description:
        'Gives a site a free code in all stored solutions, events and saved settings. This is a `CatalogueCorrection`.',
      args: { code, newCode: t.arg.string({ required: true, description: 'Its new code.' }) },
      resolve: (_, args, { catalogue, services }) =>
        renameSite(catalogue, storedReader(services), { ...args, merge: false }),
    }),
    mergeSites: t.field({
      type: SiteRef,
      description: 'Makes one site of two codes of one mark, and returns it. This is a `CatalogueCorrection`.',
      args: { code, into: t.arg.string({ required: true, description: 'The code that stays.' }) },
      resolve: (_, args, { catalogue, services }) =>
        renameSite(catalogue, storedReader(services), { code: args.code, newCode: args.into, merge: true }),
    }),
    undoCorrection: t.field({
      type: CorrectionRef,
      description: 'Puts back what a correction changed, unless that has been changed again.',
      args: { id: t.arg.id({ required: true, description: 'Which correction.' }) },
      resolve: (_, { id }, { catalogue }) => undoCorrection(catalogue, requiredId(id)),
    }),
  }
})
