/** The short way through a solution that has nothing but free coordinates and their covariance, in the standard's columns. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { vectorAt } from '../../geodesy/vector.js'
import { MAX_ORDER } from '../../linalg/kernels.js'
import type { Point, SiteLabel } from '../../domain/records.js'
import { rememberingRecent } from '../../support/remembering.js'
import type { Block, Sinex } from './blocks.js'
import { readMatrixBytes, UNKNOWN } from './matrix-bytes.js'
import { matrixBlock } from './matrix.js'
import { epochOf, parseSegmentKey } from './parameters.js'
import { labelsFrom } from './sites.js'
import { FIELD_LENGTH, readPointLines } from './standard-columns.js'

const NOT_PLAIN = ['SOLUTION/MATRIX_APRIORI', 'SOLUTION/NORMAL_EQUATION_MATRIX', 'SOLUTION/NORMAL_EQUATION_VECTOR']

/** Null for any other file, and wherever something is amiss. The general reader then has its turn, and says what. */
export function readPlainPoints(sinex: Sinex): { points: Point[]; matrix: Block } | null {
  if (NOT_PLAIN.some((label) => sinex.has(label))) return null
  const [estimates, matrix] = [sinex.block('SOLUTION/ESTIMATE'), matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE')]
  if (!estimates || !matrix?.options.includes('COVA') || matrix.options.includes('CORR')) return null
  const { positions, keys, epochs } = readPointLines(sinex.file.bytes, estimates)
  if (keys === '' || positions.length > MAX_ORDER) return null

  const labels = labelsIn(`${keys}\n${sinex.text('SITE/ID')}`)
  if (!labels) return null
  const points: Point[] = []
  const common = epochs === fieldOf(epochs, 0).repeat(labels.length) ? epochOf(fieldOf(epochs, 0)) : undefined
  for (let p = 0; p < labels.length; p++) {
    const { site, pointCode, domes, description } = labels[p]!
    const epoch = common ?? epochOf(fieldOf(epochs, p))
    const position = vectorAt(positions, p)
    if (epoch === null || Number.isNaN(epoch) || !isOnEarth(position)) return null
    points.push({ site, pointCode, domes, description, epoch, position })
  }
  return { points, matrix }
}

const fieldOf = (fields: string, p: number): string => fields.slice(FIELD_LENGTH * p, FIELD_LENGTH * (p + 1))

/** From a line with the points' keys, and then those of SITE/ID. Null unless each has a code of its own. */
const labelsIn = rememberingRecent((text: string): SiteLabel[] | null => {
  const [keys = '', ...lines] = text.split('\n')
  const labelOf = labelsFrom(lines)
  const labels = Array.from({ length: keys.length / FIELD_LENGTH }, (_, p) =>
    labelOf(parseSegmentKey(fieldOf(keys, p))),
  )
  const sites = new Set(['', '-', '--', '---', '----'])
  return labels.every(({ site }) => sites.size < sites.add(site).size) ? labels : null
})

let inOrder = Int32Array.of(UNKNOWN)

export function readPlainCovariance(sinex: Sinex, matrix: Block, n: number, borrowed: boolean): Float64Array {
  if (inOrder.length <= n) inOrder = new Int32Array(n + 1).map((_, index) => (index === 0 ? UNKNOWN : index - 1))
  return readMatrixBytes(sinex, matrix, inOrder.subarray(0, n + 1), n, borrowed)
}
