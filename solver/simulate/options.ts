import * as z from 'zod'
import { YEAR_MS } from '../geodesy/time.js'
import { epochSetting } from '../domain/settings.js'
import { complaint, keys, validate } from '../support/validation.js'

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
  realistic: z.boolean().default(false).describe('noise, snow, jumps and blunders like those of real stations'),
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
  powerLawMm: enuMm(z.number().min(0))
    .default([0, 0, 0])
    .describe("east,north,up per yr^(-index/4): each site's own daily power-law noise"),
  spectralIndex: z.number().min(-2).negative().default(-1).describe('of that noise; -1 is flicker noise'),
  indexSpread: share(1).default(0).describe("how far a site's index may lie from that"),
  amplitudeSpread: share(1).default(0).describe("the standard deviation of the logarithm of a site's amplitude"),
  randomWalkMm: enuMm(z.number().min(0)).default([0, 0, 0]).describe('east,north,up per yr^0.5'),
  randomWalkShare: share(1).default(0.2).describe('the share of sites with that random walk'),
  sharedNoiseMm: enuMm(z.number().min(0))
    .default([0, 0, 0])
    .describe('east,north,up per yr^0.25: flicker noise that sites share'),
  sharedNoiseKm: z.number().positive().max(100_000).default(1000).describe('over which its correlation falls by 1/e'),
  earlyNoise: z.number().min(1).max(100).default(1).describe('white noise starts at this multiple of what is stated'),
  noiseFree: z.boolean().default(false).describe('keep the covariances, but add no noise'),
  seasonalMm: z.number().min(0).default(2).describe('typical annual amplitude in height; 0 for no seasonal terms'),
  blunders: share(0.5).default(0).describe('the share of points with a blunder'),
  blunderMm: z.number().positive().default(40).describe('the size of a blunder'),
  jumps: count(0, 100_000).default(4).describe('steps that the events file declares'),
  undeclaredJumps: count(0, 100_000).default(0).describe('steps that only the truth knows'),
  jumpMm: z.number().positive().default(8).describe('the horizontal size of a step; vertically up to twice that'),
  jumpRate: share(12).default(0).describe('undeclared steps of many sizes, per station and year'),
  medianJumpMm: z.number().positive().default(3).describe('their median horizontal size'),
  loggedShare: share(1).default(0.67).describe('the share of them that log.csv lists'),
  harmlessChangeRate: share(12).default(0).describe('changes in log.csv that moved nothing, per station and year'),
  snowShare: share(1).default(0).describe('the share of stations that stray in some winters'),
  snowMm: z.number().positive().default(20).describe('how far they stray, mostly in height'),
  earthquakes: count(0, 100).default(0).describe('undeclared earthquakes, each with a logarithmic relaxation'),
  earthquakeMm: z.number().positive().default(100).describe('the step at an epicentre'),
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

/** What `realistic` puts in place of the defaults. */
const REALISTIC: SimulationOptions = {
  powerLawMm: [2.5, 3, 9],
  spectralIndex: -0.9,
  indexSpread: 0.3,
  amplitudeSpread: 0.25,
  randomWalkMm: [1, 1, 2],
  sharedNoiseMm: [2, 2, 6],
  earlyNoise: 2,
  blunders: 0.003,
  jumps: 0,
  jumpRate: 0.3,
  harmlessChangeRate: 0.1,
  snowShare: 0.15,
}

export function resolveOptions(given: SimulationOptions): FullSimulationOptions {
  const options = validate(simulationSchema, given)
  if (!options.realistic) return options
  const stated = Object.entries<unknown>(given).filter(([, value]) => value !== undefined)
  return validate(simulationSchema, { ...REALISTIC, ...Object.fromEntries(stated) })
}
