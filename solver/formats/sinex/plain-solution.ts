/** The short way through a solution that has nothing but free coordinates and their covariance, in the standard's columns. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { vectorAt } from '../../geodesy/vector.js'
import { MAX_ORDER } from '../../linalg/kernels.js'
import type { Point } from '../../records.js'
import type { Block, Sinex } from './blocks.js'
import { readMatrixBytes, UNKNOWN } from './matrix-bytes.js'
import { matrixBlock } from './matrix.js'
import { epochOf, parseSegmentKey } from './parameters.js'
import { readSiteLabels } from './sites.js'
import { readPointLines } from './standard-columns.js'

const NOT_PLAIN = ['SOLUTION/MATRIX_APRIORI', 'SOLUTION/NORMAL_EQUATION_MATRIX', 'SOLUTION/NORMAL_EQUATION_VECTOR']

/** Null for any other file, and wherever something is amiss. The general reader then has its turn, and says what. */
export function readPlainPoints(sinex: Sinex): { points: Point[]; matrix: Block } | null {
  if (NOT_PLAIN.some((label) => sinex.has(label))) return null
  const [estimates, matrix] = [sinex.block('SOLUTION/ESTIMATE'), matrixBlock(sinex, 'SOLUTION/MATRIX_ESTIMATE')]
  if (!estimates || !matrix?.options.includes('COVA') || matrix.options.includes('CORR')) return null
  const { positions, starts } = readPointLines(sinex.file.bytes, estimates)
  if (starts.length === 0 || positions.length > MAX_ORDER) return null

  const text = sinex.file.bytes.toString('latin1', estimates.start, estimates.end)
  const labelOf = readSiteLabels(sinex)
  const sites = new Set(['', '-', '--', '---', '----'])
  const points: Point[] = []
  for (let p = 0; p < starts.length; p++) {
    const at = starts[p]!
    const { site, pointCode, domes, description } = labelOf(parseSegmentKey(text.slice(at + 14, at + 26)))
    const epoch = epochOf(text.slice(at + 27, at + 39))
    const position = vectorAt(positions, p)
    if (epoch === null || Number.isNaN(epoch) || !isOnEarth(position) || sites.size === sites.add(site).size)
      return null
    points.push({ site, pointCode, domes, description, epoch, position })
  }
  return { points, matrix }
}

let inOrder = Int32Array.of(UNKNOWN)

export function readPlainCovariance(sinex: Sinex, matrix: Block, n: number, borrowed: boolean): Float64Array {
  if (inOrder.length <= n) inOrder = new Int32Array(n + 1).map((_, index) => (index === 0 ? UNKNOWN : index - 1))
  return readMatrixBytes(sinex, matrix, inOrder.subarray(0, n + 1), n, borrowed)
}
