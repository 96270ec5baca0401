/** Which of the EPN's sites the project takes, and their logs. */
import { iso1A3Code } from '@rapideditor/country-coder'
import { distance, InputFile, listOf, LONG_NAME, siteCode, toGeodetic, type Reference } from '../../solver/internal.js'
import type { FetchContext } from './archive.js'
import { checkContent } from './content-checks.js'
import type { WantedFile } from './downloader.js'
import { sundayOf, type HeldWeek } from './epn-weeks.js'
import { codesNamedIn, criteriaOf } from './fetch-request.js'
import {
  chooseStations,
  positionOf,
  spreadOut,
  STATION_CODE,
  suggestCodes,
  WHOLE_EARTH,
  type Criteria,
  type Station,
} from './stations.js'

const LOG_FOLDER = 'epn/logs'
export const USUAL_LOG_BYTES = 30e3
const MOST_LOG_BYTES = 8e6

/** The time and memory of an adjustment of full covariances grow with the square of the sites and more. */
const DEFAULT_CRITERIA: Criteria = { box: WHOLE_EARTH, minYears: 0, maxStations: 100 }

/** Seven parameters need three sites. Where they lack, the choice is filled up to a number that leaves a check. */
export const LEAST_DATUM_SITES = 3
const GOOD_DATUM_SITES = 6
const DATUM_CANDIDATES = 30

/** Two and a half years of weeks are enough for a velocity. Of a shorter run, half will do. */
const ENOUGH_WEEKS = 130

export interface EpnStation extends Station {
  /** Whether it has weeks enough to be taken without being named. */
  isWellObserved: boolean
}

/** The sites that are both in the multi-year solution and in the weeks. A week that the folder lacks is no gap of theirs. */
export function stationsIn(reference: Reference | undefined, weeks: readonly HeldWeek[]): EpnStation[] {
  const places = new Map(reference?.segments.map(({ site, position }) => [site, toGeodetic(position)]))
  return [...places].flatMap(([code, { latitude, longitude }]) => {
    const own = weeks.filter(({ sites }) => sites.has(code))
    if (own.length === 0 || !STATION_CODE.test(code)) return []
    const first = own[0]!.week
    const last = own.at(-1)!.week
    const completeness = own.length / weeks.filter(({ week }) => week >= first && week <= last).length
    return {
      code,
      latitude,
      longitude,
      firstEpoch: sundayOf(first),
      lastEpoch: sundayOf(last + 1),
      days: 7 * (last + 1 - first) * completeness,
      isWellObserved: own.length >= Math.min(ENOUGH_WEEKS, weeks.length / 2),
    }
  })
}

export function reportUnknown({ downloader }: FetchContext, code: string, known: readonly string[]): void {
  const reason = `The EPN's solutions of those dates have no site ${code}`
  downloader.failures.add({ reason, remedy: suggestCodes(code, known) })
}

export function chosenCodes(
  context: FetchContext,
  inReference: readonly EpnStation[],
  weeks: readonly HeldWeek[],
): string[] {
  const { request, downloader } = context
  const earlier = request.chooseAgain ? [] : downloader.record.epn.sites
  const observed = [...new Set(weeks.flatMap(({ sites }) => [...sites]))]
  const named = codesNamedIn(request)
  for (const code of named) if (!observed.includes(code)) reportUnknown(context, code, observed)
  const kept = [...new Set([...earlier, ...named.filter((code) => observed.includes(code))])]
  const stations = inReference.filter(({ code, isWellObserved }) => isWellObserved || kept.includes(code))
  const criteria = criteriaOf(request, earlier, DEFAULT_CRITERIA)
  const codes = criteria ? [...kept, ...chooseStations(stations, kept, criteria)] : kept
  if (codes.length === 0 && criteria && inReference.length > 0) {
    const remedy = 'Widen the area, which is given as west, south, east and north, or lower the least span'
    downloader.failures.add({ reason: 'That area has no site with the least span and enough of these weeks', remedy })
  }
  return codes.length === 0 ? [] : [...codes, ...addedForDatum(context, stations, codes)].sort()
}

function addedForDatum({ downloader }: FetchContext, stations: readonly Station[], codes: string[]): string[] {
  const taken = stations.filter(({ code }) => codes.includes(code))
  if (taken.length >= LEAST_DATUM_SITES) return []
  const gapOf = (station: Station): number =>
    Math.min(Number.MAX_SAFE_INTEGER, ...taken.map((other) => distance(positionOf(station), positionOf(other))))
  const near = stations.toSorted((a, b) => gapOf(a) - gapOf(b)).slice(0, DATUM_CANDIDATES)
  const added = spreadOut(near, taken, GOOD_DATUM_SITES).map(({ code }) => code)
  const reason = `The datum needs ${LEAST_DATUM_SITES} or more sites of the multi-year solution, so these are added: ${listOf(added)}`
  if (added.length > 0) downloader.warnings.add({ reason })
  return added
}

/**
 * Logs are asked for by nine-character names, which SINEX has no column for. They are those that the user gave, or those
 * that the text of some files mentions, or else a guess from the country in which the site lies.
 */
export function longNamesOf(
  { downloader }: FetchContext,
  stations: readonly Station[],
  mentioning: readonly string[],
): Map<string, string> {
  const guessed = stations.flatMap(({ code, latitude, longitude }) => {
    const country = iso1A3Code([longitude, latitude])
    return country ? `${code}00${country}` : []
  })
  const mentioned = mentioning.flatMap((name) => {
    const text = new InputFile(name, downloader.read(name)).bytes.toString('latin1', 0, 2e6)
    return text.match(/\b[A-Z0-9]{4}\d\d[A-Z]{3}\b/g) ?? []
  })
  const given = Object.values(downloader.record.epn.longNames).filter((name) => LONG_NAME.test(name))
  return new Map([...guessed, ...mentioned, ...given].map((name) => [siteCode(name), name]))
}

export const logName = (code: string): string => `${LOG_FOLDER}/${code}.log`

export function logFile({ addresses, inspect }: FetchContext, longName: string, stamp: string): WantedFile {
  const site = siteCode(longName)
  const name = logName(site)
  return {
    name,
    subject: `the log of ${longName}`,
    address: 'epn-site-log',
    url: addresses.urlOf('epn-site-log', longName),
    mostBytes: MOST_LOG_BYTES,
    expectedBytes: USUAL_LOG_BYTES,
    stamp,
    ifAbsent: 'The project goes without it. If the nine characters are wrong, name the site by the right ones',
    check: ({ unpacked: bytes }) => checkContent(inspect({ name, bytes }), { content: ['equipment', 'events'], site }),
  }
}
