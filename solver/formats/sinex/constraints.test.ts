import { expect, test } from 'vitest'
import { observer } from '../../simulate/observe.js'
import { inverse, squareOf } from '../../testing/explicit-solution.js'
import { expectNear, smallNetwork } from '../../testing/problems.js'
import { matrixBlock, parameterBlock, sinexText } from '../../testing/sinex-text.js'
import { readSolution } from '../read-solution.js'

const network = smallNetwork({ permanentSites: 14, gaps: 0 })
const truth = observer(network)(network.sessions[0])
const sites = truth.points.map(({ site }) => site)
const rows = sites.flatMap((site) => ['STAX', 'STAY', 'STAZ'].map((type) => [type, site]))
const x = truth.points.flatMap(({ position }) => position)
const x0 = x.map((value) => Math.round(value * 10) / 10)
const free = inverse(squareOf(truth.covariance))
const all = [...rows.keys()]

const apply = (matrix, vector) => matrix.map((row) => row.reduce((sum, value, j) => sum + value * vector[j], 0))
const siteOf = (i: number) => Math.floor(i / 3)

test.each<[string, number[], (i: number, j: number) => boolean]>([
  ['nothing else', all, () => false],
  ['the others of its site', all, (i, j) => siteOf(i) === siteOf(j)],
  ['those of some other sites', all, (i, j) => Math.floor(i / 15) === Math.floor(j / 15)],
  ['a far one', all, (i, j) => Math.min(i, j) === 10 && Math.max(i, j) === 29],
  ['all others', all, () => true],
  ['its neighbours, on every other site', all.filter((i) => siteOf(i) % 2), (i, j) => Math.abs(i - j) === 1],
  ['the others of its site, in reverse order', all.toReversed(), (i, j) => siteOf(i) === siteOf(j)],
])('constraints come out that tie a coordinate to %s', (_, held, tied) => {
  const apriori = held.map((i) => held.map((j) => (i === j ? 1e-5 + 1e-7 * i : tied(i, j) ? 3e-6 : 0)))
  const weight = inverse(apriori)
  const normal = free.map((row, i) => row.map((value, j) => value + (weight[held.indexOf(i)]?.[held.indexOf(j)] ?? 0)))
  const covariance = inverse(normal)
  const offsets = apply(
    covariance,
    apply(
      free,
      x.map((value, i) => value - x0[i]),
    ),
  )
  for (const [form, matrix] of [
    ['COVA', apriori],
    ['INFO', weight],
  ] as const) {
    const text = sinexText(
      sites,
      parameterBlock(
        'ESTIMATE',
        rows,
        offsets.map((value, i) => value + x0[i]),
      ),
      parameterBlock(
        'APRIORI',
        held.map((i) => rows[i]),
        held.map((i) => x0[i]),
      ),
      matrixBlock('MATRIX_ESTIMATE L COVA', covariance),
      matrixBlock(`MATRIX_APRIORI L ${form}`, matrix),
    )
    const solution = readSolution('day.snx', Buffer.from(text))
    expect(solution.warnings).toEqual([])
    expectNear(
      solution.points.flatMap(({ position }) => position),
      x,
      1e-6,
    )
    expectNear(solution.covariance.values, truth.covariance.values, 1e-14)
  }
})
