/** The tables of the report. Their heads repeat on each printed page. */
import type { Vector3 } from '../../geodesy/vector.js'
import { folded, html, type Content, type Markup } from './markup.js'
import { counted, fixed, millimetres } from './numbers.js'
import type { Report } from './report-data.js'

export interface Column<Row> {
  heading: string
  /** The heading above it and its neighbours. */
  group?: string
  /** Only `text` may take several lines. Default: `number`. */
  style?: 'number' | 'word' | 'text'
  cellOf(row: Row): Content
}

export interface Table<Row> {
  id: string
  title: string
  /** How to read it. */
  note?: Content
  columns: Column<Row>[]
  rows: readonly Row[]
  /** Whether it is a detail, which is folded where it would take more than a few pages. */
  isDetail?: boolean
  /** Whether it is folded however short it is. */
  isFolded?: boolean
}

const MOST_ROWS_OF_DETAIL = 250
/** A table of no more rows stays on one page. */
const MOST_ROWS_UNBROKEN = 15
/** A longer code may take several lines, so that it cannot push a column off the page. */
const LONGEST_CODE = 12
const AXES = ['East', 'North', 'Up']

type VectorOf<Row> = (row: Row) => Vector3 | null | undefined

/** East, north and up, as they are. */
export const plainColumns = <Row>(group: string, vectorOf: VectorOf<Row>, decimals: number): Column<Row>[] =>
  AXES.map((heading, axis) => ({ heading, group, cellOf: (row) => fixed(vectorOf(row)?.[axis], decimals) }))

/** East, north and up, from metres. */
export const mmColumns = <Row>(group: string, vectorOf: VectorOf<Row>, decimals: number): Column<Row>[] =>
  AXES.map((heading, axis) => ({ heading, group, cellOf: (row) => millimetres(vectorOf(row)?.[axis], decimals) }))

/** The code, which leads to the site's series. */
export function siteLink({ anchors }: Report, code: string): Content {
  const anchor = anchors.get(code)
  return anchor ? html`<a href="#${anchor}">${code}</a>` : code
}

export const siteColumn = <Row>(report: Report, codeOf: (row: Row) => string): Column<Row> => ({
  heading: 'Site',
  style: report.result.sites.some(({ code }) => code.length > LONGEST_CODE) ? 'text' : 'word',
  cellOf: (row) => siteLink(report, codeOf(row)),
})

/** Nothing without rows. The first column names each row. */
export function table<Row>({ result }: Report, definition: Table<Row>): Content {
  const { id, title, note, columns, rows, isDetail = false, isFolded = false } = definition
  if (rows.length === 0) return undefined
  const whole = html`<h3 id="${id}-title">${title}${result.simulated && ' (simulated data)'}</h3>
    ${note && html`<p class="note">${note}</p>`}
    <div class="table${rows.length <= MOST_ROWS_UNBROKEN && ' short'}">
      <table id="${id}" aria-labelledby="${id}-title">
        <thead>
          ${headOf(columns)}
        </thead>
        <tbody>
          ${rows.map((row) => rowOf(row, columns))}
        </tbody>
      </table>
    </div>`
  const isLongDetail = isDetail && rows.length > MOST_ROWS_OF_DETAIL
  return isFolded || isLongDetail ? folded(`${title}: ${counted(rows.length, 'row')}`, whole) : whole
}

const classOf = ({ style = 'number' }: Column<never>): Content => style !== 'number' && html` class="${style}"`

// prettier-ignore
function rowOf<Row>(row: Row, columns: Column<Row>[]): Markup {
  const cells = columns.map((column, i) =>
    i === 0
      ? html`<th scope="row"${classOf(column)}>${column.cellOf(row)}</th>`
      : html`<td${classOf(column)}>${column.cellOf(row)}</td>`,
  )
  return html`<tr>${cells}</tr>${'\n'}`
}

// prettier-ignore
function headOf(columns: Column<never>[]): Markup {
  const headings = columns.map((column) => html`<th scope="col"${classOf(column)}>${column.heading}</th>`)
  const groups = columns.map(({ group }, i) => {
    if (group === undefined) return html`<td></td>`
    const span = columns.filter((other) => other.group === group).length
    return columns[i - 1]?.group !== group && html`<th scope="colgroup" colspan="${span}"><span>${group}</span></th>`
  })
  return html`${columns.some(({ group }) => group) && html`<tr>${groups}</tr>`}<tr>${headings}</tr>`
}
