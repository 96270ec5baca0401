/** One simulated solution of four sites, and the pieces that write it in each form of SINEX. */
import { expect } from 'vitest'
import { observer } from '../simulate/observe.js'
import { inverse, squareOf } from './explicit-solution.js'
import { expectNear, smallNetwork } from './problems.js'
import { block, matrixBlock, parameterBlock, sinexText } from './sinex-text.js'
import { readSolution } from '../formats/read-solution.js'

export const network = smallNetwork({ permanentSites: 4, gaps: 0 })
export const truth = observer(network)(network.sessions[0])
export const sites = truth.points.map(({ site }) => site)
export const rows = sites.flatMap((site) => ['STAX', 'STAY', 'STAZ'].map((type) => [type, site]))
export const x = truth.points.flatMap(({ position }) => position)
export const x0 = x.map((value) => Math.round(value * 10) / 10)
export const covariance = squareOf(truth.covariance)
export const weight = inverse(covariance)

export const map = (matrix, change) => matrix.map((row, i) => row.map((value, j) => change(value, i, j)))
export const apply = (matrix, vector) => matrix.map((row) => row.reduce((sum, value, j) => sum + value * vector[j], 0))
export const offsets = x.map((value, i) => value - x0[i])
export const correlationsOf = (c) =>
  map(c, (value, i, j) => (i === j ? Math.sqrt(value) : c[i][i] && c[j][j] && value / Math.sqrt(c[i][i] * c[j][j])))
export const estimate = parameterBlock('ESTIMATE', rows, x)
export const plain = sinexText(sites, estimate, matrixBlock('MATRIX_ESTIMATE L COVA', covariance))
export const read = (content: string | Buffer, options?) => readSolution('day.snx', Buffer.from(content), options)

export function expectTruth(solution, warnings: RegExp[] = []) {
  expectNear(
    solution.points.flatMap(({ position }) => position),
    x,
    1e-7,
  )
  expectNear(solution.covariance.values, truth.covariance.values, 1e-15)
  expect(solution.points[1]).toMatchObject({ site: 'P001', epoch: Date.UTC(2004, 6, 1, 12) })
  expect(solution.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)))
}

export const statistics = (values: Record<string, number>) =>
  block(
    'SOLUTION/STATISTICS',
    Object.entries(values).map(([name, value]) => ` ${name.padEnd(30)} ${value}`),
  )

export const normalEquations = (normal, more = '') =>
  sinexText(
    sites,
    more,
    parameterBlock('APRIORI', rows, x0),
    parameterBlock('NORMAL_EQUATION_VECTOR', rows, apply(normal, offsets)),
    matrixBlock('NORMAL_EQUATION_MATRIX U', normal),
  )

/** The solution under constraints of these sigmas (0 for none), with the a priori matrix in some form. */
export function constrained(sigmas: number[], form = 'L COVA', free = weight, claimed = sigmas) {
  const c = inverse(map(free, (value, i, j) => value + (i === j && sigmas[i] ? sigmas[i] ** -2 : 0)))
  const values = apply(c, apply(free, offsets)).map((value, i) => value + x0[i])
  const power = { COVA: 2, CORR: 1, INFO: -2 }[form.slice(2)]
  const apriori = map(free, (_, i, j) => (i === j && claimed[i] ? claimed[i] ** power : 0))
  return sinexText(
    sites,
    parameterBlock('ESTIMATE', rows, values),
    parameterBlock('APRIORI', rows, x0),
    matrixBlock('MATRIX_ESTIMATE L COVA', c),
    matrixBlock(`MATRIX_APRIORI ${form}`, apriori),
  )
}
