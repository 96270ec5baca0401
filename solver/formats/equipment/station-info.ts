/** GAMIT's station.info. The line *SITE names the columns, which may be any in any order. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import { siteCode } from '../../geodesy/site-code.js'
import { fromDayOfYear } from '../../geodesy/time.js'
import type { Installation } from '../../domain/records.js'
import type { InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'
import { usableEvents } from '../unusable-events.js'
import { FixedRow, sinceMidnight, type EpochLayout, type Heading } from './fixed-columns.js'
import { mountingOf } from './mounting.js'

export const STATION_INFO = /^\*SITE\s.*Session Start/im

const NAMES = /Station Name|Session St(art|op)|Ant (Ht|N|E)\b|(Receiver|Antenna) (Type|SN)|\S+/gi
/** Heights to the antenna's reference point. Any other code means a slant, or another part of the antenna. */
const TO_REFERENCE_POINT = /^(DHARP|DHPAB|DHBPA|-*)$/i

/** Numbers can start one column before their heading. The last column is as wide as GAMIT's widest, before any comment. */
const headingsOf = ({ text }: Line): Heading[] =>
  [...text.matchAll(NAMES)].map(({ 0: name, index }, i, all) => ({
    name,
    start: Math.max(0, index - 1),
    end: (all[i + 1]?.index ?? index + (/Type|SN|Vers$/i.test(name) ? 22 : 9)) - 1,
  }))

const SESSION_TIME: EpochLayout = {
  count: 5,
  epochOf: ([year, day, ...time]) => fromDayOfYear(year!, day! || 1, 0) + sinceMidnight(time),
}

const siteOf = (row: FixedRow): string => siteCode(row.text(/^\*SITE/i))

export const readStationInfo = (file: InputFile): Installation[] =>
  usableEvents(file, rowsOf(file), (row) => installationsIn(file, row), siteOf).flat()

function rowsOf(file: InputFile): FixedRow[] {
  const rows: FixedRow[] = []
  let headings: Heading[] | undefined
  for (const line of linesOf(file)) {
    if (STATION_INFO.test(line.text)) headings = headingsOf(line)
    if (!headings || /^[*#]/.test(line.text)) continue
    if (/^\s/.test(line.text)) rows.push(new FixedRow(file, line, headings))
    else file.leaveOut({ line: line.number, cause: 'GAMIT takes lines that do not start with a blank as comments' })
  }
  return rows
}

function installationsIn(file: InputFile, row: FixedRow): Installation[] {
  const site = siteOf(row)
  const installed = row.start(/Start/i, SESSION_TIME)
  if (site === '' || installed === null) throw row.line.error('The row has no site or no session start')
  const span = { site, installed, removed: row.removal(/Stop/i, SESSION_TIME) }
  if (!TO_REFERENCE_POINT.test(row.text(/^HtCod/i)))
    file.warn('Heights that are not to the reference point (HtCod) are compared as they stand')
  const { model, radome } = antennaNamed(row.text(/^Antenna Type|^AntCod/i))
  return [
    {
      ...span,
      kind: 'receiver',
      model: known(row.text(/^Receiver Type|^RcvCod/i)) ?? UNKNOWN,
      serialNumber: known(row.text(/^Receiver SN/i)),
      firmware: known(row.text(/^Vers/i)) ?? known(row.text(/^SwVer/i)),
    },
    {
      ...span,
      kind: 'antenna',
      model,
      radome: radome ?? known(row.text(/^Dome/i))?.toUpperCase(),
      serialNumber: known(row.text(/^Antenna SN/i)),
      ...mountingOf({
        east: row.number(/^Ant E/i),
        north: row.number(/^Ant N/i),
        up: row.number(/^Ant Ht/i),
        azimuth: row.number(/^AntDAZ/i),
      }),
    },
  ]
}
