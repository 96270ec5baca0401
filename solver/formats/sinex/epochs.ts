/** Epochs of the form YY:DDD:SSSSS, as SINEX and the tables that are made from it have them. */
import { fromDayOfYear, fromTwoDigitYear, type Epoch } from '../../geodesy/time.js'
import { quoted } from '../../support/wording.js'
import type { InputFile } from '../input-file.js'
import { UnusableRow } from '../unusable-rows.js'

const EPOCH = /^(\d\d|\d{4}):(\d{3})(?::(\d{5}))?$/
/** Producers that need an end for what has none write day zero of this year or a later one. */
const FAR_YEAR = 2030

export const NOT_AN_EPOCH = 'an epoch is not a day of the form YY:DDD:SSSSS'

/** The row that an epoch stands in. Its line is only asked for where something is wrong. */
export interface Place {
  file: InputFile
  line: number
}

/** Null for 00:000:00000, which means open or unknown, and NaN for what is no epoch. Day zero is the start of its year. */
export function parseEpochField(text: string, place: Place): Epoch | null {
  const parts = EPOCH.exec(text)
  if (!parts) return NaN
  const year = yearOf(parts[1]!)
  const day = Number(parts[2])
  if (day > 0) return year < 1900 ? NaN : fromDayOfYear(year, day, Number(parts[3] ?? 0))
  if (year === 2000 || year === 0) return null
  const problem = { line: place.line, cause: 'the day of the year is zero', detail: text, noun: 'epoch' }
  place.file.repair(problem, 'read as 1 January')
  return fromDayOfYear(year, 1, 0)
}

const yearOf = (digits: string): number => (digits.length === 2 ? fromTwoDigitYear(Number(digits)) : Number(digits))

/** The start of an interval, or null for an open one. Throws an `UnusableRow` for what is no epoch. */
export function parseStart(text: string, place: Place): Epoch | null {
  const epoch = parseEpochField(text, place)
  if (!Number.isNaN(epoch)) return epoch
  throw new UnusableRow(place.file, { line: place.line, cause: NOT_AN_EPOCH, detail: quoted(text) })
}

/** Likewise its end, which is also open where it is all nines, or day zero of a year that cannot be meant. */
export function parseEnd(text: string, start: Epoch | null, place: Place): Epoch | null {
  const dayZero = /^(?!0+:|2000:)(\d\d|\d{4}):000\b/.exec(text)
  const year = dayZero ? yearOf(dayZero[1]!) : NaN
  const isFar = year >= FAR_YEAR || Date.UTC(year, 0) < (start ?? -Infinity)
  if (!isFar && !/^9+:(?:999\b|\d{3}:99999)/.test(text)) return parseStart(text, place)
  const problem = { line: place.line, cause: 'the end is a placeholder and no real day', detail: text }
  place.file.repair(problem, 'read as open-ended')
  return null
}
