/** The epoch of a table's rows: from one column or several, with the time of day, in the form that the heading names. */
import { DATE_REMEDY, parseEpoch, parseRowEpoch } from '../../geodesy/dates.js'
import {
  dateOf,
  DAY_MS,
  fromCalendar,
  fromDayOfYear,
  fromMjd,
  fromTwoDigitYear,
  toWholeSecond,
  YEAR_MS,
  type Epoch,
} from '../../geodesy/time.js'
import { quoted } from '../../support/wording.js'
import { printedStep } from '../numbers.js'
import type { Column } from '../tables/columns.js'
import { parseCell, type TableReader, type TableRow } from '../tables/table-reader.js'
import type { CoordinateColumns, Quantity } from './coordinate-columns.js'

/** One way in which a table dates its rows. */
interface DateSource {
  index: number
  /** Text for `parseRowEpoch`. */
  spell: (row: TableRow) => string
  lacksDay?: boolean
}

const FIRST_GPS_DAY = Date.UTC(1980, 0, 6)
const JD_OF_MJD_ZERO = 2_400_000.5
/** Serial dates from 1986 to 2031. As MJDs they would be before 1990. */
const isSerialDate = (value: number): boolean => value >= 31_412 && value < 47_892

/** With its remark. The patterns would be slow on a long text. */
const LONGEST_DATE = 200
const SLASHED = /^(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?![\d.])/
const WHOLE_YEAR = /^\d{4}(?:[.,]0*)?$/
const DECIMAL_YEAR = /^\d{4}(?:[.,]\d*)?$/
/** After a date of eight characters or more: "(rain)", "*", "?", or words where there is no time that they could qualify. */
const REMARK = /(?<=^.{8,})\s*(?:[[(][^\])]*[\])]|[*?!]+)$|(?<=^[^:]{7,}\d)[\s,;-]+[^\d:]+$/

const dayText = (midnight: Epoch): string =>
  Number.isFinite(midnight) && Math.abs(midnight) < 1e13 ? dateOf(midnight) : ''
const timeText = (epoch: Epoch): string => (Math.abs(epoch) < 1e13 ? new Date(epoch).toISOString().slice(0, 19) : '')
const withPoint = (text: string): string => text.replace(/^(\d+),(\d+)$/, '$1.$2')
/** Programs that hold all numbers as floats write 2010.0 and 344.0. */
const wholeNumber = (text: string): number => (/^\d+(?:[.,]0*)?$/.test(text) ? parseCell(text) : NaN)
const fullYear = (text: string): number =>
  wholeNumber(text) < 100 ? fromTwoDigitYear(wholeNumber(text)) : Math.floor(parseCell(text))

export class TableDates {
  private readonly source: DateSource
  /** Further dates, which must be the same day. */
  private readonly checks: DateSource[]
  private readonly timeOf: (row: TableRow) => string

  constructor(
    private readonly reader: TableReader,
    private readonly columns: CoordinateColumns,
  ) {
    const cells = this.dateColumns()
    // A decimal year is rounded, so it yields to any other date, and to a day in a column beside it.
    const years = cells.filter(({ index, unit }) => !/ddd|doy/.test(unit) && this.all(index, DECIMAL_YEAR))
    const full = cells.filter((column) => !years.includes(column)).map((column) => this.inOneCell(column))
    const year = reader.use(columns.get('year'))
    const composed = this.composed(year ?? years[0], full.length > 0)
    const isDated = full.length + composed.length > 0
    const hasFraction = year !== undefined && !this.all(year.index, /^\d+(?:[.,]0*)?$/)
    const decimal = [...years, ...(year && (hasFraction || !isDated) ? [year] : [])]
    const [source, ...checks] = [...full, ...composed, ...decimal.map((column) => this.inOneCell(column, !isDated))]
    if (!source) throw reader.error('There is no column for the date', 'Head it "date", or give "year" and "doy"')
    this.source = source
    this.checks = checks
    this.timeOf = this.timeOfDay()
  }

  /** Whether a row has anything like a date. */
  isDated(row: TableRow): boolean {
    return /\d/.test(row.text(this.source))
  }

  read(row: TableRow): Epoch {
    const date = this.source.spell(row)
    const time = this.timeOf(row)
    const epoch = time === '' ? parseRowEpoch(date) : parseRowEpoch(`${asDay(date)} ${time}`)
    if (Number.isNaN(epoch)) {
      const detail = quoted(`${row.text(this.source)} ${time}`.trim())
      throw row.unusable(
        'the date has no single reading',
        detail,
        `${DATE_REMEDY}, or head the column like "date (dd/mm/yyyy)"`,
      )
    }
    for (const check of this.checks) {
      const text = check.spell(row)
      const rounding = /^\d{4}(\.\d+)?$/.test(text) ? printedStep(text) * YEAR_MS : 0
      if (Math.abs(parseRowEpoch(text) - epoch) > 2 * DAY_MS + rounding) {
        const detail = `${row.describe(this.source.index)}, ${row.describe(check.index)}`
        throw row.unusable(
          'its two dates differ',
          detail,
          'Keep the date at which the coordinates hold, and rename the other column',
        )
      }
    }
    return epoch
  }

  /** Once all columns are assigned: a bare year must not become 1 January while its day is passed over. */
  checkComplete(): void {
    const { reader, source } = this
    const areYears = reader.rows.every((row) => !this.isDated(row) || WHOLE_YEAR.test(source.spell(row)))
    if (!areYears && !source.lacksDay) return
    const day = reader.unused().find((index) => this.most(index, /^\d{1,3}(?:[.,]0)?$|^\d\d?[./-]\d\d?\.?$/))
    if (day !== undefined) {
      throw reader.error(
        `The dates are whole ${areYears ? 'years' : 'months'}, and ${reader.nameOf(day)} may hold their day or month`,
        'Head the columns "year", "month" and "day", or "year" and "doy", or give full dates',
      )
    }
    const taken = areYears ? 'years, and are taken as 1 January' : 'months, and are taken as the 15th'
    reader.file.warn(`The dates are whole ${taken}. Give full dates, unless that is meant`)
  }

  private most(index: number, pattern: RegExp): boolean {
    const values = this.reader.valuesIn(index)
    return 2 * values.filter((value) => pattern.test(value)).length > values.length
  }

  /** Whether all cells with a digit match, and there are some. */
  private all(index: number, pattern: RegExp): boolean {
    const values = this.reader.valuesIn(index).filter((value) => /\d/.test(value))
    return values.length > 0 && values.every((value) => pattern.test(value))
  }

  /** Those that hold a date in one cell. "Day", "time" and "datum" may or may not. */
  private dateColumns(): Column[] {
    const { columns, reader } = this
    const holdsDates = ({ index }: Column): boolean =>
      this.most(index, /^(?:\d{4}[-/.,:]\d|\d{5}(?:[.,]\d+)?$|\d{8}|\d\d?[-/. ]+\w+[-/. ]+\d)/)
    const undated = !columns.has('date') && !columns.has('year')
    const doubtful: Quantity[] = undated ? ['day', 'datum', 'time'] : ['day', 'datum']
    return [...columns.all('date'), ...doubtful.flatMap((quantity) => columns.all(quantity).filter(holdsDates))]
      .sort((a, b) => a.index - b.index)
      .map((column) => reader.use(column))
  }

  private inOneCell(column: Column, isSource = true): DateSource {
    if (isSource && column.unit === '') this.warnOfLookalikes(column.index)
    const convert = this.converterFor(column)
    const spell = (row: TableRow): string => {
      const text = withPoint(row.text(column).slice(0, LONGEST_DATE))
      const plain = convert(text, row)
      if (!Number.isNaN(parseEpoch(plain)) || !REMARK.test(text)) return plain
      const bare = convert(text.replace(REMARK, ''), row)
      if (!Number.isNaN(parseEpoch(bare))) row.repair('a remark follows the date', 'read without it', quoted(text))
      return bare
    }
    return { index: column.index, spell }
  }

  private converterFor({ index, unit }: Column): (text: string, row: TableRow) => string {
    const { reader } = this
    if (unit === 'jd') return (text) => timeText(fromMjd(parseCell(text) - JD_OF_MJD_ZERO))
    if (unit === 'mjd') return (text) => (/^\d{5}(\.\d+)?$/.test(text) ? timeText(fromMjd(Number(text))) : '')
    if (/^y.*(?:ddd|doy)$/.test(unit)) return fromYearAndDay
    if (unit.startsWith('ddmm') || unit.startsWith('mmdd')) return (text) => fromSlashed(text, unit.startsWith('dd'))

    const dayFirst = this.dayComesFirst(index)
    const { serialZero } = reader.table
    return (text) => {
      if (serialZero !== undefined && isSerialDate(Number(text)))
        return timeText(toWholeSecond(serialZero + Number(text) * DAY_MS))
      return dayFirst !== undefined && /^\d\d?[/-]\d\d?[/-]\d{4}/.test(text) ? fromSlashed(text, dayFirst) : text
    }
  }

  /** Of dates like 01/07/2004: the one order in which all of them exist, if there is only one. */
  private dayComesFirst(index: number): boolean | undefined {
    const dates = this.reader.valuesIn(index).flatMap((text) => (/^\d\d?[/-]/.test(text) ? [SLASHED.exec(text)] : []))
    const firstIsDay = dates.some((parts) => Number(parts?.[1]) > 12)
    const secondIsDay = dates.some((parts) => Number(parts?.[3]) > 12)
    return firstIsDay === secondIsDay ? undefined : firstIsDay
  }

  private warnOfLookalikes(index: number): void {
    const { reader } = this
    const name = reader.nameOf(index)
    if (this.all(index, /^\d{4}[.,](?!000)(?:[0-2]\d\d|3[0-5]\d|36[0-6])$/)) {
      reader.file.warn(`${name} is read as decimal years. If its digits are the day of the year, head it "yyyy.ddd"`)
    }
    const packed = reader.valuesIn(index).filter((text) => /^\d\d[a-z]{3}\d\d$/i.test(text))
    const future = packed.find((text) => parseEpoch(text) > Date.now() + DAY_MS)
    if (future)
      throw reader.error(`${quoted(future)} lies in the future, so the day may come first in ${name}`, DATE_REMEDY)
    if (packed[0]) reader.file.warn(`Dates like ${quoted(packed[0])} are read as year, month and day`)
  }

  /** From a year and its day, or a GPS week and its day. Beside a full date they only serve to check it. */
  private composed(year: Column | undefined, onlyToCheck: boolean): DateSource[] {
    const { reader, columns } = this
    const free = (quantity: Quantity): Column | undefined =>
      columns.all(quantity).find(({ index }) => !reader.isUsed(index))
    const week = free('week')
    const weekday = free('weekday') ?? free('day')
    if (!year && week && weekday) {
      reader.use(week)
      reader.use(weekday)
      const days = (row: TableRow): number =>
        7 * wholeNumber(row.text(week)) + (wholeNumber(row.text(weekday)) < 7 ? wholeNumber(row.text(weekday)) : NaN)
      return [{ index: week.index, spell: (row) => dayText(FIRST_GPS_DAY + days(row) * DAY_MS) }]
    }
    if (!year) return []

    const isDecimal = this.most(year.index, /^\d{4}[.,]\d*[1-9]/)
    const month = reader.use(free('month'))
    const day = free('day')
    const source = (midnightOf: (row: TableRow, year: number) => Epoch): DateSource[] => [
      { index: year.index, spell: (row) => dayText(midnightOf(row, fullYear(row.text(year)))) },
    ]
    if (month && day) {
      reader.use(day)
      return source((row, number) => fromCalendar(number, monthNumber(row.text(month)), wholeNumber(row.text(day))))
    }
    const dayOfYear = reader.use(free('dayOfYear') ?? (onlyToCheck || isDecimal ? undefined : this.asDayOfYear(day)))
    if (dayOfYear) {
      const spell = (row: TableRow): string => {
        const days = parseCell(row.text(dayOfYear))
        return timeText(fromDayOfYear(fullYear(row.text(year)), Math.floor(days), Math.round((days % 1) * 86_400)))
      }
      return [{ index: dayOfYear.index, spell }]
    }
    if (onlyToCheck || !month || isDecimal) return []
    const midMonth = source((row, number) => fromCalendar(number, monthNumber(row.text(month)), 15))
    return midMonth.map((dates) => ({ ...dates, lacksDay: true }))
  }

  /** A "day" without a month is that of the year, but only days beyond 31 prove it. */
  private asDayOfYear(day: Column | undefined): Column | undefined {
    if (!day || this.reader.valuesIn(day.index).some((value) => parseCell(value) > 31)) return day
    throw this.reader.error(
      'There are a year and a day, but no month',
      'Add the column "month", or head the day of the year "doy"',
    )
  }

  private timeOfDay(): (row: TableRow) => string {
    const { reader, columns } = this
    const time = reader.use(columns.all('time').find(({ index }) => !reader.isUsed(index)))
    if (time && !/^h(?:ours?)?$/.test(time.unit)) {
      const isPacked = /hhmm/i.test(reader.table.columns[time.index]!)
      const width = /ss/i.test(reader.table.columns[time.index]!) ? 6 : 4
      return (row) => {
        const text = row.text(time)
        return isPacked && /^\d+$/.test(text) ? text.padStart(width, '0').replace(/\d\d(?=\d)/g, '$&:') : text
      }
    }
    const hour = time ?? reader.use(columns.get('hour'))
    if (!hour) return () => ''
    const after = (previous: Column | undefined, pattern: RegExp): Column | undefined => {
      const index = (previous?.index ?? NaN) + 1
      return pattern.test(reader.table.columns[index] ?? '') && !reader.isUsed(index)
        ? reader.use({ index, unit: '' })
        : undefined
    }
    const minute = after(hour, /^(?:mm|mi|min|minutes?)$/i)
    const second = after(minute, /^(?:ss|sec|seconds?)$/i)
    return (row) => {
      const text = row.text(hour)
      if (text === '' || text.includes(':')) return text
      const [hours, minutes, seconds] = [hour, minute, second].map((column) =>
        row.text(column) === '' ? 0 : row.numberAt(column!.index),
      )
      const since = 3600 * hours! + 60 * minutes! + seconds!
      return since >= 0 && since < 86_400 ? timeText(1000 * Math.round(since)).slice(11) : text
    }
  }
}

/** A date that can be followed by a time. One that has a time already stays as it is, and is then refused. */
function asDay(date: string): string {
  const epoch = parseEpoch(date)
  return epoch % DAY_MS === 0 ? dateOf(epoch) : date
}

const monthNumber = (text: string): number =>
  /^\d/.test(text) ? wholeNumber(text) : new Date(parseEpoch(`1 ${text} 2000`)).getUTCMonth() + 1

function fromSlashed(text: string, dayFirst: boolean): string {
  const parts = SLASHED.exec(text) ?? /^(\d\d?)()(\d\d)(\d{4})$/.exec(text)
  if (!parts) return text
  const [whole, first, , second, year] = parts
  const month = dayFirst ? second : first
  const day = dayFirst ? first : second
  return `${fullYear(year!)}-${month}-${day}${text.slice(whole.length)}`
}

/** 2010.344 under a heading that says "yyyy.ddd". A spreadsheet shows day 340 as 2010.34. */
function fromYearAndDay(text: string, row: TableRow): string {
  const [, year, separator, day] = /^(\d{4})([.:/ _-]?)(\d{1,3})$/.exec(text) ?? []
  if (day === undefined) return /^\d{4}\.?\d*$/.test(text) ? '' : text
  if (day.length === 3 || separator === '') return `${year}-${day}`
  if (separator !== '.') return `${year}-${day.padStart(3, '0')}`
  row.repair('the day of the year has fewer than three digits', 'read with zeros added at the end', quoted(text))
  return `${year}-${day.padEnd(3, '0')}`
}
