/** One solution's transformation (the T_i and r of equation 3): eliminated before stacking, recovered after solving. */
import { InputError } from '../../support/errors.js'
import { sigmaOf } from '../../geodesy/error-ellipse.js'
import { helmertOf, unitsOf, type Helmert } from '../../geodesy/helmert.js'
import { ROUNDING_PIVOT } from '../../linalg/dense.js'
import { briefRoom, briefZeros } from '../../linalg/room.js'
import { Span } from '../../linalg/span.js'
import { packedLength } from '../../linalg/symmetric.js'
import { withOperands } from '../../linalg/wasm-memory.js'
import { blocksOf, subtractProduct, weighted, type Weight } from '../../linalg/weight.js'
import type { EffectiveWeightInput } from './effective-weight.js'

/** A direction of the solution's own rank defect counts as one of its transformation if it is this near to them. */
const SAME_DIRECTION = 1e-4

const NONE = new Float64Array(0)

/** The arithmetic is in linalg/assembly/elimination.ts, whose names these are. */
export class Transformation {
  /** The unknowns that it takes: the Helmert parameters, and any further rank defect of the solution. */
  readonly size: number = 0
  /** How many coordinates have a weight. */
  readonly used: number
  /** P' times the vector that the constructor was given. */
  readonly weightedVector: Float64Array
  /** Hᵀ, orthonormal. It is built on the a priori positions, so that all solutions share one rank defect exactly. */
  private readonly columns: Float64Array = NONE
  /** R */
  private readonly triangle: Float64Array = NONE
  /** HᵀP */
  private readonly weightedColumns: Float64Array = NONE
  /** Q = (HᵀPH)⁻¹, packed. */
  private readonly cofactor: Float64Array = NONE
  /** QHᵀP */
  private readonly gain: Float64Array = NONE
  private readonly n: number

  /** `vector` is weighted in the same sweep over P as H is. */
  constructor(
    private readonly solution: EffectiveWeightInput,
    private readonly weight: Weight,
    vector: Float64Array,
  ) {
    const { helmert, places, defect, rejected } = solution
    const n = (this.n = vector.length)
    this.used = n - 3 * rejected.length
    const span = helmert !== '' || defect.length > 0 ? new Span(unitsOf(helmert), places, defect, SAME_DIRECTION) : null
    if (!span || span.size === 0) {
      this.weightedVector = weighted(weight, vector)
      return
    }
    const k = (this.size = span.size)
    this.columns = span.values
    this.columns.set(vector, k * n)
    this.triangle = span.values.subarray(span.triangleAt)

    const [gainAt, cofactorAt] = [(k + 1) * n, (2 * k + 1) * n]
    const all = briefRoom(cofactorAt + packedLength(k))
    withOperands([all, this.columns, weight.values], 8 * n + (k + 8) ** 2, (wasm, to, columns, p, work) => {
      if (wasm.eliminateColumns(columns, to, to + 8 * gainAt, to + 8 * cofactorAt, p, work, n, k, ROUNDING_PIVOT))
        return
      throw new InputError({
        file: solution.name,
        cause: 'Its covariance is too nearly singular to determine its transformation',
        remedy: 'Write the solution again with constraints of about a metre, or as normal equations',
      })
    })
    this.weightedColumns = all.subarray(0, k * n)
    this.weightedVector = all.subarray(k * n, gainAt)
    this.gain = all.subarray(gainAt, cofactorAt)
    this.cofactor = all.subarray(cofactorAt)
    if (k === this.used) this.weightedVector.fill(0)
  }

  /** P' = P − PH(HᵀPH)⁻¹HᵀP. This overwrites the weight. */
  eliminate(): Weight {
    const { size: k, weight } = this
    // Where the transformation absorbs everything, rounding must not pass for information.
    if (k > 0 && k === this.used) weight.values.fill(0)
    else if (k > 0) subtractProduct(weight, this.weightedColumns, this.gain)
    return weight
  }

  /** Fits the transformation to the solution less the model, and returns what it leaves. */
  recover(misfit: Float64Array): { parameters: Helmert; residuals: Float64Array } {
    const { n, size: k } = this
    const both = briefRoom(n + k)
    both.set(misfit)
    if (k > 0) {
      withOperands([both, this.columns, this.gain, this.triangle], 0, (wasm, vector, columns, gain, triangle) =>
        wasm.recover(vector, columns, gain, triangle, n, k),
      )
    }
    return { parameters: helmertOf(this.solution.helmert, both.subarray(n)), residuals: both.subarray(0, n) }
  }

  /** The a priori sigmas of the parameters, with the sites' parameters held fixed. */
  sigmas(): Helmert {
    const { size: k } = this
    const values = briefRoom(k)
    withOperands([values, this.cofactor, this.triangle], k * k, (wasm, to, cofactor, triangle, work) =>
      wasm.variancesOf(to, cofactor, triangle, work, k),
    )
    for (let i = 0; i < k; i++) values[i] = sigmaOf(values[i]!)
    return helmertOf(this.solution.helmert, values)
  }

  /** Each point's 3×3 block of P', and of I − H(HᵀPH)⁻¹HᵀP: the share of a point's error that stays in its residual. */
  pointBlocks(): { weights: Float64Array; redundancies: Float64Array } {
    const { n, size: k } = this
    const weights = blocksOf(this.weight)
    const redundancies = briefZeros(3 * n)
    for (let i = 0; i < n; i++) redundancies[3 * i + (i % 3)] = 1
    const subtract = (blocks: Float64Array, left: Float64Array): void =>
      withOperands([blocks, left, this.gain], 0, (wasm, to, a, b) => wasm.subtractBlocks(to, a, b, n, k))
    if (k > 0) subtract(weights, this.weightedColumns)
    if (k > 0) subtract(redundancies, this.columns)
    return { weights, redundancies }
  }

  /** Takes H(HᵀPH)⁻¹Hᵀ, which is how loosely the solution sits in its frame, out of each point's 3×3 covariance. */
  removeFrameNoise(blocks: Float64Array): void {
    const { n, size: k } = this
    withOperands([blocks, this.columns, this.cofactor], k * n, (wasm, to, columns, cofactor, work) =>
      wasm.subtractCofactorBlocks(to, columns, cofactor, work, n, k),
    )
  }
}
