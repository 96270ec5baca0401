/** Covariances of linear functions of the sites' parameters. */
import type { LocalFrame } from '../geodesy/local-frame.js'
import type { CovarianceRows } from '../domain/result.js'

/** Where a site's parameters stand in the covariance, and the factor of each of its terms. */
export type Weighted = Pick<CovarianceRows, 'group' | 'offset'> & { coefficients: readonly number[] }

/** The 3×3 covariance between a sum of one site's terms, whose rows are given, and a sum of another's or its own. */
export function covarianceBetween(
  rows: CovarianceRows,
  coefficients: readonly number[],
  other: Weighted,
): Float64Array {
  const block = new Float64Array(9)
  if (other.group !== rows.group) return block
  coefficients.forEach((f, k) => {
    other.coefficients.forEach((g, l) => {
      for (let e = 0; e < 9 && f * g !== 0; e++) {
        block[e]! += f * g * rows.values[(3 * k + Math.floor(e / 3)) * rows.columns + other.offset + 3 * l + (e % 3)]!
      }
    })
  })
  return block
}

/** A geocentric 3×3 covariance between two sites, turned into the east, north and up of each. */
export function toLocal(block: ArrayLike<number>, first: LocalFrame, second: LocalFrame): Float64Array {
  return new Float64Array(9).map((_, e) => {
    const a = first.axes[Math.floor(e / 3)]!
    const b = second.axes[e % 3]!
    let sum = 0
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) sum += a[i]! * block[3 * i + j]! * b[j]!
    return sum
  })
}

/** The covariance of b − a, from those of a, of b, and between a and b. */
export const covarianceOfDifference = (a: Float64Array, b: Float64Array, cross: Float64Array): Float64Array =>
  a.map((value, e) => value + b[e]! - cross[e]! - cross[3 * (e % 3) + Math.floor(e / 3)]!)
