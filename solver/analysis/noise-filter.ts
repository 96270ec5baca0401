/** Generalised least squares under white and flicker noise, by a Kalman filter that whitens the data and every regressor. */
import { diagonalOf, dot, invert, kernels, times } from '../linalg/dense.js'
import type { Flicker } from './flicker.js'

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
  /** For each epoch: the variance of its innovation, the gain of each process, and the innovation of each column. */
  private readonly record: Float64Array | undefined

  /** `scanning` keeps what `steps` needs. */
  constructor(
    private readonly series: NoisySeries,
    readonly ratio: number,
    scanning = false,
  ) {
    const { flicker, values, regressors } = series
    const [n, k] = [values.length, regressors.length]
    this.record = scanning ? new Float64Array(n * (2 + flicker.processes + k)) : undefined
    const { products, logDeterminant } = this.filter()

    const normal = new Float64Array(k * k).map(
      (_, e) => products[Math.min(Math.floor(e / k), e % k) * (k + 1) + Math.max(Math.floor(e / k), e % k)]!,
    )
    const rightSide = new Float64Array(k).map((_, i) => products[i * (k + 1) + k]!)
    const logNormal = logDeterminantOf(normal, k)
    const regular = invert(normal, k) < 0
    this.cofactor = normal
    this.coefficients = times(normal, rightSide)
    this.scale = Math.max(1e-30, (products.at(-1)! - dot(rightSide, this.coefficients)) / (n - k))
    this.deviance = regular ? (n - k) * Math.log(this.scale) + logDeterminant + logNormal : Infinity
  }

  /** Returns the upper triangle of XᵀΣ⁻¹X, where X is the regressors and then the values, and ln |Σ|. */
  private filter(): { products: Float64Array; logDeterminant: number } {
    const { flicker, values, variances, regressors } = this.series
    const { processes: m, decays } = flicker
    const [columns, record] = [[...regressors, values], this.record]
    const c = columns.length
    const stationary = this.ratio * flicker.variance
    const [covariance, states, products] = [new Float64Array(m * m), new Float64Array(c * m), new Float64Array(c * c)]
    const [gain, shared, innovations] = [new Float64Array(m), new Float64Array(m), new Float64Array(c)]
    let [logDeterminant, product] = [0, 1]

    for (let t = 0; t < values.length; t++) {
      const at = t * m
      // The update for the epoch before and the prediction for this one, in one sweep over the upper triangle.
      for (let i = 0; i < m; i++) {
        const decay = decays[at + i]!
        const g = gain[i]!
        for (let j = i; j < m; j++)
          covariance[i * m + j] = (covariance[i * m + j]! - g * shared[j]!) * decay * decays[at + j]!
        covariance[i * m + i]! += stationary * (1 - decay * decay)
      }
      for (let i = 0; i < m; i++) shared[i] = 0
      let variance = variances[t]!
      for (let i = 0; i < m; i++) {
        let total = shared[i]! + covariance[i * m + i]!
        for (let j = i + 1; j < m; j++) {
          total += covariance[i * m + j]!
          shared[j]! += covariance[i * m + j]!
        }
        variance += shared[i] = total
      }
      for (let column = 0; column < c; column++) {
        const before = innovations[column]!
        let innovation = columns[column]![t]!
        for (let i = 0, e = column * m; i < m; i++, e++)
          innovation -= states[e] = (states[e]! + gain[i]! * before) * decays[at + i]!
        innovations[column] = innovation
      }
      const weight = 1 / variance
      for (let i = 0; i < m; i++) gain[i] = shared[i]! * weight
      for (let i = 0; i < c; i++) {
        const weighted = innovations[i]! * weight
        for (let j = i; j < c; j++) products[i * c + j]! += weighted * innovations[j]!
      }
      // A logarithm for every eighth epoch.
      product *= variance
      if ((t & 7) === 7) {
        logDeterminant += Math.log(product)
        product = 1
      }
      if (record) {
        const first = t * (1 + m + c)
        record[first] = variance
        for (let i = 0; i < m; i++) record[first + 1 + i] = gain[i]!
        for (let i = 0; i < c; i++) record[first + 1 + m + i] = innovations[i]!
      }
    }
    return { products, logDeterminant: logDeterminant + Math.log(product) }
  }

  /**
   * For a step that begins at each epoch, its size and the variance of that, as if it alone were added to the regressors.
   * One backward sweep gives all (de Jong and Penzer 1998): the step is a last state, which neither decays nor is learnt.
   * The variance is infinite where the regressors hold that step already.
   */
  steps(): { sizes: Float64Array; variances: Float64Array } {
    const { flicker, values, regressors } = this.series
    const { processes: m, decays } = flicker
    const [n, k, d, record] = [values.length, regressors.length, m + 1, this.record!]
    const [scores, information] = [new Float64Array((k + 1) * d), new Float64Array(d * d)]
    const [decay, pulled, ofStep] = [new Float64Array(d).fill(1), new Float64Array(d), new Float64Array(k + 1)]
    const [sizes, variances] = [new Float64Array(n), new Float64Array(n)]

    for (let t = n - 1; t >= 0; t--) {
      const first = t * (2 + m + k)
      const weight = 1 / record[first]!
      if (t + 1 < n) for (let i = 0; i < m; i++) decay[i] = decays[(t + 1) * m + i]!
      for (let column = 0; column <= k; column++) {
        let smoothed = record[first + 1 + m + column]! * weight
        for (let i = 0, e = column * d; i < m; i++, e++) smoothed -= record[first + 1 + i]! * (scores[e]! *= decay[i]!)
        for (let i = 0; i < d; i++) scores[column * d + i]! += smoothed
        ofStep[column] = scores[column * d + m]!
      }
      let common = weight
      for (let i = 0; i < d; i++) {
        let total = 0
        for (let j = 0; j < d; j++) information[i * d + j]! *= decay[i]! * decay[j]!
        for (let j = 0; j < m; j++) total += information[i * d + j]! * record[first + 1 + j]!
        pulled[i] = total
        if (i < m) common += record[first + 1 + i]! * total
      }
      for (let i = 0; i < d; i++)
        for (let j = 0; j < d; j++) information[i * d + j]! += common - pulled[i]! - pulled[j]!

      const whole = information[d * d - 1]!
      let [score, left] = [ofStep[k]!, whole]
      for (let i = 0; i < k; i++) {
        score -= ofStep[i]! * this.coefficients[i]!
        let total = 0
        for (let j = 0; j < k; j++) total += this.cofactor[i * k + j]! * ofStep[j]!
        left -= ofStep[i]! * total
      }
      const determined = left > 1e-6 * whole
      sizes[t] = determined ? score / left : 0
      variances[t] = determined ? this.scale / left : Infinity
    }
    return { sizes, variances }
  }
}

function logDeterminantOf(matrix: Float64Array, n: number): number {
  const factor = matrix.slice()
  if (kernels.cholesky(factor, n, 0) >= 0) return Infinity
  return diagonalOf(factor, n).reduce((total, pivot) => total + 2 * Math.log(pivot), 0)
}

/** A site's components, each with the ratio of its two noises. */
export interface FilterOrder {
  components: NoisySeries[]
  ratios: number[]
}

export const scanComponents = ({ components, ratios }: FilterOrder): ReturnType<NoiseFilter['steps']>[] =>
  components.map((component, a) => new NoiseFilter(component, ratios[a]!, true).steps())

/** The coefficients of each component's regressors, and their variances. */
export const regressComponents = ({
  components,
  ratios,
}: FilterOrder): Record<'coefficients' | 'variances', Float64Array>[] =>
  components.map((component, a) => {
    const { coefficients, cofactor, scale } = new NoiseFilter(component, ratios[a]!)
    return {
      coefficients: coefficients.slice(),
      variances: diagonalOf(cofactor, coefficients.length).map((value) => scale * value),
    }
  })
