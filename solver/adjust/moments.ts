/**
 * A chunk's partial normal equations, in its own functions of time. With shared functions g they are Σ g_k·g_l·P' for each
 * pair, which is one matrix product over the packed weights. A site's own function adds three rows.
 */
import { kernels } from '../linalg/dense.js'
import { briefly, Room } from '../linalg/room.js'
import { packedLength } from '../linalg/symmetric.js'
import { residentRoom } from '../linalg/wasm-memory.js'
import { copyPointRows, spread } from '../linalg/weight.js'
import type { Shelf } from '../shelf/shelf.js'
import { Transformation } from './transformation.js'
import { loadWeight, roomFor, type Weighting } from './weighting.js'

/** Weights wait for one product until there are two for each moment, within these bounds, or until they take this many numbers. */
const [FEWEST_IN_BATCH, MOST_IN_BATCH, BATCH_NUMBERS] = [16, 32, 2.5e6]

export interface Functions {
  siteCount: number
  sharedCount: number
  /** A row for each function, with its value in each solution. */
  shared: Float64Array
  own: Float64Array
  /** The site of each own function, in ascending order. */
  ownSlots: Int32Array
}

export interface ChunkOrder {
  functions: Functions
  solutions: { weighting: Weighting; slots: Int32Array; observations: Float64Array }[]
}

/**
 * Where things are in the one array of a partial sum. A row has `width` columns: all n coordinates for each shared function,
 * and then three for each own one. First comes the right side as such a row, then the packed moments, and then three rows
 * for each own function, without the columns of the own functions of earlier sites.
 */
export class Layout {
  readonly n: number
  readonly width: number
  readonly length: number
  /** Of each own function: the first of its site, where its rows start, and how long each is. */
  readonly ownRows: { first: number; at: number; width: number }[] = []

  constructor(readonly functions: Functions) {
    const { siteCount, sharedCount, ownSlots } = functions
    this.n = 3 * siteCount
    this.width = sharedCount * this.n + 3 * ownSlots.length
    let at = this.width + packedLength(sharedCount) * packedLength(this.n)
    for (const slot of ownSlots) {
      const first = ownSlots.indexOf(slot)
      this.ownRows.push({ first, at, width: this.width - 3 * first })
      at += 3 * (this.width - 3 * first)
    }
    this.length = at
  }
}

const [forLines, forRows] = [new Room(), new Room()]

export function stackChunk({ functions, solutions }: ChunkOrder, shelf: Shelf): Float64Array {
  const layout = new Layout(functions)
  const { sharedCount, shared } = functions
  const [{ n }, count] = [layout, solutions.length]
  const [packed, moments] = [packedLength(n), packedLength(sharedCount)]
  const wanted = sharedCount > 0 ? Math.max(FEWEST_IN_BATCH, 2 * moments) : Infinity
  const batches = Math.ceil(count / Math.max(1, Math.min(wanted, MOST_IN_BATCH, BATCH_NUMBERS / packed)))
  const size = Math.ceil(count / batches)
  const ownRoom = Math.max(...solutions.map(({ weighting }) => roomFor(weighting)))
  const room = residentRoom(ownRoom + size * packed + layout.length)
  const [sums, vectors] = [room.subarray(ownRoom + size * packed).fill(0), new Float64Array(count * n)]
  for (let first = 0; first < count; first += size) {
    const some = solutions.slice(first, first + size)
    const batch = room.subarray(ownRoom, ownRoom + some.length * packed)
    some.forEach(({ weighting, slots, observations }, i) =>
      briefly(room.subarray(0, ownRoom), () => {
        const transformation = new Transformation(weighting, loadWeight(weighting, shelf), observations)
        spread(transformation.eliminate(), slots, {
          form: 'packed',
          values: batch.subarray(i * packed, (i + 1) * packed),
        })
        spreadVector(transformation.weightedVector, slots, vectors, (first + i) * n)
      }),
    )

    const products: number[] = []
    for (let k = 0; k < sharedCount; k++)
      for (let l = k; l < sharedCount; l++)
        for (let s = first; s < first + some.length; s++) products.push(shared[k * count + s]! * shared[l * count + s]!)
    const product = { m: moments, n: packed, k: some.length }
    if (sharedCount > 0) kernels.multiplyAdd(sums.subarray(layout.width), Float64Array.from(products), batch, product)
    addOwnRows(sums, layout, batch, first, count)
  }
  addRightSide(sums, layout, vectors, count)
  return sums.slice()
}

function spreadVector(vector: Float64Array, slots: Int32Array, to: Float64Array, at: number): void {
  for (let e = 0; e < vector.length; e++) to[at + 3 * slots[(e / 3) | 0]! + (e % 3)] = vector[e]!
}

/** `vectors` has P'l of each solution as a row. */
function addRightSide(sums: Float64Array, { n, functions }: Layout, vectors: Float64Array, count: number): void {
  const { sharedCount, shared, own, ownSlots } = functions
  kernels.multiplyAdd(sums, shared, vectors, { m: sharedCount, n, k: count })
  ownSlots.forEach((slot, o) => {
    for (let a = 0, at = sharedCount * n + 3 * o; a < 3; a++, at++)
      for (let s = 0; s < count; s++) sums[at]! += own[o * count + s]! * vectors[s * n + 3 * slot + a]!
  })
}

/** A site's rows are Fᵀ(P'A), where F holds its own functions over the batch. `first` of `count` solutions begins it. */
function addOwnRows(sums: Float64Array, layout: Layout, batch: Float64Array, first: number, count: number): void {
  const [{ n, ownRows }, { sharedCount, shared, own, ownSlots }] = [layout, layout.functions]
  const size = batch.length / packedLength(n)
  const [lines, factors] = [forLines.of(3 * size * n), new Float64Array(sharedCount * size)]
  ownRows.forEach(({ first: firstOwn, at, width }, o) => {
    const slot = ownSlots[o]!
    if (o === firstOwn) {
      for (let s = 0; s < size; s++) copyPointRows(batch.subarray(s * packedLength(n)), n, slot, lines, s * n, size * n)
      addOwnColumns(sums.subarray(at + sharedCount * n), width, lines, layout, o, first, count)
    }
    for (let e = 0; e < factors.length; e++)
      factors[e] = own[o * count + first + (e % size)]! * shared[((e / size) | 0) * count + first + (e % size)]!
    for (let a = 0; a < 3 && sharedCount > 0; a++)
      kernels.multiplyAdd(sums.subarray(at + a * width), factors, lines.subarray(a * size * n), {
        m: sharedCount,
        n,
        k: size,
      })
  })
}

/** Between the own functions of one site, of which `o` is the first, and all from there on. */
function addOwnColumns(
  sums: Float64Array,
  width: number,
  lines: Float64Array,
  { n, functions: { own, ownSlots } }: Layout,
  o: number,
  first: number,
  count: number,
): void {
  const [size, columns] = [lines.length / (3 * n), 3 * (ownSlots.length - o)]
  const product = { m: ownSlots.lastIndexOf(ownSlots[o]!) + 1 - o, n: columns, k: size }
  const rows = forRows.of(size * columns)
  for (let a = 0; a < 3; a++) {
    for (let s = 0, to = 0; s < size; s++) {
      for (let other = o; other < ownSlots.length; other++) {
        const f = own[other * count + first + s]!
        for (let j = (a * size + s) * n + 3 * ownSlots[other]!, end = j + 3; j < end; j++) rows[to++] = f * lines[j]!
      }
    }
    kernels.multiplyAdd(sums.subarray(a * width), own.subarray(o * count + first), rows, {
      ...product,
      rowLengths: [count, columns, 3 * width],
    })
  }
}
