/** The memory of the WebAssembly kernels. Operands are copied in and out, unless they were made there. */
import { wasmModule } from '../wasm.js'

/** What assembly/index.ts exports. */
type Exports = Record<Procedure, (...operands: number[]) => void> &
  Record<
    'factor' | 'eliminateColumns' | 'extendBasis' | 'projectRow' | 'similarityBasis',
    (...operands: number[]) => number
  >
type Procedure =
  | ('multiply' | 'toTiles' | 'fromTiles' | 'invertFactor')
  | ('scale' | 'spread' | 'subtractProduct' | 'timesRows' | 'combineTriples' | 'mixMomentRows')
  | ('pack' | 'addOwnRows' | 'copyPointRows' | 'componentsAlong' | 'variancesAlong' | 'toSigmas' | 'weightedRms')
  | ('recover' | 'subtractBlocks' | 'subtractCofactorBlocks' | 'variancesOf')

export interface Heap {
  wasm: Exports
  /** Free for the caller, who gives its `byteOffset` as an address. */
  free: Float64Array
}

/** Returns a function that gives an instance with room for so many numbers. */
function heaps(): (length: number) => Heap {
  const instanceWith = wasmModule('kernels-fused', 'kernels')
  return (length) => {
    // A kernel may read one number beyond an operand.
    const { wasm, buffer, base } = instanceWith(8 * length + 8)
    return { wasm: wasm as Exports, free: new Float64Array(buffer, base, length) }
  }
}

const [passingHeap, residentHeap] = [heaps(), heaps()]
/** The room for other operands beside so many resident numbers. V8 counts even untouched room towards a full collection. */
const spareBeside = (length: number): number => Math.min(500_000, Math.max(50_000, length / 2)) | 0
let resident: (Heap & { room: Float64Array; buffer: ArrayBufferLike }) | undefined

/** Room for so many numbers in the kernels' memory. It holds anything, and is valid until the next call. */
export function residentRoom(length: number): Float64Array {
  if (resident?.room.length === length) return resident.room
  const { wasm, free } = residentHeap(length + spareBeside(length))
  resident = { wasm, free: free.subarray(length), room: free.subarray(0, length), buffer: free.buffer }
  return resident.room
}

export const isResident = ({ buffer }: ArrayBufferView): boolean => buffer === resident?.buffer

/** The heap of the resident arrays, if there are so many numbers free beside them. */
export const besideResident = (length: number): Heap | undefined =>
  resident && length <= resident.free.length ? resident : undefined

export { passingHeap }

/** Calls a kernel with the addresses of some arrays, the first of which it may write, and then of `work` more numbers. */
export function withOperands(
  operands: readonly (Float64Array | Int32Array)[],
  work: number,
  kernel: (wasm: Exports, ...addresses: number[]) => void,
): void {
  let outside = work
  let all = work
  for (let i = 0; i < operands.length; i++) {
    all += operands[i]!.length
    if (!isResident(operands[i]!)) outside += operands[i]!.length
  }
  const { wasm, free } = (outside < all && besideResident(outside)) || passingHeap(all)
  const { buffer } = free
  let next = free.byteOffset
  const addresses = operands.map((values) => {
    if (values.buffer === buffer) return values.byteOffset
    new (values instanceof Int32Array ? Int32Array : Float64Array)(buffer as ArrayBuffer, next, values.length).set(
      values,
    )
    return (next += 8 * values.length) - 8 * values.length
  })
  addresses.push(next)
  kernel(wasm, ...addresses)
  if (operands[0]!.buffer !== buffer) operands[0]!.set(free.subarray(0, operands[0]!.length))
}
