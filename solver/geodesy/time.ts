/** Milliseconds since 1970-01-01T00:00:00Z, as `Date` counts them. GPS time and UTC are not told apart. */
export type Epoch = number

export const DAY_MS = 86_400_000
/** The Julian year, the unit of all rates. */
export const YEAR_DAYS = 365.25
export const YEAR_MS = YEAR_DAYS * DAY_MS

export const yearsBetween = (from: Epoch, to: Epoch): number => (to - from) / YEAR_MS

export const toWholeSecond = (epoch: Epoch): Epoch => Math.round(epoch / 1000) * 1000

/** ISO 8601 in UTC, with milliseconds only where there are any. */
export const isoOf = (epoch: Epoch): string => new Date(epoch).toISOString().replace('.000Z', 'Z')

export const dateOf = (epoch: Epoch): string => isoOf(epoch).slice(0, 10)

/** The first, last and mean of some epochs. */
export function spanOf(epochs: ArrayLike<Epoch>): { first: Epoch; last: Epoch; mean: Epoch } {
  let first = Infinity
  let last = -Infinity
  let offsets = 0
  for (let i = 0; i < epochs.length; i++) {
    const epoch = epochs[i]!
    first = Math.min(first, epoch)
    last = Math.max(last, epoch)
    offsets += epoch - epochs[0]!
  }
  return { first, last, mean: toWholeSecond(epochs[0]! + offsets / epochs.length) }
}

/** Midnight of a calendar date, or NaN where there is no such date. Months and days count from 1. */
export function fromCalendar(year: number, month: number, day: number): Epoch {
  const date = new Date(Date.UTC(year, month - 1, day))
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day
  return exists ? date.getTime() : NaN
}

/** NaN where the year has no such day. Second 86400 is the next midnight, as some producers write the end of a day. */
export function fromDayOfYear(year: number, day: number, second: number): Epoch {
  const midnight = Date.UTC(year, 0, day)
  return new Date(midnight).getUTCFullYear() === year && second <= 86_400 ? midnight + 1000 * second : NaN
}

/** The fraction is that of the calendar year, of 365 or 366 days. */
export function fromDecimalYear(decimalYear: number): Epoch {
  const year = Math.floor(decimalYear)
  const start = Date.UTC(year, 0, 1)
  return toWholeSecond(start + (decimalYear - year) * (Date.UTC(year + 1, 0, 1) - start))
}

export function toDecimalYear(epoch: Epoch): number {
  const year = new Date(epoch).getUTCFullYear()
  const start = Date.UTC(year, 0, 1)
  return year + (epoch - start) / (Date.UTC(year + 1, 0, 1) - start)
}

const MJD_OF_1970 = 40_587

export const fromMjd = (mjd: number): Epoch => toWholeSecond((mjd - MJD_OF_1970) * DAY_MS)

export const toMjd = (epoch: Epoch): number => epoch / DAY_MS + MJD_OF_1970

/** The SINEX rule: 51 to 99 are 19xx. */
export const fromTwoDigitYear = (year: number): number => year + (year > 50 ? 1900 : 2000)

/** The argument of the sine and the cosine in equation 1. */
export const seasonalAngle = (from: Epoch, to: Epoch, periodDays: number): number =>
  (2 * Math.PI * (to - from)) / (periodDays * DAY_MS)
