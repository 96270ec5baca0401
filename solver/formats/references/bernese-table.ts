/** The table that Bernese coordinate (CRD) and velocity (VEL) files share, and its variant with sigmas and segments. */
import { parseEpoch } from '../../geodesy/dates.js'
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { siteCode } from '../../geodesy/site-code.js'
import { frameInField, frameInTitle } from '../../geodesy/stated-frames.js'
import type { Epoch } from '../../geodesy/time.js'
import { norm, type Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { checkSigmas } from '../plausible-values.js'
import { saysSimulated, type InputFile } from '../input-file.js'
import { linesOf, type Line } from '../lines.js'
import { usableRows } from '../unusable-rows.js'

export const CRD_HEADER = /^.{0,12}STATION NAME\s+X\s*[([]M/im
export const VEL_HEADER = /^.{0,12}STATION NAME\s+VX\s*[([]M/im

/** A coordinate, a velocity or the stars of one that did not fit, but not the 1.2 of a station's name. */
const VALUE = /^(?:[+-]?(?:\d*\.\d{3,}|\d{5,}\.\d+|0?\.\d+)|\*{3,})$/
/** A DOMES number, or a national number in its place, such as AUM000200. */
const MONUMENT_NUMBER = /^(?:\d{5}[A-Z]\d{3}|[A-Z]{3}\d{6})$/

export interface BerneseRow {
  site: string
  domes: string | undefined
  /** The whole name and the segment's number, by which the two files agree. */
  key: string
  values: Vector3
  /** Only the variant has them. */
  sigmas: Vector3 | undefined
  /** Bernese flags what it estimated or held fixed, and carries the other a priori rows along without a flag. */
  isFlagged: boolean
  line: Line
  /** The columns after the numbers. */
  rest: string[]
}

export interface BerneseTable {
  rows: BerneseRow[]
  frame: string | undefined
  /** NaN where the title has none. */
  epoch: Epoch
  simulated: boolean
}

/** A name has 16 characters, and all of them count, unless the second word is the monument's number or repeats the first. */
export function berneseStation(name: string): { site: string; domes: string | undefined } {
  const words = name.trim().toUpperCase().split(/\s+/)
  const last = words.at(-1)!
  const isNumbered = words.length > 1 && MONUMENT_NUMBER.test(last)
  const own = isNumbered || (words.length === 2 && last === words[0]) ? words.slice(0, -1) : words
  return { site: siteCode(own.join(' ')), domes: isNumbered ? /^\d{5}[MS]\d{3}$/.exec(last)?.[0] : undefined }
}

/**
 * The data know "GOPE Pecny" as GOPE. So in a reference or a list of equipment, a first word of four characters
 * stands for its station where no other name starts with it.
 */
export function shortCodes(sites: readonly string[]): (site: string) => string {
  const firstWordOf = (site: string): string => site.split(' ')[0]!
  const names = groupBy([...new Set(sites)], firstWordOf)
  return (site) => {
    const word = firstWordOf(site)
    return word.length === 4 && names.get(word)!.length === 1 ? word : site
  }
}

/** The table ends at the first empty line after its rows. Text further down is a footnote. */
export function readBerneseTable(file: InputFile, header: RegExp): BerneseTable {
  const lines = linesOf(file)
  const at = lines.findIndex(({ text }) => header.test(text))
  const title = lines
    .slice(0, at)
    .map(({ text }) => text)
    .join('\n')
  const hasSigmas = /sig/i.test(lines[at]?.text ?? '')
  const rows = usableRows(file, tableLines(lines.slice(at + 1)), (line) => {
    const row = rowOf(file, line, hasSigmas)
    if (header === CRD_HEADER && !isOnEarth(row.values))
      throw line.unusable("the position is not on the Earth's surface", row.site)
    if (header === VEL_HEADER && norm(row.values) > 1)
      throw line.unusable('the velocity is not in metres per year', row.site)
    return row
  })
  if (rows.length === 0) throw file.error({ cause: 'The table has no stations', remedy: 'Check that it is whole' })
  return {
    rows,
    frame: frameOf(title, lines),
    epoch: parseEpoch(/EPOCH\s*:\s*(.*)/i.exec(title)?.[1]?.replace(/\s+/g, ' ') ?? ''),
    simulated: saysSimulated(title),
  }
}

function tableLines(lines: readonly Line[]): Line[] {
  const rows: Line[] = []
  let isFootnote = false
  for (const line of lines) {
    const { fields } = line
    const isNumbered = /^(\d+|\*{3})$/.test(fields[0] ?? '')
    isFootnote ||= !isNumbered && line.number > (rows.at(-1)?.number ?? Infinity) + 1
    const hasValues = fields.filter((field) => /\d\.\d/.test(field)).length >= 3
    if (isNumbered || hasValues || (rows.length > 0 && !isFootnote)) rows.push(line)
  }
  return rows
}

function rowOf(file: InputFile, line: Line, hasSigmas: boolean): BerneseRow {
  const { fields } = line
  const stride = hasSigmas ? 2 : 1
  const first = fields.findIndex((field, i) => i > 1 && VALUE.test(field))
  if (!/^(\d+|\*{3})$/.test(fields[0] ?? '') || first < 0 || fields.length < first + 3 * stride) {
    if (file.endsWithin(line.number)) throw line.error('The last row is not whole, so the file may be cut off')
    throw line.unusable('it is not a number, a station name and three values')
  }
  const name = fields.slice(1, first).join(' ')
  const rest = fields.slice(first + 3 * stride)
  const sigmas = hasSigmas ? line.vectorAt(first + 1, 2) : undefined
  checkSigmas(line, name, sigmas ?? [])
  const values = line.vectorAt(first, stride)
  // After the flag, a velocity has the four letters of its plate.
  const isOnlyPlate = norm(values) < 1 && rest.length === 1 && /^[A-Z]{4}$/.test(rest[0]!)
  return {
    ...berneseStation(name),
    key: [name, ...(hasSigmas ? rest.slice(0, 2) : [])].join(' ').toUpperCase(),
    values,
    sigmas,
    isFlagged: rest.length > 0 && !isOnlyPlate,
    line,
    rest,
  }
}

/** Bernese's datum for geocentric coordinates of no particular frame. */
export const GENERAL_DATUM = 'WGS - 84'
/** The footnote by which epochframe says that it means no more than that. */
export const ELLIPSOID_ONLY = `The frame has no name, so ${GENERAL_DATUM} stands only for the ellipsoid.`

/** A file from epochframe may give its frame in a footnote. Version 0.1 then wrote "see below" as the datum. */
function frameOf(title: string, lines: readonly Line[]): string | undefined {
  const datum = /(?:GEODETIC DATUM|Reference frame)\s*:[ \t]*(.*?)(?:\s*EPOCH.*)?$/im.exec(title)?.[1] ?? ''
  const isInFootnote = datum.trim() === 'see below' || lines.some(({ text }) => text.trim() === ELLIPSOID_ONLY)
  if (!isInFootnote) return frameInTitle(datum.replace(/ITRF?\s*/i, 'ITRF')) ?? frameInField(datum)
  return frameInField(
    lines.findLast(({ text }) => text.startsWith('Frame: '))?.text.replace(/^Frame: |, taking.*/g, ''),
  )
}

/** The rows that are results. A file without any flag was not written by an adjustment, and all of its rows count. */
function flaggedRows(file: InputFile, rows: readonly BerneseRow[]): BerneseRow[] {
  if (!rows.some(({ isFlagged }) => isFlagged)) {
    file.warn('No row has a flag, so all are used. Check that they are results and not a priori values')
    return [...rows]
  }
  for (const { isFlagged, line, site } of rows) {
    if (!isFlagged)
      file.leaveOut({ line: line.number, cause: 'a row without a flag holds a priori values', detail: site })
  }
  return rows.filter(({ isFlagged }) => isFlagged)
}

/** A CRD file's results, and the epoch at which they hold. */
export function readCoordinates(file: InputFile): BerneseTable {
  const table = readBerneseTable(file, CRD_HEADER)
  if (Number.isNaN(table.epoch)) {
    throw file.error({ line: 3, cause: 'The title gives no epoch', remedy: 'Add "EPOCH: 2015-01-01 00:00:00" to it' })
  }
  return { ...table, rows: flaggedRows(file, table.rows) }
}
