/** Turns a chunk's partial sums from its own functions of time into the model's terms, and adds them to N and b. */
import { addScaled } from '../linalg/dense.js'
import { packedRow } from '../linalg/symmetric.js'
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
  const row = new Float64Array(layout.width)
  for (const normals of new Set(chunk.sites.map(normalsOf))) {
    const { part, matrix, rightSide } = normals
    const slots = [...chunk.sites.keys()].filter((slot) => part.has(chunk.sites[slot]!))
    const columns = columnsOf(chunk, slots, layout, normals, factor)
    addRow(rightSide, 0, sums, columns, 0)
    let t = 0
    for (const slot of slots) {
      for (const term of chunk.terms[slot]!) {
        for (let a = 0; a < 3 && (typeof term === 'number' || term.some(Boolean)); a++) {
          rowOf(term, 3 * slot + a, sums, layout, row)
          addRow(matrix, (columns.unknowns[t]! + a) * part.size, row, columns, t)
        }
        t++
      }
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

/** From the term `first` on. */
function addRow(target: Float64Array, at: number, row: Float64Array, columns: Columns, first: number): void {
  const { unknowns, ends, places, multiples } = columns
  for (let t = first, e = first > 0 ? ends[first - 1]! : 0; t < unknowns.length; t++) {
    let x = 0
    let y = 0
    let z = 0
    for (const end = ends[t]!; e < end; e++) {
      const multiple = multiples[e]!
      const place = places[e]!
      x += multiple * row[place]!
      y += multiple * row[place + 1]!
      z += multiple * row[place + 2]!
    }
    const to = at + unknowns[t]!
    target[to]! += x
    target[to + 1]! += y
    target[to + 2]! += z
  }
}

/** The row of one term in the chunk's coordinate i. The columns of earlier sites are left as they were. */
function rowOf(term: LocalTerm, i: number, sums: Float64Array, layout: Layout, row: Float64Array): void {
  const [{ n, ownRows }, { sharedCount, ownSlots }] = [layout, layout.functions]
  const [corner, own] = [i - (i % 3), sharedCount * n]
  if (typeof term === 'number') {
    const { first, at, width } = ownRows[term]!
    const from = at + (i % 3) * width
    row.set(sums.subarray(from, from + own))
    row.set(sums.subarray(from + own, from + width), own + 3 * first)
    return
  }
  for (let l = 0; l < sharedCount; l++) row.fill(0, l * n + corner, (l + 1) * n)
  row.fill(0, own)
  for (let k = 0; k < sharedCount; k++) {
    const coefficient = term[k]!
    if (coefficient === 0) continue
    for (let l = 0; l < sharedCount; l++) {
      const moment = layout.momentOf(k, l)
      for (let j = corner; j < i; j++) row[l * n + j]! += coefficient * sums[moment + packedRow(j, n) + i]!
      const from = moment + packedRow(i, n)
      addScaled(row.subarray(l * n + i), coefficient, sums.subarray(from + i, from + n))
    }
    for (let o = ownSlots.length - 1; o >= 0 && 3 * ownSlots[o]! >= corner; o--) {
      const { at, width } = ownRows[o]!
      for (let b = 0; b < 3; b++) row[own + 3 * o + b]! += coefficient * sums[at + b * width + k * n + i]!
    }
  }
}
