/** NGL's MIDAS velocities: site, label, six columns on the data, east, north and up and their sigmas in m/yr, and at the end the place. */
import { siteCode } from '../../geodesy/site-code.js'
import type { PublishedField } from '../format.js'
import type { InputFile } from '../input-file.js'
import { columnCheck, linesOf, rowsOf, withoutFooter } from '../lines.js'
import { usableRows } from '../unusable-rows.js'
import { fieldOf, publishedVelocity } from './velocity.js'

const COLUMNS = 27

export const isMidasRow = (fields: string[]): boolean =>
  fields.length > 13 && /^MIDAS\d*$/i.test(fields[1]!) && /^\d{4}(?:\.|$)/.test(fields[2]!)

export function readMidas(file: InputFile): PublishedField {
  const lines = linesOf(file)
  const rows = withoutFooter(file, rowsOf(lines, isMidasRow), isMidasRow)
  if (rows.every(({ fields }) => fields.length === COLUMNS - 3)) {
    const remedy = "Use NGL's table of all sites, or add latitude, longitude and height to each row"
    throw file.error({
      line: rows[0]?.number,
      cause: 'These MIDAS velocities do not say where their sites are',
      remedy,
    })
  }
  const checkColumns = columnCheck(file, rows, 'MIDAS', [COLUMNS])
  const velocities = usableRows(file, rows, (row) => {
    checkColumns(row)
    const [latitude, longitude, height] = row.vectorAt(24)
    const code = siteCode(row.fields[0]!)
    return publishedVelocity(row, {
      code,
      latitude,
      longitude,
      height,
      rates: row.vectorAt(8),
      sigmas: row.vectorAt(11),
    })
  })
  return fieldOf(
    file,
    velocities,
    lines.filter(({ number }) => number < rows[0]!.number).map(({ text }) => text),
  )
}
