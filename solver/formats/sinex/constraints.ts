/** The a priori constraints of a solution. Most tie few parameters to each other, so their matrix is kept by sparse rows. */
import { invert, submatrix } from '../../linalg/dense.js'
import { diagonalRuns } from '../../linalg/symmetric.js'
import type { Block, Sinex } from './blocks.js'
import { isInformation, placesIn, readCovariance, readMatrix } from './matrix.js'
import { matcher, readParameters, type Parameter } from './parameters.js'

/** One row of C₀⁻¹, and of x − x₀. */
export interface Constraint {
  columns: readonly number[]
  weights: Float64Array
  offset: number
}

const NONE: Constraint = { columns: [], weights: new Float64Array(0), offset: 0 }

/** One for each estimated parameter. Null where the a priori matrix is not valid. */
export function readConstraints(sinex: Sinex, block: Block, parameters: Parameter[]): Constraint[] | null {
  const apriori = readParameters(sinex, 'SOLUTION/APRIORI')
  const n = apriori.length
  if (n === 0) return null
  const information = isInformation(sinex, block)
  const matrix = (information ? readMatrix : readCovariance)(sinex, block, apriori, apriori, true)
  const estimates = apriori.map(matcher(parameters))
  const constrained = [...apriori.keys()].filter((i) => matrix[i * n + i] !== 0)
  if (constrained.some((i) => apriori[i]!.type.startsWith('STA') && !estimates[i])) return null
  // Of two for one estimate, the later counts.
  const lastFor = new Map(constrained.map((i) => [estimates[i], i]))
  const covered = constrained.filter((i) => estimates[i] && lastFor.get(estimates[i]) === i)
  const places = placesIn(
    parameters,
    covered.map((i) => estimates[i]!),
  )

  const constraints = parameters.map(() => NONE)
  for (const [from, to] of diagonalRuns(matrix, n, covered)) {
    const [own, columns, size] = [covered.slice(from, to), places.slice(from, to), to - from]
    const weights = submatrix(matrix, n, own)
    if (!information && invert(weights, size) >= 0) return null
    columns.forEach((row, i) => {
      const offset = parameters[row]!.value - apriori[own[i]!]!.value
      constraints[row] = { columns, weights: weights.subarray(i * size, (i + 1) * size), offset }
    })
  }
  return constraints
}
