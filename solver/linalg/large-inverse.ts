/** Solves and inverts the normal equations. From some size on, threads share the tiles of assembly/cholesky.ts. */
import { compiledModule, PAGE_BYTES } from '../wasm.js'
import { backEndFor } from './back-ends.js'
import { kernels, solveCholesky } from './dense.js'
import { mirrorUpper, packedLength, packSymmetric, unpackUpper } from './symmetric.js'

const SHARED_FROM = 800

type Step = 'eliminate' | 'update' | 'invertColumns' | 'multiplyColumns'

/** What assembly/shared.ts exports. */
type Exports = Record<Step | 'toTiles' | 'fromTiles' | 'limitPivots' | 'solve', (...operands: number[]) => number> &
  Record<'GROUP' | 'DEPTH', { value: number }>

export interface Piece {
  memory: WebAssembly.Memory
  step: Step
  operands: number[]
}

export interface Sharing {
  threads: number
  /** Does some pieces, in any order. */
  share: (pieces: Piece[]) => Promise<void>
}

const sharedModule = compiledModule('shared-fused', 'shared')
const kernelsOn = (memory: WebAssembly.Memory): Exports =>
  new WebAssembly.Instance(sharedModule(), { env: { memory } }).exports as unknown as Exports

export function invertPiece({ memory, step, operands }: Piece): null {
  kernelsOn(memory)[step](...operands)
  return null
}

/** One for all rounds, since a memory that other threads have seen is freed only once each of them collects its garbage. */
const memories = new WeakMap<Float64Array, WebAssembly.Memory>()

/**
 * Returns A⁻¹b and leaves A⁻¹, or returns null and leaves nothing of use where a pivot is not above `tolerance` times its
 * diagonal element.
 */
export async function solveAndInvert(
  matrix: Float64Array,
  rightSide: Float64Array,
  tolerance: number,
  { threads, share }: Sharing,
): Promise<Float64Array | null> {
  const n = rightSide.length
  const inOnePiece = (): Float64Array | null => {
    if (kernels.cholesky(matrix, n, tolerance) >= 0) return null
    const values = solveCholesky(matrix, rightSide)
    kernels.invertCholesky(matrix, n)
    return values
  }
  if (n < SHARED_FROM) return inOnePiece()
  const { onThreads } = backEndFor(n)
  return onThreads ? onThreads(threads, inOnePiece) : inPieces(matrix, rightSide, tolerance, share)
}

async function inPieces(matrix: Float64Array, rightSide: Float64Array, tolerance: number, share: Sharing['share']) {
  const n = rightSide.length
  const across = Math.ceil(n / 4)
  const [w, u, work] = [0, 1, 2].map((triangles) => triangles * 128 * packedLength(across)) as [number, number, number]
  const pages = Math.ceil((work + 64 * across) / PAGE_BYTES)
  const memory = memories.get(matrix) ?? new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
  memories.set(matrix, memory)
  const wasm = kernelsOn(memory)
  const [packed, values] = [
    new Float64Array(memory.buffer, w, packedLength(n)),
    new Float64Array(memory.buffer, work + 32 * across, n),
  ]
  const onColumns = (from: number, step: Step, operandsOf: (first: number, end: number) => number[]): Piece[] =>
    Array.from({ length: Math.ceil((across - from) / wasm.GROUP.value) }, (_, i) => {
      const first = from + i * wasm.GROUP.value
      return { memory, step, operands: operandsOf(first, Math.min(first + wasm.GROUP.value, across)) }
    })

  packSymmetric(matrix, n, packed)
  wasm.toTiles(w, u, n)
  wasm.limitPivots(u, n, tolerance, work)
  for (let top = 0; top < across; top += wasm.DEPTH.value) {
    const bottom = Math.min(top + wasm.DEPTH.value, across)
    if (wasm.eliminate(u, work, top, bottom, top, bottom) >= 0) return null
    await share(onColumns(bottom, 'eliminate', (first, end) => [u, work, first, end, top, bottom]))
    // The longest first, so that the threads end together.
    await share(onColumns(bottom, 'update', (first, end) => [u, first, end, top, bottom]).reverse())
  }
  values.set(rightSide)
  wasm.solve(u, n, values.byteOffset)
  await share(onColumns(0, 'invertColumns', (first, end) => [u, work, w, across, first, end]))
  await share(onColumns(0, 'multiplyColumns', (first, end) => [u, w, across, first, end]))
  wasm.fromTiles(w, u, n)
  mirrorUpper(unpackUpper(packed, n, matrix), n)
  return values.slice()
}
