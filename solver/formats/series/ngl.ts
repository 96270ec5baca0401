/** The daily series of the Nevada Geodetic Laboratory. Every row starts with site, date and decimal year. */
import { fromArcs } from '../../geodesy/ellipsoid.js'
import { siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, fromDecimalYear } from '../../geodesy/time.js'
import { plus, type Vector3 } from '../../geodesy/vector.js'
import type { PlaceFinder } from '../../domain/places.js'
import type { Solution } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { parseRowEpoch } from '../../geodesy/dates.js'
import type { InputFile } from '../input-file.js'
import { linesOf, rowsOf, type Line } from '../lines.js'
import { Series, type Uncertainty } from './series.js'

export type NglFormat = 'txyz2' | 'tenv' | 'tenv3'

/** Which format a row is of, if any. The fourth column is X in txyz2, and the MJD in the others. */
export function nglFormatOf(fields: string[]): NglFormat | null {
  const [, date = '', year = '', fourth = ''] = fields
  if (fields.length < 7 || !/^\d{4}\.\d+$/.test(year) || Number.isNaN(parseRowEpoch(date))) return null
  if (/^\d{5}$/.test(fourth)) return fields.length < 19 ? 'tenv' : 'tenv3'
  return /\.\d/.test(fourth) ? 'txyz2' : null
}

const COLUMNS = { txyz2: [13], tenv: [16, 17], tenv3: [20, 23] }

export function readNgl(file: InputFile, format: NglFormat, placeOf?: PlaceFinder): Solution {
  const series = new Series(file)
  const rows = rowsOf(linesOf(file), (fields) => nglFormatOf(fields) !== null)
  rows[0]?.expectColumns(format, ...COLUMNS[format])
  const columns = rows[0]?.fields.length
  for (const row of rows) {
    // The two kinds of tenv must not mix, while the three columns that tenv3 gained are not used.
    row.expectColumns(format, ...(format === 'tenv' ? [columns!] : COLUMNS[format]))
    const site = siteCode(row.fields[0]!)
    const epoch = parseRowEpoch(row.fields[1]!)
    if (!(Math.abs(epoch - fromDecimalYear(row.numberAt(2))) < 2 * DAY_MS)) {
      throw row.error(`${quoted(row.fields[1]!)} is not a date, or not that of the decimal year ${row.fields[2]}`)
    }
    if (format === 'txyz2') series.add(row, { site }, epoch, row.vectorAt(3), geocentric(row))
    else if (format === 'tenv3')
      series.add(row, { site }, epoch, fromMeridian(row, wholeAndFraction(row)), local(row, 14))
    else if (columns === 17) series.add(row, { site }, epoch, fromMeridian(row, row.vectorAt(7)), local(row, 11))
    else series.add(row, { site }, epoch, series.offsetFromUnknown(site, placeOf, row.vectorAt(6)), local(row, 10))
  }
  return series.finish(columns === 16 ? { relative: true } : {})
}

function geocentric(row: Line): Uncertainty {
  const [sigmas, [xy, yz, xz]] = [row.vectorAt(6), row.vectorAt(9)]
  return { axes: 'xyz', sigmas, correlations: [xy, xz, yz] }
}

const local = (row: Line, column: number): Uncertainty => ({
  axes: 'enu',
  sigmas: row.vectorAt(column),
  correlations: row.vectorAt(column + 3),
})

const wholeAndFraction = (row: Line): Vector3 => plus(row.vectorAt(7, 2), row.vectorAt(8, 2))

/** Each row has its own reference meridian, which changes when the site crosses into the next zone. */
const fromMeridian = (row: Line, arcs: Vector3): Vector3 => fromArcs(row.numberAt(6), arcs)
