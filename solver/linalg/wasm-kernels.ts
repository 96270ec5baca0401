import { wasmModule } from '../wasm.js'
import { rowLengthsOf, stridesOf, type Kernels, type Product } from './kernels.js'
import { packedLength } from './symmetric.js'

/** What assembly/index.ts exports. */
interface Exports {
  multiply(...sizesAndOperands: number[]): void
  cholesky(a: number, n: number, tolerance: number, work: number): number
  invertCholesky(a: number, n: number, work: number, width: number): void
  unpack(packed: number, a: number, n: number, factor: number): void
}

/** A product is copied in pieces of about this many numbers, which the cache can hold. */
const PIECE = 200_000

interface Heap {
  wasm: Exports
  heap: Float64Array
  address: (element: number) => number
}

/** Returns a function that gives an instance with room for so many numbers, and a view of that room. */
function heaps(): (elements: number) => Heap {
  const instanceWith = wasmModule('kernels')
  return (elements) => {
    const { wasm, buffer, base } = instanceWith(8 * elements)
    return {
      wasm: wasm as Exports,
      heap: new Float64Array(buffer, base, elements),
      address: (element) => base + 8 * element,
    }
  }
}

const [reserve, reserveForResident] = [heaps(), heaps()]
/** Where the matrix that was last unpacked lies, and the room behind it. A product with that one copies only the others. */
let resident: (Heap & { free: number }) | undefined

function copyRows(to: Float64Array, toRow: number, from: Float64Array, fromRow: number, rows: number, columns: number) {
  if (toRow === columns && fromRow === columns) to.set(from.subarray(0, rows * columns))
  else for (let i = 0; i < rows; i++) to.set(from.subarray(i * fromRow, i * fromRow + columns), i * toRow)
}

function multiplyAdd(c: Float64Array, a: Float64Array, b: Float64Array, product: Product): void {
  const { m, n, k } = product
  const all = m * n + m * k + k * n
  const there = c.buffer === resident?.heap.buffer ? m * n : b.buffer === resident?.heap.buffer ? k * n : 0
  if (there > 0 && resident!.free + all - there <= resident!.heap.length)
    return multiplyIn(resident!, resident!.free, c, a, b, product)
  if (all <= PIECE || Math.max(m, n, k) <= 384) return multiplyIn(reserve(all), 0, c, a, b, product)

  const [rowLengths, [aRow, aColumn, bRow, bColumn, cRow]] = [rowLengthsOf(product), stridesOf(product)]
  const longest = n >= Math.max(m, k) ? 'n' : m >= k ? 'm' : 'k'
  const half = (product[longest] >> 3) << 2
  const [inC, inA, inB] = { m: [cRow, aRow, 0], n: [1, 0, bColumn], k: [0, aColumn, bRow] }[longest]
  multiplyAdd(c, a, b, { ...product, rowLengths, [longest]: half })
  const rest = { ...product, rowLengths, [longest]: product[longest] - half }
  multiplyAdd(c.subarray(half * inC!), a.subarray(half * inA!), b.subarray(half * inB!), rest)
}

function multiplyIn(home: Heap, free: number, c: Float64Array, a: Float64Array, b: Float64Array, product: Product) {
  const { wasm, heap, address } = home
  const [{ m, n, k, alpha = 1, transposeA, transposeB }, rowLengths] = [product, rowLengthsOf(product)]
  const placed = (values: Float64Array, rowLength: number, rows: number, columns: number) => {
    if (values.buffer === heap.buffer) return { at: values.byteOffset, row: 8 * rowLength }
    copyRows(heap.subarray(free), columns, values, rowLength, rows, columns)
    return { at: address((free += rows * columns) - rows * columns), row: 8 * columns }
  }
  const copyOfC = heap.subarray(free)
  const toC = placed(c, rowLengths[2], m, n)
  const toA = placed(a, rowLengths[0], transposeA ? k : m, transposeA ? m : k)
  const toB = placed(b, rowLengths[1], transposeB ? n : k, transposeB ? k : n)
  // prettier-ignore
  wasm.multiply(
    m, n, k, alpha,
    toA.at, transposeA ? 8 : toA.row, transposeA ? toA.row : 8,
    toB.at, transposeB ? 8 : toB.row, transposeB ? toB.row : 8,
    toC.at, toC.row, 0,
  )
  if (c.buffer !== heap.buffer) copyRows(c, rowLengths[2], copyOfC, n, m, n)
}

/** Both triangles of `factor` times the matrix whose upper one `fill` writes row after row. Valid until the next call. */
export function unpackSymmetric(n: number, factor: number, fill: (packed: Float64Array) => void): Float64Array {
  resident = { ...reserveForResident(n * n + packedLength(n)), free: n * n }
  const { wasm, heap, address } = resident
  fill(heap.subarray(n * n))
  wasm.unpack(address(n * n), address(0), n, factor)
  return heap.subarray(0, n * n)
}

/** Blocked SIMD kernels. Operands are copied in and out, which costs n² beside n³ and leaves nothing to free. */
export const wasmKernels: Kernels = {
  name: 'WebAssembly SIMD',
  multiplyAdd,

  cholesky(a, n, tolerance) {
    const { wasm, heap, address } = reserve(n * n + n)
    heap.set(a)
    const failed = wasm.cholesky(address(0), n, tolerance, address(n * n))
    if (failed < 0) a.set(heap.subarray(0, n * n))
    return failed
  },

  invertCholesky(u, n) {
    // Wide panels pack less often; narrow ones waste less on the zeros of the triangle.
    const width = n < 200 ? 16 : n < 1200 ? 32 : n < 2000 ? 64 : 192
    const { wasm, heap, address } = reserve(n * n + n * width)
    heap.set(u)
    wasm.invertCholesky(address(0), n, address(n * n), width)
    u.set(heap.subarray(0, n * n))
  },
}
