/** Sites' velocities at one epoch with the covariance between them, as the analyses of deformation take them. */
import type { CovarianceRows, SiteResult } from '../domain/result.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import type { Epoch } from '../geodesy/time.js'
import { inner, scaled, type Vector3 } from '../geodesy/vector.js'
import { covarianceBetween, type Weighted } from './propagation.js'
import { segmentsOf, validAt } from './segments.js'

export interface SiteVelocity {
  code: string
  position: Vector3
  velocity: Vector3
  /** Geocentric, 3×3. */
  covariance: ArrayLike<number>
  /** The parameters whose sum the velocity is. */
  terms: Weighted
}

export interface FieldPoint extends SiteVelocity {
  /** Three rows: the covariance between its velocity and all parameters of its group. */
  rows: CovarianceRows
}

/** A site that has a velocity, with the one that holds at `epoch`. `rows` are all of that site's. */
export function fieldPointOf(site: SiteResult, epoch: Epoch, { group, offset, columns, values }: CovarianceRows) {
  const { velocity, velocityFactors } = validAt(segmentsOf(site), epoch)
  const summed = new Float64Array(3 * columns)
  velocityFactors.forEach((factor, term) => {
    if (factor === 0) return
    const ofTerm = values.subarray(3 * term * columns)
    for (let i = 0; i < summed.length; i++) summed[i]! += factor * ofTerm[i]!
  })
  const rows = { group, offset, columns, values: summed }
  const terms = { group, offset, coefficients: velocityFactors }
  const covariance = covarianceBetween(rows, [1], terms)
  return { code: site.code, position: site.position, velocity: velocity!, covariance, terms, rows } satisfies FieldPoint
}

/** The geocentric 3×3 covariance between two sites' velocities. */
export const velocityCovariance = (point: FieldPoint, other: SiteVelocity): Float64Array =>
  covarianceBetween(point.rows, [1], other.terms)

/** A quantity that is linear in some sites' velocities: its gradient by each. */
export type Linear = { point: FieldPoint; gradient: Vector3 }[]

export const valueOf = (linear: Linear): number =>
  linear.reduce((total, { point, gradient }) => total + inner(gradient, point.velocity), 0)

/** The same quantity as a gradient by the parameters, three columns at a time. */
const byParameters = (linear: Linear) =>
  linear.flatMap(({ point: { terms }, gradient }) =>
    terms.coefficients.flatMap((factor, term) =>
      factor === 0 ? [] : { group: terms.group, column: terms.offset + 3 * term, gradient: scaled(gradient, factor) },
    ),
  )

/** Of quantities over the same sites in the same order; row-major. */
export function covarianceOf(quantities: readonly Linear[]): Float64Array {
  const count = quantities.length
  const covariance = new Float64Array(count * count)
  quantities.map(byParameters).forEach((second, b) => {
    quantities[0]!.forEach(({ point }, i) => {
      const { group, columns, values } = point.rows
      // Between quantity b and this site's velocity.
      const mixed: Vector3 = [0, 0, 0]
      for (const { group: other, column, gradient } of second) {
        if (other !== group) continue
        for (let axis = 0; axis < 3; axis++) {
          const at = axis * columns + column
          mixed[axis]! += gradient[0] * values[at]! + gradient[1] * values[at + 1]! + gradient[2] * values[at + 2]!
        }
      }
      quantities.forEach((first, a) => {
        covariance[a * count + b]! += inner(first[i]!.gradient, mixed)
      })
    })
  })
  return covariance
}

/** The variance of the horizontal velocity: east plus north. */
export function horizontalVariance({ position, covariance }: SiteVelocity): number {
  const local = new LocalFrame(position)
  return local.covariance(covariance, 0, 0) + local.covariance(covariance, 1, 1)
}
