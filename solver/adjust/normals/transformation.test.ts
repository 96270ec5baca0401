import { expect, test } from 'vitest'
import { displacement, helmertOf, type Helmert, type HelmertKinds } from '../../geodesy/helmert.js'
import { vectorAt } from '../../geodesy/vector.js'
import { packedLength, packSymmetric } from '../../linalg/symmetric.js'
import { withWorkspace } from '../../linalg/workspace.js'
import { unpacked } from '../../linalg/weight.js'
import { Transformation } from './transformation.js'

type Matrix = number[][]
const transposed = (a: Matrix) => a[0].map((_, j) => a.map((row) => row[j]))
const product = (...factors: Matrix[]) =>
  factors.reduce((a, b) => a.map((row) => b[0].map((_, j) => row.reduce((sum, x, i) => sum + x * b[i][j], 0))))
const less = (a: Matrix, b: Matrix) => a.map((row, i) => row.map((x, j) => x - b[i][j]))
const identity = (n: number) => Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => +(i === j)))
const blocks = (a: Matrix) => a.flatMap((row, i) => row.slice(i - (i % 3), i - (i % 3) + 3))
const listed = ({ translation, rotationMas, scalePpb }: Helmert) => [...translation, ...rotationMas, scalePpb]

function inverse(a: Matrix) {
  const rows = a.map((row, i) => [...row, ...identity(a.length)[i]])
  rows.forEach((_, i) => {
    const pivot = (rows[i] = rows[i].map((x) => x / rows[i][i]))
    rows.forEach((row, r) => r !== i && (rows[r] = row.map((x, j) => x - row[i] * pivot[j])))
  })
  return rows.map((row) => row.slice(a.length))
}

function expectAlike(found: ArrayLike<number>, expected: number[]) {
  const size = Math.max(...expected.map(Math.abs))
  expect(found.length).toBe(expected.length)
  expect(Math.max(...expected.map((x, i) => Math.abs(found[i] - x)))).toBeLessThan(1e-10 * size)
}

const CASES = (['T', 'R', 'S', 'TR', 'TS', 'RS', 'TRS'] as const).flatMap((kinds) =>
  [0, 3].flatMap((defects) =>
    [true, false].map((inWorkspace) => ({ kinds, defects, inWorkspace, points: 7 + defects })),
  ),
)

test.each(CASES)(
  '$kinds with $defects more directions follows the plain formulas (inWorkspace: $inWorkspace)',
  (given) => {
    const [kinds, n] = [given.kinds as HelmertKinds, 3 * given.points]
    const wavy = (seed: number) => Float64Array.from({ length: n }, (_, i) => Math.sin(seed + 1.7 * i * i))
    const places = wavy(1).map((x, i) => [3.9e6, 1.1e6, 4.8e6][i % 3] + 1e6 * x)
    const defect = Array.from({ length: given.defects }, (_, d) =>
      wavy(10 * d).map((x, i) => (i % 4 === d ? x / 4 : 0)),
    )
    const helmertColumns = identity(3 * kinds.length - (kinds.includes('S') ? 2 : 0)).map((unit) =>
      Array.from({ length: n / 3 }, (_, p) => displacement(helmertOf(kinds, unit), vectorAt(places, p))).flat(),
    )
    const ht = [...helmertColumns, ...defect.map((z) => [...z])]
    const p = identity(n).map((row, i) => row.map((one, j) => 1e6 * (one * (1 + (i % 5)) + 1 / (3 + i + j))))
    const [h, l] = [transposed(ht), transposed([[...wavy(2)].map((x) => x / 100)])]
    const q = inverse(product(ht, p, h))
    const redundancy = less(identity(n), product(h, q, ht, p))

    const check = (values: Float64Array) => {
      const weight = { form: 'packed' as const, values }
      packSymmetric(Float64Array.from(p.flat()), n, weight.values)
      const solution = {
        name: 'a',
        helmert: kinds,
        aprioriPositions: places,
        nullSpace: defect,
        rejected: [],
        rejectedDirections: [],
      } as any
      const transformation = new Transformation(solution, weight, Float64Array.from(l.flat()))
      expect(transformation.size).toBe(ht.length)
      expectAlike(transformation.weightedVector, product(p, redundancy, l).flat())
      const { parameters, residuals } = transformation.recover(Float64Array.from(l.flat()))
      expectAlike(listed(parameters), listed(helmertOf(kinds, product(q, ht, p, l).flat())))
      expectAlike(residuals, product(redundancy, l).flat())
      const sigmas = q.map((row, i) => Math.sqrt(row[i]))
      expectAlike(listed(transformation.sigmas()), listed(helmertOf(kinds, sigmas)))
      const { weights, redundancies } = transformation.pointBlocks()
      expectAlike(weights, blocks(product(p, redundancy)))
      expectAlike(redundancies, blocks(redundancy))
      const noise = new Float64Array(3 * n)
      transformation.removeFrameNoise(noise)
      expectAlike(
        noise.map((x) => -x),
        blocks(product(h, q, ht)),
      )
      expectAlike(unpacked(transformation.eliminate()).values, product(p, redundancy).flat())
    }
    if (given.inWorkspace) withWorkspace({ weight: packedLength(n) }, ({ weight }) => check(weight))
    else check(new Float64Array(packedLength(n)))
  },
)
