/** Saved settings, and the references that their datum can rest on. */
import { sharedSites } from '../../catalogue/datum-sites.js'
import { updateReference } from '../../catalogue/references.js'
import { allSetups, deleteSettings, renameSettings, saveSettings, type NamedSetup } from '../../catalogue/settings.js'
import { builder, given, requiredId } from '../builder.js'
import { costOfSettings, PRICES } from '../limits/prices.js'
import { ReferenceRef, SiteRef } from '../refs.js'
import { Settings, SettingsInput, settingsOf, setupFrom } from './setting-fields.js'

ReferenceRef.implement({
  description: 'An imported file of positions and velocities that realises a frame.',
  fields: (t) => ({
    id: t.exposeID('id', { description: 'Its id.' }),
    name: t.exposeString('name', { description: 'At first that of its file.' }),
    frame: t.exposeString('frame', {
      nullable: true,
      description:
        'As a user, the file or its name states it. It names the frame of adjustments on it whose settings name none.',
    }),
    sha256: t.exposeString('fileSha256', { description: 'Of the stored file.' }),
    siteCodes: t.exposeStringList('siteCodes', { description: 'Its sites.' }),
    sharedSites: t.field({
      type: [SiteRef],
      description: 'Those that a solution in use holds too, by code. Datum sites are chosen from these.',
      resolve({ id, siteCodes }, _, context) {
        // Each code is looked up among the solutions.
        context.spend(PRICES.row * siteCodes.length)
        return context.readRows(() => context.catalogue.snapshot((tx) => sharedSites(tx, id)))
      },
    }),
  }),
})

const SavedSettings = builder.objectRef<NamedSetup>('SavedSettings').implement({
  description: 'Settings under a name.',
  fields: (t) => ({
    name: t.exposeString('name', { description: 'It identifies them.' }),
    isDefault: t.exposeBoolean('isDefault', {
      description: 'Whether `startAdjustment` takes them unless told otherwise.',
    }),
    adjustAfterImport: t.exposeBoolean('adjustAfterImport', {
      description: 'Whether, while they are the default, an import that changes something starts an adjustment.',
    }),
    settings: t.field({ type: Settings, description: 'Their content.', resolve: settingsOf }),
  }),
})

export const RECOMMENDED_IF_FIRST = {
  defaultValue: false,
  description:
    'In a catalogue with neither saved settings nor a result, take the recommended settings (`power-law` and `autoEvents`) ' +
    'as the default ones. Once an adjustment has had them, they stay so. The app asks for this.',
}

builder.queryFields((t) => ({
  savedSettings: t.field({
    type: [SavedSettings],
    description:
      "The default ones first. Until some are saved, those are the solver's defaults on the newest reference.",
    args: { recommendedIfFirst: t.arg.boolean(RECOMMENDED_IF_FIRST) },
    async resolve(_, args, context) {
      const setups = await allSetups(context.catalogue, args.recommendedIfFirst ?? false)
      context.spend(costOfSettings(setups))
      return setups
    },
  }),
  referenceFrames: t.field({
    type: [ReferenceRef],
    description: 'Those that a datum can rest on, oldest first.',
    resolve: async (_, __, { load }) =>
      (await load.references()).filter(({ fieldOnly, withdrawn }) => !fieldOnly && !withdrawn),
  }),
}))

builder.mutationFields((t) => ({
  saveSettings: t.field({
    type: SavedSettings,
    description:
      'Saves settings under a name, in place of any that have it. Refuses those with which no adjustment could run.',
    args: {
      name: t.arg.string({ description: 'Default: that of the default settings.' }),
      settings: t.arg({
        type: SettingsInput,
        description: 'Left out, the saved ones stay; a new name starts from the default ones.',
      }),
      makeDefault: t.arg.boolean({ description: 'Whether they become the default.' }),
      replace: t.arg.boolean({ defaultValue: true, description: 'False refuses a name that is taken.' }),
      adjustAfterImport: t.arg.boolean({
        description: 'Whether each import that changes something starts one adjustment.',
      }),
    },
    resolve: (_, { settings, ...rest }, { catalogue }) =>
      saveSettings(catalogue, { ...rest, setup: setupFrom(settings) }),
  }),
  renameSettings: t.field({
    type: SavedSettings,
    description: 'Gives saved settings a name that no others have. The default ones stay the default.',
    args: {
      name: t.arg.string({ required: true, description: 'Which.' }),
      newName: t.arg.string({ required: true, description: 'Their new name.' }),
    },
    resolve: (_, { name, newName }, { catalogue }) => renameSettings(catalogue, name, newName),
  }),
  deleteSettings: t.string({
    description: 'Deletes saved settings other than the default, and returns their name.',
    args: { name: t.arg.string({ required: true, description: 'Which.' }) },
    resolve: async (_, { name }, { catalogue }) => (await deleteSettings(catalogue, name)).name,
  }),
  updateReferenceFrame: t.field({
    type: ReferenceRef,
    description: 'Renames a reference, or states its frame.',
    args: {
      id: t.arg.id({ required: true, description: 'Which reference.' }),
      name: t.arg.string({ description: 'Its new name.' }),
      frame: t.arg.string({
        description: 'The frame that it realises, such as ITRF2020, or Eurasia for a field. Null clears it.',
      }),
    },
    resolve: (_, { id, ...changes }, { catalogue }) => updateReference(catalogue, requiredId(id), given(changes)),
  }),
}))
