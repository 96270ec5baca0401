/** The settings of an adjustment. The project file adds the names of files to this one schema. */
import { z } from 'zod'
import { DATE_REMEDY, parseEpoch } from './formats/dates.js'
import { commonKinds } from './geodesy/helmert.js'
import { siteCode } from './geodesy/site-code.js'
import { isoOf, YEAR_DAYS } from './geodesy/time.js'
import { complaint, keys } from './validation.js'
import { FRAME_NAMES, frameNamed } from './geodesy/frames.js'
import { vectorAt } from './geodesy/vector.js'
import { placeFrom } from './places.js'

export const epochSetting = z
  .string()
  .refine((text) => !Number.isNaN(parseEpoch(text)), complaint('is not a date with one reading', DATE_REMEDY))
  .transform((text) => isoOf(parseEpoch(text)))

const code = z.string().trim().min(1, complaint('is empty', 'Give a site code')).transform(siteCode)
const codes = z.array(code).min(1, complaint('is an empty list', 'Name some sites, or leave the key out'))

export const helmertSetting = z
  .string()
  .regex(/^[TRS]*$/i, complaint('is not made of T, R and S', 'Give "TRS", "T" or the like, or "" for none'))
  .transform((kinds) => commonKinds([kinds.toUpperCase()]))

/** A setting of which only one value is implemented. Any other must not pass as if it had an effect. */
const only = <Value extends string | boolean>(value: Value, all: z.ZodType<Value>, what: string) =>
  all
    .refine(
      (given) => given === value,
      complaint(`asks for ${what}, which this version does not have`, `Set it to ${JSON.stringify(value)}`),
    )
    .default(value as Exclude<Value, undefined>)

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
  }).prefault({}),
  datum: keys(datumShape).prefault({}),
  screening: only<boolean>(false, z.boolean(), 'outlier screening'),
  varianceComponents: only<boolean>(false, z.boolean(), 'variance components'),
  noise: only<'white' | 'coloured'>('white', z.enum(['white', 'coloured']), 'coloured noise'),
  detectJumps: only<boolean>(false, z.boolean(), 'jump detection'),
}

export const settingsSchema = keys(settingsShape)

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

/** How one input takes part. */
export const inputShape = {
  kind: z.enum(['permanent', 'campaign']),
  /** Default: none for a series or under the datum method `none`, else TRS. */
  helmert: helmertSetting.optional(),
  /** New codes by `CODE`, `CODE POINT` or `CODE DOMES`. */
  rename: z.record(z.string(), code).optional(),
  /** The frame of its coordinates. Default: the one that the file names, else the adjustment's. */
  frame: frameSetting.optional(),
}

export const inputSchema = z.object(inputShape)

/** Settings as they are written: every key is optional. */
export type Settings = z.input<typeof settingsSchema>
export type FullSettings = z.output<typeof settingsSchema>
export type InputSettings = z.input<typeof inputSchema>
export type InputKind = InputSettings['kind']
export type DatumMethod = NonNullable<FullSettings['datum']['method']>
