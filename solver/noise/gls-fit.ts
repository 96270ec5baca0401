/** Generalised least squares for one series, by a Kalman filter that whitens the data and every regressor. */
import { addScaled, diagonalOf, dot, invert, kernels, times } from '../linalg/dense.js'
import { transitionsOf, type NoiseModel } from './noise-model.js'
import { filter, scanSteps, smooth, type FilterRecord, type Transitions } from './series-kernels.js'

/** One component of one site. */
export interface Series {
  /** They must not descend. */
  epochs: Float64Array
  values: Float64Array
  /** The white noise of each epoch, in m². */
  variances: Float64Array
  /** F: independent functions that the model fits. */
  regressors: readonly Float64Array[]
}

/** Keeps the logarithm finite for data that the regressors fit exactly. */
const LEAST_SCALE = 1e-30
/** A function is taken to be among the regressors if they leave less than this share of its information. */
const LEAST_NEW_SHARE = 1e-6

/** The fit under the covariance Σ = diag(`variances`) + `noise`. The noise's origin must not lie after the first epoch. */
export class GlsFit {
  readonly coefficients: Float64Array
  /** (FᵀΣ⁻¹F)⁻¹, which is the coefficients' covariance if Σ is right. */
  readonly cofactor: Float64Array
  /** Whether the regressors are independent. If not, the other fields mean nothing. */
  readonly regular: boolean
  /** rᵀΣ⁻¹r of the residuals r. */
  readonly squares: number
  /** The factor by which Σ would fit best: the squares over the redundancy. */
  readonly scale: number
  /** −2 ln of the restricted likelihood at that scale, but for a constant. */
  readonly deviance: number
  private readonly transitions: Transitions
  private record: FilterRecord | undefined

  /** The methods need a record of the filter's sweep. `recording` keeps it at once, which spares them a second sweep. */
  constructor(
    readonly series: Series,
    noise: NoiseModel,
    recording = false,
  ) {
    const k = series.regressors.length
    const redundancy = series.values.length - k
    if (noise.origin > series.epochs[0]!) throw new Error('The origin of the noise lies after the first epoch')
    this.transitions = transitionsOf(noise, series.epochs)
    const { products, logDeterminant, record } = this.sweep(recording)
    this.record = record

    const productOf = (i: number, j: number): number => products[i * (k + 1) + j]!
    const normal = new Float64Array(k * k).map((_, e) => productOf(Math.floor(e / k), e % k))
    const rightSide = new Float64Array(k).map((_, i) => productOf(i, k))
    const logNormal = logDeterminantOf(normal, k)
    this.regular = invert(normal, k) < 0
    this.cofactor = normal
    this.coefficients = times(normal, rightSide).slice()
    this.squares = productOf(k, k) - dot(rightSide, this.coefficients)
    this.scale = Math.max(LEAST_SCALE, this.squares / redundancy)
    this.deviance = this.regular ? redundancy * Math.log(this.scale) + logDeterminant + logNormal : Infinity
  }

  /** The values less the fitted functions. */
  residuals(): Float64Array {
    return this.lessFit([...this.series.regressors, this.series.values.slice()])
  }

  /** L⁻¹F and L⁻¹r, where Σ = LLᵀ: at each epoch, what the earlier ones do not predict, in units of its sigma. */
  whitened(): { regressors: Float64Array[]; residuals: Float64Array } {
    const { variances, innovations, columnCount } = this.recorded()
    const stride = innovations.length / variances.length
    const columns = Array.from({ length: columnCount }, () => new Float64Array(variances.length))
    for (let t = 0; t < variances.length; t++) {
      const weight = 1 / Math.sqrt(variances[t]!)
      for (let j = 0; j < columnCount; j++) columns[j]![t] = weight * innovations[t * stride + j]!
    }
    return { regressors: columns.slice(0, -1), residuals: this.lessFit(columns) }
  }

  /** Σ⁻¹F and Σ⁻¹r. */
  weighted(): { regressors: Float64Array[]; residuals: Float64Array } {
    const columns = smooth(this.transitions, this.recorded())
    return { regressors: columns.slice(0, -1), residuals: this.lessFit(columns) }
  }

  /** The rows of G = (FᵀΣ⁻¹F)⁻¹FᵀΣ⁻¹: what each coefficient takes from each epoch. */
  gainRows(): Float64Array[] {
    const { regressors } = this.weighted()
    const k = regressors.length
    return regressors.map((_, i) => {
      const row = new Float64Array(this.series.values.length)
      regressors.forEach((column, j) => addScaled(row, this.cofactor[i * k + j]!, column))
      return row
    })
  }

  /**
   * For a step that begins at each epoch, its size and the cofactor of that, as if it alone were added to the regressors.
   * The cofactor is infinite where the regressors hold that step already.
   */
  steps(): { sizes: Float64Array; cofactors: Float64Array } {
    return scanSteps(this.transitions, this.recorded(), this.coefficients, this.cofactor)
  }

  /** For each of these functions, its size and the cofactor of that, as `steps` gives them for steps. */
  trials(functions: readonly Float64Array[]): { sizes: Float64Array; cofactors: Float64Array } {
    const { regressors, values, variances } = this.series
    const k = regressors.length
    const width = k + 1 + functions.length
    const { products } = filter(this.transitions, variances, [...regressors, values, ...functions], false)
    const sizes = new Float64Array(functions.length)
    const cofactors = new Float64Array(functions.length).fill(Infinity)
    for (let j = 0; j < functions.length; j++) {
      const row = products.subarray((k + 1 + j) * width)
      const withRegressors = row.subarray(0, k)
      const whole = row[k + 1 + j]!
      const fresh = whole - dot(withRegressors, times(this.cofactor, withRegressors))
      if (!(fresh > LEAST_NEW_SHARE * whole)) continue
      sizes[j] = (row[k]! - dot(withRegressors, this.coefficients)) / fresh
      cofactors[j] = 1 / fresh
    }
    return { sizes, cofactors }
  }

  /** Takes the fit by the other columns out of the last one, and returns that. */
  private lessFit(columns: Float64Array[]): Float64Array {
    const rest = columns.at(-1)!
    this.coefficients.forEach((coefficient, j) => addScaled(rest, -coefficient, columns[j]!))
    return rest
  }

  private recorded(): FilterRecord {
    this.record ??= this.sweep(true).record!
    return this.record
  }

  private sweep(recording: boolean): ReturnType<typeof filter> {
    const { regressors, values, variances } = this.series
    return filter(this.transitions, variances, [...regressors, values], recording)
  }
}

function logDeterminantOf(matrix: Float64Array, n: number): number {
  const factor = matrix.slice()
  if (kernels.cholesky(factor, n, 0) >= 0) return Infinity
  return diagonalOf(factor, n).reduce((total, pivot) => total + 2 * Math.log(pivot), 0)
}
