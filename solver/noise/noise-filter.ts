/** Generalised least squares under white and flicker noise, by a Kalman filter that whitens the data and every regressor. */
import { diagonalOf, dot, invert, kernels, times } from '../linalg/dense.js'
import type { Flicker } from './flicker.js'
import { sweepWith } from './series-kernels.js'

/** One component of one site. */
export interface NoisySeries {
  flicker: Pick<Flicker, 'processes' | 'variance' | 'decays'>
  values: Float64Array
  /** The white noise of each epoch, up to a factor. */
  variances: Float64Array
  /** Independent functions that the model fits. */
  regressors: readonly Float64Array[]
}

/** The covariance is `scale` · (`variances` + `ratio` · flicker of unit power). */
export class NoiseFilter {
  /** The regressors' coefficients, and their cofactor. */
  readonly coefficients: Float64Array
  readonly cofactor: Float64Array
  readonly scale: number
  /** −2 ln of the restricted likelihood at that scale, but for a constant. */
  readonly deviance: number
  /** What assembly/filter.ts notes for `steps`. */
  private readonly record: Float64Array | undefined

  /** `scanning` keeps what `steps` needs. */
  constructor(
    private readonly series: NoisySeries,
    readonly ratio: number,
    scanning = false,
  ) {
    const [n, k] = [series.values.length, series.regressors.length]
    const { productOf, logDeterminant, record } = sweep(series, ratio, scanning)
    this.record = record

    const normal = new Float64Array(k * k).map((_, e) => productOf(Math.floor(e / k), e % k))
    const rightSide = new Float64Array(k).map((_, i) => productOf(i, k))
    const logNormal = logDeterminantOf(normal, k)
    const regular = invert(normal, k) < 0
    this.cofactor = normal
    this.coefficients = times(normal, rightSide)
    this.scale = Math.max(1e-30, (productOf(k, k) - dot(rightSide, this.coefficients)) / (n - k))
    this.deviance = regular ? (n - k) * Math.log(this.scale) + logDeterminant + logNormal : Infinity
  }

  /**
   * For a step that begins at each epoch, its size and the variance of that, as if it alone were added to the regressors.
   * One backward sweep gives all (de Jong and Penzer 1998): the step is a last state, which neither decays nor is learnt.
   * The variance is infinite where the regressors hold that step already.
   */
  steps(): { sizes: Float64Array; variances: Float64Array } {
    const { flicker, values, regressors } = this.series
    const [n, m, k] = [values.length, flicker.processes, regressors.length]
    const work = (m + 2) * (m + k + 7) + k + 2
    const given = [this.record!, flicker.decays, this.coefficients, this.cofactor]
    const [sizes, variances] = sweepWith('scanSteps', [n, n, work, ...given], n, m, k).arrays
    for (let t = 0; t < n; t++) variances[t]! *= this.scale
    return { sizes: sizes.slice(), variances: variances.slice() }
  }
}

/** Gives the elements of XᵀΣ⁻¹X until the next call, where X is the regressors and then the values; and ln |Σ|. */
function sweep({ flicker, values, variances, regressors }: NoisySeries, ratio: number, recording: boolean) {
  const [n, m, c] = [values.length, flicker.processes, regressors.length + 1]
  const [size, width] = [m + (m % 2), c + (c % 2)]
  // The values serve again as the column that makes their number even.
  const columns = [...regressors, values, values].slice(0, width)
  const [recorded, work] = [recording ? n * (1 + m + c) : 0, size * (size + width + 4) + width]
  const scalars = [n, m, c, ratio * flicker.variance, Number(recording)]
  const { value, arrays } = sweepWith(
    'filter',
    [width ** 2, recorded, work, columns, variances, flicker.decays],
    ...scalars,
  )
  const [products, record] = arrays
  return {
    productOf: (i: number, j: number): number => products[Math.min(i, j) * width + Math.max(i, j)]!,
    logDeterminant: value,
    record: recording ? record.slice() : undefined,
  }
}

function logDeterminantOf(matrix: Float64Array, n: number): number {
  const factor = matrix.slice()
  if (kernels.cholesky(factor, n, 0) >= 0) return Infinity
  return diagonalOf(factor, n).reduce((total, pivot) => total + 2 * Math.log(pivot), 0)
}

/** A site's components, each with the ratio of its two noises. */
export interface FilterInput {
  components: NoisySeries[]
  ratios: number[]
}

export const scanComponents = ({ components, ratios }: FilterInput): ReturnType<NoiseFilter['steps']>[] =>
  components.map((component, a) => new NoiseFilter(component, ratios[a]!, true).steps())

/** The coefficients of each component's regressors, and their variances. */
export const regressComponents = ({
  components,
  ratios,
}: FilterInput): Record<'coefficients' | 'variances', Float64Array>[] =>
  components.map((component, a) => {
    const { coefficients, cofactor, scale } = new NoiseFilter(component, ratios[a]!)
    return {
      coefficients: coefficients.slice(),
      variances: diagonalOf(cofactor, coefficients.length).map((value) => scale * value),
    }
  })
