/** The dense kernels in WebAssembly SIMD, which every machine has. */
import { rowLengthsOf, stridesOf, type Kernels, type Product } from '../kernels.js'
import { mirrorUpper, packedLength, packSymmetric, unpackUpper } from '../symmetric.js'
import { linalgModule } from './linalg-module.js'

/** A product is copied in pieces of about this many numbers, which the processor's cache can hold. */
const MAX_COPIED_NUMBERS = 200_000
/** A product with no side longer than this is not split, since the pieces would be too thin to be fast. */
const MAX_UNSPLIT_SIDE = 384
const NUMBER_BYTES = 8

const multiply = linalgModule.kernel('multiply', {
  m: 'number',
  n: 'number',
  k: 'number',
  alpha: 'number',
  a: 'f64 in',
  aRowBytes: 'number',
  aColumnBytes: 'number',
  b: 'f64 in',
  bRowBytes: 'number',
  bColumnBytes: 'number',
  c: 'f64 inout',
  cRowBytes: 'number',
})
const toTiles = linalgModule.kernel('toTiles', { packed: 'f64 in', tiles: 'f64 inout', n: 'number' })
const fromTiles = linalgModule.kernel('fromTiles', { packed: 'f64 inout', tiles: 'f64 in', n: 'number' })
const factor = linalgModule.kernel('factor', {
  tiles: 'f64 inout',
  n: 'number',
  tolerance: 'number',
  pivots: 'scratch',
})
const invertFactor = linalgModule.kernel('invertFactor', {
  tiles: 'f64 inout',
  n: 'number',
  inverseFactor: 'f64 inout',
  pivots: 'scratch',
})

/** Splits the longest side in two until the operands that must be copied are small. */
function multiplyAdd(c: Float64Array, a: Float64Array, b: Float64Array, product: Product): void {
  const { m, n, k } = product
  const toCopy = (matrix: Float64Array, length: number): number => (linalgModule.isInWorkspace(matrix) ? 0 : length)
  const copied = toCopy(c, m * n) + toCopy(a, m * k) + toCopy(b, k * n)
  if (copied <= MAX_COPIED_NUMBERS || Math.max(m, n, k) <= MAX_UNSPLIT_SIDE) return multiplyPiece(c, a, b, product)

  const rowLengths = rowLengthsOf(product)
  const strides = stridesOf(product)
  const longest = n >= Math.max(m, k) ? 'n' : m >= k ? 'm' : 'k'
  // A multiple of four, which is the side of a tile.
  const half = 4 * Math.floor(product[longest] / 8)
  const step = {
    m: { c: strides.cRow, a: strides.aRow, b: 0 },
    n: { c: 1, a: 0, b: strides.bColumn },
    k: { c: 0, a: strides.aColumn, b: strides.bRow },
  }[longest]
  multiplyAdd(c, a, b, { ...product, rowLengths, [longest]: half })
  const rest = { ...product, rowLengths, [longest]: product[longest] - half }
  multiplyAdd(c.subarray(half * step.c), a.subarray(half * step.a), b.subarray(half * step.b), rest)
}

/** A part of a matrix as a kernel gets it. Of a wider matrix that must be copied, only the part's own rows are. */
function partOf(matrix: Float64Array, rowLength: number, rows: number, columns: number) {
  if (rowLength === columns || linalgModule.isInWorkspace(matrix))
    return { operand: matrix.subarray(0, rows * rowLength), rowBytes: NUMBER_BYTES * rowLength }
  const operand = Array.from({ length: rows }, (_, i) => matrix.subarray(i * rowLength, i * rowLength + columns))
  return { operand, rowBytes: NUMBER_BYTES * columns }
}

function multiplyPiece(c: Float64Array, a: Float64Array, b: Float64Array, product: Product): void {
  const { m, n, k, alpha = 1, transposeA, transposeB } = product
  const [aRowLength, bRowLength, cRowLength] = rowLengthsOf(product)
  const left = transposeA ? partOf(a, aRowLength, k, m) : partOf(a, aRowLength, m, k)
  const right = transposeB ? partOf(b, bRowLength, n, k) : partOf(b, bRowLength, k, n)
  const target = partOf(c, cRowLength, m, n)
  multiply({
    m,
    n,
    k,
    alpha,
    a: left.operand,
    aRowBytes: transposeA ? NUMBER_BYTES : left.rowBytes,
    aColumnBytes: transposeA ? left.rowBytes : NUMBER_BYTES,
    b: right.operand,
    bRowBytes: transposeB ? NUMBER_BYTES : right.rowBytes,
    bColumnBytes: transposeB ? right.rowBytes : NUMBER_BYTES,
    c: target.operand,
    cRowBytes: target.rowBytes,
  })
}

/** The upper triangle of a matrix, as the 4×4 tiles that ../assembly/cholesky.ts works on. */
class TiledTriangle {
  /** `spare` is as long as `tiles`, and holds the packed triangle or the inverse of the factor in turn. */
  private constructor(
    private readonly n: number,
    private readonly tiles: Float64Array,
    private readonly spare: Float64Array,
  ) {}

  static with<Result>(a: Float64Array, n: number, work: (triangle: TiledTriangle) => Result): Result {
    const length = 16 * packedLength(Math.ceil(n / 4))
    return linalgModule.withWorkspace({ spare: length, tiles: length }, ({ spare, tiles }) => {
      toTiles({ packed: packSymmetric(a, n, spare), tiles, n })
      return work(new TiledTriangle(n, tiles, spare))
    })
  }

  /** Returns -1, or the row whose pivot fails. */
  factor(tolerance: number): number {
    return factor({ tiles: this.tiles, n: this.n, tolerance, pivots: this.n + 4 })
  }

  invertFactor(): void {
    invertFactor({ tiles: this.tiles, n: this.n, inverseFactor: this.spare, pivots: this.n + 4 })
  }

  writePacked(packed: Float64Array): void {
    packed.set(this.packInPlace())
  }

  writeUpper(matrix: Float64Array): void {
    unpackUpper(this.packInPlace(), this.n, matrix)
  }

  private packInPlace(): Float64Array {
    const packed = this.spare.subarray(0, packedLength(this.n))
    fromTiles({ packed, tiles: this.tiles, n: this.n })
    return packed
  }
}

/** Operands are copied in and out, which costs n² beside the n³ of the arithmetic. */
export const wasmKernels: Kernels = {
  name: 'WebAssembly SIMD',
  multiplyAdd,

  cholesky: (a, n, tolerance) =>
    TiledTriangle.with(a, n, (triangle) => {
      const failedRow = triangle.factor(tolerance)
      if (failedRow < 0) triangle.writeUpper(a.fill(0))
      return failedRow
    }),

  invertCholesky: (u, n) =>
    TiledTriangle.with(u, n, (triangle) => {
      triangle.invertFactor()
      triangle.writeUpper(u)
      mirrorUpper(u, n)
    }),

  packedInverse: (a, n, tolerance, into = new Float64Array(packedLength(n))) =>
    TiledTriangle.with(a, n, (triangle) => {
      const failedRow = triangle.factor(tolerance)
      if (failedRow >= 0) return failedRow
      triangle.invertFactor()
      triangle.writePacked(into)
      return into
    }),
}
