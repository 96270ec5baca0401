/** One solution's transformation (the T_i and r of equation 3): eliminated before stacking, recovered after solving. */
import { InputError } from '../errors.js'
import { sigmaOf } from '../geodesy/error-ellipse.js'
import { helmertBasis, helmertOf, type Helmert } from '../geodesy/helmert.js'
import type { Basis } from '../linalg/basis.js'
import { addScaled, fromRows, invert, kernels, times } from '../linalg/dense.js'
import { briefCopy, briefZeros } from '../linalg/room.js'
import { blocksOf, subtractProduct, weighted, type Weight } from '../linalg/weight.js'
import type { Weighting } from './weighting.js'

/** A direction of the solution's own rank defect counts as one of its transformation if it is this near to them. */
const SAME_DIRECTION = 1e-4

export class Transformation {
  /** The unknowns that it takes: the Helmert parameters, and any further rank defect of the solution. */
  readonly size: number
  /** How many coordinates have a weight. */
  readonly used: number
  /** P' times the vector that the constructor was given. */
  readonly weightedVector: Float64Array
  /** H, orthonormal. It is built on the a priori positions, so that all solutions share one rank defect exactly. */
  private readonly basis: Basis
  /** Hᵀ */
  private readonly columns: Float64Array
  /** HᵀP */
  private readonly weightedColumns: Float64Array
  /** (HᵀPH)⁻¹ */
  private readonly cofactor: Float64Array
  private readonly n: number

  /** `vector` is weighted in the same sweep over P as H is. */
  constructor(
    private readonly solution: Weighting,
    private readonly weight: Weight,
    vector: Float64Array,
  ) {
    const n = (this.n = vector.length)
    this.used = n - 3 * solution.rejected.length
    this.basis = helmertBasis(solution.helmert, solution.places)
    for (const direction of solution.defect) this.basis.add(direction, SAME_DIRECTION)
    const { vectors } = this.basis
    const k = (this.size = vectors.length)

    const stacked = fromRows([...vectors, vector])
    const all = weighted(weight, stacked)
    this.columns = stacked.subarray(0, k * n)
    this.weightedColumns = all.subarray(0, k * n)
    this.weightedVector = all.subarray(k * n)
    this.cofactor = briefZeros(k * k)
    if (k > 0)
      kernels.multiplyAdd(this.cofactor, this.columns, this.weightedColumns, { m: k, n: k, k: n, transposeB: true })
    if (invert(this.cofactor, k) >= 0) {
      throw new InputError({
        file: solution.name,
        cause: 'Its covariance is too nearly singular to determine its transformation',
        remedy: 'Write the solution again with constraints of about a metre, or as normal equations',
      })
    }
    times(this.cofactor, times(this.weightedColumns, vector)).forEach((coordinate, i) =>
      addScaled(this.weightedVector, -coordinate, all.subarray(i * n, (i + 1) * n)),
    )
    if (k === this.used) this.weightedVector.fill(0)
  }

  /** P' = P − PH(HᵀPH)⁻¹HᵀP. This overwrites the weight. */
  eliminate(): Weight {
    const { size: k, weight } = this
    // Where the transformation absorbs everything, rounding must not pass for information.
    if (k > 0 && k === this.used) weight.values.fill(0)
    else if (k > 0) subtractProduct(weight, this.weightedColumns, this.timesCofactor(this.weightedColumns))
    return weight
  }

  /** Fits the transformation to the solution less the model, and returns what it leaves. */
  recover(misfit: Float64Array): { parameters: Helmert; residuals: Float64Array } {
    const coordinates = times(this.cofactor, times(this.weightedColumns, misfit))
    const residuals = briefCopy(misfit)
    this.basis.vectors.forEach((vector, i) => addScaled(residuals, -coordinates[i]!, vector))
    return { parameters: helmertOf(this.solution.helmert, this.basis.coefficients(coordinates)), residuals }
  }

  /** The a priori sigmas of the parameters, with the sites' parameters held fixed. */
  sigmas(): Helmert {
    const { size: k } = this
    const byColumns = fromRows(
      this.basis.vectors.map((_, i) => this.basis.coefficients(briefZeros(k).fill(1, i, i + 1))),
    )
    const variances = new Array<number>(k).fill(0)
    for (let e = 0; e < k * k; e++) {
      for (let i = 0; i < k; i++)
        variances[i]! += byColumns[e - (e % k) + i]! * this.cofactor[e]! * byColumns[(e % k) * k + i]!
    }
    return helmertOf(this.solution.helmert, variances.map(sigmaOf))
  }

  /** Each point's 3×3 block of P', and of I − H(HᵀPH)⁻¹HᵀP: the share of a point's error that stays in its residual. */
  pointBlocks(): { weights: Float64Array; redundancies: Float64Array } {
    const { n, weightedColumns } = this
    const weights = blocksOf(this.weight)
    const redundancies = briefZeros(3 * n)
    for (let i = 0; i < n; i++) redundancies[3 * i + (i % 3)] = 1
    const gain = this.timesCofactor(weightedColumns)
    subtractBlocks(weights, weightedColumns, gain)
    subtractBlocks(redundancies, this.columns, gain)
    return { weights, redundancies }
  }

  /** Takes H(HᵀPH)⁻¹Hᵀ, which is how loosely the solution sits in its frame, out of each point's 3×3 covariance. */
  removeFrameNoise(blocks: Float64Array): void {
    subtractBlocks(blocks, this.columns, this.timesCofactor(this.columns))
  }

  private timesCofactor(rows: Float64Array): Float64Array {
    const [{ size: k, n }, product] = [this, briefZeros(rows.length)]
    if (k > 0) kernels.multiplyAdd(product, this.cofactor, rows, { m: k, n, k })
    return product
  }
}

/** Takes the 3×3 blocks on the diagonal of AᵀB from `blocks`. */
function subtractBlocks(blocks: Float64Array, a: Float64Array, b: Float64Array): void {
  const n = blocks.length / 3
  for (let corner = 0; corner < n; corner += 3) {
    for (let i = 0; i < 3; i++) {
      let x = 0
      let y = 0
      let z = 0
      for (let at = corner; at < a.length; at += n) {
        const left = a[at + i]!
        x += left * b[at]!
        y += left * b[at + 1]!
        z += left * b[at + 2]!
      }
      blocks[3 * (corner + i)]! -= x
      blocks[3 * (corner + i) + 1]! -= y
      blocks[3 * (corner + i) + 2]! -= z
    }
  }
}
