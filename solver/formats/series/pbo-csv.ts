/** EarthScope's (formerly UNAVCO's) CSV series: north, east and up in mm from the first day, under the header of a pos file. */
import { isOnEarth, toGeocentric } from '../../geodesy/ellipsoid.js'
import { minus, scaled, type Vector3 } from '../../geodesy/vector.js'
import type { Solution } from '../../domain/records.js'
import { findHeader, readTable, type HeaderTest } from '../csv.js'
import type { Sample, SolutionOptions } from '../format.js'
import type { InputFile } from '../input-file.js'
import { parseCell, TableReader } from '../tables/table-reader.js'
import { usableRows } from '../unusable-rows.js'
import { coordinateColumns, OFFSETS } from './coordinate-columns.js'
import { POS_TITLE, readPboHeader } from './pbo-pos.js'
import { Series } from './series.js'
import { TableDates } from './table-dates.js'

const SIGMAS = ['se', 'sn', 'su'] as const

const isHeader: HeaderTest = (keys, headings) =>
  keys[0] === 'date' && coordinateColumns(headings).has(...OFFSETS, ...SIGMAS)

export const isPboCsv = ({ text }: Sample): boolean =>
  (text.includes(POS_TITLE) || text.includes('4-character ID')) && findHeader(text, isHeader) !== null

export function readPboCsv(file: InputFile, { placeOf }: SolutionOptions): Solution {
  const reader = new TableReader(file, readTable(file, isHeader)!)
  const { title, columns: headings } = reader.table
  const joined = reader.rows.filter(({ cells }) => /^(?:4-character|Reference|Offset)/i.test(cells[0]!))
  if (joined[0])
    throw file.error({
      line: joined[0].number,
      cause: 'A second series starts here, with offsets of its own',
      remedy: 'Keep each in a file of its own',
    })
  const { label, ...stated } = readPboHeader(file, title)
  const columns = coordinateColumns(headings)
  if ([...OFFSETS, ...SIGMAS].some((quantity) => columns.get(quantity)!.unit === ''))
    throw reader.error('A heading names no unit', 'Write it, as in "North (mm)"')
  const origin = originIn(title)

  const series = new Series(file)
  const dates = new TableDates(reader, columns)
  const rows = reader.dataRows((row) => dates.isDated(row), 'the date is missing')
  const lastNumber = Math.max(...SIGMAS.map((quantity) => columns.get(quantity)!.index))
  usableRows(file, rows, (row) => {
    // Every line ends in a comma, which must not make room for a shifted cell.
    if (!Number.isNaN(parseCell(row.cells[lastNumber + 1] ?? '')) && /^quality$/i.test(headings[lastNumber + 1] ?? ''))
      throw row.unusable('the row has more numbers than the header')
    const epoch = dates.read(row)
    const numberAt = (index: number): number => row.numberAt(index)
    const enu = columns.vector(OFFSETS, numberAt)
    const position = origin
      ? series.offsetFrom(label.site, () => origin.position, minus(enu, origin.added ?? [0, 0, 0]))
      : series.offsetFromUnknown(label.site, placeOf, enu)
    series.add(row, label, epoch, position, { axes: 'enu', sigmas: columns.vector(SIGMAS, numberAt) })
  })
  return series.finish({ ...stated, relative: !origin?.added })
}

/** The reference position, and what was added to the offsets from it so that the first day is zero. */
function originIn(title: readonly string[]): { position: Vector3; added?: Vector3 } | undefined {
  const before = (key: RegExp, words: string): number => {
    const line = title.find((text) => key.test(text)) ?? ''
    return parseCell(new RegExp(`(-?\\d+(?:[.,]\\d+)?) ${words}`, 'i').exec(line)?.[1] ?? '')
  }
  const position = toGeocentric({
    latitude: before(/Reference position/i, 'North Latitude'),
    longitude: before(/Reference position/i, 'East Longitude'),
    height: before(/Reference position/i, 'meters'),
  })
  const added = ['East', 'North', 'Vertical'].map((axis) => before(/Offset from source/i, `mm ${axis}`)) as Vector3
  if (!isOnEarth(position)) return undefined
  return added.some(Number.isNaN) ? { position } : { position, added: scaled(added, 0.001) }
}
