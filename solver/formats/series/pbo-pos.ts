/** The position series of the Plate Boundary Observatory (.pos), which GAMIT/GLOBK writes too. */
import { siteCode } from '../../geodesy/site-code.js'
import type { Solution } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { parseEpoch } from '../../geodesy/dates.js'
import { saysSimulated, type InputFile } from '../input-file.js'
import { linesOf, rowsOf } from '../lines.js'
import { Series } from './series.js'

export const POS_TITLE = 'PBO Station Position Time Series'

const isRow = ([date = '', time = '']: string[]): boolean => /^\d{8}$/.test(date) && /^\d{1,6}$/.test(time)

export function readPboPos(file: InputFile): Solution {
  const lines = linesOf(file)
  const valuesOf = (key: RegExp): string[] =>
    lines.flatMap(({ text }) => new RegExp(`${key.source}\\s*:\\s*(\\S.*)`, 'i').exec(text)?.[1] ?? [])
  const [codes, [description], [frame]] = [/character ID/, /Station name/, /Reference Frame/].map(valuesOf) as [
    string[],
    string[],
    string[],
  ]
  if (codes.length !== 1) {
    const cause = `The file has ${codes.length} lines "4-character ID", where it needs one`
    throw file.error({ line: 1, cause, remedy: 'Keep each site in a file of its own, with its header' })
  }
  const label = { site: siteCode(codes[0]!), description }

  const series = new Series(file)
  for (const row of rowsOf(lines, isRow)) {
    // The local columns repeat the geocentric ones, but a row without them was cut.
    row.expectColumns('a pos file', 24, 25)
    const time = row.fields[1]!.padStart(6, '0').replace(/(\d\d)(\d\d)(\d\d)/, '$1:$2:$3')
    const epoch = parseEpoch(`${row.fields[0]} ${time}`)
    if (Number.isNaN(epoch)) throw row.error(`${quoted(row.fields.slice(0, 2).join(' '))} is not a date and a time`)
    series.add(row, label, epoch, row.vectorAt(3), {
      axes: 'xyz',
      sigmas: row.vectorAt(6),
      correlations: row.vectorAt(9),
    })
  }
  return series.finish({ frame, simulated: saysSimulated(description ?? '') })
}
