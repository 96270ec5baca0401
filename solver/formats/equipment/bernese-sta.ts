/** Bernese station information (STA), formats 1.00 to 1.03: equipment in TYPE 002, and bad periods in TYPE 003. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import { fromCalendar } from '../../geodesy/time.js'
import type { Installation, SiteEvent } from '../../domain/records.js'
import type { InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'
import { berneseStation, shortCodes } from '../references/bernese-table.js'
import { usableEvents } from '../unusable-events.js'
import { FixedRow, sinceMidnight, type EpochLayout } from './fixed-columns.js'
import { mountingOf } from './mounting.js'

export const BERNESE_STA = /^\s*TYPE 00[12]: *(RENAMING|STATION INFO)/im

/** Under each header runs a line of stars and date patterns, which gives the columns. */
function rowsOfType(file: InputFile, lines: Line[], type: string): FixedRow[] | undefined {
  const start = lines.findIndex(({ text }) => text.trim().toUpperCase().startsWith(`TYPE ${type}`))
  if (start < 0) return undefined
  const end = lines.findIndex(({ text }, i) => i > start && /^\s*TYPE \d{3}/i.test(text))
  const section = lines.slice(start, end < 0 ? undefined : end)
  const ruler = section.findIndex(({ text }) => /^\s*\*{4}/.test(text))
  if (ruler < 1) throw lines[start]!.error(`TYPE ${type} has no line of stars under its header`, 'Restore it')
  const headings = [...section[ruler]!.text.matchAll(/\S+( \S+)*/g)].map(({ 0: marks, index }, i, all) => ({
    name: section[ruler - 1]!.text.slice(Math.max(0, index - 1), index + marks.length + 1).trim(),
    start: index,
    end: i === all.length - 1 ? Infinity : index + marks.length + 1,
  }))
  return section.slice(ruler + 1).map((line) => new FixedRow(file, line, headings))
}

const CALENDAR_TIME: EpochLayout = {
  count: 6,
  epochOf: ([year, month, day, ...time]) => fromCalendar(year!, month!, day!) + sinceMidnight(time),
}

const siteOf = (row: FixedRow): string => berneseStation(row.text(/^STATION NAME/i)).site

export function readBerneseSta(file: InputFile): { equipment: Installation[]; remarks: SiteEvent[] } {
  const lines = linesOf(file)
  const rows = rowsOfType(file, lines, '002')
  const problems = rowsOfType(file, lines, '003')
  if (!rows) throw file.error({ cause: 'There is no section TYPE 002', remedy: 'Check that the file is whole' })
  if (!problems) file.warn('The file ends before TYPE 003. Check that no stations are missing at its end')
  const last = rows.at(-1)
  if (last && file.endsWithin(last.line.number) && last.text(/^UP/i) === '')
    throw last.line.error('The row ends before its eccentricity, so the file may be cut off')

  const codeOf = shortCodes([...rows, ...(problems ?? [])].map(siteOf))
  const equipment = usableEvents(file, rows, (row) => installationsIn(row, codeOf(siteOf(row))), siteOf).flat()
  const remarks = usableEvents(file, problems ?? [], (row) => badPeriodIn(row, codeOf(siteOf(row))), siteOf, false)
  return { equipment, remarks }
}

function installationsIn(row: FixedRow, site: string): Installation[] {
  const installed = row.start(/^FROM/i, CALENDAR_TIME) ?? -Infinity
  if (site === '' || row.text(/^UP/i) === '')
    throw row.line.error('The row has no station, or ends before its eccentricity')
  const span = { site, installed, removed: row.removal(/^TO/i, CALENDAR_TIME) }
  const serialOf = (text: RegExp, number: RegExp) => known(row.text(text)) ?? known(row.text(number))
  return [
    {
      ...span,
      kind: 'receiver',
      model: known(row.text(/^RECEIVER TYPE/i)) ?? UNKNOWN,
      serialNumber: serialOf(/^RECEIVER SERIAL/i, /^REC #/i),
    },
    {
      ...span,
      kind: 'antenna',
      ...antennaNamed(row.text(/^ANTENNA TYPE/i)),
      serialNumber: serialOf(/^ANTENNA SERIAL/i, /^ANT #/i),
      ...mountingOf({
        east: row.number(/^EAST/i),
        north: row.number(/^NORTH/i),
        up: row.number(/^UP/i),
        azimuth: row.number(/^AZIM/i),
      }),
    },
  ]
}

function badPeriodIn(row: FixedRow, site: string): SiteEvent {
  const epoch = row.start(/^FROM/i, CALENDAR_TIME) ?? -Infinity
  const end = row.start(/^TO/i, CALENDAR_TIME) ?? Infinity
  if (end < epoch) throw row.line.error('This period ends before it starts')
  return { site, kind: 'exclude', epoch, end, cause: row.text(/^REMARK/i) || 'station problem' }
}
