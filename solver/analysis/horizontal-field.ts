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
  quantities[0]!.forEach(({ point: first }, i) => {
    quantities[0]!.forEach(({ point: second }, j) => {
      if (first.rows.group !== second.rows.group) return
      const block = velocityCovariance(first, second.rows)
      for (let e = 0; e < k * k; e++) {
        const [f, g] = [quantities[Math.floor(e / k)]![i]!.gradient, quantities[e % k]![j]!.gradient]
        for (let c = 0; c < 9; c++) covariance[e]! += f[Math.floor(c / 3)]! * block[c]! * g[c % 3]!
      }
    })
  })
  return covariance
}

/** The variance of the horizontal velocity: east plus north. */
export function horizontalVariance(point: FieldPoint): number {
  const [local, block] = [new LocalFrame(point.position), velocityCovariance(point, point.rows)]
  return local.covariance(block, 0, 0) + local.covariance(block, 1, 1)
}
