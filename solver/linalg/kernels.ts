/** The sizes of a product C (m×n) += alpha · A (m×k) · B (k×n). */
export interface Product {
  m: number
  n: number
  k: number
  /** Default 1. */
  alpha?: number
  /** A is stored as its transpose, k×m. */
  transposeA?: boolean
  /** B is stored as its transpose, n×k. */
  transposeB?: boolean
  /** Of A, B and C as they are stored, where they are parts of wider matrices. */
  rowLengths?: [number, number, number]
}

/** All arithmetic of cubic cost goes through this interface. Matrices are dense and row-major. */
export interface Kernels {
  readonly name: string

  multiplyAdd(c: Float64Array, a: Float64Array, b: Float64Array, product: Product): void

  /**
   * Replaces the symmetric A, of which the upper triangle is read, by U with A = UᵀU, and returns -1.
   * Where a pivot is not above `tolerance` times its diagonal element, returns that row and leaves A as it was.
   */
  cholesky(a: Float64Array, n: number, tolerance: number): number

  /** Replaces U by both triangles of (UᵀU)⁻¹. */
  invertCholesky(u: Float64Array, n: number): void

  /** Both of these in one, with A left as it is: the failing row, or A⁻¹ packed, in `into` or else a new array. */
  packedInverse(a: Float64Array, n: number, tolerance: number, into?: Float64Array): Float64Array | number

  /** Of a back end with threads of its own: lets it use so many for some work. */
  onThreads?: <Value>(threads: number, work: () => Value) => Value
}

/** The largest order of a matrix. WebAssembly addresses 4 GB, and this leaves room for a product's other operands. */
export const MAX_ORDER = 20_000

export const rowLengthsOf = ({ m, n, k, transposeA, transposeB, rowLengths }: Product): [number, number, number] =>
  rowLengths ?? [transposeA ? m : k, transposeB ? k : n, n]

/** How many elements lie between the rows and between the columns of A, B and C as they enter the product. */
export function stridesOf(product: Product): Record<'aRow' | 'aColumn' | 'bRow' | 'bColumn' | 'cRow', number> {
  const { transposeA, transposeB } = product
  const [a, b, c] = rowLengthsOf(product)
  return {
    aRow: transposeA ? 1 : a,
    aColumn: transposeA ? a : 1,
    bRow: transposeB ? 1 : b,
    bColumn: transposeB ? b : 1,
    cRow: c,
  }
}
