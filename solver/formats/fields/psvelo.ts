/** The table of GMT's `velo -Se`: longitude, latitude, east and north rate, their sigmas and correlation, and perhaps a name. */
import { siteCode } from '../../geodesy/site-code.js'
import { scaled } from '../../geodesy/vector.js'
import type { PublishedField, Sample } from '../format.js'
import type { InputFile } from '../input-file.js'
import { linesOf, rowsOf, withoutFooter } from '../lines.js'
import { parseNumber } from '../numbers.js'
import { usableRows } from '../unusable-rows.js'
import { fieldOf, NO_VERTICAL, publishedVelocity, unitOfRates } from './velocity.js'
import { hasOtherThanPsveloHeadings } from './velocity-table.js'

const NUMBERS = 7

function isRow(fields: string[]): boolean {
  const values = fields.slice(0, NUMBERS + 2).map(parseNumber)
  const [longitude = NaN, latitude = NaN, east = NaN, north = NaN, se = NaN, sn = NaN, correlation = NaN] = values
  // A name may be a number, but more numbers than that are another format.
  const hasMoreNumbers = fields.length > NUMBERS + 1 && !Number.isNaN(values[NUMBERS])
  const inRange =
    Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90 && se >= 0 && sn >= 0 && Math.abs(correlation) <= 1
  return inRange && !Number.isNaN(east + north) && !hasMoreNumbers
}

export const isPsvelo = ({ text, someRow }: Sample): boolean => someRow(isRow) && !hasOtherThanPsveloHeadings(text)

export function readPsvelo(file: InputFile): PublishedField {
  // GMT starts each segment of a table with ">".
  const lines = linesOf(file).filter(({ text }) => !text.startsWith('>'))
  const rows = withoutFooter(file, rowsOf(lines, isRow), isRow)
  const title = lines.filter(({ number }) => number < (rows[0]?.number ?? 0)).map(({ text }) => text)
  const unit = unitOfRates(
    file,
    title,
    rows.flatMap(({ fields }) => fields.slice(2, 4).map(parseNumber)),
  )
  const isNamed = 2 * rows.filter(({ fields }) => fields.length > NUMBERS).length > rows.length
  file.warn(NO_VERTICAL)
  if (!isNamed) file.warn('Rows without a name are called after their line, as in LINE12, and match no site')

  const velocities = usableRows(file, rows, (row) => {
    const { fields } = row
    const isShifted = fields.length > NUMBERS + 1 && !Number.isNaN(parseNumber(fields[NUMBERS]))
    if (isShifted || fields.length < (isNamed ? NUMBERS + 1 : NUMBERS))
      row.expectColumns('psvelo', isNamed ? NUMBERS + 1 : NUMBERS)
    return publishedVelocity(row, {
      code: siteCode(fields[NUMBERS]?.replace(/^(.{4})_[A-Z\d]PS[*+]?$/i, '$1') ?? `LINE${row.number}`),
      longitude: row.numberAt(0),
      latitude: row.numberAt(1),
      rates: scaled([row.numberAt(2), row.numberAt(3), 0], unit),
      sigmas: scaled([row.numberAt(4), row.numberAt(5), 0], unit),
      correlations: [row.numberAt(6), 0, 0],
    })
  })
  return fieldOf(file, velocities, title)
}
