/** One entry for each key of the solver's settings. They mirror the project file, and the solver's schema checks them. */
import type { Setup } from '../../catalogue/settings.js'
import { builder, requiredId } from '../builder.js'
import { ReferenceRef } from '../refs.js'
import { settingsGroup } from '../settings-group.js'
import { ProfileLine, ProfileLineInput } from './deformation.js'
import { LocalAxis } from './quantities.js'
import { Override, OverrideInput } from './screening.js'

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
    POWER_LAW: {
      value: 'power-law',
      description: 'Power-law noise and random walk for each site, and generalised least squares under that noise.',
    },
  } as const,
})

const seasonal = settingsGroup(
  { output: 'SeasonalSettings', input: 'SeasonalInput' },
  'The seasonal terms of permanent sites.',
  {
    periodsDays: { type: ['Float'], description: 'The seasonal periods, in days. Default: 365.25 and 182.625.' },
    inCampaigns: {
      type: 'Boolean',
      description: "Whether a permanent site's seasonal terms apply to its campaign coordinates. Default: true.",
    },
    correctEpochSites: {
      type: 'Boolean',
      description: 'Whether epoch sites are corrected by the seasonal motion of the stations around. Default: false.',
    },
  },
)

const datum = settingsGroup({ output: 'DatumSettings', input: 'DatumInput' }, 'What ties the network to its frame.', {
  method: {
    type: DatumMethod,
    nullable: true,
    description: 'Default: minimum constraints with a reference, else none.',
  },
  reference: {
    type: { output: ReferenceRef, input: 'ID' },
    nullable: true,
    description: 'The reference, if any. As input, its id.',
    resolve: async ({ reference }, { load }) => (await load.references()).find(({ id }) => id === reference),
  },
  parameters: {
    type: 'String',
    nullable: true,
    description: 'The kinds of the minimum constraints: any of T, R and S. Default: those that all solutions share.',
  },
  sites: { type: ['String'], nullable: true, description: 'Default: those of the reference that are in the data.' },
})

const centringError = settingsGroup(
  { output: 'CentringError', input: 'CentringErrorInput' },
  "The centring error of epoch sites, which is added to each solution's covariance.",
  {
    horizontal: { type: 'Float', description: 'Of east and of north, 1σ in mm.' },
    vertical: { type: 'Float', description: '1σ in mm.' },
  },
)

const amplitudes = settingsGroup(
  { output: 'NoiseAmplitudes', input: 'NoiseAmplitudesInput' },
  'Amplitudes of one kind of noise.',
  {
    horizontal: { type: 'Float', nullable: true, description: 'Of east and of north, in mm/yr^0.25 or mm/√yr.' },
    vertical: { type: 'Float', nullable: true, description: 'Of up, in mm/yr^0.25 or mm/√yr.' },
  },
)

const assumedNoise = settingsGroup(
  { output: 'AssumedNoise', input: 'AssumedNoiseInput' },
  'The noise of sites that cannot tell their own. Once any amplitude is given, the others are zero.',
  {
    flickerMm: { type: amplitudes, description: 'Flicker noise, in mm/yr^0.25.' },
    randomWalkMm: { type: amplitudes, description: 'Random walk, in mm/√yr.' },
  },
)

const velocityTie = settingsGroup({ output: 'VelocityTie', input: 'VelocityTieInput' }, 'Marks that move together.', {
  sites: { type: ['String'], description: "The velocity of each, less the first one's, is observed as zero." },
  sigmaMmPerYear: { type: 'Float', description: 'Of that difference on each axis, 1σ in mm/yr. Default: 0.1.' },
})

export const occupationCorrection = settingsGroup(
  { output: 'OccupationCorrection', input: 'OccupationCorrectionInput' },
  'What is added to coordinates.',
  {
    east: { type: 'Float', description: 'In mm.' },
    north: { type: 'Float', description: 'In mm.' },
    up: { type: 'Float', description: 'In mm.' },
  },
)

export const occupationSetting = settingsGroup(
  { output: 'OccupationSetting', input: 'OccupationInput' },
  'What the user knows of one occupation of a mark.',
  {
    site: { type: 'String', description: 'Its code.' },
    epoch: { type: 'DateTime', description: 'Any day of the occupation.' },
    correctionMm: { type: occupationCorrection, description: 'Added to its coordinates. Default: none.' },
    reject: { type: [LocalAxis], description: 'The components that get no weight. Default: none.' },
    keep: { type: 'Boolean', description: 'Whether no test may reject or doubt any more of it. Default: false.' },
  },
)

const deformation = settingsGroup(
  { output: 'DeformationSettings', input: 'DeformationInput' },
  'What the result says of deformation. Queries can ask for other poles and profiles at any time.',
  {
    poleSites: {
      type: ['String'],
      nullable: true,
      description: "The sites of the result's own Euler pole. Default: all.",
    },
    profiles: {
      type: [{ output: ProfileLine, input: ProfileLineInput }],
      description: 'The lines of the velocity profiles in the result.',
    },
  },
)

export const { output: Settings, input: SettingsInput } = settingsGroup(
  { output: 'Settings', input: 'SettingsInput' },
  'The complete settings of an adjustment.',
  {
    referenceEpoch: {
      type: 'DateTime',
      nullable: true,
      description: 'The epoch of the positions. Default: the middle of the data.',
    },
    frame: {
      type: 'String',
      nullable: true,
      description:
        'The name of the frame, such as IGb14. Inputs and a reference that state another are transformed to it.',
    },
    sites: { type: ['String'], nullable: true, description: 'The sites to take. Default: all.' },
    excludeSites: { type: ['String'], description: 'The sites to leave out.' },
    seasonal: { type: seasonal, description: 'The seasonal terms.' },
    datum: { type: datum, description: 'The datum.' },
    velocityTies: { type: [velocityTie], description: 'Marks that move together. Default: none.' },
    screening: {
      type: 'Boolean',
      description: 'Whether outliers, and datum sites that disagree with the reference, are rejected. Default: true.',
    },
    screenHeights: {
      type: 'Boolean',
      nullable: true,
      description: "Whether screening rejects a campaign's wrong height alone. Default: under power-law noise.",
    },
    occupations: {
      type: [occupationSetting],
      description: 'Corrections and verdicts of these settings, besides those of `overrideOccupation`.',
    },
    varianceComponents: {
      type: 'Boolean',
      description: 'Whether each permanent series and each campaign gets a variance factor. Default: true.',
    },
    noise: { type: Noise, description: 'The noise model. Default: coloured.' },
    assumedNoise: {
      type: assumedNoise,
      description: "The noise of sites that cannot tell their own. Default: the stations'.",
    },
    detectJumps: {
      type: 'Boolean',
      description: 'Whether the residuals are tested for jumps, which are then proposed. Default: true.',
    },
    autoEvents: {
      type: 'Boolean',
      description:
        'Whether the adjustment takes in the steps, relaxations and bad stretches that it finds. Default: false.',
    },
    centringErrorMm: { type: centringError, description: 'The centring error of epoch sites. Default: none.' },
    overrides: {
      type: [{ output: Override, input: OverrideInput }],
      description: 'Points kept or rejected by these settings, besides those of `overrideOutlier`.',
    },
    deformation: { type: deformation, description: 'What the result says of deformation.' },
    credit: { type: ['String'], description: 'Whose data these are, one line for each source. Default: none.' },
  },
)

/** The catalogue keeps the reference apart from the solver's settings, and GraphQL has it in the datum. */
export const settingsOf = ({ values, referenceId }: Setup): Record<string, unknown> => ({
  ...values,
  datum: { ...values.datum, reference: referenceId },
})

/** As a project file would have it, with the reference apart. */
export function setupFrom(
  input: object | null | undefined,
): { values: unknown; referenceId: number | null } | undefined {
  if (!input) return undefined
  const withoutNulls = JSON.stringify(input, (_, value: unknown) => value ?? undefined)
  const values = JSON.parse(withoutNulls) as { datum?: { reference?: string } }
  const { reference, ...datumValues } = values.datum ?? {}
  return {
    values: { ...values, datum: datumValues },
    referenceId: reference === undefined ? null : requiredId(reference),
  }
}
