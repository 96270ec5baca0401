/** Generalised least squares under white and flicker noise, by a Kalman filter that whitens the data and every regressor. */
import { diagonalOf, dot, invert, kernels, times } from '../linalg/dense.js'
import { sum } from '../linalg/small.js'
import { wasmModule } from '../wasm.js'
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

const instanceWith = wasmModule('noise')

/** Gives the elements of XᵀΣ⁻¹X until the next call, where X is the regressors and then the values; and ln |Σ|. */
function sweep({ flicker, values, variances, regressors }: NoisySeries, ratio: number, recording: boolean) {
  const [n, m, c] = [values.length, flicker.processes, regressors.length + 1]
  const [size, width] = [m + (m % 2), c + (c % 2)]
  const lengths = [width ** 2, size * (size + width + 4) + width, width * n, n, m * n, recording ? n * (1 + m + c) : 0]
  const { wasm, buffer, base } = instanceWith(8 * sum(lengths))
  let end = base
  const room = (part: number) =>
    new Float64Array(buffer, (end += 8 * lengths[part]!) - 8 * lengths[part]!, lengths[part])
  const [products, work, columns, white, decays, record] = [
    room(0).fill(0),
    room(1).fill(0),
    room(2),
    room(3),
    room(4),
    room(5),
  ]
  ;[...regressors, values].forEach((column, i) => columns.set(column, i * n))
  columns.fill(0, c * n)
  white.set(variances)
  decays.set(flicker.decays)
  // prettier-ignore
  const logDeterminant = (wasm as { filter(...operands: number[]): number }).filter(
    products.byteOffset, recording ? record.byteOffset : 0, work.byteOffset,
    columns.byteOffset, white.byteOffset, decays.byteOffset,
    n, m, c, ratio * flicker.variance,
  )
  return {
    productOf: (i: number, j: number): number => products[Math.min(i, j) * width + Math.max(i, j)]!,
    logDeterminant,
    record: recording ? record.slice() : undefined,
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
