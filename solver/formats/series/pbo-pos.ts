/** The position series of the Plate Boundary Observatory (.pos), which GAMIT/GLOBK, pyacs and Ginan write too. */
import { parseEpoch } from '../../geodesy/dates.js'
import { siteCode } from '../../geodesy/site-code.js'
import { frameInField } from '../../geodesy/stated-frames.js'
import type { Epoch } from '../../geodesy/time.js'
import type { SiteLabel, Solution } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import { saysSimulated, type InputFile } from '../input-file.js'
import { columnCheck, linesOf, rowsOf, withoutFooter, type Line } from '../lines.js'
import { usableRows } from '../unusable-rows.js'
import { printedPlaceAt } from './printed-place.js'
import { Series, type Uncertainty } from './series.js'

export const POS_TITLE = 'PBO Station Position Time Series'

/** Version 2 has one ISO 8601 column for date and time, where version 1 has two. */
const isIsoStamp = (text: string): boolean => /^\d{4}-\d\d-\d\dT/.test(text)
const isRow = ([date = '', time = '']: string[]): boolean =>
  isIsoStamp(date) || (/^(?:\d{8}|\d{4}-\d\d-\d\d)$/.test(date) && /^(?:\d{1,6}|\d\d:\d\d:[\d.]+)$/.test(time))

/** In files that were joined, these differ from the first header. */
const HEADER_LINE = /^(?:First Epoch|Last Epoch|Release Date|(?:XYZ|NEU) Reference)/i

/** The header that pos files and EarthScope's CSV series share. A colon or a comma follows each key. */
export function readPboHeader(
  file: InputFile,
  lines: readonly string[],
): { label: SiteLabel; frame?: string; simulated: boolean } {
  const valuesOf = (key: string): string[] => {
    const pattern = new RegExp(`${key}"?\\s*(?::[\\s,;"]*(.*?)[\\s,;"]*$|[,;\\t][\\s,;"]*([^,;\\t"]*))`, 'i')
    return lines.flatMap((text) => {
      const match = pattern.exec(text)
      return match ? (match[1] ?? match[2]!).trim() : []
    })
  }
  const codes = new Set(valuesOf('character ID').map(siteCode))
  const [site] = codes
  if (!site || codes.size > 1) {
    const cause = `The file names ${site ? codes.size : 'no'} sites under "4-character ID", where it needs one`
    throw file.error({ line: 1, cause, remedy: 'Keep each site in a file of its own, with its header' })
  }
  const description = valuesOf('Station name')[0] || undefined
  // The descriptions of the columns mention the "Specified Reference Frame".
  const frames = new Set(valuesOf('(?<!Specified )Reference Frame').flatMap((text) => frameInField(text) ?? []))
  if (frames.size > 1)
    throw file.error({ line: 1, cause: 'The file joins series in several frames', remedy: 'Split it' })
  const inBrackets = /\(([^/)]+)\)$/.exec(valuesOf('XYZ Reference position')[0] ?? '')?.[1]
  const [frame = frameInField(inBrackets)] = frames
  return { label: { site, description }, frame, simulated: saysSimulated(description ?? '') }
}

export function readPboPos(file: InputFile): Solution {
  const lines = linesOf(file)
  const { label, ...stated } = readPboHeader(
    file,
    lines.filter(({ fields }) => !isRow(fields)).map(({ text }) => text),
  )
  const rows = withoutFooter(file, rowsOf(lines, isRow), isRow).filter(({ text }) => !HEADER_LINE.test(text))
  const xColumn = isIsoStamp(rows.find(({ fields }) => isRow(fields))?.fields[0] ?? '') ? 2 : 3

  const series = new Series(file)
  // The local columns repeat the geocentric ones, but a row without them was cut.
  const checkColumns = columnCheck(file, rows, 'a pos file', [xColumn + 21, xColumn + 22])
  usableRows(file, rows, (row) => {
    // Stars in the local columns fill the blanks between them, and do no harm.
    if (!row.fields.slice(xColumn + 12).some((field) => field.includes('**'))) checkColumns(row)
    const uncertainty: Uncertainty = {
      axes: 'xyz',
      sigmas: row.vectorAt(xColumn + 3),
      correlations: row.vectorAt(xColumn + 6),
    }
    series.add(row, label, epochOf(row), row.vectorAt(xColumn), uncertainty, printedPlaceAt(row, xColumn + 9))
  })
  return series.finish(stated)
}

function epochOf(row: Line): Epoch {
  const [date = '', time = ''] = row.fields
  const clock = time.includes(':') ? time : time.padStart(6, '0').replace(/(\d\d)(\d\d)(\d\d)/, '$1:$2:$3')
  const epoch = parseEpoch(isIsoStamp(date) ? date : `${date} ${clock}`)
  if (Number.isNaN(epoch)) throw row.unusable('the date is not a date and a time', quoted(`${date} ${time}`))
  return epoch
}
