import { expect, test } from 'vitest'
import { readSolution } from '../formats/read-solution.js'
import { sinexEpoch } from '../formats/sinex/write.js'
import { helmertBasis } from '../geodesy/helmert.js'
import { inverse, squareOf } from '../testing/explicit-solution.js'
import { caseOf, estimatesOf, expectSameResult, smallNetwork, solve } from '../testing/problems.js'
import { matrixBlock, parameterBlock, sinexText } from '../testing/sinex-text.js'

const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]))
const apply = (a, x) => a.map((row) => row.reduce((sum, value, j) => sum + value * x[j], 0))
const product = (a, b) => transpose(transpose(b).map((column) => apply(a, column)))
const sum = (a, b, factor = 1) => a.map((row, i) => row.map((value, j) => value + factor * b[i][j]))
const symmetric = (a) => a.map((row, i) => row.map((value, j) => (value + a[j][i]) / 2))

/** The solution with all information on its frame taken out, as SINEX: normal equations, or under some constraints. */
function asFreeNetwork({ name, points, covariance }, constraints?: { on: 'sites' | 'frame'; sigma: number }) {
  const x0 = points.map(({ position }) => position.map((value) => Math.round(10 * value) / 10))
  const offsets = points.flatMap(({ position }, p) => position.map((value, a) => value - x0[p][a]))
  const frame = helmertBasis('TRS', x0).vectors.map((vector) => [...vector])
  const weight = inverse(squareOf(covariance))
  const weighted = product(frame, weight)
  const absorbed = product(transpose(weighted), product(inverse(product(weighted, transpose(frame))), weighted))
  const normal = symmetric(sum(weight, absorbed, -1))

  const sites = points.map(({ site }) => site)
  const rows = sites.flatMap((site) => ['STAX', 'STAY', 'STAZ'].map((type) => [type, site]))
  const blocks = [parameterBlock('APRIORI', rows, x0.flat())]
  if (constraints) {
    const shape =
      constraints.on === 'frame' ? product(transpose(frame), frame) : rows.map((_, i) => rows.map((_, j) => +(i === j)))
    const prior = sum(shape, shape, constraints.sigma ** -2 - 1)
    const delivered = symmetric(inverse(sum(normal, prior)))
    const values = apply(delivered, apply(normal, offsets)).map((value, i) => value + x0.flat()[i])
    blocks.push(
      parameterBlock('ESTIMATE', rows, values),
      matrixBlock('MATRIX_ESTIMATE L COVA', delivered),
      matrixBlock('MATRIX_APRIORI L INFO', prior),
    )
  } else {
    blocks.push(
      parameterBlock('NORMAL_EQUATION_VECTOR', rows, apply(normal, offsets)),
      matrixBlock('NORMAL_EQUATION_MATRIX L', normal),
    )
  }
  return readSolution(
    name,
    Buffer.from(
      sinexText(sites, ...blocks)
        .replaceAll('04:183:43200', sinexEpoch(points[0].epoch))
        .replace(/\d{5}M001/g, '---------'),
    ),
  )
}

test.each<any>([
  undefined,
  ...[1e-3, 0.1, 1].map((sigma) => ({ on: 'sites', sigma })),
  ...[1e-5, 3e-5, 1e-4, 3e-4, 1e-2].map((sigma) => ({ on: 'frame', sigma })),
])(
  'solutions that are singular in all seven parameters give the same result, with the constraints %o',
  async (constraints) => {
    const problem = caseOf(smallNetwork({ permanentSites: 10 }))
    const { result } = await solve(problem)
    for (const input of problem.inputs) input.solution = asFreeNetwork(input.solution, constraints)
    expect(problem.inputs.some(({ solution }) => solution.defect?.length === 7) || constraints.sigma <= 1e-4).toBe(true)
    expectSameResult((await solve(problem)).result, estimatesOf(result))
  },
)
