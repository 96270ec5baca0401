import { rowLengthsOf, stridesOf, type Kernels, type Product } from './kernels.js'
import { mirrorUpper, packedLength, packSymmetric, unpackUpper } from './symmetric.js'
import { besideResident, isResident, passingHeap, type Heap } from './wasm-memory.js'

/** A product is copied in pieces of about this many numbers, which the cache can hold. */
const PIECE = 200_000

function copyRows(to: Float64Array, toRow: number, from: Float64Array, fromRow: number, rows: number, columns: number) {
  if (toRow === columns && fromRow === columns) to.set(from.subarray(0, rows * columns))
  else for (let i = 0; i < rows; i++) to.set(from.subarray(i * fromRow, i * fromRow + columns), i * toRow)
}

function multiplyAdd(c: Float64Array, a: Float64Array, b: Float64Array, product: Product): void {
  const { m, n, k } = product
  const all = m * n + m * k + k * n
  const copied = all - (isResident(c) ? m * n : 0) - (isResident(a) ? m * k : 0) - (isResident(b) ? k * n : 0)
  if (copied <= PIECE || Math.max(m, n, k) <= 384)
    return multiplyIn((copied < all && besideResident(copied)) || passingHeap(all), c, a, b, product)

  const [rowLengths, [aRow, aColumn, bRow, bColumn, cRow]] = [rowLengthsOf(product), stridesOf(product)]
  const longest = n >= Math.max(m, k) ? 'n' : m >= k ? 'm' : 'k'
  const half = (product[longest] >> 3) << 2
  const [inC, inA, inB] = { m: [cRow, aRow, 0], n: [1, 0, bColumn], k: [0, aColumn, bRow] }[longest]
  multiplyAdd(c, a, b, { ...product, rowLengths, [longest]: half })
  const rest = { ...product, rowLengths, [longest]: product[longest] - half }
  multiplyAdd(c.subarray(half * inC!), a.subarray(half * inA!), b.subarray(half * inB!), rest)
}

function multiplyIn({ wasm, free }: Heap, c: Float64Array, a: Float64Array, b: Float64Array, product: Product): void {
  const { m, n, k, alpha = 1, transposeA, transposeB } = product
  const rowLengths = rowLengthsOf(product)
  let used = 0
  const placed = (values: Float64Array, rowLength: number, rows: number, columns: number) => {
    if (values.buffer === free.buffer) return { at: values.byteOffset, row: 8 * rowLength }
    const copy = free.subarray(used, (used += rows * columns))
    copyRows(copy, columns, values, rowLength, rows, columns)
    return { at: copy.byteOffset, row: 8 * columns }
  }
  const toC = placed(c, rowLengths[2], m, n)
  const toA = placed(a, rowLengths[0], transposeA ? k : m, transposeA ? m : k)
  const toB = placed(b, rowLengths[1], transposeB ? n : k, transposeB ? k : n)
  // prettier-ignore
  wasm.multiply(
    m, n, k, alpha,
    toA.at, transposeA ? 8 : toA.row, transposeA ? toA.row : 8,
    toB.at, transposeB ? 8 : toB.row, transposeB ? toB.row : 8,
    toC.at, toC.row,
  )
  if (c.buffer !== free.buffer) copyRows(c, rowLengths[2], free, n, m, n)
}

/** The upper triangle of a matrix, as the tiles that assembly/cholesky.ts works on. */
class Tiles {
  private readonly wasm: Heap['wasm']
  /** Its memory also holds the inverse of the factor for a while. */
  private readonly packed: Float64Array
  private readonly tiles: number
  private readonly work: number

  constructor(
    a: Float64Array,
    private readonly n: number,
  ) {
    const length = 16 * packedLength(Math.ceil(n / 4))
    const whole = n * n <= PIECE
    const { wasm, free } = passingHeap(2 * length + n + 4 + (whole ? n * n : 0))
    this.wasm = wasm
    this.packed = free.subarray(0, packedLength(n))
    this.tiles = free.byteOffset + 8 * length
    this.work = this.tiles + 8 * length
    // A small matrix is copied sooner at once than row by row.
    if (whole) {
      free.set(a.subarray(0, n * n), length)
      wasm.pack(free.byteOffset, this.tiles, n)
    } else packSymmetric(a, n, this.packed)
    wasm.toTiles(free.byteOffset, this.tiles, n)
  }

  factor(tolerance: number): number {
    return this.wasm.factor(this.tiles, this.n, tolerance, this.work)
  }

  invertFactor(): this {
    this.wasm.invertFactor(this.tiles, this.n, this.packed.byteOffset, this.work)
    return this
  }

  toPacked(): Float64Array {
    this.wasm.fromTiles(this.packed.byteOffset, this.tiles, this.n)
    return this.packed
  }
}

/** Blocked SIMD kernels. Operands are copied in and out, which costs n² beside n³ and leaves nothing to free. */
export const wasmKernels: Kernels = {
  name: 'WebAssembly SIMD',
  multiplyAdd,

  cholesky(a, n, tolerance) {
    const tiles = new Tiles(a, n)
    const failed = tiles.factor(tolerance)
    if (failed < 0) unpackUpper(tiles.toPacked(), n, a.fill(0))
    return failed
  },

  invertCholesky(u, n) {
    mirrorUpper(unpackUpper(new Tiles(u, n).invertFactor().toPacked(), n, u), n)
  },

  packedInverse(a, n, tolerance) {
    const tiles = new Tiles(a, n)
    const failed = tiles.factor(tolerance)
    return failed < 0 ? tiles.invertFactor().toPacked() : failed
  },
}
