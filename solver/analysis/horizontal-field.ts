/** Sites' velocities with the covariance between them, as the analyses of deformation take them. */
import { LocalFrame } from '../geodesy/local-frame.js'
import { inner, type Vector3 } from '../geodesy/vector.js'
import type { CovarianceRows, SiteResult } from '../domain/result.js'
import { covarianceBetween } from './propagation.js'

export interface FieldPoint {
  code: string
  position: Vector3
  velocity: Vector3
  /** Those of its velocity alone, which `offset` points at. Their values are to be multiplied by `factor`. */
  rows: CovarianceRows & { factor: number }
}

/** The geocentric 3×3 covariance between a site's velocity and the one at this place. */
export const velocityCovariance = (
  { rows }: Pick<FieldPoint, 'rows'>,
  { group, offset }: Pick<CovarianceRows, 'group' | 'offset'>,
): Float64Array => covarianceBetween(rows, [rows.factor], { group, offset, coefficients: [1] })

/** A quantity that is linear in some sites' velocities: its gradient by each. */
export type Linear = { point: FieldPoint; gradient: Vector3 }[]

export const valueOf = (linear: Linear): number =>
  linear.reduce((total, { point, gradient }) => total + inner(gradient, point.velocity), 0)

/** Of quantities over the same sites in the same order; row-major. */
export function covarianceOf(quantities: readonly Linear[]): Float64Array {
  const k = quantities.length
  const covariance = new Float64Array(k * k)
  const points = quantities[0]!.map(({ point }) => point)
  points.forEach(({ rows: { group, columns, values, factor } }, i) => {
    for (let e = 0; e < 3 * k; e++) {
      // Between quantity b and axis a of this site's velocity.
      const a = e % 3
      const b = (e - a) / 3
      let mixed = 0
      for (const { point, gradient } of quantities[b]!) {
        const at = a * columns + point.rows.offset
        if (point.rows.group === group)
          mixed += gradient[0] * values[at]! + gradient[1] * values[at + 1]! + gradient[2] * values[at + 2]!
      }
      for (let c = 0; c < k; c++) covariance[c * k + b]! += quantities[c]![i]!.gradient[a]! * factor * mixed
    }
  })
  return covariance
}

/** The variance of the horizontal velocity: east plus north. */
export function horizontalVariance(point: FieldPoint): number {
  const [local, block] = [new LocalFrame(point.position), velocityCovariance(point, point.rows)]
  return local.covariance(block, 0, 0) + local.covariance(block, 1, 1)
}

/** From all rows of a site, in which the velocity follows the position. */
export const fieldPointOf = (
  { code, position }: SiteResult,
  velocity: FieldPoint['velocity'],
  { group, offset, columns, values }: CovarianceRows,
): FieldPoint => ({
  ...{ code, position, velocity },
  rows: { group, columns, offset: offset + 3, values: values.subarray(3 * columns, 6 * columns), factor: 1 },
})
