/**
 * The elimination of k unknowns, with the columns V = HR, from n observations l with the weight P. Q = (HᵀPH)⁻¹ is the
 * cofactor of the unknowns in the orthonormal H, and G = QHᵀP gives their estimates. The arithmetic is in
 * assembly/elimination.ts.
 */
import { linalgModule } from './back-ends/linalg-module.js'
import { ROUNDING_PIVOT } from './dense.js'
import type { Span } from './span.js'
import { packedLength } from './symmetric.js'
import { blocksOf, subtractProduct, weighted, type Weight } from './weight.js'

const eliminateColumns = linalgModule.kernel('eliminateColumns', {
  columnsAndObservations: 'f64 in',
  products: 'f64 out',
  gain: 'f64 out',
  cofactor: 'f64 out',
  weight: 'f64 in',
  work: 'scratch',
  n: 'number',
  k: 'number',
  tolerance: 'number',
})
const recover = linalgModule.kernel('recover', {
  residuals: 'f64 inout',
  unknowns: 'f64 out',
  columns: 'f64 in',
  gain: 'f64 in',
  triangle: 'f64 in',
  n: 'number',
  k: 'number',
})
const variancesOf = linalgModule.kernel('variancesOf', {
  variances: 'f64 out',
  cofactor: 'f64 in',
  triangle: 'f64 in',
  work: 'scratch',
  k: 'number',
})
const subtractBlocks = linalgModule.kernel('subtractBlocks', {
  blocks: 'f64 inout',
  a: 'f64 in',
  b: 'f64 in',
  n: 'number',
  k: 'number',
})
const subtractCofactorBlocks = linalgModule.kernel('subtractCofactorBlocks', {
  blocks: 'f64 inout',
  columns: 'f64 in',
  cofactor: 'f64 in',
  work: 'scratch',
  n: 'number',
  k: 'number',
})

const NONE = new Float64Array(0)

export class Elimination {
  private constructor(
    private readonly weight: Weight,
    private readonly span: Span,
    /** P'l */
    readonly weightedObservations: Float64Array,
    /** HᵀP */
    private readonly weightedColumns: Float64Array = NONE,
    /** G */
    private readonly gain: Float64Array = NONE,
    /** Q, packed. */
    private readonly cofactor: Float64Array = NONE,
  ) {}

  /** Null where HᵀPH is not positive definite. The weight must be packed, unless there are no columns. */
  static of(weight: Weight, span: Span, observations: Float64Array): Elimination | null {
    const { n, size: k } = span
    if (k === 0) return new Elimination(weight, span, weighted(weight, observations))
    // H and l are weighted in one sweep over P.
    const products = new Float64Array((k + 1) * n)
    const gain = new Float64Array(k * n)
    const cofactor = new Float64Array(packedLength(k))
    const isRegular = eliminateColumns({
      columnsAndObservations: [span.rows, observations],
      products,
      gain,
      cofactor,
      weight: weight.values,
      work: 8 * n + (k + 8) ** 2,
      n,
      k,
      tolerance: ROUNDING_PIVOT,
    })
    if (!isRegular) return null
    return new Elimination(weight, span, products.subarray(k * n), products.subarray(0, k * n), gain, cofactor)
  }

  /** Turns the weight that it was given into P' = P − PHG, and returns it. */
  reduceWeight(): Weight {
    if (this.span.size > 0) subtractProduct(this.weight, this.weightedColumns, this.gain)
    return this.weight
  }

  /** The estimates R⁻¹Gv of the unknowns from a vector v, and the residuals v − HGv. */
  recover(vector: Float64Array): { unknowns: Float64Array; residuals: Float64Array } {
    const { n, size: k, rows: columns, triangle } = this.span
    const residuals = vector.slice()
    const unknowns = new Float64Array(k)
    if (k > 0) recover({ residuals, unknowns, columns, gain: this.gain, triangle, n, k })
    return { unknowns, residuals }
  }

  /** Of the unknowns: the diagonal of R⁻¹QR⁻ᵀ. */
  variances(): Float64Array {
    const { size: k, triangle } = this.span
    const variances = new Float64Array(k)
    variancesOf({ variances, cofactor: this.cofactor, triangle, work: k * k, k })
    return variances
  }

  /** Each point's 3×3 block of P'. This needs P, and so must come before `reduceWeight`. */
  reducedBlocks(): Float64Array {
    const { n, size: k } = this.span
    const blocks = blocksOf(this.weight)
    if (k > 0) subtractBlocks({ blocks, a: this.weightedColumns, b: this.gain, n, k })
    return blocks
  }

  /** Each point's 3×3 block of I − HG. */
  redundancyBlocks(): Float64Array {
    const { n, size: k, rows } = this.span
    const blocks = new Float64Array(3 * n)
    for (let i = 0; i < n; i++) blocks[3 * i + (i % 3)] = 1
    if (k > 0) subtractBlocks({ blocks, a: rows, b: this.gain, n, k })
    return blocks
  }

  /** Takes each point's 3×3 block of HQHᵀ from `blocks`. */
  subtractCofactorFrom(blocks: Float64Array): void {
    const { n, size: k, rows: columns } = this.span
    subtractCofactorBlocks({ blocks, columns, cofactor: this.cofactor, work: k * n, n, k })
  }
}
