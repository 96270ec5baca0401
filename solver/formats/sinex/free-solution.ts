/** A solution without constraints: from normal equations, or from an estimate whose constraints are taken out. */
import { diagonalOf, dot, invert, reducedTo, scaleSymmetric, times } from '../../linalg/dense.js'
import { invertSemidefinite } from '../../linalg/semidefinite.js'
import { parseNumber } from '../numbers.js'
import { MEND_LINE, type Block, type Sinex } from './blocks.js'
import { readConstraints } from './constraints.js'
import { isInformation, matrixBlock, notPositiveDefinite, placesIn, readCovariance, readMatrix } from './matrix.js'
import { matcher, readParameters, type Parameter } from './parameters.js'

export interface FreeSolution {
  /** With the values from which `corrections` count. */
  parameters: Parameter[]
  corrections: Float64Array
  covariance: Float64Array
  nullSpace: Float64Array[]
}

/** Weight = N/σ₀². Returns null where the file has no normal equations. */
export function solveNormalEquations(sinex: Sinex): FreeSolution | null {
  const block = matrixBlock(sinex, 'SOLUTION/NORMAL_EQUATION_MATRIX')
  const vector = readParameters(sinex, 'SOLUTION/NORMAL_EQUATION_VECTOR')
  if (!block && (vector.length === 0 || matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE'))) return null
  if (!block || vector.length === 0) {
    throw sinex.file.error({
      cause: `The normal equations have no ${block ? 'vector' : 'matrix'}, so the file may have been cut off`,
      remedy: 'Download or copy the file again',
    })
  }

  const aprioriOf = matcher(readParameters(sinex, 'SOLUTION/APRIORI'))
  const parameters = vector.map((parameter) => {
    const apriori = aprioriOf(parameter)
    if (!apriori && parameter.type.startsWith('STA')) {
      throw parameter.row.error(`${parameter.type} of ${parameter.site} is missing from SOLUTION/APRIORI`)
    }
    return { ...parameter, value: apriori?.value ?? 0 }
  })

  const normal = readMatrix(sinex, block, vector)
  const diagonal = diagonalOf(normal, vector.length)
  const unobserved = vector.find(({ type }, i) => type.startsWith('STA') && !(diagonal[i]! > 0))
  if (unobserved) throw notPositiveDefinite(block, unobserved)
  const solved = invertSemidefinite(normal, diagonal)
  if (!solved)
    throw sinex.errorAt(block.start - 1, 'The normal matrix is not positive definite or semidefinite', MEND_LINE)

  const rightSide = Float64Array.from(vector, ({ value }) => value)
  const corrections = times(solved.inverse, rightSide)
  const sigma = Math.sqrt(varianceFactorOf(sinex, dot(rightSide, corrections)))
  scaleSymmetric(solved.inverse, new Float64Array(vector.length).fill(sigma))
  return { parameters, corrections, covariance: solved.inverse, nullSpace: solved.nullSpace }
}

/** σ₀²: as stated, else (lᵀPl − bᵀx) over the degrees of freedom. */
function varianceFactorOf(sinex: Sinex, explained: number): number {
  const rows = sinex.rows('SOLUTION/STATISTICS')
  const statistic = (name: string): number | undefined => {
    const row = rows.find(({ text }) => text.trimStart().toUpperCase().startsWith(name))
    if (!row) return undefined
    const value = parseNumber(row.text.split(/\s+/).at(-1))
    if (!(value >= 0)) throw row.error(`${name} is not a positive number`)
    return value
  }
  const stated = statistic('VARIANCE FACTOR')
  if (stated) return stated

  const freedom =
    statistic('NUMBER OF DEGREES OF FREEDOM') ??
    (statistic('NUMBER OF OBSERVATIONS') ?? NaN) - (statistic('NUMBER OF UNKNOWNS') ?? NaN)
  const total = statistic('WEIGHTED SQUARE SUM OF O-C')
  const squares = total === undefined ? statistic('SQUARE SUM OF RESIDUALS') : total - explained
  if (squares === undefined || Number.isNaN(freedom)) {
    sinex.warnings.push('SOLUTION/STATISTICS gives no variance factor, so the normal matrix is taken to be in 1/m²')
    return 1
  }
  if (squares > 0 && freedom > 0) return squares / freedom
  throw sinex.file.error({
    cause: 'SOLUTION/STATISTICS does not fit the normal equations: the variance factor from them is not positive',
    remedy: 'Add a VARIANCE FACTOR line to that block',
  })
}

/** Coordinates are printed to 10 nm, and matrices to 14 digits. */
const [COORDINATE_ROUNDING_M, MATRIX_ROUNDING] = [5e-9, 1e-14]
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
  if (!aprioriBlock) {
    const constrained = listed.some(({ type, constraint }) => type.startsWith('STA') && /^[01]$/.test(constraint))
    return constrained ? keep('it has no SOLUTION/MATRIX_APRIORI') : null
  }

  const { parameters, weight, variances } = readWeight(sinex, block, listed)
  const n = parameters.length
  const constraints = readConstraints(sinex, aprioriBlock, parameters)
  if (!constraints) return keep('SOLUTION/MATRIX_APRIORI is not a valid matrix over its parameters')

  const scale = diagonalOf(weight, n)
  const normal = weight
  const isCoordinate = (i: number): boolean => parameters[i]!.type.startsWith('STA')
  const pull = new Float64Array(n)
  let rounding = 0
  constraints.forEach(({ columns, weights }, i) => {
    let [own, magnified] = [0, 0]
    for (let e = 0; e < columns.length; e++) {
      const j = columns[e]!
      const value = weights[e]!
      normal[i * n + j]! -= value
      pull[i]! += value * constraints[j]!.offset
      magnified += value * value * variances[j]!
      if (j === i) own = value
    }
    if (isCoordinate(i)) rounding = Math.max(rounding, roundingShare(own, magnified, normal[i * n + i]!))
  })
  if (!(rounding < 1)) return keep(TOO_TIGHT)
  const solved = invertSemidefinite(normal, scale)
  if (!solved) return keep('taking out SOLUTION/MATRIX_APRIORI leaves negative eigenvalues')

  const corrections = times(solved.inverse, pull)
  if (corrections.some((move, i) => isCoordinate(i) && !(Math.abs(move) < FARTHEST_RELEASE_M))) return keep(TOO_TIGHT)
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

/** C⁻¹, without the other parameters that were held fixed and have no variance. `variances` are those it was inverted from. */
function readWeight(
  sinex: Sinex,
  block: Block,
  listed: Parameter[],
): { parameters: Parameter[]; weight: Float64Array; variances: Float64Array } {
  if (isInformation(sinex, block))
    return { parameters: listed, weight: readMatrix(sinex, block, listed), variances: new Float64Array(listed.length) }
  const covariance = readCovariance(sinex, block, listed)
  const parameters = listed.filter(({ type }, i) => type.startsWith('STA') || covariance[i * listed.length + i] !== 0)
  const weight = reducedTo(covariance, listed.length, placesIn(listed, parameters))
  const variances = diagonalOf(weight, parameters.length)
  const failed = invert(weight, parameters.length)
  if (failed >= 0) throw notPositiveDefinite(block, parameters[failed]!)
  return { parameters, weight, variances }
}
