/** Which stations to take from an archive. */
import { distance as editDistance } from 'fastest-levenshtein'
import {
  compareText,
  distance,
  listOf,
  toGeocentric,
  YEAR_DAYS,
  yearsBetween,
  type Vector3,
} from '../../solver/internal.js'

/** Codes become parts of addresses and names of files. */
export const STATION_CODE = /^[A-Z0-9_]{4}$/

/** In degrees. A west that is greater than the east means a box across the antimeridian. */
export interface Box {
  west: number
  south: number
  east: number
  north: number
}

export const REGIONS = {
  'central-europe': { west: 5, south: 41, east: 28, north: 56 },
  europe: { west: -25, south: 34, east: 45, north: 72 },
} satisfies Record<string, Box>

export const WHOLE_EARTH: Box = { west: -180, south: -90, east: 180, north: 90 }

export interface Place {
  latitude: number
  longitude: number
}

export interface Station extends Place {
  code: string
  firstEpoch: number
  lastEpoch: number
  /** How many have data. */
  days: number
}

export interface Criteria {
  box: Box
  minYears: number
  maxStations: number
}

const LEAST_COMPLETENESS = 0.5

export function isInside({ west, south, east, north }: Box, { latitude, longitude }: Place): boolean {
  const eastOfEdge = (value: number): number => (((value - west) % 360) + 360) % 360
  const width = east - west >= 360 ? 360 : eastOfEdge(east)
  return latitude >= south && latitude <= north && eastOfEdge(longitude) <= width
}

export const positionOf = ({ latitude, longitude }: Place): Vector3 => toGeocentric({ latitude, longitude, height: 0 })

export const yearsOf = ({ firstEpoch, lastEpoch }: Station): number => yearsBetween(firstEpoch, lastEpoch)

/** Those in the box with the least span. Stations with long gaps count only where there are no others. */
export function candidatesAmong(stations: readonly Station[], { box, minYears }: Criteria): Station[] {
  const long = stations.filter((station) => isInside(box, station) && yearsOf(station) >= minYears)
  const complete = long.filter((station) => station.days >= LEAST_COMPLETENESS * YEAR_DAYS * yearsOf(station))
  return complete.length > 0 ? complete : long
}

/**
 * Adds candidates to those already taken until there are `count`, and returns the added ones. Each is the one with the
 * greatest product of its days of data and its distance from the nearest taken: long records that fill the largest holes.
 */
export function spreadOut(candidates: readonly Station[], taken: readonly Station[], count: number): Station[] {
  const open = candidates
    .filter(({ code }) => !taken.some((other) => other.code === code))
    .toSorted((a, b) => compareText(a.code, b.code))
    .map((station) => ({ station, position: positionOf(station), gap: Number.MAX_SAFE_INTEGER }))
  const narrowGaps = (station: Station): void => {
    const position = positionOf(station)
    for (const other of open) other.gap = Math.min(other.gap, distance(position, other.position))
  }
  taken.forEach(narrowGaps)
  const added: Station[] = []
  while (open.length > 0 && taken.length + added.length < count) {
    const best = open.reduce((one, other) =>
      other.gap * other.station.days > one.gap * one.station.days ? other : one,
    )
    open.splice(open.indexOf(best), 1)
    added.push(best.station)
    narrowGaps(best.station)
  }
  return added
}

/** The codes to add to an earlier choice, whose stations in the box count towards the number. */
export function chooseStations(stations: readonly Station[], earlier: readonly string[], criteria: Criteria): string[] {
  const taken = stations.filter((station) => earlier.includes(station.code) && isInside(criteria.box, station))
  return spreadOut(candidatesAmong(stations, criteria), taken, criteria.maxStations).map(({ code }) => code)
}

/** A remedy for a code that an archive does not have. */
export function suggestCodes(code: string, known: readonly string[]): string {
  const letters = (text: string): string => text.split('').sort().join('')
  const remoteness = (other: string): number => (letters(other) === letters(code) ? 0.5 : editDistance(code, other))
  const near = known.filter((other) => remoteness(other) <= 2).sort((a, b) => remoteness(a) - remoteness(b))
  const nearest = near.filter((other) => remoteness(other) <= Math.ceil(remoteness(near[0]!))).slice(0, 5)
  return nearest.length > 0
    ? `Did you mean ${listOf(nearest)}? Correct the code`
    : 'Correct the code, or choose by area'
}
