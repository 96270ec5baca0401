/** What a user asks of an archive, from the command line or from the app. */
import * as z from 'zod'
import { complaint, epochSetting, keys, LONG_NAME, siteCode, validate } from '../../solver/internal.js'
import { REGIONS, STATION_CODE, type Box, type Criteria } from './stations.js'

const MOST_STATIONS = 2000

const stationName = z
  .string()
  .trim()
  .toUpperCase()
  .refine(
    (name) => STATION_CODE.test(name) || LONG_NAME.test(name),
    complaint("is not a station's code", 'Give four characters such as GOPE, or nine such as GOPE00CZE'),
  )

const latitude = z.number().min(-90).max(90)
const longitude = z.number().min(-180).max(360)

const requestSchema = keys({
  archive: z.enum(['ngl', 'epn']),
  sites: z.array(stationName).max(MOST_STATIONS).default([]),
  region: z.enum(Object.keys(REGIONS) as (keyof typeof REGIONS)[]).optional(),
  box: keys({ west: longitude, south: latitude, east: longitude, north: latitude })
    .refine(
      ({ south, north }) => south < north,
      complaint('has no room between its south and its north', 'Give west, south, east and north in degrees'),
    )
    .optional(),
  minYears: z.number().min(0).max(100).optional(),
  maxStations: z.int().min(1).max(MOST_STATIONS).optional(),
  /** Whether the stations of earlier fetches are dropped. Otherwise those asked for are added to them. */
  chooseAgain: z.boolean().default(false),
  from: epochSetting.optional(),
  to: epochSetting.optional(),
})
  .refine(({ region, box }) => !region || !box, {
    path: ['box'],
    error: complaint('is given beside a region', 'Give one or the other'),
  })
  .refine(({ from, to }) => !from || !to || from <= to, {
    path: ['to'],
    error: complaint('lies before "from"', 'Exchange them'),
  })
  .refine(({ archive, from, to }) => archive === 'epn' || (from ?? to) === undefined, {
    path: ['archive'],
    error: complaint('has whole series, and takes no dates', 'Leave "from" and "to" out'),
  })

export type FetchRequest = z.output<typeof requestSchema>

export const parseRequest = (given: unknown): FetchRequest => validate(requestSchema, given)

export const codesNamedIn = ({ sites }: FetchRequest): string[] => [...new Set(sites.map(siteCode))]

/** Undefined where no stations are to be chosen by area: the request names them, or stays with an earlier choice. */
export function criteriaOf(
  request: FetchRequest,
  earlier: readonly string[],
  defaults: Criteria,
): Criteria | undefined {
  const { sites, region, minYears, maxStations } = request
  const box: Box | undefined = request.box ?? (region && REGIONS[region])
  const isSettled = sites.length > 0 || (earlier.length > 0 && minYears === undefined && maxStations === undefined)
  if (!box && isSettled) return undefined
  return {
    box: box ?? defaults.box,
    minYears: minYears ?? defaults.minYears,
    maxStations: maxStations ?? defaults.maxStations,
  }
}
