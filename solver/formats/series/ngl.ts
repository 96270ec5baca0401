/** The daily series of the Nevada Geodetic Laboratory. Every row starts with site, date and decimal year. */
import { fromArcs } from '../../geodesy/ellipsoid.js'
import { siteCode } from '../../geodesy/site-code.js'
import { DAY_MS, fromDecimalYear, type Epoch } from '../../geodesy/time.js'
import { plus } from '../../geodesy/vector.js'
import type { PlaceFinder } from '../../domain/places.js'
import type { Solution } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { parseRowEpoch } from '../../geodesy/dates.js'
import type { InputFile } from '../input-file.js'
import { columnCheck, linesOf, rowsOf, withoutFooter, type Line } from '../lines.js'
import { usableRows } from '../unusable-rows.js'
import { printedPlaceAt } from './printed-place.js'
import { Series, type Uncertainty } from './series.js'

export type NglFormat = 'txyz2' | 'tenv' | 'tenv3'

/**
 * Which format a row is of, if any. The fourth column is X in txyz2, and the MJD in the others.
 * The twelfth is the whole metres of the height in tenv3, and a sigma in tenv.
 */
export function nglFormatOf(fields: string[]): NglFormat | null {
  const [, date = '', year = '', fourth = ''] = fields
  if (fields.length < 7 || !/^\d{4}\.\d+$/.test(year) || Number.isNaN(parseRowEpoch(date))) return null
  if (/^\d{5}$/.test(fourth)) return fields.length >= 19 && !/\.\d*[1-9]/.test(fields[11]!) ? 'tenv3' : 'tenv'
  return /\.\d/.test(fourth) ? 'txyz2' : null
}

const isRow = (fields: string[]): boolean => nglFormatOf(fields) !== null

/** How the rows of a file are laid out. */
interface Layout {
  columns: number[]
  add: (row: Line, site: string, epoch: Epoch) => void
  relative?: true
}

export function readNgl(file: InputFile, format: NglFormat, placeOf?: PlaceFinder): Solution {
  const series = new Series(file)
  const rows = withoutFooter(file, rowsOf(linesOf(file), isRow), isRow)
  const layouts = {
    txyz2: {
      columns: [13],
      add: (row, site, epoch) => series.add(row, { site }, epoch, row.vectorAt(3), geocentric(row)),
    },
    tenv3: {
      columns: [20, 23],
      add: (row, site, epoch) => {
        // Each row has its own reference meridian, which changes when the site crosses into the next zone.
        const position = fromArcs(row.numberAt(6), plus(row.vectorAt(7, 2), row.vectorAt(8, 2)))
        series.add(row, { site }, epoch, position, local(row, 14), printedPlaceAt(row, 20))
      },
    },
    tenv: {
      columns: [17],
      add: (row, site, epoch) =>
        series.add(row, { site }, epoch, fromArcs(tenvMeridian(row.numberAt(6)), row.vectorAt(7)), local(row, 11)),
    },
    offsets: {
      columns: [16],
      add: (row, site, epoch) =>
        series.add(row, { site }, epoch, series.offsetFromUnknown(site, placeOf, row.vectorAt(6)), local(row, 10)),
      relative: true,
    },
  } satisfies Record<string, Layout>
  const { columns, add, relative }: Layout = layouts[format === 'tenv' && !hasMeridians(rows) ? 'offsets' : format]

  const checkColumns = columnCheck(file, rows, format, columns)
  usableRows(file, rows, (row) => {
    checkColumns(row)
    add(row, siteCode(row.fields[0]!), epochOf(row))
  })
  return series.finish(relative ? { relative } : {})
}

/** By the content, since a further column would make 16 into 17: a northing is never as small as an offset in height. */
function hasMeridians(rows: readonly Line[]): boolean {
  const placed = rows.filter(({ fields }) => Math.abs(Number(fields[8])) > 100)
  return 2 * placed.length > rows.length
}

/**
 * NGL counts the eastings of a tenv file from a meridian that it computes in single precision, so that 16.7 stands for
 * 16.70000076°, which is 64 mm further east at Matera. This is inferred from files in IGS20. tenv3 has the printed meridian.
 */
const tenvMeridian = (printed: number): number => Math.fround(Math.fround(0.1) * Math.round(10 * printed))

function epochOf(row: Line): Epoch {
  const [, date = '', year = ''] = row.fields
  const epoch = parseRowEpoch(date)
  if (Math.abs(epoch - fromDecimalYear(row.numberAt(2))) < 2 * DAY_MS) return epoch
  throw row.unusable('the date is not a date, or not that of the decimal year', quoted(`${date} ${year}`))
}

function geocentric(row: Line): Uncertainty {
  const [xy, yz, xz] = row.vectorAt(9)
  return { axes: 'xyz', sigmas: row.vectorAt(6), correlations: [xy, xz, yz] }
}

const local = (row: Line, column: number): Uncertainty => ({
  axes: 'enu',
  sigmas: row.vectorAt(column),
  correlations: row.vectorAt(column + 3),
})
