/** Daily geocentric series of the Nevada Geodetic Laboratory. */
import { isOnEarth } from '../geodesy/ellipsoid.js'
import { siteCode } from '../geodesy/site-code.js'
import { DAY_MS, dateOf, fromCalendar, fromDecimalYear, fromTwoDigitYear } from '../geodesy/time.js'
import type { Vector3 } from '../geodesy/vector.js'
import type { Point, Solution } from '../records.js'
import { quoted } from '../wording.js'
import { monthOf } from './dates.js'
import type { InputFile } from './input-file.js'
import { parseNumber } from './numbers.js'

/** Site, date, decimal year, X, Y, Z, three sigmas, the correlations xy, yz and xz, and the antenna height. */
const COLUMNS = 13

/** The start of a row: its fourth to sixth columns are what tell txyz2 from the laboratory's other formats. */
export const TXYZ2_ROW = /^[ \t]*\S+[ \t]+\d\d[A-Z]{3}\d\d[ \t]+\d{4}\.\d+([ \t]+[+-]?\d*\.\d+(E[+-]?\d+)?){3}[ \t]/im

export function readTxyz2(file: InputFile): Solution {
  const points: Point[] = []
  const blocks: number[] = []
  const lineOfDay = new Map<string, number>()
  for (const [index, text] of file.text().split('\n').entries()) {
    const fields = text.trim().split(/\s+/)
    const isHeading = points.length === 0 && !/\d{5}/.test(text)
    if (fields[0] === '' || fields[0]!.startsWith('#') || isHeading) continue
    const fail = (cause: string, remedy = 'Correct or remove the row, or download the file again'): Error =>
      file.error({ line: index + 1, cause, remedy })
    if (fields.length !== COLUMNS) {
      throw fail(`The row has ${fields.length} columns where txyz2 has ${COLUMNS}, so the file may be cut off`)
    }

    const numbers = fields.slice(2).map(parseNumber)
    const bad = numbers.findIndex(Number.isNaN)
    if (bad >= 0) throw fail(`The value in column ${bad + 3} is not a number`)
    const [year = 0, x = 0, y = 0, z = 0, sx = 0, sy = 0, sz = 0, xy = 0, yz = 0, xz = 0] = numbers

    const site = siteCode(fields[0]!)
    const epoch = noonOf(fields[1]!)
    if (!(Math.abs(epoch - fromDecimalYear(year)) < 2 * DAY_MS)) {
      throw fail(`${quoted(fields[1]!)} is not a date, or not that of the decimal year ${year}`)
    }
    const position: Vector3 = [x, y, z]
    if (!isOnEarth(position)) throw fail(`${site} is not on the Earth's surface at ${position.join(', ')} m`)
    const determinant = 1 + 2 * xy * yz * xz - xy * xy - yz * yz - xz * xz
    if (!(Math.min(sx, sy, sz, 1 - xy * xy, determinant) > 0)) {
      throw fail(`The sigmas and correlations of ${site} give a covariance that is not positive definite`)
    }
    const earlier = lineOfDay.get(`${site} ${epoch}`)
    if (earlier) throw fail(`${site} has a row for ${dateOf(epoch)} on line ${earlier} already`, 'Keep one of the two')
    lineOfDay.set(`${site} ${epoch}`, index + 1)

    points.push({ site, epoch, position })
    const [cxy, cyz, cxz] = [xy * sx * sy, yz * sy * sz, xz * sx * sz]
    blocks.push(sx * sx, cxy, cxz, cxy, sy * sy, cyz, cxz, cyz, sz * sz)
  }
  const covariance = { form: 'blocks', values: Float64Array.from(blocks) } as const
  return { name: file.name, layout: 'series', points, covariance, warnings: [] }
}

function noonOf(date: string): number {
  const [, year, month = '?', day] = /^(\d\d)([A-Z]{3})(\d\d)$/i.exec(date) ?? []
  return fromCalendar(fromTwoDigitYear(Number(year)), monthOf(month), Number(day)) + DAY_MS / 2
}
