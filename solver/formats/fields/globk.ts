/**
 * GLOBK's velocity table, alone or within a .org or .prt file: longitude, latitude, east and north rate, adjustment and
 * sigma, correlation, the same for up, site.
 */
import { siteCode } from '../../geodesy/site-code.js'
import type { PublishedVelocity } from '../../domain/records.js'
import { listOf } from '../../support/wording.js'
import type { PublishedField, Sample } from '../format.js'
import type { InputFile } from '../input-file.js'
import { columnCheck, isComment, linesOf, rowsOf, withoutFooter, type Line } from '../lines.js'
import { parseNumber } from '../numbers.js'
import { usableRows } from '../unusable-rows.js'
import { fieldOf, fromMm, publishedVelocity } from './velocity.js'

export const GLOBK_FRAME_REMARK = 'Frame: '

const COLUMNS = 13
const TABLE_TITLE = 'SUMMARY VELOCITY ESTIMATES'
/** What GLOBK prints after a table. */
const TABLE_END = /^\W*(?:(?:VEL|POS) STATISTICS|SUMMARY [A-Z]+ |PARAMETER ESTIMATES)/
/** Above a table within a long file, the names of a priori files mention frames that are not the solution's. */
const MOST_TITLE_LINES = 20

const isNumber = (field: string | undefined): boolean => !Number.isNaN(parseNumber(field))

const isRow = (fields: string[]): boolean =>
  fields.length >= COLUMNS &&
  fields.slice(0, COLUMNS - 1).every(isNumber) &&
  !(isNumber(fields[COLUMNS - 1]) && fields.length > COLUMNS && !/^[*+]$/.test(fields[COLUMNS]!)) &&
  Math.abs(Number(fields[0])) <= 360 &&
  Math.abs(Number(fields[1])) <= 90

export const isGlobk = ({ file, someRow }: Sample): boolean => someRow(isRow) || file.bytes.includes(TABLE_TITLE)

export function readGlobk(file: InputFile): PublishedField {
  const lines = linesOf(file)
  const rows = withoutFooter(file, chosenRows(file, tablesIn(lines)), isRow)
  const checkColumns = columnCheck(file, rows, 'a GLOBK table', [COLUMNS])
  const velocities = usableRows(file, rows, (row) => {
    // A star or a plus after the name marks a reference site or a neighbour.
    if (!/^[*+]$/.test(row.fields[COLUMNS] ?? '')) checkColumns(row)
    return velocityIn(row)
  })
  const above = lines.filter(({ number }) => number < (rows[0]?.number ?? 0)).map(({ text }) => text)
  const title =
    above.length <= MOST_TITLE_LINES ? above : above.filter((text) => isComment(text) || /frame\s*:/i.test(text))
  return fieldOf(file, velocities, title)
}

/** The rows under each title, or those of the whole file where there is none. */
function tablesIn(lines: readonly Line[]): Line[][] {
  const titles = lines.flatMap(({ text }, index) => (text.includes(TABLE_TITLE) ? index + 1 : []))
  if (titles.length === 0)
    return [
      rowsOf(
        lines.filter(({ text }) => !TABLE_END.test(text)),
        isRow,
      ),
    ]
  return titles
    .map((start) => {
      const rest = lines.slice(start)
      const end = rest.findIndex(({ text }) => TABLE_END.test(text))
      return rowsOf(end < 0 ? rest : rest.slice(0, end), isRow)
    })
    .filter((rows) => rows.length > 0)
}

/** Tables of different sites are parts of one field. Of tables that repeat sites, the last is GLOBK's final word. */
function chosenRows(file: InputFile, tables: readonly Line[][]): Line[] {
  const names = tables.flatMap((rows) => [
    ...new Set(rows.flatMap(({ fields }) => (isRow(fields) ? codeIn(fields) : []))),
  ])
  if (new Set(names).size === names.length) return tables.flat()
  const starts = tables.map((rows) => `${rows[0]!.number}`)
  file.warn(
    `It has ${tables.length} velocity tables, from lines ${listOf(starts)}. The last is read; cut out another to use that`,
  )
  return tables.at(-1)!
}

/** The four characters after the code tell the technique, or the earthquake that began the segment. */
const codeIn = (fields: readonly string[]): string =>
  siteCode(fields[COLUMNS - 1]!.replace(/[*+]$/, '').replace(/^(.{4})_\w{3}$/, '$1'))

const velocityIn = (row: Line): PublishedVelocity =>
  publishedVelocity(row, {
    code: codeIn(row.fields),
    longitude: row.numberAt(0),
    latitude: row.numberAt(1),
    rates: fromMm([row.numberAt(2), row.numberAt(3), row.numberAt(9)]),
    sigmas: fromMm([row.numberAt(6), row.numberAt(7), row.numberAt(11)]),
    correlations: [row.numberAt(8), 0, 0],
  })
