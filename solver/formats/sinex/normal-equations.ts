/** A solution that is given as normal equations, which are relative to SOLUTION/APRIORI and free of constraints. */
import { diagonalOf, dot, reducedTo, scaleSymmetric, times } from '../../linalg/dense.js'
import { invertSemidefinite } from '../../linalg/semidefinite.js'
import { throwIfAny } from '../../support/errors.js'
import { MEND_LINE, type Sinex } from './blocks.js'
import type { FreeSolution } from './free-solution.js'
import { matrixBlock, notPositiveDefinite, readMatrix } from './matrix.js'
import { isCoordinate, matcher, readParameters, type Parameter } from './parameters.js'
import { statistic } from './statistics.js'

/**
 * Weight = N/σ₀². Returns null where the file has no normal equations. `listed` has all parameters with their a priori
 * values, also the coordinates that were not observed.
 */
export function solveNormalEquations(sinex: Sinex): (FreeSolution & { listed: Parameter[] }) | null {
  const block = matrixBlock(sinex, 'SOLUTION/NORMAL_EQUATION_MATRIX')
  const vector = readParameters(sinex, 'SOLUTION/NORMAL_EQUATION_VECTOR')
  if (!block && (vector.length === 0 || matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE'))) return null
  if (!block || vector.length === 0) {
    const cause = `The normal equations have no ${block ? 'vector' : 'matrix'}`
    throw sinex.file.error(
      sinex.isEnded
        ? { cause, remedy: 'Write the file again with both the vector and the matrix' }
        : { cause: `${cause}, so the file may have been cut off`, remedy: 'Download or copy the file again' },
    )
  }
  const listed = withAprioriValues(sinex, vector)

  const whole = readMatrix(sinex, block, vector)
  const n = vector.length
  const negative = vector.find((parameter, i) => isCoordinate(parameter) && whole[i * n + i]! < 0)
  if (negative) throw notPositiveDefinite(block, negative)
  const observed = [...vector.keys()].filter((i) => !isCoordinate(vector[i]!) || whole[i * n + i]! > 0)
  const normal = observed.length < n ? reducedTo(whole, n, observed) : whole
  const solved = invertSemidefinite(normal, diagonalOf(normal, observed.length))
  if (!solved)
    throw sinex.errorAt(block.start - 1, 'The normal matrix is not positive definite or semidefinite', MEND_LINE)

  const rightSide = Float64Array.from(observed, (i) => vector[i]!.value)
  const corrections = times(solved.inverse, rightSide)
  const sigma = Math.sqrt(varianceFactorOf(sinex, dot(rightSide, corrections)))
  scaleSymmetric(solved.inverse, new Float64Array(observed.length).fill(sigma))
  const parameters = observed.map((i) => listed[i]!)
  return { listed, parameters, corrections, covariance: solved.inverse, nullSpace: solved.nullSpace }
}

/** Every estimate depends on the whole right side. An a priori value that is missing costs only its own site. */
function withAprioriValues(sinex: Sinex, vector: readonly Parameter[]): Parameter[] {
  const unreadable = vector.filter(({ value }) => Number.isNaN(value))
  throwIfAny(unreadable.flatMap(({ row }) => row.error('This value of the normal equations is not a number').faults))
  const apriori = readParameters(sinex, 'SOLUTION/APRIORI')
  if (apriori.length === 0) {
    throw sinex.file.error({
      cause: 'The normal equations count from SOLUTION/APRIORI, which is missing',
      remedy: 'Write the file again with that block',
    })
  }
  const aprioriOf = matcher(apriori)
  return vector.map((parameter) => ({ ...parameter, value: aprioriOf(parameter)?.value ?? NaN }))
}

/** σ₀²: as stated, else (lᵀPl − bᵀx) over the degrees of freedom. */
function varianceFactorOf(sinex: Sinex, explained: number): number {
  const stated = statistic(sinex, 'VARIANCE FACTOR')
  if (stated) return stated

  const freedom =
    statistic(sinex, 'NUMBER OF DEGREES OF FREEDOM') ??
    (statistic(sinex, 'NUMBER OF OBSERVATIONS') ?? NaN) - (statistic(sinex, 'NUMBER OF UNKNOWNS') ?? NaN)
  const total = statistic(sinex, 'WEIGHTED SQUARE SUM OF O-C')
  const squares = total === undefined ? statistic(sinex, 'SQUARE SUM OF RESIDUALS') : total - explained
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
