/** The a priori constraints of a solution. Most tie few parameters to each other, so their matrix is kept by sparse rows. */
import { invert, submatrix } from '../../linalg/dense.js'
import { MAX_ORDER } from '../../linalg/kernels.js'
import { diagonalRuns } from '../../linalg/symmetric.js'
import type { Block, Sinex } from './blocks.js'
import { isInformation, placesIn, readCovariance, readMatrix } from './matrix.js'
import { isCoordinate, matcher, type Parameter } from './parameters.js'
import { isFromBernese } from './remarks.js'
import { statistic } from './statistics.js'

/** One row of C₀⁻¹, and of x − x₀. */
export interface Constraint {
  columns: readonly number[]
  weights: Float64Array
  offset: number
}

const NONE: Constraint = { columns: [], weights: new Float64Array(0), offset: 0 }

/** C₀ from the STD_DEV column. Bernese scales its matrices by the variance factor, and not that column. */
function covarianceFromSigmas(sinex: Sinex, apriori: readonly Parameter[]): Float64Array {
  const factor = (isFromBernese(sinex) && statistic(sinex, 'VARIANCE FACTOR')) || 1
  const n = apriori.length
  const matrix = new Float64Array(n * n)
  apriori.forEach(({ sigma }, i) => {
    if (sigma > 0) matrix[i * n + i] = factor * sigma ** 2
  })
  return matrix
}

/** One for each estimated parameter, from MATRIX_APRIORI or else from STD_DEV. Null where they are not valid. */
export function readConstraints(
  sinex: Sinex,
  block: Block | undefined,
  apriori: readonly Parameter[],
  parameters: readonly Parameter[],
): Constraint[] | null {
  const n = apriori.length
  if (n === 0 || n > MAX_ORDER) return null
  const information = block !== undefined && isInformation(sinex, block)
  const readBlock = information ? readMatrix : readCovariance
  const matrix = block ? readBlock(sinex, block, apriori) : covarianceFromSigmas(sinex, apriori)
  const estimates = apriori.map(matcher(parameters))
  const constrained = [...apriori.keys()].filter((i) => matrix[i * n + i] !== 0)
  if (constrained.some((i) => isCoordinate(apriori[i]!) && !estimates[i])) return null
  // Of two for one estimate, the later counts.
  const lastFor = new Map(constrained.map((i) => [estimates[i], i]))
  const covered = constrained.filter((i) => estimates[i] && lastFor.get(estimates[i]) === i)
  const places = placesIn(
    parameters,
    covered.map((i) => estimates[i]!),
  )

  const constraints = parameters.map(() => NONE)
  for (const [from, to] of diagonalRuns(matrix, n, covered)) {
    const own = covered.slice(from, to)
    const columns = places.slice(from, to)
    const size = to - from
    const weights = submatrix(matrix, n, own)
    if (!information && invert(weights, size) >= 0) return null
    columns.forEach((row, i) => {
      const offset = parameters[row]!.value - apriori[own[i]!]!.value
      constraints[row] = { columns, weights: weights.subarray(i * size, (i + 1) * size), offset }
    })
  }
  return constraints
}
