/** Matrix blocks in their three forms, and the covariance of chosen parameters. */
import { throwIfAny, type InputError } from '../../support/errors.js'
import { uncorrelated, type PointMatrix } from '../../linalg/blocks.js'
import { diagonalOf, invert, scaleSymmetric, reducedTo } from '../../linalg/dense.js'
import { MAX_ORDER } from '../../linalg/kernels.js'
import { countOf, listOf } from '../../support/wording.js'
import type { SolutionOptions } from '../format.js'
import { MEND_LINE, type Block, type Sinex } from './blocks.js'
import { readMatrixBytes, SKIPPED, UNKNOWN, type UnlistedParameter } from './matrix-bytes.js'
import type { Parameter } from './parameters.js'

type Allocate = SolutionOptions['allocate']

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
function readRows(
  sinex: Sinex,
  block: Block,
  listed: readonly Parameter[],
  wanted: readonly Parameter[],
  allocate?: Allocate,
): ReturnType<typeof readMatrixBytes> {
  if (wanted.length > MAX_ORDER) {
    const cause = `${block.label} has ${wanted.length} parameters, and the limit is ${MAX_ORDER}`
    throw sinex.errorAt(block.start - 1, cause, 'Write the file with fewer sites')
  }
  const slots = new Int32Array(listed.reduce((most, { index }) => Math.max(most, index), 0) + 1).fill(UNKNOWN)
  const repeated: Parameter[] = []
  for (const parameter of listed) {
    if (slots[parameter.index] === SKIPPED) repeated.push(parameter)
    slots[parameter.index] = SKIPPED
  }
  throwIfAny(repeated.flatMap(({ index, row }) => row.error(`Parameter number ${index} occurs twice`).faults))
  for (let slot = 0; slot < wanted.length; slot++) slots[wanted[slot]!.index] = slot
  return readMatrixBytes(sinex, block, slots, wanted.length, allocate?.(wanted.length ** 2))
}

function refuseUnlisted(sinex: Sinex, block: Block, unlisted: [number, UnlistedParameter][]): void {
  const causeFor = (index: number): string => `${block.label} refers to parameter ${index}, which is not listed`
  sinex.refuseAt(unlisted.map(([index, { offset }]) => ({ offset, cause: causeFor(index), remedy: MEND_LINE })))
}

/** A weight or normal matrix. No row of such a matrix can be passed over, so all must be listed. */
export function readMatrix(sinex: Sinex, block: Block, listed: readonly Parameter[]): Float64Array {
  const { matrix, unlisted } = readRows(sinex, block, listed, listed)
  refuseUnlisted(sinex, block, [...unlisted])
  return matrix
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

/** In m². Far above the loosest constraint, and low enough that no sum or product of variances overflows. */
const LARGEST_VARIANCE = 1e40

/** The covariance of the `wanted` parameters from a COVA or a CORR block; the latter has the sigmas on its diagonal. */
export function readCovariance(
  sinex: Sinex,
  block: Block,
  listed: readonly Parameter[],
  wanted: readonly Parameter[] = listed,
  allocate?: Allocate,
): Float64Array {
  const { matrix, unlisted } = readRows(sinex, block, listed, wanted, allocate)
  const n = wanted.length
  if (block.options.includes('CORR')) {
    const sigmas = diagonalOf(matrix, n)
    // The sign keeps a negative sigma from passing as a valid variance.
    for (let i = 0; i < n; i++) matrix[i * n + i] = Math.sign(sigmas[i]!)
    scaleSymmetric(matrix, sigmas)
  }
  const absurd = wanted.find((_, i) => matrix[i * n + i]! > LARGEST_VARIANCE)
  if (absurd) {
    const cause = `${block.label} has a variance that is far too large at ${absurd.type} of ${absurd.site}`
    throw absurd.row.error(cause, 'Check the matrix for damaged lines')
  }
  if (unlisted.size === 0) return matrix

  // A filter may write all its states and list only the coordinates. A damaged or shifted number does not look like that.
  const isAligned = agreesWithSigmas(diagonalOf(matrix, n), wanted)
  refuseUnlisted(
    sinex,
    block,
    [...unlisted].filter(([, { hasDiagonal }]) => !hasDiagonal || !isAligned),
  )
  const numbers = listOf([...unlisted.keys()].sort((a, b) => a - b).map(String))
  sinex.file.warn(
    `${block.label} has ${countOf(unlisted.size, 'row')} that no listed parameter has, passed over: ${numbers}`,
  )
  return matrix
}

/** Whether the variances are the squares of STD_DEV, but for rounding and a common factor. */
function agreesWithSigmas(variances: Float64Array, parameters: readonly Parameter[]): boolean {
  const ratios = parameters.flatMap(({ sigma }, i) => (sigma > 0 ? Math.sqrt(variances[i]!) / sigma : []))
  return ratios.every((ratio) => Math.abs(ratio / ratios[0]! - 1) < 0.02)
}

export function notPositiveDefinite(block: Block, { type, site, row }: Parameter): InputError {
  return row.error(
    `${block.label} is not positive definite at ${type} of ${site}`,
    'Check the matrix for damaged or missing lines, or write the solution again with loose constraints',
  )
}

/** The covariance of some triples as delivered, with all other parameters marginalised. What has no variance gets zero. */
export function deliveredCovariance(
  sinex: Sinex,
  listed: readonly Parameter[],
  wanted: readonly Parameter[],
  allocate?: Allocate,
): PointMatrix {
  const block = matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE')
  if (!block) return uncorrelated(wanted.map(({ sigma }) => (sigma > 0 ? sigma : 0)))
  if (!isInformation(sinex, block))
    return { form: 'full', values: readCovariance(sinex, block, listed, wanted, allocate) }

  const matrix = readMatrix(sinex, block, listed)
  const n = listed.length
  const emptyRows = [...listed.keys()].filter((i) => matrix.subarray(i * n, (i + 1) * n).every((value) => value === 0))
  for (const i of emptyRows) matrix[i * n + i] = 1
  const failed = invert(matrix, n)
  if (failed >= 0) throw notPositiveDefinite(block, listed[failed]!)
  for (const i of emptyRows) matrix[i * n + i] = 0
  return { form: 'full', values: reducedTo(matrix, n, placesIn(listed, wanted)) }
}

/** Where each wanted parameter stands among the listed ones. */
export function placesIn(listed: readonly Parameter[], wanted: readonly Parameter[]): number[] {
  const places = new Map(listed.map((parameter, place) => [parameter, place]))
  return wanted.map((parameter) => places.get(parameter)!)
}
