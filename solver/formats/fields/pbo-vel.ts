/** The velocity files of PBO and GAGE (.vel), in m/yr. A site has a row for each segment of its series. */
import { parseEpoch } from '../../geodesy/dates.js'
import { siteCode } from '../../geodesy/site-code.js'
import type { PublishedVelocity } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import type { PublishedField } from '../format.js'
import type { InputFile } from '../input-file.js'
import { linesOf, rowsOf, withoutFooter, type Line } from '../lines.js'
import { usableRows } from '../unusable-rows.js'
import { fieldOf, publishedVelocity } from './velocity.js'

export const PBO_VEL_HEADER = /^\W*PBO Velocity file|^\*Dot#[\s,;]+Name[\s,;]+Ref_epoch/im

/** From the reference epoch on. The name before it may be blank or have blanks. */
const COLUMNS = 28
const STAMP = /^(\d{8})(\d\d)(\d\d)(\d\d)$/

const isRow = (fields: string[]): boolean =>
  fields.length > COLUMNS && fields.slice(1, 6).some((field) => STAMP.test(field))

export function readPboVel(file: InputFile): PublishedField {
  const lines = linesOf(file)
  const rows = withoutFooter(file, rowsOf(lines, isRow), isRow)
  const segments = usableRows(file, rows, velocityIn).sort((a, b) => a.start! - b.start!)
  const bySite = new Map<string, PublishedVelocity[]>()
  for (const segment of segments) {
    const earlier = bySite.get(segment.code)
    if (earlier) earlier.push(segment)
    else bySite.set(segment.code, [{ ...segment, start: null }])
  }
  const codes = [...bySite.keys()].sort()
  return fieldOf(
    file,
    codes.flatMap((code) => bySite.get(code)!),
    lines.slice(0, 1).map(({ text }) => text),
  )
}

function velocityIn(row: Line): PublishedVelocity {
  const first = row.fields.findIndex((field) => STAMP.test(field))
  const at = first < 1 ? 2 : first
  if (row.fields.length < at + COLUMNS) row.expectColumns('a PBO velocity file', at + COLUMNS)
  const stamp = row.fields[at + 26]!
  const start = STAMP.test(stamp) ? parseEpoch(stamp.replace(STAMP, '$1 $2:$3:$4')) : NaN
  if (Number.isNaN(start)) throw row.unusable('the first epoch is not a date', quoted(stamp))
  const [latitude, longitude, height] = row.vectorAt(at + 5)
  const [north, east, up] = row.vectorAt(at + 17)
  const [sn, se, su] = row.vectorAt(at + 20)
  const [northEast, northUp, eastUp] = row.vectorAt(at + 23)
  return publishedVelocity(row, {
    code: siteCode(row.fields[0]!),
    latitude,
    longitude,
    height,
    start,
    rates: [east, north, up],
    sigmas: [se, sn, su],
    correlations: [northEast, eastUp, northUp],
  })
}
