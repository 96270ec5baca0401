/**
 * A chunk's partial normal equations, in its own functions of time. With shared functions g they are Σ g_k·g_l·P' for each
 * pair, which is one matrix product over the packed weights. A site's own function adds three rows.
 */
import { addScaled, kernels } from '../linalg/dense.js'
import { fullValues } from '../linalg/blocks.js'
import { Room } from '../linalg/room.js'
import { packedLength, packedRow } from '../linalg/symmetric.js'
import type { Shelf } from '../shelf/shelf.js'
import { Transformation } from './transformation.js'
import { loadWeight, type Weighting } from './weighting.js'

/** Weights wait until there are this many, or until they take this many numbers. */
const [BATCH_SOLUTIONS, BATCH_NUMBERS] = [32, 6e6]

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

  momentOf(k: number, l: number): number {
    const pair = packedRow(Math.min(k, l), this.functions.sharedCount) + Math.max(k, l)
    return this.width + pair * packedLength(this.n)
  }
}

const [forBatch, forRows] = [new Room(), new Room()]

export function stackChunk({ functions, solutions }: ChunkOrder, shelf: Shelf): Float64Array {
  const layout = new Layout(functions)
  const { sharedCount, shared, own, ownSlots } = functions
  const [{ n }, count, sums] = [layout, solutions.length, new Float64Array(layout.length)]
  const packed = packedLength(n)
  const batches = Math.ceil(count / Math.max(1, Math.min(BATCH_SOLUTIONS, BATCH_NUMBERS / packed)))
  const size = Math.ceil(count / batches)
  for (let first = 0; first < count; first += size) {
    const some = solutions.slice(first, first + size)
    const batch = forBatch.of(some.length * packed)
    some.forEach(({ weighting, slots, observations }, i) => {
      const transformation = new Transformation(weighting, loadWeight(weighting, shelf), observations)
      scatter(fullValues(transformation.eliminate()), slots, n, batch.subarray(i * packed, (i + 1) * packed))
      const weighted = new Float64Array(n)
      for (let e = 0; e < observations.length; e++)
        weighted[3 * slots[(e / 3) | 0]! + (e % 3)] = transformation.weightedVector[e]!
      for (let k = 0; k < sharedCount; k++) addScaled(sums.subarray(k * n), shared[k * count + first + i]!, weighted)
      for (let e = 0; e < 3 * ownSlots.length; e++) {
        const o = (e / 3) | 0
        sums[sharedCount * n + e]! += own[o * count + first + i]! * weighted[3 * ownSlots[o]! + (e % 3)]!
      }
    })

    const products: number[] = []
    for (let k = 0; k < sharedCount; k++)
      for (let l = k; l < sharedCount; l++)
        for (let s = first; s < first + some.length; s++) products.push(shared[k * count + s]! * shared[l * count + s]!)
    const product = { m: packedLength(sharedCount), n: packed, k: some.length }
    if (sharedCount > 0) kernels.multiplyAdd(sums.subarray(layout.width), Float64Array.from(products), batch, product)
    addOwnRows(sums, layout, batch, first, count)
  }
  return sums
}

/** Packs a weight in the chunk's order of sites. */
function scatter(weight: Float64Array, slots: Int32Array, n: number, target: Float64Array): void {
  const size = 3 * slots.length
  const sources = new Int32Array(n).fill(-1)
  for (let e = 0; e < size; e++) sources[3 * slots[(e / 3) | 0]! + (e % 3)] = e
  // Sites mostly come in the chunk's order, so a row is a few runs of neighbours.
  const runEnds = new Int32Array(n)
  for (let j = n - 1; j >= 0; j--) {
    const goesOn = j + 1 < n && (sources[j]! < 0 ? sources[j + 1]! < 0 : sources[j + 1] === sources[j]! + 1)
    runEnds[j] = goesOn ? runEnds[j + 1]! : j + 1
  }
  for (let i = 0; i < n; i++) {
    const [to, row] = [packedRow(i, n), sources[i]! * size]
    for (let j = i; j < n; j = runEnds[j]!) {
      const from = row + sources[j]!
      const length = runEnds[j]! - j
      if (row < 0 || sources[j]! < 0) for (let e = 0; e < length; e++) target[to + j + e] = 0
      else if (length > 48) target.set(weight.subarray(from, from + length), to + j)
      else for (let e = 0; e < length; e++) target[to + j + e] = weight[from + e]!
    }
  }
}

/** A site's rows are Fᵀ(P'A), where F holds its own functions over the batch. `first` of `count` solutions begins it. */
function addOwnRows(sums: Float64Array, layout: Layout, batch: Float64Array, first: number, count: number): void {
  const [{ n, ownRows }, { sharedCount, shared, own, ownSlots }] = [layout, layout.functions]
  const [size, line] = [batch.length / packedLength(n), new Float64Array(n)]
  ownRows.forEach(({ first: firstOwn, at, width }, o) => {
    if (o !== firstOwn) return
    const [slot, rows] = [ownSlots[o]!, forRows.of(3 * size * width)]
    for (let s = 0, to = 0; s < size; s++) {
      const weight = batch.subarray(s * packedLength(n))
      for (let i = 3 * slot; i < 3 * slot + 3; i++) {
        for (let j = sharedCount > 0 ? 0 : 3 * slot; j < i; j++) line[j] = weight[packedRow(j, n) + i]!
        line.set(weight.subarray(packedRow(i, n) + i, packedRow(i, n) + n), i)
        for (let k = 0; k < sharedCount; k++) {
          const g = shared[k * count + first + s]!
          for (let j = 0; j < n; j++) rows[to++] = g * line[j]!
        }
        for (let other = o; other < ownSlots.length; other++) {
          const f = own[other * count + first + s]!
          for (let j = 3 * ownSlots[other]!, end = j + 3; j < end; j++) rows[to++] = f * line[j]!
        }
      }
    }
    const product = { m: ownSlots.lastIndexOf(slot) + 1 - o, n: 3 * width, k: size }
    const rowLengths: [number, number, number] = [count, 3 * width, 3 * width]
    kernels.multiplyAdd(sums.subarray(at), own.subarray(o * count + first), rows, { ...product, rowLengths })
  })
}
