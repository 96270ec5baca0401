/** Settings and references. The input mirrors the project file, and the solver's own schema checks it. */
import { updateReference } from '../../catalogue/references.js'
import { allSetups, deleteSettings, saveSettings, type NamedSetup, type Setup } from '../../catalogue/settings.js'
import { builder, given, idOf, optionalId } from '../builder.js'
import { ReferenceRef } from '../refs.js'
import { ProfileLine, ProfileLineInput } from './deformation.js'
import { Override, OverrideInput } from './screening.js'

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
  }),
})

export const DatumMethod = builder.enumType('DatumMethod', {
  description: 'What defines the frame.',
  values: {
    NONE: { value: 'none', description: 'The solutions without a transformation.' },
    REFERENCE_VELOCITIES: {
      value: 'reference-velocities',
      description: 'The earliest permanent solution, with the reference velocities as observations.',
    },
    MINIMUM_CONSTRAINTS: {
      value: 'minimum-constraints',
      description: 'No net transformation to the reference over the datum sites.',
    },
  } as const,
})

const Noise = builder.enumType('Noise', {
  description: 'The noise model behind the sigmas.',
  values: {
    WHITE: { value: 'white', description: 'Formal sigmas.' },
    COLOURED: { value: 'coloured', description: 'White and flicker noise, estimated for each site.' },
  } as const,
})

const SAYS = {
  referenceEpoch: 'The epoch of the positions. Default: the middle of the data.',
  frame: 'The name of the frame, such as IGb14. Inputs and a reference that state another are transformed to it.',
  sites: 'The sites to take. Default: all.',
  excludeSites: 'The sites to leave out.',
  periodsDays: 'The seasonal periods, in days. Default: 365.25 and 182.625.',
  inCampaigns: "Whether a permanent site's seasonal terms apply to its campaign coordinates. Default: true.",
  method: 'Default: minimum constraints with a reference, else none.',
  parameters: 'The kinds of the minimum constraints: any of T, R and S. Default: those that all solutions share.',
  datumSites: 'Default: those of the reference that are in the data.',
  screening: 'Whether outliers, and datum sites that disagree with the reference, are rejected. Default: true.',
  varianceComponents: 'Whether each permanent series and each campaign gets a variance factor. Default: true.',
  noise: 'The noise model. Default: coloured.',
  detectJumps: 'Whether the residuals are tested for jumps, which are then proposed. Default: true.',
  correctEpochSites: 'Whether epoch sites are corrected by the seasonal motion of the stations around. Default: false.',
  centring: "The centring error of epoch sites, which is added to each solution's covariance. Default: none.",
  overrides: 'Points kept or rejected by these settings, besides those of `overrideOutlier`.',
  poleSites: "The sites of the result's own Euler pole. Default: all.",
  profiles: 'The lines of the velocity profiles in the result.',
}

const Seasonal = builder.objectRef<Setup['values']['seasonal']>('SeasonalSettings').implement({
  description: 'The seasonal terms of permanent sites.',
  fields: (t) => ({
    periodsDays: t.exposeFloatList('periodsDays', { description: SAYS.periodsDays }),
    inCampaigns: t.exposeBoolean('inCampaigns', { description: SAYS.inCampaigns }),
    correctEpochSites: t.exposeBoolean('correctEpochSites', { description: SAYS.correctEpochSites }),
  }),
})

const Datum = builder.objectRef<Setup['values']['datum'] & Pick<Setup, 'referenceId'>>('DatumSettings').implement({
  description: 'What ties the network to its frame. Null stands for the default.',
  fields: (t) => ({
    method: t.expose('method', { type: DatumMethod, nullable: true, description: SAYS.method }),
    reference: t.field({
      type: ReferenceRef,
      nullable: true,
      description: 'The reference, if any.',
      resolve: async ({ referenceId }, _, { load }) => (await load.references()).find(({ id }) => id === referenceId),
    }),
    parameters: t.exposeString('parameters', { nullable: true, description: SAYS.parameters }),
    sites: t.exposeStringList('sites', { nullable: true, description: SAYS.datumSites }),
  }),
})

const Centring = builder.objectRef<Setup['values']['centringErrorMm']>('CentringError').implement({
  description: SAYS.centring,
  fields: (t) => ({
    horizontal: t.exposeFloat('horizontal', { description: 'Of east and of north, 1σ in mm.' }),
    vertical: t.exposeFloat('vertical', { description: '1σ in mm.' }),
  }),
})

const CentringInput = builder.inputType('CentringErrorInput', {
  description: SAYS.centring,
  fields: (t) => ({
    horizontal: t.float({ description: 'Of east and of north, 1σ in mm.' }),
    vertical: t.float({ description: '1σ in mm.' }),
  }),
})

const Deformation = builder.objectRef<Setup['values']['deformation']>('DeformationSettings').implement({
  description: 'What the result says of deformation. Queries can ask for other poles and profiles at any time.',
  fields: (t) => ({
    poleSites: t.exposeStringList('poleSites', { nullable: true, description: SAYS.poleSites }),
    profiles: t.expose('profiles', { type: [ProfileLine], description: SAYS.profiles }),
  }),
})

const DeformationInput = builder.inputType('DeformationInput', {
  description: 'What the result says of deformation.',
  fields: (t) => ({
    poleSites: t.stringList({ description: SAYS.poleSites }),
    profiles: t.field({ type: [ProfileLineInput], description: SAYS.profiles }),
  }),
})

export const Settings = builder.objectRef<Setup['values'] & Pick<Setup, 'referenceId'>>('Settings').implement({
  description: 'The settings of an adjustment. Null stands for the default.',
  fields: (t) => ({
    referenceEpoch: t.expose('referenceEpoch', { type: 'DateTime', nullable: true, description: SAYS.referenceEpoch }),
    frame: t.exposeString('frame', { nullable: true, description: SAYS.frame }),
    sites: t.exposeStringList('sites', { nullable: true, description: SAYS.sites }),
    excludeSites: t.exposeStringList('excludeSites', { description: SAYS.excludeSites }),
    seasonal: t.expose('seasonal', { type: Seasonal, description: 'The seasonal terms.' }),
    datum: t.field({
      type: Datum,
      description: 'The datum.',
      resolve: ({ datum, referenceId }) => ({ ...datum, referenceId }),
    }),
    screening: t.exposeBoolean('screening', { description: SAYS.screening }),
    varianceComponents: t.exposeBoolean('varianceComponents', { description: SAYS.varianceComponents }),
    noise: t.expose('noise', { type: Noise, description: SAYS.noise }),
    detectJumps: t.exposeBoolean('detectJumps', { description: SAYS.detectJumps }),
    centringErrorMm: t.expose('centringErrorMm', { type: Centring, description: SAYS.centring }),
    overrides: t.expose('overrides', { type: [Override], description: SAYS.overrides }),
    deformation: t.expose('deformation', { type: Deformation, description: 'What the result says of deformation.' }),
  }),
})

export const settingsOf = ({ values, referenceId }: Setup) => ({ ...values, referenceId })

const SeasonalInput = builder.inputType('SeasonalInput', {
  description: 'The seasonal terms of permanent sites.',
  fields: (t) => ({
    periodsDays: t.floatList({ description: SAYS.periodsDays }),
    inCampaigns: t.boolean({ description: SAYS.inCampaigns }),
    correctEpochSites: t.boolean({ description: SAYS.correctEpochSites }),
  }),
})

const DatumInput = builder.inputType('DatumInput', {
  description: 'What ties the network to its frame.',
  fields: (t) => ({
    method: t.field({ type: DatumMethod, description: SAYS.method }),
    reference: t.id({ description: 'The id of a reference frame.' }),
    parameters: t.string({ description: SAYS.parameters }),
    sites: t.stringList({ description: SAYS.datumSites }),
  }),
})

export const SettingsInput = builder.inputType('SettingsInput', {
  description: "Complete settings: what is left out or null takes the solver's default, and not a saved value.",
  fields: (t) => ({
    referenceEpoch: t.field({ type: 'DateTime', description: SAYS.referenceEpoch }),
    frame: t.string({ description: SAYS.frame }),
    sites: t.stringList({ description: SAYS.sites }),
    excludeSites: t.stringList({ description: SAYS.excludeSites }),
    seasonal: t.field({ type: SeasonalInput, description: 'The seasonal terms.' }),
    datum: t.field({ type: DatumInput, description: 'The datum.' }),
    screening: t.boolean({ description: SAYS.screening }),
    varianceComponents: t.boolean({ description: SAYS.varianceComponents }),
    noise: t.field({ type: Noise, description: SAYS.noise }),
    detectJumps: t.boolean({ description: SAYS.detectJumps }),
    centringErrorMm: t.field({ type: CentringInput, description: SAYS.centring }),
    overrides: t.field({ type: [OverrideInput], description: SAYS.overrides }),
    deformation: t.field({ type: DeformationInput, description: 'What the result says of deformation.' }),
  }),
})

/** As a project file would have it, with the reference apart. */
export function setupFrom(
  input: typeof SettingsInput.$inferInput | null | undefined,
): { values: unknown; referenceId: number | null } | undefined {
  if (!input) return undefined
  const { reference, ...datum } = input.datum ?? {}
  const values: unknown = JSON.parse(JSON.stringify({ ...input, datum }, (_, value: unknown) => value ?? undefined))
  return { values, referenceId: optionalId(reference) ?? null }
}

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

builder.queryFields((t) => ({
  savedSettings: t.field({
    type: [SavedSettings],
    description:
      "The default ones first. Until some are saved, those are the solver's defaults on the newest reference.",
    resolve: (_, __, { catalogue }) => allSetups(catalogue),
  }),
  referenceFrames: t.field({
    type: [ReferenceRef],
    description: 'Those that a datum can rest on, oldest first.',
    resolve: async (_, __, { load }) => (await load.references()).filter(({ fieldOnly }) => !fieldOnly),
  }),
}))

builder.mutationFields((t) => ({
  saveSettings: t.field({
    type: SavedSettings,
    description: 'Saves settings under a name, in place of any that have it.',
    args: {
      name: t.arg.string({ description: 'Default: that of the default settings.' }),
      settings: t.arg({
        type: SettingsInput,
        description: 'Left out, the saved ones stay; a new name starts from the default ones.',
      }),
      makeDefault: t.arg.boolean({ description: 'Whether they become the default.' }),
      adjustAfterImport: t.arg.boolean({
        description: 'Whether each import that changes something starts one adjustment.',
      }),
    },
    resolve: (_, { settings, ...rest }, { catalogue }) =>
      saveSettings(catalogue, { ...rest, setup: setupFrom(settings) }),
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
    resolve: (_, { id, ...changes }, { catalogue }) => updateReference(catalogue, idOf(id), given(changes)),
  }),
}))
