/** The series of JPL and GipsyX: decimal year, east, north, up, their sigmas and correlations, and the time twice more. */
import { siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, fromDecimalYear } from '../../geodesy/time.js'
import type { Vector3 } from '../../geodesy/vector.js'
import type { PlaceFinder } from '../../domain/places.js'
import type { Solution } from '../../domain/records.js'
import { countOf } from '../../support/wording.js'
import { baseName, type InputFile } from '../input-file.js'
import { columnCheck, linesOf, rowsOf, withoutFooter } from '../lines.js'
import { parseNumber } from '../numbers.js'
import { usableRows } from '../unusable-rows.js'
import { arePossible, Series } from './series.js'

const COLUMNS = 17
const J2000 = Date.UTC(2000, 0, 1, 12)

export const isJplRow = (fields: string[]): boolean =>
  fields.length >= COLUMNS && /^\d{4}\.\d+$/.test(fields[0]!) && /^\d{4}$/.test(fields[11]!)

export function readJplSeries(file: InputFile, placeOf?: PlaceFinder): Solution {
  const [code] = /^[A-Z\d]{4}(\d\d[A-Z]{3})?(?![A-Z\d])/i.exec(baseName(file.name)) ?? []
  if (code === undefined) {
    const cause = 'A JPL series does not name its site, and the name of this file does not start with a code'
    throw file.error({ cause, remedy: 'Name it like GOPE.series' })
  }
  const site = siteCode(code)
  file.warn(`The site is taken to be ${site}, from the name of the file`)

  const series = new Series(file)
  const rows = withoutFooter(file, rowsOf(linesOf(file), isJplRow), isJplRow)
  const checkColumns = columnCheck(file, rows, 'a JPL series', [COLUMNS])
  // Published files have correlations beyond 1. Those just below it are then no better, and would get huge weights.
  const impossible = rows.filter(({ fields }) => {
    const correlations = fields.slice(7, 10).map(parseNumber) as Vector3
    return isJplRow(fields) && !correlations.some(Number.isNaN) && !arePossible(correlations)
  })
  if (impossible[0]) {
    file.warn(
      `No correlation is used, because those of ${countOf(impossible.length, 'row')} are impossible (first on line ${impossible[0].number})`,
    )
  }
  usableRows(file, rows, (row) => {
    checkColumns(row)
    // The middle of the data, and not noon: arcs of 30 hours put two rows on some days.
    const epoch = J2000 + 1000 * Math.round(row.numberAt(10))
    if (!(Math.abs(epoch - fromDecimalYear(row.numberAt(0))) < 2 * DAY_MS)) {
      throw row.unusable('the seconds since J2000 in column 11 are not those of the decimal year')
    }
    const position = series.offsetFromUnknown(site, placeOf, row.vectorAt(1))
    series.add(row, { site }, epoch, position, {
      axes: 'enu',
      sigmas: row.vectorAt(4),
      correlations: impossible[0] ? undefined : row.vectorAt(7),
    })
  })
  return series.finish({ relative: true })
}
