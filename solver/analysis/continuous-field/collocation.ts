/**
 * Least-squares collocation over a few dozen sites: velocity = trend + signal + noise. With the covariance of signal and
 * noise C = UᵀU, every vector is first multiplied by U⁻ᵀ, which leaves an unweighted fit of the trend.
 */
import type { SignalParameters } from '../../domain/continuous-field.js'
import { distance } from '../../geodesy/vector.js'
import { addScaled, addScaledRange, diagonalOf, dot, kernels, solveCholesky } from '../../linalg/dense.js'
import { sum } from '../../linalg/small.js'
import type { Component, LocatedSite } from './component.js'
import { SignalCovariance } from './correlation.js'

/** Added to diagonals as a share of them, for sites at one place and for covariances that were rounded. */
const RIDGES = [1e-12, 1e-8, 1e-4, 1e-2, 1]

/** The local variance factor leans on 1 as if that rested on so many degrees of freedom. */
const PRIOR_DEGREES_OF_FREEDOM = 4

/** What does not depend on the parameters. There is a row for each axis of each site, and matrices are upper triangles. */
export class Patch {
  readonly rows: { site: LocatedSite; axis: number }[]
  readonly values: Float64Array
  /** By columns. */
  readonly trend: Float64Array[]
  private readonly alignments: Float64Array
  private readonly noise: Float64Array

  constructor(
    readonly component: Component,
    readonly sites: readonly LocatedSite[],
  ) {
    const rows = sites.flatMap((site) => component.axes.map((axis) => ({ site, axis })))
    const n = rows.length
    const factors = rows.map(({ site, axis }) => component.trend(site, axis))
    this.rows = rows
    this.values = new Float64Array(rows.map(({ site, axis }) => site.enu[axis]!))
    this.trend = factors[0]!.map((_, k) => new Float64Array(factors.map((row) => row[k]!)))
    this.alignments = new Float64Array(n * n)
    this.noise = new Float64Array(n * n)
    rows.forEach(({ site, axis }, i) => {
      for (let j = i; j < n; j++) {
        const other = rows[j]!
        this.alignments[i * n + j] = component.alignment(site, axis, other.site, other.axis)
        this.noise[i * n + j] = component.noise(site, axis, other.site, other.axis)
      }
    })
  }

  covariance(signal: SignalCovariance, nuggetSigma: number): Float64Array {
    const { sites, alignments } = this
    const n = this.rows.length
    const size = this.component.axes.length
    const matrix = this.noise.slice()
    for (let s = 0; s < sites.length; s++) {
      for (let t = s; t < sites.length; t++) {
        const shared = signal.at(distance(sites[s]!.ground, sites[t]!.ground))
        for (let i = s * size; i < (s + 1) * size; i++)
          for (let j = t * size; j < (t + 1) * size; j++) matrix[i * n + j]! += shared * alignments[i * n + j]!
      }
    }
    for (let i = 0; i < n; i++) matrix[i * n + i]! += nuggetSigma ** 2
    return matrix
  }
}

/** Something to predict. */
export interface Quantity {
  /** With each row of the patch. */
  covariances: readonly number[]
  trend: readonly number[]
}

export interface Prediction {
  values: number[]
  /** Of their errors, row-major, before the variance factor. */
  covariance: Float64Array
}

export class Collocation {
  readonly signal: SignalCovariance
  private readonly root: Float64Array
  private readonly trend: Float64Array[]
  private readonly normalRoot: Float64Array
  private readonly trendParameters: Float64Array
  private readonly residuals: Float64Array

  constructor(
    readonly patch: Patch,
    readonly parameters: SignalParameters,
  ) {
    this.signal = new SignalCovariance(parameters)
    this.root = choleskyOf(patch.covariance(this.signal, parameters.nuggetSigma), patch.rows.length)
    const trend = patch.trend.map((column) => whitened(this.root, column))
    const values = whitened(this.root, patch.values)
    this.trend = trend
    this.normalRoot = choleskyOf(new Float64Array(trend.flatMap((a) => trend.map((b) => dot(a, b)))), trend.length)
    this.trendParameters = solveCholesky(
      this.normalRoot,
      trend.map((column) => dot(column, values)),
    )
    trend.forEach((column, k) => addScaled(values, -this.trendParameters[k]!, column))
    this.residuals = values
  }

  /** The negative logarithm of the restricted likelihood, but for a constant. */
  get cost(): number {
    const logarithmOf = (root: Float64Array, n: number): number => sum(diagonalOf(root, n).map(Math.log))
    const determinants = logarithmOf(this.root, this.residuals.length) + logarithmOf(this.normalRoot, this.trend.length)
    return determinants + dot(this.residuals, this.residuals) / 2
  }

  /** How much rougher the field is here than the parameters say. It keeps sigmas true in quiet and in active regions. */
  get varianceFactor(): number {
    const degreesOfFreedom = this.residuals.length - this.trend.length
    const squares = dot(this.residuals, this.residuals)
    return (squares + PRIOR_DEGREES_OF_FREEDOM) / (degreesOfFreedom + PRIOR_DEGREES_OF_FREEDOM)
  }

  /** `prior` gives the covariance between two of the quantities before any data. */
  predict(quantities: readonly Quantity[], prior: (first: number, second: number) => number): Prediction {
    const parts = quantities.map(({ covariances, trend }) => {
      const weights = whitened(this.root, covariances)
      const trendLeft = this.trend.map((column, k) => trend[k]! - dot(column, weights))
      const value = dot(new Float64Array(trend), this.trendParameters) + dot(weights, this.residuals)
      return { value, weights, ofTrend: whitened(this.normalRoot, trendLeft) }
    })
    const covariance = parts.flatMap((a, i) =>
      parts.map((b, j) => prior(i, j) - dot(a.weights, b.weights) + dot(a.ofTrend, b.ofTrend)),
    )
    return { values: parts.map(({ value }) => value), covariance: new Float64Array(covariance) }
  }
}

function choleskyOf(matrix: Float64Array, n: number): Float64Array {
  // A column of the trend can be all zeros, so the ridge is never less than a share of the largest element.
  const least = 1e-3 * Math.max(...diagonalOf(matrix, n))
  for (const ridge of [0, ...RIDGES]) {
    for (let i = 0; i < n; i++) matrix[i * n + i]! += ridge * Math.max(least, matrix[i * n + i]!)
    const failedRow = kernels.cholesky(matrix, n, RIDGES[0]! / 2)
    if (failedRow < 0) return matrix
  }
  throw new Error('The covariance of the velocities is not positive definite')
}

/** Solves Uᵀx = b. */
function whitened(root: Float64Array, b: ArrayLike<number>): Float64Array {
  const n = b.length
  const x = new Float64Array(b)
  for (let i = 0; i < n; i++) {
    x[i]! /= root[i * n + i]!
    addScaledRange(x, i + 1, -x[i]!, root, i * n + i + 1, n - i - 1)
  }
  return x
}
