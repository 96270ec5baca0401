/**
 * A Cholesky factorisation and inverse whose tiles (../assembly/cholesky.ts) lie in a memory that threads share. Each step
 * is cut into pieces of some columns of tiles, which any thread can do.
 */
import { compiledModule } from './compiled-module.js'
import { mirrorUpper, packedLength, packSymmetric, unpackUpper } from '../symmetric.js'
import { PAGE_BYTES } from './wasm-instance.js'

const TILE_SIDE = 4
const TILE_BYTES = 8 * TILE_SIDE ** 2

/** What ../assembly/shared.ts exports. `u`, `w`, `pivots`, `packed` and `b` are addresses. */
interface Exports {
  /** How many columns of tiles make a piece, and how many rows of tiles a step of the factorisation. */
  GROUP: { value: number }
  DEPTH: { value: number }
  toTiles(packed: number, u: number, n: number): void
  fromTiles(packed: number, u: number, n: number): void
  limitPivots(u: number, n: number, tolerance: number, pivots: number): void
  solve(u: number, n: number, b: number): void
  eliminate(u: number, pivots: number, first: number, end: number, top: number, bottom: number): number
  update(u: number, first: number, end: number, top: number, bottom: number): void
  invertColumns(u: number, pivots: number, w: number, across: number, first: number, end: number): void
  multiplyColumns(u: number, w: number, across: number, first: number, end: number): void
}

type Step = 'eliminate' | 'update' | 'invertColumns' | 'multiplyColumns'

/** To be handed to `invertPiece`, on any thread. */
export interface Piece {
  memory: WebAssembly.Memory
  step: Step
  operands: number[]
}

/** Does some pieces, in any order. */
export type Share = (pieces: Piece[]) => Promise<void>

const sharedModule = compiledModule('shared-fused', 'shared')
const kernelsOn = (memory: WebAssembly.Memory): Exports =>
  new WebAssembly.Instance(sharedModule(), { env: { memory } }).exports as unknown as Exports

export function invertPiece({ memory, step, operands }: Piece): null {
  const kernels: Record<Step, (...operands: number[]) => unknown> = kernelsOn(memory)
  kernels[step](...operands)
  return null
}

export class SharedTiles {
  private readonly memory: WebAssembly.Memory
  private readonly wasm: Exports
  /** How many tiles make a side. */
  private readonly across: number
  /** The addresses of W = U⁻ᵀ, whose place also holds the packed matrix, of U, of the pivots and of the right side. */
  private readonly w = 0
  private readonly u: number
  private readonly pivots: number
  private readonly rightSide: number

  constructor(private readonly n: number) {
    this.across = Math.ceil(n / TILE_SIDE)
    const triangleBytes = TILE_BYTES * packedLength(this.across)
    const vectorBytes = 8 * TILE_SIDE * this.across
    this.u = this.w + triangleBytes
    this.pivots = this.u + triangleBytes
    this.rightSide = this.pivots + vectorBytes
    const pages = Math.ceil((this.rightSide + vectorBytes) / PAGE_BYTES)
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true })
    this.wasm = kernelsOn(this.memory)
  }

  /** Finds U with A = UᵀU. Returns false where a pivot is not above `tolerance` times its diagonal element. */
  async factor(matrix: Float64Array, tolerance: number, share: Share): Promise<boolean> {
    const { wasm, n, across, w, u, pivots } = this
    packSymmetric(matrix, n, this.packed())
    wasm.toTiles(w, u, n)
    wasm.limitPivots(u, n, tolerance, pivots)
    for (let top = 0; top < across; top += wasm.DEPTH.value) {
      const bottom = Math.min(top + wasm.DEPTH.value, across)
      const failedRow = wasm.eliminate(u, pivots, top, bottom, top, bottom)
      if (failedRow >= 0) return false
      await share(this.piecesFrom(bottom, 'eliminate', (first, end) => [u, pivots, first, end, top, bottom]))
      // The longest first, so that the threads end together.
      await share(this.piecesFrom(bottom, 'update', (first, end) => [u, first, end, top, bottom]).reverse())
    }
    return true
  }

  /** A⁻¹b, from the factor. */
  solve(b: Float64Array): Float64Array {
    const x = new Float64Array(this.memory.buffer, this.rightSide, this.n)
    x.set(b)
    this.wasm.solve(this.u, this.n, this.rightSide)
    return x.slice()
  }

  /** Writes both triangles of A⁻¹. That uses up the factor. */
  async invertInto(matrix: Float64Array, share: Share): Promise<void> {
    const { n, across, w, u, pivots } = this
    await share(this.piecesFrom(0, 'invertColumns', (first, end) => [u, pivots, w, across, first, end]))
    await share(this.piecesFrom(0, 'multiplyColumns', (first, end) => [u, w, across, first, end]))
    this.wasm.fromTiles(w, u, n)
    mirrorUpper(unpackUpper(this.packed(), n, matrix), n)
  }

  private packed(): Float64Array {
    return new Float64Array(this.memory.buffer, this.w, packedLength(this.n))
  }

  private piecesFrom<Name extends Step>(
    firstColumn: number,
    step: Name,
    operandsOf: (first: number, end: number) => Parameters<Exports[Name]>,
  ): Piece[] {
    const width = this.wasm.GROUP.value
    const pieces: Piece[] = []
    for (let first = firstColumn; first < this.across; first += width)
      pieces.push({ memory: this.memory, step, operands: operandsOf(first, Math.min(first + width, this.across)) })
    return pieces
  }
}
