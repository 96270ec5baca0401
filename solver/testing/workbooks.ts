/** Small Excel workbooks, written by hand so that the tests do not rest on the library that reads them. */
import { zipOf } from './packing.js'

/** `{ date }` is a serial number in a date format. */
export type WorkbookCell = string | number | null | { date: number }

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships'

function cellXml(cell: WorkbookCell, address: string): string {
  if (cell === null) return ''
  if (typeof cell === 'string') return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`
  return typeof cell === 'number'
    ? `<c r="${address}"><v>${cell}</v></c>`
    : `<c r="${address}" s="1"><v>${cell.date}</v></c>`
}

function sheetXml(rows: WorkbookCell[][]): string {
  const xml = rows.map((cells, row) => {
    const content = cells.map((cell, column) => cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`))
    return cells.length === 0 ? '' : `<row r="${row + 1}">${content.join('')}</row>`
  })
  return `<worksheet ${MAIN}><sheetData>${xml.join('')}</sheetData></worksheet>`
}

export function workbookOf(sheets: Record<string, WorkbookCell[][]>, { from1904 = false } = {}): Buffer {
  const names = Object.keys(sheets)
  const listed = names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`)
  const related = names.map(
    (_, i) => `<Relationship Id="s${i}" Type="${RELATION}/worksheet" Target="worksheets/sheet${i}.xml"/>`,
  )
  return zipOf({
    '[Content_Types].xml': '<Types/>',
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATION}"><workbookPr date1904="${Number(from1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related.join('')}<Relationship Id="t" Type="${RELATION}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i}.xml`, sheetXml(sheets[name]!)])),
  })
}
