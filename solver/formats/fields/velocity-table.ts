/** A table of velocities with headings: a CSV file such as velocities.csv, a workbook, or columns parted by blanks. */
import { siteCode } from '../../geodesy/site-code.js'
import type { Vector3 } from '../../geodesy/vector.js'
import type { PublishedVelocity } from '../../domain/records.js'
import { findHeader, readTables, type HeaderTest, type Table } from '../csv.js'
import type { PublishedField } from '../format.js'
import type { InputFile } from '../input-file.js'
import { fieldsOf, isComment } from '../lines.js'
import { AngleColumns } from '../tables/angles.js'
import { Columns, METRES_PER, vocabulary, type Column } from '../tables/columns.js'
import { statedIn, statedInAll, type Stated } from '../tables/stated.js'
import { parseCell, TableReader, type TableRow } from '../tables/table-reader.js'
import { correlationOf, SIGMA_PREFIX, SIGMA_WORD, SITE_AND_PLACE } from '../tables/vocabulary.js'
import { usableRows } from '../unusable-rows.js'
import { isWorkbook } from '../workbook.js'
import { NO_VERTICAL, publishedVelocity, unitOfRates } from './velocity.js'

const EAST = 'e|east|eastward'
const NORTH = 'n|north|northward'
const UP = 'u|up|h|vert|vertical'
const RATE_WORD = '(?:v|vel|velo|velocity|rate)'
const PER_YEAR = '(mm|cm|m)(?:per)?(?:yr?|year|a)1?'

const named = (axis: string): string => `(?:${RATE_WORD}(?:${axis})|(?:${axis})${RATE_WORD})`
const rateOf = (axis: string): string => `(?:${named(axis)}|(?:${axis})(?=[mc]))(?:${PER_YEAR})?`
function sigmaOf(axis: string): string {
  const rate = `(?:${named(axis)}|${axis})`
  return `(?:${SIGMA_PREFIX}${rate}|${rate}${SIGMA_WORD}|${RATE_WORD}${SIGMA_WORD}(?:${axis}))(?:${PER_YEAR})?`
}

const PATTERNS = {
  ...SITE_AND_PLACE,
  east: rateOf(EAST),
  north: rateOf(NORTH),
  up: rateOf(UP),
  se: sigmaOf(EAST),
  sn: sigmaOf(NORTH),
  su: sigmaOf(UP),
  correlation: `${correlationOf(EAST, NORTH)}|rho|corr?|correlation|cen|cne`,
  /** Rates only where no date makes them offsets. */
  bareEast: EAST,
  bareNorth: NORTH,
  bareUp: 'u|up',
  date: '(?:date|epoch|year|yyyy|mjd|time|day|dec(?:imal)?year).*',
}
const WORDS = vocabulary(PATTERNS)
type Quantity = keyof typeof PATTERNS

const RATES = ['east', 'north', 'up'] as const
const BARE_RATES = ['bareEast', 'bareNorth', 'bareUp'] as const
const SIGMAS = ['se', 'sn', 'su'] as const

const columnsOf = (headings: readonly string[]): Columns<Quantity> => new Columns(headings, WORDS)

const hasPlaceAndRates = (columns: Columns<Quantity>): boolean =>
  columns.has('latitude', 'longitude') &&
  (columns.has('east', 'north') || (columns.has('bareEast', 'bareNorth', 'se', 'sn') && !columns.has('date')))

/** GLOBK's table, with its columns of adjustments, has a reader of its own. */
export const isVelocityHeader: HeaderTest = (keys, headings) => {
  if (!keys.some((key) => key.includes('lat')) || keys.some((key) => key.endsWith('adj'))) return false
  const columns = columnsOf(headings)
  return hasPlaceAndRates(columns)
}

/** The headings of a table with blanks between its columns: the first line that names a place and rates. */
function spacedHeader(lines: readonly string[]): { index: number; headings: string[] } | undefined {
  for (const [index, line] of lines.slice(0, 50).entries()) {
    if (!/lat/i.test(line)) continue
    // A unit in brackets belongs to the heading before it.
    const headings = line.replace(/^[\s#*%]+/, '').match(/[^\s,;[(]+(?:\s*[[(][^\])]*[\])])?/g) ?? []
    if (hasPlaceAndRates(columnsOf(headings))) return { index, headings }
  }
  return undefined
}

export const hasSpacedHeader = (text: string): boolean => spacedHeader(text.split('\n', 50)) !== undefined

const PSVELO_ORDER: Quantity[][] = [
  ['longitude'],
  ['latitude'],
  ['east', 'bareEast'],
  ['north', 'bareNorth'],
  ['se'],
  ['sn'],
  ['correlation'],
]

/** Whether headings say that the first seven columns are not those of psvelo. */
export function hasOtherThanPsveloHeadings(text: string): boolean {
  const header = spacedHeader(text.split('\n', 50))
  if (!header) return findHeader(text, isVelocityHeader) !== null
  const { quantities } = columnsOf(header.headings)
  return PSVELO_ORDER.some(
    (expected, index) => quantities[index] !== undefined && !expected.includes(quantities[index]),
  )
}

function spacedTable(file: InputFile): Table {
  const lines = file.text().split('\n')
  const { index, headings } = spacedHeader(lines)!
  const rows = lines.map((text, at) => ({ line: at + 1, cells: isComment(text) ? [] : fieldsOf(text) }))
  const first = rows.findIndex(({ cells }, at) => at > index && cells.some((cell) => /^[+-]?\d/.test(cell)))
  return {
    columns: headings,
    headerRows: [headings],
    headerLine: index + 1,
    title: lines.slice(0, Math.max(first, index)),
    rows: first < 0 ? [] : rows.slice(first).filter(({ cells }) => cells.length > 0),
    decimalComma: false,
  }
}

export function readVelocityTable(file: InputFile): PublishedField {
  const delimited = readTables(file, isVelocityHeader)
  if (delimited.length === 0 && isWorkbook(file))
    throw file.error({
      cause: 'No sheet has a table of velocities',
      remedy: 'Head its columns like "site, lon, lat, ve (mm/yr), vn (mm/yr)"',
    })
  const parts =
    delimited.length > 0
      ? delimited.map((table) => readRows(new TableReader(file, table), false))
      : [readRows(new TableReader(file, spacedTable(file)), true)]
  const velocities = parts.flatMap((part) => part.velocities)
  if (velocities.length === 0)
    throw file.error({ cause: 'The table has no velocities', remedy: 'Check that it is whole' })
  return { velocities, ...statedInAll(file, parts), warnings: file.warnings }
}

/** In a table parted by blanks, a row that lacks a cell has all later ones in the wrong column. */
function readRows(reader: TableReader, isSpaced: boolean): Stated & { velocities: PublishedVelocity[] } {
  const { file, table } = reader
  const columns = columnsOf(table.columns)
  const use = (quantity: Quantity): Column | undefined => {
    const [column, second] = columns.all(quantity)
    if (second && quantity !== 'site')
      throw reader.error(`The column ${reader.nameOf(second.index)} repeats an earlier one`, 'Keep one')
    return reader.use(column)
  }
  const rates = (columns.has('east', 'north') ? RATES : BARE_RATES).map(use)
  const sigmas = SIGMAS.map(use)
  const correlation = use('correlation')
  const height = use('height')
  const latitude = new AngleColumns(reader, 'latitude', columns.all('latitude'))
  const longitude = new AngleColumns(reader, 'longitude', columns.all('longitude'))
  const texts = { site: use('site'), frame: use('frame'), simulated: use('simulated') }
  latitude.checkComplete()
  longitude.checkComplete()
  reader.checkUnused({ warn: false })

  if (!rates[2]) file.warn(NO_VERTICAL)
  if (!texts.site)
    file.warn('The rows have no names, so they are called after their line, as in LINE12, and match no site')
  if (rates.some((rate, axis) => rate && !sigmas[axis]))
    file.warn('Sigmas are missing, and stand as zero. Head their columns like "sigma_east_mm_yr"')
  const vectorIn = vectorReader(reader, rates, sigmas)

  const rows = reader.dataRows(
    (row) => /[\d*]/.test(row.text(rates[0])) || (isSpaced && row.cells.length > 3),
    'the velocity is missing',
  )
  const lastNumber = reader.lastNumberIndex(Object.values(texts))
  const optional = (row: TableRow, column: Column | undefined): number =>
    row.text(column) === '' ? 0 : row.numberAt(column!.index)
  const velocities = usableRows(file, rows, (row) => {
    reader.checkWidth(row, lastNumber)
    if (isSpaced && row.cells.length < table.columns.length)
      throw row.unusable('the row has fewer cells than the header')
    return publishedVelocity(row, {
      code: siteCode(texts.site ? row.text(texts.site).replace(/^(.{4})_[A-Z\d]PS$/i, '$1') : `LINE${row.number}`),
      longitude: longitude.read(row).degrees,
      latitude: latitude.read(row).degrees,
      height: optional(row, height) * (METRES_PER[height?.unit ?? ''] ?? 1),
      rates: vectorIn(row, rates),
      sigmas: vectorIn(row, sigmas),
      correlations: [optional(row, correlation), 0, 0],
    })
  })
  return { velocities, ...statedIn(reader, rows, texts) }
}

type Axes = readonly (Column | undefined)[]

/** Reads rates or sigmas in m/yr. A heading without a unit has that of the other headings, if they agree. */
function vectorReader(reader: TableReader, rates: Axes, sigmas: Axes): (row: TableRow, axes: Axes) => Vector3 {
  const given = [...rates, ...sigmas].filter((column) => column !== undefined)
  const units = new Set(given.map(({ unit }) => unit).filter((unit) => unit !== ''))
  const bare = given.find(({ unit }) => unit === '')
  if (bare && units.size > 1)
    throw reader.error(`The column ${reader.nameOf(bare.index)} names no unit`, 'Write it, as in "ve (mm/yr)"')
  const [unit] = units
  if (bare && unit)
    reader.file.warn(
      `Columns without a unit, such as ${reader.nameOf(bare.index)}, are taken as ${unit}/yr like the others`,
    )
  const horizontal = rates.slice(0, 2).flatMap((column) => reader.valuesIn(column!.index).map(parseCell))
  const usual = METRES_PER[unit ?? ''] ?? unitOfRates(reader.file, reader.table.title, horizontal)
  return (row, axes) =>
    axes.map((column, axis) => {
      if (!column) return 0
      if (axis < 2 || !/^(?:-*|nan|na|n\/a)$/i.test(row.cells[column.index] ?? '?'))
        return row.numberAt(column.index) * (METRES_PER[column.unit] ?? usual)
      row.repair('the vertical is missing', 'read with zero for it')
      return 0
    }) as Vector3
}
