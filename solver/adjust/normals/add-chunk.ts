/** Turns a chunk's partial sums from its own functions of time into the model's terms, and adds them to N and b. */
import { addScaledRange } from '../../linalg/dense.js'
import { sum } from '../../linalg/small.js'
import { packedLength } from '../../linalg/symmetric.js'
import { residentRoom, withOperands } from '../../linalg/wasm-memory.js'
import type { Chunk } from './chunks.js'
import type { SiteModel } from '../model/model.js'
import { Layout } from './partial-normals.js'
import type { NormalEquations } from './normal-equations.js'

/** Each term of the chunk's sites in one part, as a few multiples of triples of a row in the chunk's layout. */
interface Columns {
  /** Of each term: its X among the part's unknowns, the end of the run of neighbours there, and the end of its entries. */
  unknowns: Int32Array
  runEnds: Int32Array
  ends: Int32Array
  places: Int32Array
  multiples: Float64Array
}

export function addChunk(
  chunk: Chunk,
  sums: Float64Array,
  factor: number,
  normalsOf: (site: SiteModel) => NormalEquations,
): void {
  const layout = new Layout(chunk.functions)
  const { width, n } = layout
  const momentsLength = packedLength(chunk.functions.sharedCount) * packedLength(n)
  const counts = chunk.terms.map((terms) => 3 * terms.length)
  const mostRows = Math.max(...counts)
  const room = residentRoom(momentsLength + mostRows * (width + sum(counts)))
  const moments = room.subarray(0, momentsLength)
  moments.set(sums.subarray(width, width + momentsLength))
  const [forRows, forCombined] = [room.subarray(momentsLength), room.subarray(momentsLength + mostRows * width)]
  for (const normals of new Set(chunk.sites.map(normalsOf))) {
    const { part, matrix, rightSide } = normals
    const slots = [...chunk.sites.keys()].filter((slot) => part.has(chunk.sites[slot]!))
    const columns = columnsOf(chunk, slots, layout, normals, factor)
    const right = new Float64Array(3 * columns.unknowns.length)
    combine(right, sums.subarray(0, width), layout, columns, 0)
    addRow(rightSide, 0, right, 0, columns, 0, 0)
    let first = 0
    for (const slot of slots) {
      const [terms, length] = [chunk.terms[slot]!, 3 * (columns.unknowns.length - first)]
      const rows = forRows.subarray(0, 3 * terms.length * width)
      terms.forEach((term, t) => {
        const three = rows.subarray(3 * t * width, 3 * (t + 1) * width)
        if (typeof term === 'number') copyOwnRows(three, term, sums, layout)
        else mixSharedRows(three, term, slot, sums, moments, layout)
      })
      const combined = forCombined.subarray(0, 3 * terms.length * length)
      combine(combined, rows, layout, columns, first)
      for (let r = 0; r < 3 * terms.length; r++) {
        const at = (columns.unknowns[first]! + r) * part.size
        addRow(matrix, at, combined, r * length, columns, first, (r / 3) | 0)
      }
      first += terms.length
    }
  }
}

function columnsOf(
  { sites, terms, functions }: Chunk,
  slots: number[],
  { n }: Layout,
  { part }: NormalEquations,
  factor: number,
): Columns {
  const [unknowns, ends, places, multiples] = [[] as number[], [] as number[], [] as number[], [] as number[]]
  const enter = (place: number, multiple: number): unknown =>
    multiple !== 0 && places.push(place) && multiples.push(multiple / factor)
  for (const slot of slots) {
    terms[slot]!.forEach((term, k) => {
      if (typeof term === 'number') enter(functions.sharedCount * n + 3 * term, 1)
      else term.forEach((coefficient, l) => enter(l * n + 3 * slot, coefficient))
      unknowns.push(part.offsetOf(sites[slot]!) + 3 * k)
      ends.push(places.length)
    })
  }
  const runEnds = new Int32Array(unknowns.length)
  for (let t = unknowns.length - 1; t >= 0; t--)
    runEnds[t] = unknowns[t + 1] === unknowns[t]! + 3 ? runEnds[t + 1]! : t + 1
  return {
    unknowns: new Int32Array(unknowns),
    runEnds,
    ends: new Int32Array(ends),
    places: new Int32Array(places),
    multiples: new Float64Array(multiples),
  }
}

/** Turns rows from the chunk's layout into the columns of the terms from `first` on. */
function combine(into: Float64Array, rows: Float64Array, { width }: Layout, columns: Columns, first: number): void {
  const { ends, places, multiples } = columns
  withOperands([into, rows, ends, places, multiples], 0, (wasm, ...addresses) =>
    wasm.combineTriples(...addresses.slice(0, 5), rows.length / width, width, first, ends.length),
  )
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
  const [{ first, at, width: length }, own] = [layout.ownRows[o]!, layout.functions.sharedCount * layout.n]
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
  moments: Float64Array,
  { n, width, ownRows, functions: { sharedCount, ownSlots } }: Layout,
): void {
  withOperands([rows, moments, coefficients], 0, (wasm, to, from, multiples) =>
    wasm.mixMomentRows(to, from, multiples, sharedCount, n, 3 * slot, width),
  )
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
