/** 3×3 matrices and order statistics, which are needed for every point and too small for the kernels. */
import quickselect from 'quickselect'

/** A determinant below this share of the product of the diagonal is taken for zero. */
const SINGULAR_SHARE = 1e-12
/** Up to this length the engine's own sort is faster than a selection. */
const MAX_SORTED_LENGTH = 48
/** The standard deviation of a normal distribution over its median absolute value. */
const SIGMA_PER_MEDIAN = 1.4826

/** The inverse of a symmetric 3×3 matrix at `offset`, or null unless it is clearly positive definite. */
export function inverse3(m: ArrayLike<number>, offset = 0): number[] | null {
  const a = m[offset]!
  const b = m[offset + 1]!
  const c = m[offset + 2]!
  const d = m[offset + 4]!
  const e = m[offset + 5]!
  const f = m[offset + 8]!
  const determinant = a * (d * f - e * e) + b * (c * e - b * f) + c * (b * e - c * d)
  if (!(a > 0 && a * d > b * b && determinant > SINGULAR_SHARE * a * d * f)) return null
  const xy = (c * e - b * f) / determinant
  const xz = (b * e - c * d) / determinant
  const yz = (b * c - a * e) / determinant
  // prettier-ignore
  return [
    (d * f - e * e) / determinant, xy, xz,
    xy, (a * f - c * c) / determinant, yz,
    xz, yz, (a * d - b * b) / determinant,
  ]
}

type Triple = [number, number, number]

export const times3 = (m: ArrayLike<number>, [x, y, z]: Triple, offset = 0): Triple => [
  m[offset]! * x + m[offset + 1]! * y + m[offset + 2]! * z,
  m[offset + 3]! * x + m[offset + 4]! * y + m[offset + 5]! * z,
  m[offset + 6]! * x + m[offset + 7]! * y + m[offset + 8]! * z,
]

/** xᵀMx */
export function quadratic3(m: ArrayLike<number>, x: Triple): number {
  const y = times3(m, x)
  return x[0] * y[0] + x[1] * y[1] + x[2] * y[2]
}

/** The value that sorting would put at `rank`. The smaller ones end up before it. */
export function ranked(values: Float64Array, rank: number): number {
  if (values.length <= MAX_SORTED_LENGTH) values.sort()
  else quickselect(values as unknown as number[], rank)
  return values[rank] ?? NaN
}

function medianInPlace(values: Float64Array): number {
  const upper = ranked(values, values.length >> 1)
  let lower = values.length % 2 === 1 ? upper : -Infinity
  for (let i = 0; i < values.length >> 1; i++) if (values[i]! > lower) lower = values[i]!
  return (lower + upper) / 2
}

/** NaN for none. */
export const median = (values: ArrayLike<number>): number => medianInPlace(new Float64Array(values))

/** The standard deviation of normal values about zero, from their median size. */
export function robustSigma(values: ArrayLike<number>): number {
  const sizes = new Float64Array(values.length)
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(values[i]!)
  return SIGMA_PER_MEDIAN * medianInPlace(sizes)
}

export const sum = (values: Iterable<number>): number => {
  let total = 0
  for (const value of values) total += value
  return total
}
