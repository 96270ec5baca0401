/** The memory of the WebAssembly kernels. Operands are copied in and out, unless they were made there. */
import { wasmModule } from '../wasm.js'

/** What assembly/index.ts exports. */
type Exports = Record<
  'multiply' | 'scale' | 'spread' | 'subtractProduct' | 'timesRows',
  (...operands: number[]) => void
> &
  Record<'toTiles' | 'fromTiles' | 'invertFactor', (...operands: number[]) => void> &
  Record<'factor', (...operands: number[]) => number>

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
/** Beside resident arrays there is room for so many numbers of other operands. */
const SPARE = 500_000
let resident: Heap | undefined

/** Room for so many numbers in the kernels' memory. It holds anything, and is valid until the next call. */
export function residentRoom(length: number): Float64Array {
  const { wasm, free } = residentHeap(length + SPARE)
  resident = { wasm, free: free.subarray(length) }
  return free.subarray(0, length)
}

export const isResident = ({ buffer }: ArrayBufferView): boolean => buffer === resident?.free.buffer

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
  let [outside, all] = [work, work]
  for (const values of operands) {
    all += values.length
    if (!isResident(values)) outside += values.length
  }
  const { wasm, free } = (outside < all && besideResident(outside)) || passingHeap(all)
  const addresses: number[] = []
  let next = free.byteOffset
  for (const values of operands) {
    const there = values.buffer === free.buffer
    addresses.push(there ? values.byteOffset : next)
    if (there) continue
    new (values instanceof Int32Array ? Int32Array : Float64Array)(free.buffer as ArrayBuffer, next, values.length).set(
      values,
    )
    next += 8 * values.length
  }
  kernel(wasm, ...addresses, next)
  if (operands[0]!.buffer !== free.buffer) operands[0]!.set(free.subarray(0, operands[0]!.length))
}
