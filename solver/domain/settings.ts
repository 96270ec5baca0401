/** The settings of an adjustment. The project file adds the names of files to this one schema. */
import * as z from 'zod'
import { DATE_REMEDY, parseEpoch, parseRowEpoch } from '../geodesy/dates.js'
import { FRAME_NAMES, frameNamed } from '../geodesy/frames.js'
import { commonKinds } from '../geodesy/helmert.js'
import { siteCode } from '../geodesy/site-code.js'
import { isoOf, YEAR_DAYS } from '../geodesy/time.js'
import { vectorAt } from '../geodesy/vector.js'
import { placeFrom } from './places.js'
import { complaint, keys } from '../support/validation.js'
import { LOCAL_AXES } from './campaigns.js'
import { ALL_SITES } from './event-scope.js'
import { MAX_CODE_LENGTH } from './value-limits.js'

export const epochSetting = z
  .string()
  .refine((text) => !Number.isNaN(parseEpoch(text)), complaint('is not a date with one reading', DATE_REMEDY))
  .transform((text) => isoOf(parseEpoch(text)))

/** A day without a time means its noon. */
const rowEpochSetting = z
  .string()
  .refine((text) => !Number.isNaN(parseRowEpoch(text)), complaint('is not a date with one reading', DATE_REMEDY))
  .transform((text) => isoOf(parseRowEpoch(text)))

const code = z.string().trim().min(1, complaint('is empty', 'Give a site code')).transform(siteCode)
const newCode = code
  .refine(
    ({ length }) => length <= MAX_CODE_LENGTH,
    complaint('is too long', `Give a code of at most ${MAX_CODE_LENGTH} characters`),
  )
  .refine((text) => text !== ALL_SITES, complaint('stands for all sites', 'Give another code'))
const codes = z.array(code).min(1, complaint('is an empty list', 'Name some sites, or leave the key out'))

export const helmertSetting = z
  .string()
  .regex(/^[TRS]*$/i, complaint('is not made of T, R and S', 'Give "TRS", "T" or the like, or "" for none'))
  .transform((kinds) => commonKinds([kinds.toUpperCase()]))

const millimetres = z.number().min(0, complaint('is negative', 'Give a standard deviation in mm')).max(1000).default(0)
const amplitude = z.number().min(0, complaint('is negative', 'Give an amplitude in mm')).max(1000).optional()
const amplitudes = keys({ horizontal: amplitude, vertical: amplitude }).prefault({})
const place = keys({ latitude: z.number().min(-90).max(90), longitude: z.number().min(-360).max(360) })

export const profileShape = {
  from: place,
  to: place,
  /** How far from the line a site may lie. */
  halfWidthKm: z.number().positive(complaint('is not positive', 'Give it in kilometres')).default(50),
}

/** The user's word on one point, which outweighs the test. It holds for the site's points within half a day. */
const overrideSetting = keys({
  site: code,
  epoch: rowEpochSetting,
  verdict: z.enum(['keep', 'reject']),
  /** The name of a file. With it, only that solution's point nearest to the epoch is meant. */
  solution: z
    .string()
    .min(1, complaint('is empty', 'Name a solution as the result does, or leave the key out'))
    .optional(),
})

const correction = z.number().min(-10_000).max(10_000).default(0)

/** What the user knows of one occupation of a mark. */
const occupationSetting = keys({
  site: code,
  /** Any day of it. */
  epoch: rowEpochSetting,
  /** Added to its coordinates. */
  correctionMm: keys({ east: correction, north: correction, up: correction }).prefault({}),
  /** The components that get no weight. */
  reject: z.array(z.enum(LOCAL_AXES)).default([]),
  /** Whether no test may reject or doubt any more of it. */
  keep: z.boolean().default(false),
})

/** For each site after the first, its velocity less the first one's is observed as zero. */
const velocityTieSetting = keys({
  sites: z
    .array(code)
    .min(2, complaint('has fewer than two sites', 'Name the marks that move together'))
    .refine((sites) => new Set(sites).size === sites.length, complaint('has a site twice', 'Name each once')),
  sigmaMmPerYear: z
    .number()
    .min(0.001, complaint('is below 0.001', 'Give the sigma of the difference in mm/yr, such as 0.1'))
    .max(1000)
    .default(0.1),
})

const MAX_CREDIT_LINES = 10
const MAX_CREDIT_LENGTH = 300

const creditLine = z
  .string()
  .trim()
  .regex(/^\P{Cc}+$/u, complaint('is not one line of text', 'Give each source a line of its own'))
  .max(MAX_CREDIT_LENGTH, complaint(`has over ${MAX_CREDIT_LENGTH} characters`, 'Shorten it'))

export const datumShape = {
  /** Default: minimum constraints where there is a reference, else none. */
  method: z.enum(['none', 'reference-velocities', 'minimum-constraints']).optional(),
  /** Default: the kinds that every solution's transformation has, or TRS if there are none. */
  parameters: helmertSetting
    .refine((kinds) => kinds !== '', complaint('is empty', 'Give any of T, R and S, or use the method "none"'))
    .optional(),
  sites: codes.optional(),
}

export const settingsShape = {
  /** Default: the middle of the data. */
  referenceEpoch: epochSetting.optional(),
  /** The adjustment's frame, to which inputs and a reference in another are transformed. Default: that of the datum. */
  frame: z.string().trim().min(1, complaint('is empty', 'Name the frame, or leave the key out')).optional(),
  sites: codes.optional(),
  excludeSites: z.array(code).default([]),
  seasonal: keys({
    periodsDays: z
      .array(z.number().positive(complaint('is not positive', 'Give the period in days')))
      .refine((periods) => new Set(periods).size === periods.length, complaint('has a period twice', 'Keep one'))
      .default([YEAR_DAYS, YEAR_DAYS / 2]),
    inCampaigns: z.boolean().default(true),
    /** Whether epoch sites are corrected by the seasonal motion of the permanent stations around them. */
    correctEpochSites: z.boolean().default(false),
  })
    .refine(
      ({ inCampaigns, correctEpochSites }) => inCampaigns || !correctEpochSites,
      complaint('corrects the epoch sites of a campaign, but not its permanent sites', 'Set "inCampaigns" to true'),
    )
    .prefault({}),
  datum: keys(datumShape).prefault({}),
  velocityTies: z.array(velocityTieSetting).default([]),
  screening: z.boolean().default(true),
  overrides: z.array(overrideSetting).default([]),
  /** Whether screening rejects a campaign's wrong height alone, and keeps the rest. Default: under power-law noise. */
  screenHeights: z.boolean().optional(),
  occupations: z.array(occupationSetting).default([]),
  varianceComponents: z.boolean().default(true),
  /** Of an epoch site's antenna over its mark, in each solution. */
  centringErrorMm: keys({ horizontal: millimetres, vertical: millimetres }).prefault({}),
  noise: z.enum(['white', 'coloured', 'power-law']).default('coloured'),
  /** Of sites that cannot tell their own: flicker noise in mm/yr^0.25, and random walk in mm/√yr. */
  assumedNoise: keys({ flickerMm: amplitudes, randomWalkMm: amplitudes }).prefault({}),
  detectJumps: z.boolean().default(true),
  /** Whether the adjustment takes in the steps, relaxations and bad stretches that it finds. */
  autoEvents: z.boolean().default(false),
  deformation: keys({
    /** Default: all with a velocity. */
    poleSites: codes.optional(),
    profiles: z.array(keys(profileShape)).default([]),
  }).prefault({}),
  /** Whose data these are, one line for each source. It shows on the map and in the report, and changes no number. */
  credit: z
    .array(creditLine)
    .max(MAX_CREDIT_LINES, complaint(`has over ${MAX_CREDIT_LINES} lines`, 'Name only the sources of the data'))
    .default([]),
}

export const settingsSchema = keys(settingsShape)

/** Where they differ from the defaults, which stay as they were so that old projects keep their numbers. */
export const RECOMMENDED_SETTINGS = { noise: 'power-law', autoEvents: true } as const

export const frameSetting = z
  .string()
  .trim()
  .refine(
    frameNamed,
    complaint(
      'is no frame that can be transformed from',
      `Give an IGS frame such as IGb14, or one of ${FRAME_NAMES.join(', ')}`,
    ),
  )

/** Places by site code. */
export const positionsSetting = z
  .record(
    z.string(),
    z
      .array(z.number())
      .refine(
        (numbers) => numbers.length === 3 && placeFrom(vectorAt(numbers, 0)),
        complaint('is not a place on the Earth', 'Give X, Y and Z in metres, or latitude, longitude and height'),
      ),
  )
  .transform((places) =>
    Object.fromEntries(
      Object.entries(places).map(([site, numbers]) => [siteCode(site), placeFrom(vectorAt(numbers, 0))!]),
    ),
  )

const sigma = z.number().positive(complaint('is not positive', 'Give a standard deviation in mm')).max(1000)

/** For files that give no sigmas of their own, in mm. `horizontal` is that of east and of north. */
export const sigmasSetting = keys({ horizontal: sigma, vertical: sigma })
export type StatedSigmas = z.output<typeof sigmasSetting>

/** How one input takes part. */
export const inputShape = {
  kind: z.enum(['permanent', 'campaign']),
  /** Default: none for a series or under the datum method `none`, else TRS. */
  helmert: helmertSetting.optional(),
  /** New codes by `CODE`, `CODE POINT` or `CODE DOMES`. */
  rename: z.record(z.string(), newCode).optional(),
  /** The frame of its coordinates. Default: the one that the file names, else the adjustment's. */
  frame: frameSetting.optional(),
  /** Inputs of one kind and name share a variance component. Default: each campaign, by its dates, has its own. */
  name: z.string().trim().min(1, complaint('is empty', 'Give a name, or leave the key out')).optional(),
}

export const inputSchema = z.object(inputShape)

/** Settings as they are written: every key is optional. */
export type Settings = z.input<typeof settingsSchema>
export type FullSettings = z.output<typeof settingsSchema>
export type InputSettings = z.input<typeof inputSchema>
export type InputKind = InputSettings['kind']
export type DatumMethod = NonNullable<FullSettings['datum']['method']>
export type VelocityTie = FullSettings['velocityTies'][number]
export type OccupationSetting = FullSettings['occupations'][number]
