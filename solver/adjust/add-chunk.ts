/** Turns a chunk's partial sums from its own functions of time into the model's terms, and adds them to N and b. */
import { kernels } from '../linalg/back-ends.js'
import { packedRow } from '../linalg/symmetric.js'
import { residentRoom, withOperands } from '../linalg/wasm-memory.js'
import type { Chunk, LocalTerm } from './chunks.js'
import type { SiteModel } from './model.js'
import { Layout } from './moments.js'
import type { NormalEquations } from './normal-equations.js'

/** Each term of the chunk's sites in one part, as a few multiples of triples of a row in the chunk's layout. */
interface Columns {
  /** Of each term: its X among the part's unknowns, and the end of its entries. */
  unknowns: Int32Array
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
  for (const normals of new Set(chunk.sites.map(normalsOf))) {
    const { part, matrix, rightSide } = normals
    const slots = [...chunk.sites.keys()].filter((slot) => part.has(chunk.sites[slot]!))
    const columns = columnsOf(chunk, slots, layout, normals, factor)
    const right = new Float64Array(3 * columns.unknowns.length)
    combine(right, sums.subarray(0, layout.width), layout, columns, 0)
    addRow(rightSide, 0, right, 0, columns, 0, 0)
    let first = 0
    for (const slot of slots) {
      const [terms, length] = [chunk.terms[slot]!, 3 * (columns.unknowns.length - first)]
      const room = residentRoom(3 * terms.length * length + roomForRows(terms, layout))
      const combined = room.subarray(0, 3 * terms.length * length)
      combine(combined, rowsOf(terms, slot, sums, layout, room.subarray(combined.length)), layout, columns, first)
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
  return {
    unknowns: new Int32Array(unknowns),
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
  { unknowns }: Columns,
  first: number,
  skipped: number,
): void {
  for (let t = first + skipped, e = from + 3 * skipped; t < unknowns.length; t++, e += 3) {
    const to = at + unknowns[t]!
    target[to]! += combined[e]!
    target[to + 1]! += combined[e + 1]!
    target[to + 2]! += combined[e + 2]!
  }
}

const roomForRows = (terms: LocalTerm[], { width, functions }: Layout): number =>
  3 * width * (terms.length + functions.sharedCount)

/** Three rows for each term of one site. The columns of earlier sites are left out. */
function rowsOf(
  terms: LocalTerm[],
  slot: number,
  sums: Float64Array,
  layout: Layout,
  room: Float64Array,
): Float64Array {
  const [{ n, width, ownRows }, { sharedCount }] = [layout, layout.functions]
  room.fill(0)
  const [rows, ofShared] = [room.subarray(0, 3 * width * terms.length), room.subarray(3 * width * terms.length)]
  for (let k = 0; k < sharedCount; k++)
    for (let a = 0; a < 3; a++) sharedRow(k, 3 * slot + a, sums, layout, ofShared.subarray((3 * k + a) * width))
  const coefficients = new Float64Array(terms.length * sharedCount)
  terms.forEach((term, t) => typeof term !== 'number' && coefficients.set(term, t * sharedCount))
  kernels.multiplyAdd(rows, coefficients, ofShared, { m: terms.length, n: 3 * width, k: sharedCount })

  terms.forEach((term, t) => {
    if (typeof term !== 'number') return
    const [{ first, at, width: length }, own] = [ownRows[term]!, sharedCount * n]
    for (let a = 0, from = at, to = 3 * t * width; a < 3; a++, from += length, to += width) {
      rows.set(sums.subarray(from, from + own), to)
      rows.set(sums.subarray(from + own, from + length), to + own + 3 * first)
    }
  })
  return rows
}

/** The row of the shared function k in the chunk's coordinate i. */
function sharedRow(k: number, i: number, sums: Float64Array, layout: Layout, row: Float64Array): void {
  const [{ n, ownRows }, { sharedCount, ownSlots }] = [layout, layout.functions]
  const corner = i - (i % 3)
  for (let l = 0; l < sharedCount; l++) {
    const moment = layout.momentOf(k, l)
    for (let j = corner; j < i; j++) row[l * n + j] = sums[moment + packedRow(j, n) + i]!
    const from = moment + packedRow(i, n)
    row.set(sums.subarray(from + i, from + n), l * n + i)
  }
  for (let o = ownSlots.length - 1; o >= 0 && 3 * ownSlots[o]! >= corner; o--) {
    const { at, width } = ownRows[o]!
    for (let b = 0; b < 3; b++) row[sharedCount * n + 3 * o + b] = sums[at + b * width + k * n + i]!
  }
}
