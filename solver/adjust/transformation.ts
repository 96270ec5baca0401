/** One solution's transformation (the T_i and r of equation 3): eliminated before stacking, recovered after solving. */
import { InputError } from '../errors.js'
import { sigmaOf } from '../geodesy/error-ellipse.js'
import { helmertBasis, helmertOf, type Helmert } from '../geodesy/helmert.js'
import type { Basis } from '../linalg/basis.js'
import { diagonalBlocks, fullValues, multiplyPoints, type PointMatrix } from '../linalg/blocks.js'
import { addScaled, dot, fromRows, invert, kernels, times } from '../linalg/dense.js'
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
  /** HᵀP */
  private readonly weighted: Float64Array
  /** (HᵀPH)⁻¹ */
  private readonly cofactor: Float64Array
  private readonly n: number

  /** `vector` is weighted in the same sweep over P as H is. */
  constructor(
    private readonly solution: Weighting,
    private readonly weight: PointMatrix,
    vector: Float64Array,
  ) {
    const n = (this.n = vector.length)
    this.used = n - 3 * solution.rejected.length
    this.basis = helmertBasis(solution.helmert, solution.places)
    for (const direction of solution.defect) this.basis.add(direction, SAME_DIRECTION)
    const { vectors } = this.basis
    const k = (this.size = vectors.length)

    const all = new Float64Array((k + 1) * n)
    const rows = [...vectors, vector]
    if (weight.form === 'blocks') rows.forEach((row, i) => all.set(multiplyPoints(weight, row), i * n))
    else kernels.multiplyAdd(all, fromRows(rows), weight.values, { m: k + 1, n, k: n })
    this.weighted = all.subarray(0, k * n)
    this.weightedVector = all.subarray(k * n)
    this.cofactor = fromRows(vectors.map((vector) => times(this.weighted, vector)))
    if (invert(this.cofactor, k) >= 0) {
      throw new InputError({
        file: solution.name,
        cause: 'Its covariance is too nearly singular to determine its transformation',
        remedy: 'Write the solution again with constraints of about a metre, or as normal equations',
      })
    }
    times(this.cofactor, times(this.weighted, vector)).forEach((coordinate, i) =>
      addScaled(this.weightedVector, -coordinate, all.subarray(i * n, (i + 1) * n)),
    )
    if (k === this.used) this.weightedVector.fill(0)
  }

  /** P' = P − PH(HᵀPH)⁻¹HᵀP. This overwrites the weight. */
  eliminate(): PointMatrix {
    const { n, size: k, weight } = this
    if (k === 0) return weight
    const values = fullValues(weight)
    // Where the transformation absorbs everything, rounding must not pass for information.
    if (k === this.used) return { form: 'full', values: values.fill(0) }
    const gain = new Float64Array(k * n)
    kernels.multiplyAdd(gain, this.cofactor, this.weighted, { m: k, n, k })
    kernels.multiplyAdd(values, this.weighted, gain, { m: n, n, k, alpha: -1, transposeA: true })
    return { form: 'full', values }
  }

  /** Fits the transformation to the solution less the model, and returns what it leaves. */
  recover(misfit: Float64Array): { parameters: Helmert; residuals: Float64Array } {
    const coordinates = times(this.cofactor, times(this.weighted, misfit))
    const residuals = misfit.slice()
    this.basis.vectors.forEach((vector, i) => addScaled(residuals, -coordinates[i]!, vector))
    return { parameters: helmertOf(this.solution.helmert, this.basis.coefficients(coordinates)), residuals }
  }

  /** The a priori sigmas of the parameters, with the sites' parameters held fixed. */
  sigmas(): Helmert {
    const units = this.basis.vectors.map((_, i) => new Float64Array(this.size).fill(1, i, i + 1))
    const columns = units.map((unit) => this.basis.coefficients(unit))
    const rows = units.map((_, i) => Float64Array.from(columns, (column) => column[i]!))
    return helmertOf(
      this.solution.helmert,
      rows.map((row) => sigmaOf(dot(row, times(this.cofactor, row)))),
    )
  }

  /** Each point's 3×3 block of P', and of I − H(HᵀPH)⁻¹HᵀP: the share of a point's error that stays in its residual. */
  pointBlocks(): { weights: Float64Array; redundancies: Float64Array } {
    const { size: k, n, weighted } = this
    const weights = diagonalBlocks(this.weight)
    const redundancies = new Float64Array(3 * n).map((_, e) => ((e % 9) % 4 === 0 ? 1 : 0))
    const gain = new Float64Array(k * n)
    if (k > 0) kernels.multiplyAdd(gain, this.cofactor, weighted, { m: k, n, k })
    this.basis.vectors.forEach((vector, c) => {
      for (let i = 0; i < n; i++) {
        for (let j = 0, first = c * n + i - (i % 3); j < 3; j++) {
          weights[3 * i + j]! -= weighted[c * n + i]! * gain[first + j]!
          redundancies[3 * i + j]! -= vector[i]! * gain[first + j]!
        }
      }
    })
    return { weights, redundancies }
  }

  /** Takes H(HᵀPH)⁻¹Hᵀ, which is how loosely the solution sits in its frame, out of each point's 3×3 covariance. */
  removeFrameNoise(blocks: Float64Array): void {
    const { size: k, n } = this
    const spread = new Float64Array(k * n)
    kernels.multiplyAdd(spread, this.cofactor, fromRows(this.basis.vectors), { m: k, n, k })
    this.basis.vectors.forEach((vector, c) => {
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < 3; j++) blocks[3 * i + j]! -= vector[i]! * spread[c * n + i - (i % 3) + j]!
      }
    })
  }
}
