import * as z from 'zod'
import { YEAR_MS } from '../geodesy/time.js'
import { epochSetting } from '../domain/settings.js'
import { complaint, keys } from '../support/validation.js'

const count = (least: number, most: number) => z.int().min(least).max(most)
const share = (most: number) => z.number().min(0).max(most)
const enuMm = (each: z.ZodNumber) =>
  z
    .array(each)
    .length(3, complaint('does not have three numbers', 'Give east, north and up'))
    .transform((values) => values as [number, number, number])

export const simulationShape = {
  seed: count(0, 2 ** 31)
    .default(1)
    .describe('the same seed and options give the same files'),
  permanentSites: count(4, 1000).default(12).describe('permanent stations'),
  epochSites: count(0, 1000).default(6).describe('sites that only campaigns observe'),
  start: epochSetting.default('2015-01-01T00:00:00Z').describe('the first day'),
  years: z.number().positive().default(4).describe('the span of the permanent solutions'),
  intervalDays: count(1, 366).default(7).describe('days that one permanent solution covers'),
  gaps: share(0.5).default(0.02).describe('the share of days on which a station is missing'),
  campaigns: count(0, 1000).default(4).describe('campaigns, spread over the span'),
  campaignDays: count(1, 30).default(1).describe('daily solutions in each campaign'),
  whiteNoiseMm: enuMm(z.number().positive())
    .default([1, 1.2, 3.5])
    .describe('east,north,up, as the covariances state it'),
  flickerNoiseMm: enuMm(z.number().min(0))
    .default([0, 0, 0])
    .describe('east,north,up per yr^0.25, which they do not state'),
  noiseFree: z.boolean().default(false).describe('keep the covariances, but add no noise'),
  seasonalMm: z.number().min(0).default(2).describe('typical annual amplitude in height; 0 for no seasonal terms'),
  blunders: share(0.5).default(0).describe('the share of points with a blunder'),
  blunderMm: z.number().positive().default(40).describe('the size of a blunder'),
  jumps: count(0, 100_000).default(4).describe('steps that the events file declares'),
  undeclaredJumps: count(0, 100_000).default(0).describe('steps that only the truth knows'),
  jumpMm: z.number().positive().default(8).describe('the horizontal size of a step; vertically up to twice that'),
  frameChanges: count(0, 1000).default(1).describe('lasting changes of the frame, by about a centimetre'),
  frameNoiseMm: z.number().min(0).default(3).describe("the size of each solution's own transformation"),
}

export const simulationSchema = keys(simulationShape)
  .refine(
    ({ start, years }) =>
      Date.parse(start) >= Date.UTC(1951, 0) && Date.parse(start) + years * YEAR_MS < Date.UTC(2050, 10),
    {
      path: ['start'],
      error: complaint('and "years" reach beyond what SINEX can date', 'Stay between 1951 and 2050'),
    },
  )
  .refine(({ epochSites, campaigns }) => epochSites === 0 || campaigns > 0, {
    path: ['epochSites'],
    error: complaint('is not 0, but there are no campaigns', 'Set it to 0, or add campaigns'),
  })

export type SimulationOptions = z.input<typeof simulationSchema>
export type FullSimulationOptions = z.output<typeof simulationSchema>
