/** Dates as people and programs spell them. A spelling with two readings is refused, never guessed. */
import { DAY_MS, fromCalendar, fromDayOfYear, fromDecimalYear, fromMjd, fromTwoDigitYear, type Epoch } from './time.js'

export const DATE_REMEDY = 'Write it as 2004-07-01 or 2004-07-01T12:00:00Z'

const MONTHS = 'january february march april may june july august september october november december'.split(' ')

/** 1 to 12, or 0 where the text is not the start of an English month name. */
function monthOf(name: string): number {
  const start = name.toLowerCase()
  return MONTHS.findIndex((month) => month.startsWith(start)) + 1
}

const EARLIEST = Date.UTC(1900, 0)
const LATEST = Date.UTC(2200, 0)

/** An MJD before 1990 could as well be a spreadsheet's serial number for a recent date. */
const FIRST_MJD = 47_892

const DATES: [RegExp, (a: string, b: string, c: string) => Epoch][] = [
  [/^(\d{4})(?:[-/ ]|\. ?)(\d\d?)(?:[-/ ]|\. ?)(\d\d?)\.?$/, (y, m, d) => fromCalendar(+y, +m, +d)],
  [/^(\d{4})[-/ ]?(\d{3})$/, (y, d) => fromDayOfYear(+y, +d, 0)],
  [/^(\d\d)([a-z]{3})(\d\d)$/i, (y, m, d) => fromCalendar(fromTwoDigitYear(+y), monthOf(m), +d)],
  [/^(\d{4})(\d\d)(\d\d)$/, (y, m, d) => fromCalendar(+y, +m, +d)],
  [/^(\d\d?)\. ?(\d\d?)\. ?(\d{4})$/, (d, m, y) => fromCalendar(+y, +m, +d)],
  [/^(\d\d?)[- ]([a-z]{3,9})[- ](\d{4})$/i, (d, m, y) => fromCalendar(+y, monthOf(m), +d)],
  [/^([a-z]{3,9}) (\d\d?),? (\d{4})$/i, (m, d, y) => fromCalendar(+y, monthOf(m), +d)],
]

const TIME = /[T ](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?(?: ?([AP])M)? ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i

/** The epoch of a row of coordinates, or NaN. Midnight stands for its day, and so for noon, unless it has a zone. */
export function parseRowEpoch(text: string): Epoch {
  const epoch = parseEpoch(text)
  return epoch % DAY_MS === 0 && !/:\d\d(\.\d+)? ?(Z|UTC|GMT|[+-][\d:]+)$/i.test(text) ? epoch + DAY_MS / 2 : epoch
}

/** `YY:DDD:SSSSS` or `YYYY:DDD:SSSSS`; NaN for anything else. */
export function parseSinexEpoch(text: string): Epoch {
  const [, year, day, second] = /^(\d\d|\d{4}):(\d{3})(?::(\d{5}))?$/.exec(text) ?? []
  if (year === undefined) return NaN
  return fromDayOfYear(year.length === 2 ? fromTwoDigitYear(+year) : +year, Number(day), Number(second ?? 0))
}

/** The epoch, or NaN. A time without a zone is UTC, and a date without a time is midnight. */
export function parseEpoch(spelling: string): Epoch {
  const epoch = parseAnySpelling(spelling.trim())
  return epoch >= EARLIEST && epoch < LATEST ? epoch : NaN
}

function parseAnySpelling(text: string): Epoch {
  if (/^\d{4}(\.\d+)?$/.test(text)) return fromDecimalYear(+text)
  if (/^\d{5}(\.\d+)?$/.test(text)) return +text >= FIRST_MJD ? fromMjd(+text) : NaN
  const time = TIME.exec(text)
  const date = time ? text.slice(0, time.index) : text
  for (const [pattern, midnightOf] of DATES) {
    const parts = pattern.exec(date)
    if (parts) return midnightOf(parts[1]!, parts[2]!, parts[3]!) + (time ? sinceUtcMidnight(time) : 0)
  }
  return parseSinexEpoch(text)
}

function sinceUtcMidnight(time: RegExpExecArray): number {
  const [, clock, minutes, seconds = 0, half, zoneSign, zoneHours = 0, zoneMinutes = 0] = time
  if (half !== undefined && Number(clock) > 12) return NaN
  const hours = half === undefined ? Number(clock) : (Number(clock) % 12) + (half.toUpperCase() === 'P' ? 12 : 0)
  const since = 3600 * hours + 60 * Number(minutes) + Number(seconds)
  if (since > 86_400 || Number(minutes) > 59 || Number(seconds) > 60) return NaN
  if (Number(zoneHours) > 14 || Number(zoneMinutes) > 59) return NaN
  const zone = (zoneSign === '-' ? -1 : 1) * (3600 * Number(zoneHours) + 60 * Number(zoneMinutes))
  return Math.round(1000 * (since - zone))
}
