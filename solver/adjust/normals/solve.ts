/** Solves one part's normal equations under the constraints. Bx = c are the exact ones. */
import type { WorkerPool } from '../../parallel/worker-pool.js'
import { addScaled, diagonalOf, dot, fromRows, invert, kernels, solveCholesky, times } from '../../linalg/dense.js'
import { invertPiece, solveAndInvert } from '../../linalg/large-inverse.js'
import {
  designOfCombinations,
  isExact,
  isWeighted,
  type Constraint,
  type ExactConstraint,
  type WeightedConstraint,
} from '../constraints/constraint.js'
import type { NormalEquations } from './normal-equations.js'
import type { Component } from './components.js'

/** A parameter is undetermined if the earlier ones explain all but this share of its weight. */
const SINGULAR = 1e-10

export interface SolvedComponent {
  component: Component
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
  component: Component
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
  constraints: readonly Constraint[],
  pool: WorkerPool,
): Promise<SolvedComponent | null> {
  const { component, matrix, rightSide } = normals
  const conditions = addConstraints(normals, constraints)
  const values = await solveAndInvert(matrix, rightSide, SINGULAR, {
    threads: pool.size,
    share(items) {
      pool.startWorkers()
      return pool.run({ task: invertPiece, items, inputOf: (piece) => piece })
    },
  })
  if (!values) return null

  const n = component.size
  const k = conditions.length
  const conditionRows = fromRows(conditions.map(({ row }) => row))
  const gain = new Float64Array(k * n)
  if (k > 0) {
    const y = new Float64Array(k * n)
    kernels.multiplyAdd(y, conditionRows, matrix, { m: k, n, k: n })
    const inner = fromRows(conditions.map(({ row }) => times(y, row)))
    if (invert(inner, k) >= 0) throw new Error('The datum conditions depend on each other')
    kernels.multiplyAdd(gain, inner, y, { m: k, n, k })
    const misclosures = conditions.map(({ row, target }) => dot(row, values) - target)
    misclosures.forEach((misclosure, i) => addScaled(values, -misclosure, gain.subarray(i * n, (i + 1) * n)))
    kernels.multiplyAdd(matrix, y, gain, { m: n, n, k, alpha: -1, transposeA: true })
  }
  return { component, values, cofactor: matrix, conditions: k, conditionRows, gain }
}

/** One row of Bx = c. */
interface Condition {
  row: Float64Array
  target: number
}

/** Adds those that concern this component, which turns N into M. Returns the exact ones. */
function addConstraints(normals: NormalEquations, constraints: readonly Constraint[]): Condition[] {
  const own = constraints.filter(({ over }) => normals.component.has(over[0]!.site))
  for (const constraint of own.filter(isWeighted)) addWeighted(normals, constraint)
  const conditions = own.filter(isExact).flatMap((constraint) => conditionsOf(constraint, normals))
  for (const condition of conditions) addCondition(normals, condition)
  return conditions
}

function addWeighted(normals: NormalEquations, { over, weight }: WeightedConstraint): void {
  const design = designOfCombinations(over)
  const weighted = times(weight, design.observations)
  for (const p of over.keys()) normals.addPoint(design, p, { form: 'full', values: weight }, weighted)
}

function addCondition({ component, matrix, rightSide }: NormalEquations, { row, target }: Condition): void {
  // A condition touches one term of the datum sites, and so little of N.
  const touched = [...row.keys()].filter((j) => row[j] !== 0)
  touched.forEach((i, first) => {
    for (let t = first; t < touched.length; t++)
      matrix[i * component.size + touched[t]!]! += row[i]! * row[touched[t]!]!
  })
  addScaled(rightSide, target, row)
}

/** Each row is scaled to the weight that N has there, so that M is no worse conditioned than need be. */
function conditionsOf({ over, rows }: ExactConstraint, { component, matrix }: NormalEquations): Condition[] {
  const targets = Float64Array.from(over.flatMap(({ target }) => target))
  return rows.map((overCombinations) => {
    const row = new Float64Array(component.size)
    over.forEach(({ site, coefficients }, i) => {
      coefficients.forEach((coefficient, k) => {
        for (let a = 0; a < 3; a++)
          row[component.offsetOf(site) + 3 * k + a]! += coefficient * overCombinations[3 * i + a]!
      })
    })
    const weight = row.reduce((total, value, i) => total + value * value * matrix[i * (component.size + 1)]!, 0)
    // One solution alone can leave N zero; a millimetre is then as good a scale as any.
    const scale = weight > 1 ? Math.sqrt(weight) : 1000
    return { row: row.map((value) => scale * value), target: scale * dot(overCombinations, targets) }
  })
}

/**
 * Inverse iteration on M, made just regular. From a start with no pattern it ends in a mixture of all the undetermined
 * directions, so that one message can name everything that is free.
 */
export function findSingularity(normals: NormalEquations, constraints: readonly Constraint[]): SingularComponent {
  addConstraints(normals, constraints)
  const { component, matrix } = normals
  const n = normals.component.size
  const shifts = diagonalOf(matrix, n).map((weight) => 10 * SINGULAR * Math.max(weight, 1))
  shifts.forEach((shift, i) => (matrix[i * n + i]! += shift))
  if (kernels.cholesky(matrix, n, 0) >= 0) throw new Error('The normal matrix is not positive semidefinite')
  let vector: Float64Array = shifts.map((_, i) => Math.sin(i * i + 1))
  for (let i = 0; i < 4; i++)
    vector = solveCholesky(
      matrix,
      vector.map((value, j) => value * shifts[j]!),
    )
  return { component, nullVector: vector }
}
