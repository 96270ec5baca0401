/** Sites' velocities with the covariance between them, as the analyses of deformation take them. */
import { LocalFrame } from '../geodesy/ellipsoid.js'
import { inner, type Vector3 } from '../geodesy/vector.js'
import type { CovarianceRows } from '../result.js'
import { covarianceBetween } from './propagation.js'

export interface FieldPoint {
  code: string
  position: Vector3
  velocity: Vector3
  rows: CovarianceRows
}

/** The geocentric 3×3 covariance between two sites' velocities. */
export const velocityCovariance = (
  a: Pick<FieldPoint, 'rows'>,
  b: Pick<CovarianceRows, 'group' | 'offset'>,
): Float64Array => covarianceBetween(a.rows, [0, 1], { group: b.group, offset: b.offset, coefficients: [0, 1] })

/** A quantity that is linear in some sites' velocities: its gradient by each. */
export type Linear = { point: FieldPoint; gradient: Vector3 }[]

export const valueOf = (linear: Linear): number =>
  linear.reduce((total, { point, gradient }) => total + inner(gradient, point.velocity), 0)

/** Of quantities over the same sites in the same order; row-major. */
export function covarianceOf(quantities: readonly Linear[]): Float64Array {
  const k = quantities.length
  const covariance = new Float64Array(k * k)
  const points = quantities[0]!.map(({ point }) => point)
  points.forEach(({ rows: { group, columns, values } }, i) => {
    for (let e = 0; e < 3 * k; e++) {
      // Between quantity b and axis a of this site's velocity, which follows its position among its rows.
      const [a, b] = [e % 3, Math.floor(e / 3)]
      let mixed = 0
      for (const { point, gradient } of quantities[b]!) {
        const at = (3 + a) * columns + point.rows.offset + 3
        if (point.rows.group === group)
          mixed += gradient[0] * values[at]! + gradient[1] * values[at + 1]! + gradient[2] * values[at + 2]!
      }
      for (let c = 0; c < k; c++) covariance[c * k + b]! += quantities[c]![i]!.gradient[a]! * mixed
    }
  })
  return covariance
}

/** The variance of the horizontal velocity: east plus north. */
export function horizontalVariance(point: FieldPoint): number {
  const [local, block] = [new LocalFrame(point.position), velocityCovariance(point, point.rows)]
  return local.covariance(block, 0, 0) + local.covariance(block, 1, 1)
}
