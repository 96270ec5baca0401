/**
 * A chunk's partial normal equations, in its own functions of time. With shared functions g they are the product sums
 * Σ g_k·g_l·P' for each pair, which is one matrix product over the packed weights. A site's own function adds three rows.
 */
import { kernels } from '../../linalg/dense.js'
import { addOwnRows } from '../../linalg/product-sums.js'
import { packedLength } from '../../linalg/symmetric.js'
import { spread } from '../../linalg/weight.js'
import { withWorkspace } from '../../linalg/workspace.js'
import type { MatrixStore } from '../../storage/matrix-store.js'
import { effectiveWeight, longestWeightOf, type EffectiveWeightInput } from './effective-weight.js'
import { eliminateHelmert } from './transformation.js'

/** Weights are gathered for one product until there are two for each product sum, within these bounds. */
const MIN_BATCH_SIZE = 16
const MAX_BATCH_SIZE = 32
/** A batch of large weights is smaller still, so that it holds no more than this many numbers. */
const MAX_BATCH_NUMBERS = 2.5e6

export interface Functions {
  siteCount: number
  sharedCount: number
  /** A row for each function, with its value in each solution. */
  shared: Float64Array
  own: Float64Array
  /** The site of each own function, in ascending order. */
  ownSlots: Int32Array
}

export interface ChunkInput {
  functions: Functions
  /** `slots` gives the index of each point among the chunk's sites. */
  solutions: { weighting: EffectiveWeightInput; slots: Int32Array; observations: Float64Array }[]
}

/**
 * Where things are in the one array of a chunk's sums. A row has `width` columns: all n coordinates for each shared function,
 * and then three for each own one. First comes the right side as such a row, then the packed product sums, and then three
 * rows for each own function, without the columns of the own functions of earlier sites.
 */
export class Layout {
  readonly n: number
  readonly width: number
  readonly productSumsLength: number
  readonly length: number
  /** Of each own function: the first of its site, where its rows start, and how long each is. */
  readonly ownRows: { first: number; at: number; width: number }[] = []

  constructor(readonly functions: Functions) {
    const { siteCount, sharedCount, ownSlots } = functions
    this.n = 3 * siteCount
    this.width = sharedCount * this.n + 3 * ownSlots.length
    this.productSumsLength = packedLength(sharedCount) * packedLength(this.n)
    let at = this.width + this.productSumsLength
    for (const slot of ownSlots) {
      const first = ownSlots.indexOf(slot)
      this.ownRows.push({ first, at, width: this.width - 3 * first })
      at += 3 * (this.width - 3 * first)
    }
    this.length = at
  }
}

/** The sums of a chunk, in its `Layout`. */
export function stackChunk({ functions, solutions }: ChunkInput, store: MatrixStore): Float64Array {
  const layout = new Layout(functions)
  const { n } = layout
  const count = solutions.length
  const packed = packedLength(n)
  const batchSize = batchSizeFor(count, layout)
  const lengths = {
    weight: longestWeightOf(solutions.map(({ weighting }) => weighting)),
    batch: batchSize * packed,
    sums: layout.length,
    ownFunctions: functions.own.length,
  }
  return withWorkspace(lengths, ({ weight, batch, sums, ownFunctions }) => {
    ownFunctions.set(functions.own)
    const weightedVectors = new Float64Array(count * n)
    for (let first = 0; first < count; first += batchSize) {
      const members = solutions.slice(first, first + batchSize)
      for (const [i, { weighting, slots, observations }] of members.entries()) {
        const reduced = eliminateHelmert(weighting, effectiveWeight(weighting, store, weight), observations)
        spread(reduced.weight, slots, { form: 'packed', values: batch.subarray(i * packed, (i + 1) * packed) })
        spreadVector(reduced.weightedVector, slots, weightedVectors.subarray((first + i) * n))
      }
      const filled = { weights: batch.subarray(0, members.length * packed), first, size: members.length, count }
      addSharedProducts(sums, layout, filled)
      addOwnProducts(sums, layout, filled, ownFunctions)
    }
    addRightSide(sums, layout, weightedVectors, count)
    return sums.slice()
  })
}

/** All batches of a chunk are about as large. */
function batchSizeFor(count: number, { n, functions: { sharedCount } }: Layout): number {
  const wanted = sharedCount > 0 ? Math.max(MIN_BATCH_SIZE, 2 * packedLength(sharedCount)) : Infinity
  const largest = Math.max(1, Math.min(wanted, MAX_BATCH_SIZE, MAX_BATCH_NUMBERS / packedLength(n)))
  return Math.ceil(count / Math.ceil(count / largest))
}

function spreadVector(vector: Float64Array, slots: Int32Array, target: Float64Array): void {
  for (let p = 0; p < slots.length; p++) for (let a = 0; a < 3; a++) target[3 * slots[p]! + a] = vector[3 * p + a]!
}

/** The packed P' of `size` solutions, from the solution `first` on, of the chunk's `count`. */
interface Batch {
  weights: Float64Array
  first: number
  size: number
  count: number
}

/** Σ g_k·g_l·P' for each pair of shared functions. */
function addSharedProducts(sums: Float64Array, layout: Layout, { weights, first, size, count }: Batch): void {
  const { sharedCount, shared } = layout.functions
  if (sharedCount === 0) return
  const pairCount = packedLength(sharedCount)
  const products = new Float64Array(pairCount * size)
  let next = 0
  for (let k = 0; k < sharedCount; k++)
    for (let l = k; l < sharedCount; l++)
      for (let s = first; s < first + size; s++) products[next++] = shared[k * count + s]! * shared[l * count + s]!
  const shape = { m: pairCount, n: packedLength(layout.n), k: size }
  kernels.multiplyAdd(sums.subarray(layout.width), products, weights, shape)
}

/** The same for each own function, with every shared function and with the own ones that follow it. */
function addOwnProducts(sums: Float64Array, layout: Layout, batch: Batch, ownFunctions: Float64Array): void {
  const { n, ownRows } = layout
  const { sharedCount, shared, ownSlots } = layout.functions
  if (!ownRows[0]) return
  addOwnRows({
    sums: sums.subarray(ownRows[0].at),
    batch: batch.weights,
    shared: shared.subarray(batch.first),
    own: ownFunctions.subarray(batch.first),
    ownSlots,
    work: batch.size * (3 * n + sharedCount + 3 * ownSlots.length),
    n,
    batchSize: batch.size,
    sharedCount,
    ownCount: ownSlots.length,
    functionLength: batch.count,
  })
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
