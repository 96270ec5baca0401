/** Bernese station information (STA), formats 1.00 to 1.03: equipment in TYPE 002, and bad periods in TYPE 003. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import { siteCode } from '../../geodesy/site-code.js'
import { fromCalendar, type Epoch } from '../../geodesy/time.js'
import type { Installation, SiteEvent } from '../../domain/records.js'
import type { InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'
import { FixedRow, sinceMidnight } from './fixed-columns.js'

export const BERNESE_STA = /^\s*TYPE 00[12]: *(RENAMING|STATION INFO)/im

/** Under each header runs a line of stars and date patterns, which gives the columns. */
function rowsOfType(lines: Line[], type: string): FixedRow[] | undefined {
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
  return section.slice(ruler + 1).map((line) => new FixedRow(line, headings))
}

const epochIn = (row: FixedRow, name: RegExp): Epoch | null =>
  row.epoch(name, 6, ([year, month, day, ...time]) => fromCalendar(year!, month!, day!) + sinceMidnight(time))

const siteOf = (row: FixedRow): string => siteCode(row.text(/^STATION NAME/i).split(/\s+/)[0]!)

export function readBerneseSta(file: InputFile): { equipment: Installation[]; remarks: SiteEvent[] } {
  const lines = linesOf(file)
  const [rows, problems] = [rowsOfType(lines, '002'), rowsOfType(lines, '003')]
  if (!rows) throw file.error({ cause: 'There is no section TYPE 002', remedy: 'Check that the file is whole' })
  if (!problems) file.warn('The file ends before TYPE 003, so it may have been cut off')

  const equipment = rows.flatMap((row): Installation[] => {
    const [site, installed] = [siteOf(row), epochIn(row, /^FROM/i) ?? -Infinity]
    const [east, north, up] = [/^EAST/i, /^NORTH/i, /^UP/i].map((name) => row.metres(name))
    if (site === '' || up === undefined) throw row.line.error('The row has no station, or ends before its eccentricity')
    const span = { site, installed, removed: epochIn(row, /^TO/i) }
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
        eccentricity: [east ?? 0, north ?? 0, up],
      },
    ]
  })
  const remarks = (problems ?? []).map((row): SiteEvent => {
    const [epoch, end] = [epochIn(row, /^FROM/i) ?? -Infinity, epochIn(row, /^TO/i) ?? Infinity]
    if (end < epoch) throw row.line.error('This period ends before it starts')
    return { site: siteOf(row), kind: 'exclude', epoch, end, cause: row.text(/^REMARK/i) || 'station problem' }
  })
  return { equipment, remarks }
}
