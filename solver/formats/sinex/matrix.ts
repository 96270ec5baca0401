/** Matrix blocks in their three forms, and the covariance of chosen parameters. */
import type { InputError } from '../../support/errors.js'
import { uncorrelated, type PointMatrix } from '../../linalg/blocks.js'
import { diagonalOf, invert, scaleSymmetric, reducedTo } from '../../linalg/dense.js'
import { MAX_ORDER } from '../../linalg/kernels.js'
import type { Block, Sinex } from './blocks.js'
import { readMatrixBytes, SKIPPED, UNKNOWN } from './matrix-bytes.js'
import type { Parameter } from './parameters.js'

/** The block, unless it is missing or has no data line. */
export function matrixBlock(sinex: Sinex, label: string): Block | undefined {
  const block = sinex.block(label)
  if (!block) return undefined
  const { bytes } = sinex.file
  for (let at = block.start; at < block.end;) {
    const next = bytes.indexOf('\n', at) + 1
    if (/^(?![*-])\s*\S/.test(bytes.toString('latin1', at, Math.min(next, at + 200)))) return block
    at = next
  }
  return undefined
}

/** The rows and columns of the `wanted` parameters, in their order, from a matrix over the `listed` ones. */
export function readMatrix(
  sinex: Sinex,
  block: Block,
  listed: readonly Parameter[],
  wanted: readonly Parameter[] = listed,
  borrowed = false,
): Float64Array {
  if (wanted.length > MAX_ORDER) {
    const cause = `${block.label} has ${wanted.length} parameters, and the limit is ${MAX_ORDER}`
    throw sinex.errorAt(block.start - 1, cause, 'Write the file with fewer sites')
  }
  const slots = new Int32Array(listed.reduce((most, { index }) => Math.max(most, index), 0) + 1).fill(UNKNOWN)
  listed.forEach(({ index }) => (slots[index] = SKIPPED))
  wanted.forEach(({ index }, slot) => (slots[index] = slot))
  return readMatrixBytes(sinex, block, slots, wanted.length, borrowed)
}

/** Whether a MATRIX_ESTIMATE or MATRIX_APRIORI holds the inverse of a covariance. */
export function isInformation(sinex: Sinex, block: Block): boolean {
  if (block.options.some((option) => option === 'COVA' || option === 'CORR')) return false
  if (block.options.includes('INFO')) return true
  throw sinex.errorAt(
    block.start - 1,
    `${block.label} is of the type "${block.options.join(' ')}"`,
    'Write it as COVA, CORR or INFO, and name that after the label',
  )
}

/** As `readMatrix`, for a COVA or a CORR block; the latter has the sigmas on its diagonal. */
export function readCovariance(
  sinex: Sinex,
  block: Block,
  listed: readonly Parameter[],
  wanted: readonly Parameter[] = listed,
  borrowed = false,
): Float64Array {
  const matrix = readMatrix(sinex, block, listed, wanted, borrowed)
  if (block.options.includes('CORR')) {
    const n = wanted.length
    const sigmas = diagonalOf(matrix, n)
    // The sign keeps a negative sigma from passing as a valid variance.
    sigmas.forEach((sigma, i) => (matrix[i * n + i] = Math.sign(sigma)))
    scaleSymmetric(matrix, sigmas)
  }
  return matrix
}

export function notPositiveDefinite(block: Block, { type, site, row }: Parameter): InputError {
  return row.error(
    `${block.label} is not positive definite at ${type} of ${site}`,
    'Check the matrix for damaged or missing lines, or write the solution again with loose constraints',
  )
}

/** The covariance of some triples as delivered, with all other parameters marginalised. */
export function deliveredCovariance(
  sinex: Sinex,
  listed: readonly Parameter[],
  wanted: readonly Parameter[],
  borrowed = false,
): PointMatrix {
  const block = matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE')
  if (!block) {
    const bad = wanted.find(({ sigma }) => !(sigma >= 0))
    if (bad) throw bad.row.error(`${bad.type} of ${bad.site} has no valid STD_DEV, and the file has no matrix`)
    return uncorrelated(wanted.map(({ sigma }) => sigma))
  }
  if (!isInformation(sinex, block))
    return { form: 'full', values: readCovariance(sinex, block, listed, wanted, borrowed) }

  const matrix = readMatrix(sinex, block, listed)
  const failed = invert(matrix, listed.length)
  if (failed >= 0) throw notPositiveDefinite(block, listed[failed]!)
  return { form: 'full', values: reducedTo(matrix, listed.length, placesIn(listed, wanted)) }
}

/** Where each wanted parameter stands among the listed ones. */
export function placesIn(listed: readonly Parameter[], wanted: readonly Parameter[]): number[] {
  const places = new Map(listed.map((parameter, place) => [parameter, place]))
  return wanted.map((parameter) => places.get(parameter)!)
}
