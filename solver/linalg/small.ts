/** 3×3 matrices and order statistics, which are needed for every point and too small for the kernels. */

/** The inverse of a symmetric 3×3 matrix at `offset`, or null unless it is positive definite with room to spare. */
export function inverse3(m: ArrayLike<number>, offset = 0): Float64Array | null {
  const [a, b, c, d, e, f] = [
    m[offset]!,
    m[offset + 1]!,
    m[offset + 2]!,
    m[offset + 4]!,
    m[offset + 5]!,
    m[offset + 8]!,
  ]
  const [xx, xy, xz, zz] = [d * f - e * e, c * e - b * f, b * e - c * d, a * d - b * b]
  const determinant = a * xx + b * xy + c * xz
  if (!(a > 0 && zz > 0 && determinant > 1e-12 * a * d * f)) return null
  const [yy, yz, inverse] = [a * f - c * c, b * c - a * e, new Float64Array(9)]
  inverse[0] = xx / determinant
  inverse[1] = inverse[3] = xy / determinant
  inverse[2] = inverse[6] = xz / determinant
  inverse[4] = yy / determinant
  inverse[5] = inverse[7] = yz / determinant
  inverse[8] = zz / determinant
  return inverse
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

/** NaN for none. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort()
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

/** The standard deviation of normal values about zero, from their median size. */
export const robustSigma = (values: ArrayLike<number>): number =>
  1.4826 * median(Float64Array.from(values).map(Math.abs))

export const sum = (values: Iterable<number>): number => {
  let total = 0
  for (const value of values) total += value
  return total
}
