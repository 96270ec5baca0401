/** GAMIT's station.info. The line *SITE names the columns, which may be any in any order. */
import { antennaNamed, known, UNKNOWN } from '../../domain/equipment.js'
import { siteCode } from '../../geodesy/site-code.js'
import { fromDayOfYear, type Epoch } from '../../geodesy/time.js'
import type { Installation } from '../../domain/records.js'
import type { InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'
import { FixedRow, sinceMidnight, type Heading } from './fixed-columns.js'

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

const epochIn = (row: FixedRow, name: RegExp): Epoch | null =>
  row.epoch(name, 5, ([year, day, ...time]) => fromDayOfYear(year!, day! || 1, 0) + sinceMidnight(time))

export function readStationInfo(file: InputFile): Installation[] {
  let headings: Heading[] | undefined
  return linesOf(file).flatMap((line): Installation[] => {
    if (STATION_INFO.test(line.text)) headings = headingsOf(line)
    // Any character in the first column makes a comment.
    if (!headings || /^[*#]/.test(line.text)) return []
    if (/^\S/.test(line.text)) {
      file.warn('Lines that do not start with a blank are comments, as in GAMIT, and are not used')
      return []
    }
    const row = new FixedRow(line, headings)
    const [site, installed] = [siteCode(row.text(/^\*SITE/i)), epochIn(row, /Start/i)]
    if (site === '' || installed === null) throw line.error('The row has no site or no session start')
    const span = { site, installed, removed: epochIn(row, /Stop/i) }
    const [east, north, up] = [/^Ant E/i, /^Ant N/i, /^Ant Ht/i].map((name) => row.metres(name))
    const direct = TO_REFERENCE_POINT.test(row.text(/^HtCod/i))
    if (!direct) file.warn('Heights that are not to the reference point (HtCod) are compared as they stand')
    const { model, radome = known(row.text(/^Dome/i))?.toUpperCase() } = antennaNamed(
      row.text(/^Antenna Type|^AntCod/i),
    )
    return [
      {
        ...span,
        kind: 'receiver',
        model: known(row.text(/^Receiver Type|^RcvCod/i)) ?? UNKNOWN,
        serialNumber: known(row.text(/^Receiver SN/i)),
        firmware: known(row.text(/^Vers/i)) ?? known(row.text(/^SwVer/i)),
      },
      {
        ...{ ...span, model, radome },
        kind: 'antenna',
        serialNumber: known(row.text(/^Antenna SN/i)),
        eccentricity: up === undefined ? undefined : [east ?? 0, north ?? 0, up],
      },
    ]
  })
}
