import { readFileSync } from 'node:fs'
import { stridesOf, type Kernels } from './kernels.js'

/** What assembly/index.ts exports. */
interface Exports {
  memory: WebAssembly.Memory
  operandBase(): number
  multiply(...sizesAndOperands: number[]): void
  cholesky(a: number, n: number, tolerance: number, work: number): number
  invertCholesky(a: number, n: number, work: number, width: number): void
}

const PAGE_BYTES = 65_536
/** WebAssembly memory never shrinks, so larger operands get an instance of their own, which is then collected. */
const KEPT_ELEMENTS = 16_000_000

let compiled: WebAssembly.Module | undefined
let kept: Exports | undefined

function instantiate(): Exports {
  compiled ??= new WebAssembly.Module(readFileSync(new URL('kernels.wasm', import.meta.url)))
  return new WebAssembly.Instance(compiled).exports as unknown as Exports
}

/** An instance with room for `elements` numbers, and a view of that room. */
function reserve(elements: number): { wasm: Exports; heap: Float64Array; address: (element: number) => number } {
  const wasm = elements > KEPT_ELEMENTS ? instantiate() : (kept ??= instantiate())
  const base = wasm.operandBase()
  const missing = base + 8 * elements - wasm.memory.buffer.byteLength
  if (missing > 0) wasm.memory.grow(Math.ceil(missing / PAGE_BYTES))
  return { wasm, heap: new Float64Array(wasm.memory.buffer, base, elements), address: (element) => base + 8 * element }
}

/** Blocked SIMD kernels. Operands are copied in and out, which costs n² beside n³ and leaves nothing to free. */
export const wasmKernels: Kernels = {
  name: 'WebAssembly SIMD',

  multiplyAdd(c, a, b, product) {
    const { m, n, k, alpha = 1 } = product
    const [aRow, aColumn, bRow, bColumn] = stridesOf(product)
    const [atA, atB] = [m * n, m * n + m * k]
    const { wasm, heap, address } = reserve(atB + k * n)
    heap.set(c.subarray(0, m * n))
    heap.set(a.subarray(0, m * k), atA)
    heap.set(b.subarray(0, k * n), atB)
    // prettier-ignore
    wasm.multiply(
      m, n, k, alpha,
      address(atA), 8 * aRow, 8 * aColumn,
      address(atB), 8 * bRow, 8 * bColumn,
      address(0), 8 * n, 0,
    )
    c.set(heap.subarray(0, m * n))
  },

  cholesky(a, n, tolerance) {
    const { wasm, heap, address } = reserve(n * n + n)
    heap.set(a)
    const failed = wasm.cholesky(address(0), n, tolerance, address(n * n))
    if (failed < 0) a.set(heap.subarray(0, n * n))
    return failed
  },

  invertCholesky(u, n) {
    // Wide panels pack less often; narrow ones waste less on the zeros of the triangle.
    const width = n < 200 ? 16 : n < 700 ? 32 : n < 2000 ? 64 : 192
    const { wasm, heap, address } = reserve(n * n + n * width)
    heap.set(u)
    wasm.invertCholesky(address(0), n, address(n * n), width)
    u.set(heap.subarray(0, n * n))
  },
}
