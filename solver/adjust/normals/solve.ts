/** Solves one part's normal equations under the exact conditions Bx = c. */
import type { WorkerPool } from '../../parallel/worker-pool.js'
import { helmertBasis } from '../../geodesy/helmert.js'
import { addScaled, diagonalOf, dot, fromRows, invert, kernels, solveCholesky, times } from '../../linalg/dense.js'
import { solveAndInvert } from '../../linalg/large-inverse.js'
import type { Condition } from '../constraints/datum.js'
import type { NormalEquations } from './normal-equations.js'
import type { Component } from './components.js'

/** A parameter is undetermined if the earlier ones explain all but this share of its weight. */
const SINGULAR = 1e-10

export interface SolvedComponent {
  part: Component
  values: Float64Array
  /** The covariance before it is scaled by the variance factor. */
  cofactor: Float64Array
  conditions: number
  /** B, and (BY)⁻¹Yᵀ: a row for each condition. A true change u of the unknowns shows as u − gainᵀBu. */
  conditionRows: Float64Array
  gain: Float64Array
}

/** A change of the unknowns that neither the observations nor the conditions notice. */
export interface SingularComponent {
  part: Component
  nullVector: Float64Array
}

/**
 * M = N + BᵀB is positive definite even where N is singular in the datum, and has the same constrained minimum. With
 * Y = M⁻¹Bᵀ the Lagrange solution is x = x̃ − Y(BY)⁻¹(Bx̃ − c) and Q = M⁻¹ − Y(BY)⁻¹Yᵀ. That is exact also where the
 * conditions are more than minimal, as the seasonal ones are once epoch sites take part. Overwrites the equations,
 * and returns null if they are singular.
 */
export async function solve(
  normals: NormalEquations,
  conditions: readonly Condition[],
  pool: WorkerPool,
): Promise<SolvedComponent | null> {
  const { part, matrix, rightSide } = normals
  const { rows, b } = addConditions(normals, conditions)
  const [n, k] = [part.size, rows.length]
  const values = await solveAndInvert(matrix, rightSide, SINGULAR, {
    threads: pool.size,
    share(items) {
      pool.gather()
      return pool.run({ name: 'invertPiece', items, inputOf: (piece) => piece })
    },
  })
  if (!values) return null
  if (k === 0) return { part, values, cofactor: matrix, conditions: 0, conditionRows: b, gain: b }

  const y = new Float64Array(k * n)
  kernels.multiplyAdd(y, b, matrix, { m: k, n, k: n })
  const inner = fromRows(rows.map(({ row }) => times(y, row)))
  if (invert(inner, k) >= 0) throw new Error('The datum conditions depend on each other')
  const gain = new Float64Array(k * n)
  kernels.multiplyAdd(gain, inner, y, { m: k, n, k })
  const misclosures = rows.map(({ row, target }) => dot(row, values) - target)
  misclosures.forEach((misclosure, i) => addScaled(values, -misclosure, gain.subarray(i * n, (i + 1) * n)))
  kernels.multiplyAdd(matrix, y, gain, { m: n, n, k, alpha: -1, transposeA: true })
  return { part, values, cofactor: matrix, conditions: k, conditionRows: b, gain }
}

function addConditions(normals: NormalEquations, conditions: readonly Condition[]) {
  const { part, matrix, rightSide } = normals
  const rows = conditions
    .filter(({ over }) => part.has(over[0]!.site))
    .flatMap((condition) => rowsOf(condition, normals))
  const [b, n] = [fromRows(rows.map(({ row }) => row)), part.size]
  for (const { row, target } of rows) {
    // A condition touches one term of the datum sites, and so little of N.
    const touched: number[] = []
    for (let j = 0; j < n; j++) if (row[j] !== 0) touched.push(j)
    touched.forEach((i, first) => {
      for (let t = first; t < touched.length; t++) matrix[i * n + touched[t]!]! += row[i]! * row[touched[t]!]!
    })
    addScaled(rightSide, target, row)
  }
  return { rows, b }
}

/** Hᵀ(x − x_ref) = 0, each row scaled to the weight that N has there, so that M is no worse conditioned than need be. */
function rowsOf(
  { kinds, over }: Condition,
  { part, matrix }: NormalEquations,
): { row: Float64Array; target: number }[] {
  const targets = Float64Array.from(over.flatMap(({ target }) => target))
  const { vectors } = helmertBasis(
    kinds,
    over.map(({ site }) => site.apriori),
  )
  return vectors.map((vector) => {
    const row = new Float64Array(part.size)
    over.forEach(({ site, coefficients }, i) => {
      coefficients.forEach((coefficient, k) => {
        for (let a = 0; a < 3; a++) row[part.offsetOf(site) + 3 * k + a] = coefficient * vector[3 * i + a]!
      })
    })
    let weight = 0
    for (let i = 0; i < row.length; i++) weight += row[i]! * row[i]! * matrix[i * (part.size + 1)]!
    // One solution alone can leave N zero; a millimetre is then as good a scale as any.
    const scale = weight > 1 ? Math.sqrt(weight) : 1000
    for (let i = 0; i < row.length; i++) row[i]! *= scale
    return { row, target: scale * dot(vector, targets) }
  })
}

/**
 * Inverse iteration on M, made just regular. From a start with no pattern it ends in a mixture of all the undetermined
 * directions, so that one message can name everything that is free.
 */
export function findSingularity(normals: NormalEquations, conditions: readonly Condition[]): SingularComponent {
  addConditions(normals, conditions)
  const [{ part, matrix }, n] = [normals, normals.part.size]
  const shifts = diagonalOf(matrix, n).map((weight) => 10 * SINGULAR * Math.max(weight, 1))
  shifts.forEach((shift, i) => (matrix[i * n + i]! += shift))
  if (kernels.cholesky(matrix, n, 0) >= 0) throw new Error('The normal matrix is not positive semidefinite')
  let vector: Float64Array = shifts.map((_, i) => Math.sin(i * i + 1))
  for (let i = 0; i < 4; i++)
    vector = solveCholesky(
      matrix,
      vector.map((value, j) => value * shifts[j]!),
    )
  return { part, nullVector: vector }
}
