/** A solution without constraints, from an estimate whose constraints are taken out. */
import { diagonalOf, invert, reducedTo, times } from '../../linalg/dense.js'
import { invertSemidefinite } from '../../linalg/semidefinite.js'
import type { Block, Sinex } from './blocks.js'
import { readConstraints } from './constraints.js'
import { isInformation, matrixBlock, notPositiveDefinite, placesIn, readCovariance, readMatrix } from './matrix.js'
import { isCoordinate, readParameters, type Parameter } from './parameters.js'

export interface FreeSolution {
  /** With the values from which `corrections` count. */
  parameters: Parameter[]
  corrections: Float64Array
  covariance: Float64Array
  nullSpace: Float64Array[]
}

/** Coordinates are printed to 10 nm, and matrices to 14 digits. */
const COORDINATE_ROUNDING_M = 5e-9
const MATRIX_ROUNDING = 1e-14
const TOO_TIGHT = 'they are too tight to be taken out of the printed digits'
/** No constraint holds a site this far from where its data put it. Such a move is magnified rounding. */
const FARTHEST_RELEASE_M = 30

/**
 * N = C⁻¹ − C₀⁻¹ and b = C⁻¹(x − x₀). The free solution is found as x + N⁻¹C₀⁻¹(x − x₀), which is the same but stays
 * near the delivered one where N is singular. Returns null where there is nothing to remove or that cannot be done.
 */
export function removeConstraints(sinex: Sinex, listed: Parameter[]): FreeSolution | null {
  const block = matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE')
  const aprioriBlock = matrixBlock(sinex, 'SOLUTION/MATRIX_APRIORI')
  if (!block) return null
  const keep = (reason: string): null => {
    sinex.warnings.push(`The solution is used as delivered, with its constraints: ${reason}`)
    return null
  }
  const apriori = readParameters(sinex, 'SOLUTION/APRIORI')
  if (!aprioriBlock && !apriori.some(({ sigma }) => sigma > 0)) {
    const constrained = listed.some((parameter) => /^[01]$/.test(parameter.constraint) && isCoordinate(parameter))
    return constrained ? keep('it has no SOLUTION/MATRIX_APRIORI, and no STD_DEV in SOLUTION/APRIORI') : null
  }

  const source = aprioriBlock ? 'SOLUTION/MATRIX_APRIORI' : 'the STD_DEV of SOLUTION/APRIORI'
  const { parameters, weight, variances } = readWeight(sinex, block, listed)
  const n = parameters.length
  const constraints = readConstraints(sinex, aprioriBlock, apriori, parameters)
  if (!constraints) return keep(`${source} is not a valid matrix over its parameters`)
  if (constraints.some(({ offset }) => Number.isNaN(offset))) return keep('a constrained value is not a number')

  const scale = diagonalOf(weight, n)
  const normal = weight
  const pull = new Float64Array(n)
  let rounding = 0
  constraints.forEach(({ columns, weights }, i) => {
    let own = 0
    let magnified = 0
    for (let e = 0; e < columns.length; e++) {
      const j = columns[e]!
      const value = weights[e]!
      normal[i * n + j]! -= value
      pull[i]! += value * constraints[j]!.offset
      magnified += value * value * variances[j]!
      if (j === i) own = value
    }
    if (isCoordinate(parameters[i]!)) rounding = Math.max(rounding, roundingShare(own, magnified, normal[i * n + i]!))
  })
  if (!(rounding < 1)) return keep(TOO_TIGHT)
  const solved = invertSemidefinite(normal, scale)
  if (!solved) return keep(`taking out ${source} leaves negative eigenvalues`)

  const corrections = times(solved.inverse, pull)
  if (corrections.some((move, i) => isCoordinate(parameters[i]!) && !(Math.abs(move) < FARTHEST_RELEASE_M)))
    return keep(TOO_TIGHT)
  if (rounding > 0.03)
    sinex.warnings.push(
      'Its constraints are so tight that taking them out adds rounding noise. Normal equations would not',
    )
  return { parameters, corrections, covariance: solved.inverse, nullSpace: solved.nullSpace }
}

/**
 * How near the rounding of the printed file comes, in one row, to spoiling what is left once the constraints are out:
 * that of the coordinates in b, or that of the covariance in N, which the inversion magnifies by C₀⁻¹ on either side.
 * `own` and `left` are the diagonal elements of C₀⁻¹ and N.
 */
function roundingShare(own: number, magnified: number, left: number): number {
  const size = Math.abs(left)
  return Math.max((own * COORDINATE_ROUNDING_M) / Math.sqrt(size), (MATRIX_ROUNDING * magnified) / (1e-8 * size))
}

/** C⁻¹, without the parameters that were held fixed and have no variance. `variances` are those it was inverted from. */
function readWeight(
  sinex: Sinex,
  block: Block,
  listed: Parameter[],
): { parameters: Parameter[]; weight: Float64Array; variances: Float64Array } {
  if (isInformation(sinex, block))
    return { parameters: listed, weight: readMatrix(sinex, block, listed), variances: new Float64Array(listed.length) }
  const covariance = readCovariance(sinex, block, listed)
  const parameters = listed.filter((_, i) => covariance[i * listed.length + i] !== 0)
  const weight = reducedTo(covariance, listed.length, placesIn(listed, parameters))
  const variances = diagonalOf(weight, parameters.length)
  const failed = invert(weight, parameters.length)
  if (failed >= 0) throw notPositiveDefinite(block, parameters[failed]!)
  return { parameters, weight, variances }
}
