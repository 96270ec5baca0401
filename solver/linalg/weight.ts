/**
 * The inverse of a covariance over points, in as few numbers as it needs. Each pass of an adjustment sweeps all weights,
 * so the work on a packed one is done by the WebAssembly kernels, and without a copy where it lies in a workspace.
 */
import { linalgModule } from './back-ends/linalg-module.js'
import { invertPoints, type PointMatrix } from './blocks.js'
import { dot, kernels, packedInverse } from './dense.js'
import type { ReusedArray } from './reused-array.js'
import { inverse3 } from './small.js'
import { mirrorUpper, packedLength, packedRow, packSymmetric, unpackUpper } from './symmetric.js'

export interface Weight {
  /** `packed`: the upper triangle, row after row. `blocks`: nine numbers for each point. */
  form: 'packed' | 'blocks'
  values: Float64Array
}

const kernel = {
  scale: linalgModule.kernel('scale', { values: 'f64 inout', count: 'number', factor: 'number' }),
  timesRows: linalgModule.kernel('timesRows', {
    rows: 'f64 inout',
    packed: 'f64 in',
    work: 'scratch',
    n: 'number',
    k: 'number',
  }),
  subtractProduct: linalgModule.kernel('subtractProduct', {
    packed: 'f64 inout',
    a: 'f64 in',
    b: 'f64 in',
    n: 'number',
    k: 'number',
  }),
  spread: linalgModule.kernel('spread', {
    target: 'f64 inout',
    packed: 'f64 in',
    slots: 'i32 in',
    work: 'scratch',
    n: 'number',
    targetOrder: 'number',
  }),
  copyPointRows: linalgModule.kernel('copyPointRows', {
    rows: 'f64 out',
    packed: 'f64 in',
    n: 'number',
    firstRow: 'number',
    rowLength: 'number',
  }),
}

const orderOf = ({ form, values }: Weight): number =>
  form === 'packed' ? Math.floor(Math.sqrt(2 * values.length)) : values.length / 3

/** The weight of a covariance, or the first point at which that is not positive definite. A packed one may use `memory`. */
export function inverseOf({ form, values }: PointMatrix, memory?: ReusedArray): Weight | number {
  if (form === 'full') {
    const n = Math.sqrt(values.length)
    const inverse = packedInverse(values, n, memory?.allocate(packedLength(n)))
    return typeof inverse === 'number' ? Math.floor(inverse / 3) : { form: 'packed', values: inverse }
  }
  const weight = { form, values: values.slice() }
  const failed = invertPoints(weight)
  return failed < 0 ? weight : failed
}

/** A copy with both triangles. */
export function unpacked(weight: Weight): PointMatrix {
  const n = orderOf(weight)
  if (weight.form === 'blocks') return { form: 'blocks', values: weight.values.slice() }
  return { form: 'full', values: mirrorUpper(unpackUpper(weight.values, n, new Float64Array(n * n)), n) }
}

/** Writes a matrix into a weight of its order. That may be packed where the matrix has blocks. */
export function packInto(weight: Weight, { form, values }: PointMatrix): void {
  const n = orderOf(weight)
  if (form === 'full') packSymmetric(values, n, weight.values)
  else if (weight.form === 'blocks') weight.values.set(values)
  else {
    weight.values.fill(0)
    for (let i = 0; i < n; i++)
      for (let a = i % 3; a < 3; a++) weight.values[packedRow(i, n) + i - (i % 3) + a] = values[3 * i + a]!
  }
}

export function scaleWeight({ values }: Weight, factor: number): void {
  kernel.scale({ values, count: values.length, factor })
}

/** A copy of the 3×3 blocks on the diagonal. */
export function blocksOf(weight: Weight): Float64Array {
  const { form, values } = weight
  const n = orderOf(weight)
  if (form === 'blocks') return values.slice()
  const blocks = new Float64Array(3 * n)
  for (let i = 0; i < n; i++) {
    const corner = i - (i % 3)
    for (let j = i; j < corner + 3; j++)
      blocks[3 * i + j - corner] = blocks[3 * j + i - corner] = values[packedRow(i, n) + j]!
  }
  return blocks
}

/** The products of a weight with one vector or several, each of which is a row. */
export function weighted(weight: Weight, rows: Float64Array): Float64Array {
  const { form, values } = weight
  const n = orderOf(weight)
  const products = rows.slice()
  if (form === 'packed') {
    kernel.timesRows({ rows: products, packed: values, work: 8 * n, n, k: rows.length / n })
    return products
  }
  for (let e = 0; e < rows.length; e++) {
    const at = 3 * (e % n)
    const first = e - (e % 3)
    products[e] = values[at]! * rows[first]! + values[at + 1]! * rows[first + 1]! + values[at + 2]! * rows[first + 2]!
  }
  return products
}

/** Takes AᵀB, which must be symmetric, from a packed weight. */
export function subtractProduct(weight: Weight, a: Float64Array, b: Float64Array): void {
  const n = orderOf(weight)
  kernel.subtractProduct({ packed: weight.values, a, b, n, k: a.length / n })
}

/** Writes a packed weight into a larger one. `slots` gives the index of each point there, and the rest is zero. */
export function spread(weight: Weight, slots: Int32Array, target: Weight): void {
  const targetOrder = orderOf(target)
  const n = 3 * slots.length
  kernel.spread({ target: target.values, packed: weight.values, slots, work: targetOrder, n, targetOrder })
}

/**
 * Takes a point out in place, as if its rows and columns had left the covariance: P − P·ₚ Pₚₚ⁻¹ Pₚ·. Its own rows become
 * zero. `vector`, a product Px, follows suit. Returns false if the point has no weight to take out.
 */
export function marginalise(weight: Weight, p: number, vector?: Float64Array): boolean {
  const { form, values } = weight
  const n = orderOf(weight)
  if (form === 'blocks') {
    values.fill(0, 9 * p, 9 * p + 9)
    vector?.fill(0, 3 * p, 3 * p + 3)
    return true
  }
  const rows = new Float64Array(3 * n)
  const gain = new Float64Array(3 * n)
  const block = new Float64Array(9)
  kernel.copyPointRows({ rows, packed: values, n, firstRow: 3 * p, rowLength: n })
  for (let e = 0; e < 9; e++) block[e] = rows[((e / 3) | 0) * n + 3 * p + (e % 3)]!
  const inverse = inverse3(block)
  if (!inverse) return false
  block.set(inverse)
  kernels.multiplyAdd(gain, block, rows, { m: 3, n, k: 3 })
  subtractProduct(weight, gain, rows)
  if (vector) kernels.multiplyAdd(vector, vector.slice(3 * p, 3 * p + 3), gain, { m: 1, n, k: 3, alpha: -1 })
  for (let i = 0; i < 3 * p; i++) for (let a = 0; a < 3; a++) values[packedRow(i, n) + 3 * p + a] = 0
  values.fill(0, packedRow(3 * p, n) + 3 * p, packedRow(3 * p + 2, n) + n)
  return true
}

/** A smaller weight, as if these points' rows and columns had left the covariance. It overwrites the one that is given. */
export function withoutPoints(weight: Weight, points: readonly number[]): Weight {
  const { form, values } = weight
  const n = orderOf(weight)
  const gone = new Set(points)
  for (const p of points) marginalise(weight, p)
  if (form === 'blocks') return { form, values: values.filter((_, e) => !gone.has(Math.floor(e / 9))) }

  const rows = Int32Array.from({ length: n }, (_, i) => i).filter((i) => !gone.has(Math.floor(i / 3)))
  const packed = new Float64Array(packedLength(rows.length))
  let to = 0
  rows.forEach((i, first) => {
    const from = packedRow(i, n)
    for (let j = first; j < rows.length; j++) packed[to++] = values[from + rows[j]!]!
  })
  return { form, values: packed }
}

/** As if the covariance of point p had gained a variance σ² along the unit vector d: P − Pd·dᵀP / (dᵀPd + 1/σ²). */
export function addVariance(weight: Weight, p: number, direction: readonly number[], variance: number): void {
  const along = new Float64Array(orderOf(weight))
  along.set(direction, 3 * p)
  const column = weighted(weight, along)
  const pivot = dot(column, along) + 1 / variance
  const gain = column.map((value) => value / pivot)
  if (weight.form === 'packed') subtractProduct(weight, gain, column)
  else
    for (let e = 0; e < 9; e++) weight.values[9 * p + e]! -= gain[3 * p + Math.floor(e / 3)]! * column[3 * p + (e % 3)]!
}
