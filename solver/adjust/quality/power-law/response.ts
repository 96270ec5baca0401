/**
 * How the estimates of one connected component follow from the stations' own fits and from the other observations.
 *
 * Let a be a change of the stations' terms in their permanent data, and b a change of the normal equations' right side.
 * The estimates then change by a − gainᵀBa + Qb, where the middle term is what the datum takes. Campaigns and weighted
 * constraints do not follow a, and so pull back by a part Ea of b. Only a few rows of Q are ever needed, so the whole is
 * kept as a + Lᵀ(Ra + y): L has the rows of −gain and then of Q, R those of B and then of E, and y is the rest of b.
 */
import { vectorAt, type Vector3 } from '../../../geodesy/vector.js'
import { addScaled, addUpperProduct, fromRows, kernels, times } from '../../../linalg/dense.js'
import { mirrorUpper } from '../../../linalg/symmetric.js'
import { groupBy } from '../../../support/group-by.js'
import type { SiteModel } from '../../model/model.js'
import type { Estimates } from '../../normals/estimates.js'
import type { SolvedComponent } from '../../normals/solve.js'
import type { ObservedPoint } from './other-observations.js'
import type { SiteFit, SiteFits } from './site-fits.js'

const AXES: Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]

export class Response {
  private readonly pointsOf: Map<SiteModel, ObservedPoint[]>
  /** The row of L that has the first unknown of each site with such points. */
  private readonly firstRowOf = new Map<SiteModel, number>()
  private readonly rank: number
  /** L, and R transposed. */
  private readonly left: Float64Array
  private readonly right: Float64Array

  /** `points` are those of the component's sites, in campaigns and weighted constraints. */
  constructor(
    readonly solved: SolvedComponent,
    points: readonly ObservedPoint[],
    private readonly fits: SiteFits,
    private readonly estimates: Estimates,
  ) {
    const { component, conditions, conditionRows, gain, cofactor } = solved
    const n = component.size
    this.pointsOf = groupBy(points, ({ site }) => site)
    let rank = conditions
    for (const site of this.pointsOf.keys()) {
      this.firstRowOf.set(site, rank)
      rank += 3 * site.terms.length
    }
    this.rank = rank

    this.left = new Float64Array(rank * n)
    addScaled(this.left, -1, gain)
    for (const [site, row] of this.firstRowOf) {
      const offset = component.offsetOf(site)
      this.left.set(cofactor.subarray(offset * n, (offset + 3 * site.terms.length) * n), row * n)
    }
    this.right = new Float64Array(n * rank)
    for (let c = 0; c < conditions; c++)
      for (let j = 0; j < n; j++) this.right[j * rank + c] = conditionRows[c * n + j]!
    for (const point of points) this.addPull(point)
  }

  /**
   * The solution of the same normal equations, once each station's permanent points are replaced by its own fit, and the
   * campaigns' points have lost their predicted noise.
   */
  values(): Float64Array {
    const { component, conditionRows, conditions } = this.solved
    const change = new Float64Array(component.size)
    for (const site of component.sites) {
      const { series, components } = this.fits.sites.get(site)!
      series.terms.forEach((k, i) => {
        const enu = vectorAt(
          components.map(({ coefficients }) => coefficients[i]!),
          0,
        )
        change.set(this.estimates.frameOf(site).toXyz(enu), component.offsetOf(site) + 3 * k)
      })
    }
    const values = change.map((value, j) => value + this.solved.values[j]!)

    const sides = new Float64Array(this.rank)
    if (conditions > 0) sides.set(times(conditionRows, change))
    for (const points of this.pointsOf.values())
      for (const point of points) this.addError(sides, point, this.misfitOf(point, values), 1)
    if (this.rank > 0) kernels.multiplyAdd(values, sides, this.left, { m: 1, n: component.size, k: this.rank })
    return values
  }

  /** Whether the estimates are just the stations' own fits. */
  get isIdentity(): boolean {
    return this.rank === 0
  }

  /** Multiplies a matrix with a row for each unknown by I + LᵀR, in place. */
  applyTo(matrix: Float64Array): void {
    const n = this.solved.component.size
    const width = matrix.length / n
    const inner = new Float64Array(this.rank * width)
    kernels.multiplyAdd(inner, this.right, matrix, { m: this.rank, n: width, k: n, transposeA: true })
    kernels.multiplyAdd(matrix, this.left, inner, { m: n, n: width, k: this.rank, transposeA: true })
  }

  /** The covariance of Lᵀy: of the errors that do not come through the stations' own fits. */
  ownCovariance(): Float64Array {
    const { rank } = this
    const n = this.solved.component.size
    const inner = new Float64Array(rank * rank)
    for (const [site, points] of this.pointsOf) {
      for (const point of points) this.addWhiteNoise(inner, point)
      this.addColouredNoise(inner, this.fits.sites.get(site)!, points)
    }
    const product = new Float64Array(rank * n)
    kernels.multiplyAdd(product, mirrorUpper(inner, rank), this.left, { m: rank, n, k: rank })
    const covariance = new Float64Array(n * n)
    addUpperProduct(covariance, n, 1, this.left, product)
    return mirrorUpper(covariance, n)
  }

  /** The observation less its predicted noise, and less the model with these values. */
  private misfitOf({ set, p, site, predictedEnu }: ObservedPoint, values: Float64Array): Vector3 {
    const { observations, functions, starts } = set.design
    const predicted = this.estimates.frameOf(site).toXyz(predictedEnu)
    const misfit = vectorAt(observations, p)
    const offset = this.solved.component.offsetOf(site)
    for (let a = 0; a < 3; a++) {
      misfit[a]! -= predicted[a]!
      for (let k = 0; k < site.terms.length; k++) misfit[a]! -= functions[starts[p]! + k]! * values[offset + 3 * k + a]!
    }
    return misfit
  }

  /** Adds factor · AᵀPe to a right side, where e is an error of this point. */
  private addError(sides: Float64Array, { set, p }: ObservedPoint, error: Vector3, factor: number): void {
    const { sites, functions, starts } = set.design
    const { form, values } = set.weight
    for (const q of form === 'full' ? sites.keys() : [p]) {
      const first = this.firstRowOf.get(sites[q]!)!
      for (let b = 0; b < 3; b++) {
        const at = form === 'full' ? (3 * q + b) * 3 * sites.length + 3 * p : 9 * p + 3 * b
        const weighted = factor * (error[0] * values[at]! + error[1] * values[at + 1]! + error[2] * values[at + 2]!)
        for (let k = starts[q]!; k < starts[q + 1]!; k++)
          sides[first + 3 * (k - starts[q]!) + b]! += functions[k]! * weighted
      }
    }
  }

  private sideOfError(point: ObservedPoint, axis: number): Float64Array {
    const side = new Float64Array(this.rank)
    this.addError(side, point, this.estimates.frameOf(point.site).axes[axis]!, 1)
    return side
  }

  /** Noise that is not predicted at a tie station is missing from the prediction at the epoch sites around it too. */
  private sideOfUnpredicted(point: ObservedPoint, axis: number): Float64Array {
    const side = this.sideOfError(point, axis)
    if (point.set.weight.form !== 'full') return side
    for (const other of point.set.points) {
      const weight = other.kriging?.[axis]!.weights.get(point.site)
      if (weight) this.addError(side, other, this.estimates.frameOf(other.site).axes[axis]!, weight)
    }
    return side
  }

  /** The point's part of E. An error of a station's term is in the model that the point is held to, and in its prediction. */
  private addPull(point: ObservedPoint): void {
    const { set, p, site, occupation } = point
    const { series, components } = this.fits.sites.get(site)!
    if (series.terms.length === 0) return
    this.estimates.frameOf(site).axes.forEach((direction, axis) => {
      const ofModel = this.sideOfError(point, axis)
      const ofPrediction = this.sideOfUnpredicted(point, axis)
      const { fromCoefficients } = components[axis]!.prediction
      series.terms.forEach((k, i) => {
        const inModel = set.design.functions[set.design.starts[p]! + k]!
        const inPrediction = occupation === undefined ? 0 : fromCoefficients[occupation * series.terms.length + i]!
        direction.forEach((share, a) => {
          const column = this.right.subarray((this.solved.component.offsetOf(site) + 3 * k + a) * this.rank)
          addScaled(column, -share * inModel, ofModel)
          addScaled(column, share * inPrediction, ofPrediction)
        })
      })
    })
  }

  /** The point's rows of AᵀPA, which is the covariance that its set's stated noise gives the right side. */
  private addWhiteNoise(inner: Float64Array, point: ObservedPoint): void {
    const { set, p, site } = point
    AXES.forEach((direction, a) => {
      const side = new Float64Array(this.rank)
      this.addError(side, point, direction, set.whiteFactor)
      for (let k = 0; k < site.terms.length; k++) {
        const row = this.firstRowOf.get(site)! + 3 * k + a
        addScaled(inner.subarray(row * this.rank), set.design.functions[set.design.starts[p]! + k]!, side)
      }
    })
  }

  /** Of the site's coloured noise at its campaigns, what could not be predicted. Only the upper triangle gets it. */
  private addColouredNoise(
    inner: Float64Array,
    { components, redundancy, series }: SiteFit,
    points: ObservedPoint[],
  ): void {
    const occupied = points.filter(({ occupation }) => occupation !== undefined)
    const count = occupied.length
    if (count === 0) return
    components.forEach(({ prediction }, axis) => {
      const scales = occupied.map(({ kriging }) => Math.sqrt((kriging?.[axis]!.unexplained ?? 1) / redundancy[axis]!))
      const covariance = new Float64Array(count * count).map((_, e) => {
        const i = Math.floor(e / count)
        const j = e % count
        const at = occupied[i]!.occupation! * series.campaignRows.length + occupied[j]!.occupation!
        return scales[i]! * scales[j]! * prediction.covariance[at]!
      })
      const sides = fromRows(occupied.map((point) => this.sideOfUnpredicted(point, axis)))
      const spread = new Float64Array(sides.length)
      kernels.multiplyAdd(spread, covariance, sides, { m: count, n: this.rank, k: count })
      addUpperProduct(inner, this.rank, 1, sides, spread)
    })
  }
}
