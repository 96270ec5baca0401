/**
 * A chunk's partial normal equations, in its own functions of time. With shared functions g they are Σ g_k·g_l·P' for each
 * pair, which is one matrix product over the packed weights. A site's own function adds three rows.
 */
import { kernels } from '../../linalg/dense.js'
import { briefly } from '../../linalg/room.js'
import { packedLength } from '../../linalg/symmetric.js'
import { residentRoom, withOperands } from '../../linalg/wasm-memory.js'
import { spread } from '../../linalg/weight.js'
import type { MatrixStore } from '../../storage/matrix-store.js'
import { Transformation } from './transformation.js'
import { loadWeight, roomFor, type EffectiveWeightInput } from './effective-weight.js'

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

export interface ChunkInput {
  functions: Functions
  solutions: { weighting: EffectiveWeightInput; slots: Int32Array; observations: Float64Array }[]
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

export function stackChunk({ functions, solutions }: ChunkInput, store: MatrixStore): Float64Array {
  const layout = new Layout(functions)
  const { sharedCount, shared } = functions
  const [{ n }, count] = [layout, solutions.length]
  const [packed, moments] = [packedLength(n), packedLength(sharedCount)]
  const wanted = sharedCount > 0 ? Math.max(FEWEST_IN_BATCH, 2 * moments) : Infinity
  const batches = Math.ceil(count / Math.max(1, Math.min(wanted, MOST_IN_BATCH, BATCH_NUMBERS / packed)))
  const size = Math.ceil(count / batches)
  const ownRoom = Math.max(...solutions.map(({ weighting }) => roomFor(weighting)))
  const sumsAt = ownRoom + size * packed
  const room = residentRoom(sumsAt + layout.length + functions.own.length)
  const [sums, own] = [room.subarray(sumsAt, sumsAt + layout.length).fill(0), room.subarray(sumsAt + layout.length)]
  own.set(functions.own)
  const vectors = new Float64Array(count * n)
  for (let first = 0; first < count; first += size) {
    const some = solutions.slice(first, first + size)
    const batch = room.subarray(ownRoom, ownRoom + some.length * packed)
    some.forEach(({ weighting, slots, observations }, i) =>
      briefly(room.subarray(0, ownRoom), () => {
        const transformation = new Transformation(weighting, loadWeight(weighting, store), observations)
        spread(transformation.eliminate(), slots, {
          form: 'packed',
          values: batch.subarray(i * packed, (i + 1) * packed),
        })
        spreadVector(transformation.weightedVector, slots, vectors, (first + i) * n)
      }),
    )

    const products = new Float64Array(moments * some.length)
    for (let k = 0, e = 0; k < sharedCount; k++)
      for (let l = k; l < sharedCount; l++)
        for (let s = first; s < first + some.length; s++)
          products[e++] = shared[k * count + s]! * shared[l * count + s]!
    const product = { m: moments, n: packed, k: some.length }
    if (sharedCount > 0) kernels.multiplyAdd(sums.subarray(layout.width), products, batch, product)
    addOwnRows(sums, layout, batch, own, first)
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

/** `own` is a copy of the own functions. The batch begins with their solution `first`. */
function addOwnRows(sums: Float64Array, layout: Layout, batch: Float64Array, own: Float64Array, first: number): void {
  const [{ n, ownRows }, { sharedCount, shared, ownSlots }] = [layout, layout.functions]
  if (!ownRows[0]) return
  const [size, count] = [batch.length / packedLength(n), own.length / ownSlots.length]
  const operands = [sums.subarray(ownRows[0].at), batch, shared.subarray(first), own.subarray(first), ownSlots]
  withOperands(operands, size * (3 * n + sharedCount + 3 * ownSlots.length), (wasm, ...addresses) =>
    wasm.addOwnRows(...addresses, n, size, sharedCount, ownSlots.length, count),
  )
}
