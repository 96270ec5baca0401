/** Turns a chunk's partial sums from its own functions of time into the model's terms, and adds them to N and b. */
import { addScaledRange } from '../../linalg/dense.js'
import { sum } from '../../linalg/small.js'
import { combineTriples, mixProductRows } from '../../linalg/product-sums.js'
import { withWorkspace } from '../../linalg/workspace.js'
import type { Chunk } from './chunks.js'
import type { SiteModel } from '../model/model.js'
import { Layout } from './partial-normals.js'
import type { NormalEquations } from './normal-equations.js'

/** Each term of the chunk's sites in one connected component, as a few multiples of triples of a row in the chunk's layout. */
interface Columns {
  /** Of each term: its X among the component's unknowns, the end of the run of neighbours there, and the end of its entries. */
  unknowns: Int32Array
  runEnds: Int32Array
  ends: Int32Array
  /** Of each entry: where its triple starts in a row, and its factor. */
  offsets: Int32Array
  multiples: Float64Array
}

/** `factor` is the chunk's variance factor, by which its sums are divided. */
export function addChunk(
  chunk: Chunk,
  sums: Float64Array,
  factor: number,
  normalsOf: (site: SiteModel) => NormalEquations,
): void {
  const layout = new Layout(chunk.functions)
  const { width, productSumsLength } = layout
  const unknownCounts = chunk.terms.map((terms) => 3 * terms.length)
  const maxRows = Math.max(...unknownCounts)
  const lengths = { productSums: productSumsLength, rows: maxRows * width, combined: maxRows * sum(unknownCounts) }
  withWorkspace(lengths, (temporaries) => {
    temporaries.productSums.set(sums.subarray(width, width + productSumsLength))
    for (const normals of new Set(chunk.sites.map(normalsOf))) {
      const slots = [...chunk.sites.keys()].filter((slot) => normals.component.has(chunk.sites[slot]!))
      const columns = columnsOf(chunk, slots, layout, normals, factor)
      addRightSide(normals, sums, layout, columns)
      let firstTerm = 0
      for (const slot of slots) {
        const terms = chunk.terms[slot]!
        const rows = temporaries.rows.subarray(0, 3 * terms.length * width)
        for (const [t, term] of terms.entries()) {
          const termRows = rows.subarray(3 * t * width, 3 * (t + 1) * width)
          if (typeof term === 'number') copyOwnRows(termRows, term, sums, layout)
          else mixSharedRows(termRows, term, slot, sums, temporaries.productSums, layout)
        }
        combine(temporaries.combined, rows, layout, columns, firstTerm)
        addSiteRows(normals, temporaries.combined, columns, firstTerm, terms.length)
        firstTerm += terms.length
      }
    }
  })
}

function addRightSide({ rightSide }: NormalEquations, sums: Float64Array, layout: Layout, columns: Columns): void {
  const combined = new Float64Array(3 * columns.unknowns.length)
  combine(combined, sums.subarray(0, layout.width), layout, columns, 0)
  addRow(rightSide, 0, combined, 0, columns, 0, 0)
}

/** Adds the combined rows of one site's terms to the upper triangle of N. */
function addSiteRows(
  { component, matrix }: NormalEquations,
  combined: Float64Array,
  columns: Columns,
  firstTerm: number,
  termCount: number,
): void {
  const rowLength = 3 * (columns.unknowns.length - firstTerm)
  for (let r = 0; r < 3 * termCount; r++) {
    const at = (columns.unknowns[firstTerm]! + r) * component.size
    addRow(matrix, at, combined, r * rowLength, columns, firstTerm, Math.floor(r / 3))
  }
}

function columnsOf(
  { sites, terms, functions }: Chunk,
  slots: number[],
  { n }: Layout,
  { component }: NormalEquations,
  factor: number,
): Columns {
  const unknowns: number[] = []
  const ends: number[] = []
  const offsets: number[] = []
  const multiples: number[] = []
  const enter = (offset: number, multiple: number): void => {
    if (multiple === 0) return
    offsets.push(offset)
    multiples.push(multiple / factor)
  }
  for (const slot of slots) {
    terms[slot]!.forEach((term, k) => {
      if (typeof term === 'number') enter(functions.sharedCount * n + 3 * term, 1)
      else term.forEach((coefficient, l) => enter(l * n + 3 * slot, coefficient))
      unknowns.push(component.offsetOf(sites[slot]!) + 3 * k)
      ends.push(offsets.length)
    })
  }
  const runEnds = new Int32Array(unknowns.length)
  for (let t = unknowns.length - 1; t >= 0; t--)
    runEnds[t] = unknowns[t + 1] === unknowns[t]! + 3 ? runEnds[t + 1]! : t + 1
  return {
    unknowns: new Int32Array(unknowns),
    runEnds,
    ends: new Int32Array(ends),
    offsets: new Int32Array(offsets),
    multiples: new Float64Array(multiples),
  }
}

/** Turns rows from the chunk's layout into the columns of the terms from `first` on. */
function combine(combined: Float64Array, rows: Float64Array, { width }: Layout, columns: Columns, first: number): void {
  const { ends, offsets, multiples } = columns
  const rowCount = rows.length / width
  combineTriples({ combined, rows, ends, offsets, multiples, rowCount, width, first, last: ends.length })
}

/** Adds the combined row that starts at `from`, but for the terms that it has left of the diagonal. */
function addRow(
  target: Float64Array,
  at: number,
  combined: Float64Array,
  from: number,
  { unknowns, runEnds }: Columns,
  first: number,
  skipped: number,
): void {
  for (let t = first + skipped; t < unknowns.length; t = runEnds[t]!)
    addScaledRange(target, at + unknowns[t]!, 1, combined, from + 3 * (t - first), 3 * (runEnds[t]! - t))
}

/** The three rows of an own function, but for the columns of earlier sites. */
function copyOwnRows(rows: Float64Array, o: number, sums: Float64Array, layout: Layout): void {
  const { first, at, width: length } = layout.ownRows[o]!
  const own = layout.functions.sharedCount * layout.n
  for (let a = 0, from = at, to = 0; a < 3; a++, from += length, to += layout.width) {
    rows.set(sums.subarray(from, from + own), to)
    rows.set(sums.subarray(from + own, from + length), to + own + 3 * first)
  }
}

/** The three rows of a site's term that is a sum of shared functions, but for the columns of earlier sites. */
function mixSharedRows(
  rows: Float64Array,
  coefficients: Float64Array,
  slot: number,
  sums: Float64Array,
  productSums: Float64Array,
  { n, width, ownRows, functions: { sharedCount, ownSlots } }: Layout,
): void {
  mixProductRows({ rows, productSums, coefficients, functionCount: sharedCount, n, firstRow: 3 * slot, width })
  for (let o = ownSlots.length - 1; o >= 0 && ownSlots[o]! >= slot; o--) {
    const { at, width: length } = ownRows[o]!
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        let total = 0
        for (let k = 0; k < sharedCount; k++) total += coefficients[k]! * sums[at + b * length + k * n + 3 * slot + a]!
        rows[a * width + sharedCount * n + 3 * o + b] = total
      }
    }
  }
}
