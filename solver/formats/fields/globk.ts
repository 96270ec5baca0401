/** GLOBK's velocity table: longitude, latitude, east and north rate, adjustment and sigma, correlation, the same for up, site. */
import { frameIn } from '../../geodesy/frames.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { PublishedVelocity } from '../../domain/records.js'
import { saysSimulated, type InputFile } from '../input-file.js'
import { linesOf, rowsOf } from '../lines.js'
import { parseNumber } from '../numbers.js'

const [COLUMNS, MM] = [13, 0.001]

/** A star or a plus after the name marks a reference site or a neighbour. */
const withoutMark = (fields: string[]): string[] => fields.filter((field, i) => i < COLUMNS || !/^[*+]$/.test(field))

export const isGlobkRow = (fields: string[]): boolean =>
  withoutMark(fields).length === COLUMNS &&
  fields.slice(0, COLUMNS - 1).every((field) => !Number.isNaN(parseNumber(field))) &&
  Math.abs(Number(fields[0])) <= 360 &&
  Math.abs(Number(fields[1])) <= 90

export const GLOBK_FRAME_REMARK = 'Frame: '

export function readGlobk(file: InputFile): { velocities: PublishedVelocity[]; frame?: string; simulated: boolean } {
  const lines = linesOf(file)
  const rows = rowsOf(lines, isGlobkRow)
  const velocities = rows.map((row): PublishedVelocity => {
    if (withoutMark(row.fields).length !== COLUMNS) row.expectColumns('a GLOBK table', COLUMNS)
    const [longitude, latitude, correlation] = [row.numberAt(0), row.numberAt(1), row.numberAt(8)]
    const [east, north, up, se, sn, su] = [2, 3, 9, 6, 7, 11].map((column) => MM * row.numberAt(column)) as Six
    if (Math.abs(longitude) > 360 || Math.abs(latitude) > 90) throw row.error('This is not a longitude and a latitude')
    if (Math.min(se, sn, su) < 0 || Math.abs(correlation) > 1)
      throw row.error('A sigma or the correlation is out of range')
    const between = correlation * se * sn
    return {
      // The four characters after the code tell the technique, or the earthquake that began the segment.
      code: siteCode(row.fields[12]!.replace(/[*+]$/, '').replace(/^(.{4})_\w{3}$/, '$1')),
      ...{ latitude, longitude: longitude - 360 * Math.round(longitude / 360), height: 0, start: null },
      enu: [east, north, up],
      covarianceEnu: Float64Array.of(se * se, between, 0, between, sn * sn, 0, 0, 0, su * su),
    }
  })
  const title = lines.filter(({ number }) => number < (rows[0]?.number ?? 0)).map(({ text }) => text)
  // A title often names the frame that a field was rotated from, so only one that is marked as the frame counts.
  const stated = title.map((text) => /^\W*(?:Reference )?Frame\s*:\s*(.+)/i.exec(text)?.[1]).find(Boolean)
  const frame = stated && /^Eurasia/i.test(stated) ? stated : frameIn(stated ?? '')
  return { velocities, frame, simulated: title.some(saysSimulated) }
}

type Six = [number, number, number, number, number, number]
