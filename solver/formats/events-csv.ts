/**
 * The events table: site, epoch, kind, and where a kind needs them end, tauDays and degree; cause is free text. The site
 * `*` is every site, or with latitude, longitude and radiusKm those around an epicentre.
 */
import { siteCode } from '../geodesy/site-code.js'
import { isoOf } from '../geodesy/time.js'
import { ALL_SITES, epicentreFault } from '../domain/event-scope.js'
import { EVENT_KINDS, type Epicentre, type EventShape, type SiteEvent } from '../domain/records.js'
import { MAX_TAU_DAYS, MIN_TAU_DAYS } from '../domain/value-limits.js'
import { quoted, suggest } from '../support/wording.js'
import { checkWidth, csvLines, headingKey, readTable, type Table } from './csv.js'
import { DATE_REMEDY, parseEpoch } from '../geodesy/dates.js'
import type { InputFile } from './input-file.js'
import { MAX_EVENT_ROW_LENGTH, MAX_EVENT_ROWS } from './limits.js'
import { parseNumber } from './numbers.js'
import { usableEvents } from './unusable-events.js'

const EVENT_HEADINGS = ['site', 'epoch', 'kind'] as const
export const isEventsHeader = (keys: string[]): boolean => EVENT_HEADINGS.every((name) => keys.includes(name))
/** Also where the radius lacks its unit, so that the message is about that. */
export const hasEpicentres = (keys: string[]): boolean =>
  isEventsHeader(keys) && keys.some((key) => key.startsWith('radius'))
const USUAL_COLUMNS = [...EVENT_HEADINGS, 'end', 'cause', 'tauDays', 'degree'] as const
const EPICENTRE_COLUMNS = ['latitude', 'longitude', 'radiusKm'] as const
const COLUMNS = [...USUAL_COLUMNS, ...EPICENTRE_COLUMNS] as const
type Column = (typeof COLUMNS)[number]

const SHORT_HEADINGS = new Map([
  ['lat', 'latitude'],
  ['lon', 'longitude'],
  ['long', 'longitude'],
])
const keyOf = (heading: string): string => SHORT_HEADINGS.get(headingKey(heading)) ?? headingKey(heading)

export const HIGHEST_DEGREE = 10

export function readEventsCsv(file: InputFile): SiteEvent[] {
  const table = readTable(file, isEventsHeader, (row, before) => checkSize(file, row, before))
  if (!table) {
    throw file.error({
      line: 1,
      cause: 'There is no header with the columns site, epoch and kind',
      remedy: 'Start the file with the line "site,epoch,kind,end,cause"',
    })
  }
  const keys = table.columns.map(keyOf)
  const twice = COLUMNS.find((name) => keys.indexOf(headingKey(name)) !== keys.lastIndexOf(headingKey(name)))
  if (twice) throw file.error({ line: table.headerLine, cause: `The column ${twice} occurs twice`, remedy: 'Keep one' })
  for (const name of table.columns) {
    if (name !== '' && !COLUMNS.some((known) => headingKey(known) === keyOf(name)))
      file.warn(`The column ${quoted(name)} is not used. ${suggest(name, COLUMNS)}`)
  }

  const siteOf = ({ cells }: Table['rows'][number]): string => siteCode(cells[keys.indexOf('site')] ?? '')
  return usableEvents(file, table.rows, (row) => readEvent(file, table, row), siteOf)
}

function checkSize(file: InputFile, { line, cells }: Table['rows'][number], before: number): void {
  if (before >= MAX_EVENT_ROWS) {
    const remedy = `Split it, and give ${ALL_SITES} as the site of an event that all sites share`
    throw file.error({ line, cause: `The table has more than the limit of ${MAX_EVENT_ROWS} rows`, remedy })
  }
  if (cells.join('').length > MAX_EVENT_ROW_LENGTH) {
    const cause = `The row has more than the limit of ${MAX_EVENT_ROW_LENGTH} characters`
    throw file.error({ line, cause, remedy: 'Shorten it, and check that no quotation mark joins several lines' })
  }
}

function readEvent(file: InputFile, table: Table, { line, cells }: Table['rows'][number]): SiteEvent {
  const fail = (cause: string, remedy: string): Error => file.error({ line, cause, remedy })
  checkWidth(file, table, { line, cells })
  const text = (column: Column): string =>
    cells[table.columns.findIndex((name) => keyOf(name) === headingKey(column))] ?? ''
  const numeric = (column: Column): string =>
    table.decimalComma ? text(column).replace(/(?<=\d),(?=\d)/, '.') : text(column)
  const epochAt = (column: 'epoch' | 'end'): number => {
    const epoch = parseEpoch(numeric(column))
    if (Number.isNaN(epoch))
      throw fail(`The ${column} ${quoted(text(column))} is not a date with one reading`, DATE_REMEDY)
    return epoch
  }

  const named = siteCode(text('site'))
  const epicentre = epicentreOf(named, numeric)
  const site = named === '' && epicentre ? ALL_SITES : named
  if (site === '') throw fail('The site is empty', `Give its code, or ${ALL_SITES} for all sites`)
  const fault = epicentre && epicentreFault(site, epicentre)
  if (fault) throw fail(fault.cause, fault.remedy)
  const kind = EVENT_KINDS.find((known) => known === text('kind').toLowerCase())
  if (!kind) throw fail(`${quoted(text('kind'))} is not a kind of event`, suggest(text('kind'), EVENT_KINDS))
  const epoch = kind === 'exclude' && text('epoch') === '' ? -Infinity : epochAt('epoch')

  const end = (): number => {
    if (text('end') === '') throw fail(`A ${kind} needs an end`, 'Fill in the column end')
    if (epochAt('end') <= epoch) throw fail(`The ${kind} does not end after it starts`, 'Correct epoch or end')
    return epochAt('end')
  }
  const positive = (column: Column): number => {
    const value = parseNumber(numeric(column))
    if (!(value > 0)) throw fail(`A ${kind} event needs a positive ${column}`, `Fill in the column ${column}`)
    return value
  }
  const tauDays = (): number => {
    const days = parseNumber(numeric('tauDays'))
    if (days >= MIN_TAU_DAYS && days <= MAX_TAU_DAYS) return days
    if (text('tauDays') === '' || days <= 0) return positive('tauDays')
    const remedy = `Give the relaxation time in days, from ${MIN_TAU_DAYS} to ${MAX_TAU_DAYS}`
    throw fail(`tauDays is ${quoted(text('tauDays'))}`, remedy)
  }
  const shape = ((): EventShape => {
    if (kind === 'step' || kind === 'velocity') return { kind }
    if (kind === 'pulse' || kind === 'ramp') return { kind, end: end() }
    if (kind === 'exclude') return { kind, end: text('end') === '' ? Infinity : end() }
    if (kind === 'log' || kind === 'exp') return { kind, tauDays: tauDays() }
    const degree = positive('degree')
    if (!Number.isInteger(degree) || degree > HIGHEST_DEGREE) {
      throw fail(`The degree is ${degree}`, `Give a whole number from 1 to ${HIGHEST_DEGREE}`)
    }
    return { kind, degree }
  })()
  if (text('end') !== '' && !('end' in shape)) {
    throw fail(`A ${kind} event has no end, but one is given`, 'Leave it empty, or use a pulse or a ramp')
  }
  const event: SiteEvent = { site, epoch, ...shape, cause: text('cause') || undefined }
  return epicentre ? { ...event, epicentre } : event
}

/** Beside a site's own code, a place without a radius only remarks where the site or the earthquake is. */
function epicentreOf(site: string, text: (column: Column) => string): Epicentre | undefined {
  const telling = site === '' || site === ALL_SITES ? EPICENTRE_COLUMNS : (['radiusKm'] as const)
  if (telling.every((column) => text(column) === '')) return undefined
  const degrees = (column: Column): number => parseNumber(text(column).replace('−', '-').replace(/°$/, ''))
  return {
    latitude: degrees('latitude'),
    longitude: degrees('longitude'),
    radiusKm: parseNumber(text('radiusKm')),
  }
}

export function writeEventsCsv(events: readonly SiteEvent[]): string {
  const dated = (epoch: number): string => (Number.isFinite(epoch) ? isoOf(epoch) : '')
  const placeColumns = events.some(({ epicentre }) => epicentre) ? EPICENTRE_COLUMNS : []
  const rows = events.map((event) => [
    event.site,
    dated(event.epoch),
    event.kind,
    'end' in event ? dated(event.end) : '',
    event.cause,
    'tauDays' in event ? event.tauDays : '',
    'degree' in event ? event.degree : '',
    ...placeColumns.map((column) => event.epicentre?.[column]),
  ])
  return csvLines([[...USUAL_COLUMNS, ...placeColumns], ...rows])
}
