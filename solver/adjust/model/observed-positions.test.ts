import { expect, test } from 'vitest'
import { Random } from '../../simulate/random.js'
import { middleOf, observedPositions } from './observed-positions.js'

/** Each point is a code, an epoch, and an X. */
const solution = (points: any[][], helmert = '', kind = 'permanent'): any => ({
  helmert,
  kind,
  labels: points.map(([site]) => ({ site })),
  epochs: Float64Array.from(points, ([, epoch]) => epoch),
  positions: Float64Array.from(points.flatMap(([, , x]) => [x, 0, 0])),
})
const day = (epoch: number, xs: number[], ...more: string[]) =>
  solution(
    xs.map((x, p) => ['ABCD'[p], epoch, x]),
    ...more,
  )
const xsOf = (solutions, site: number) =>
  Array.from(observedPositions(solutions).sites[site].positions).filter((_, i) => i % 3 === 0)

test('rows are in order of epoch, and those of one epoch in the order of the solutions', () => {
  // prettier-ignore
  const { sites, rows } = observedPositions([
    solution([['B', 5, 0], ['A', 7, 0], ['B', 3, 0]]),
    solution([['A', 8, 0], ['B', 3, 0], ['B', 4, 0]]),
  ])
  expect(sites.map(({ code, epochs, solutions, points }) => [code, epochs, solutions, points].map(String))).toEqual([
    ['B', '3,3,4,5', '0,1,1,0', '2,1,2,0'],
    ['A', '7,8', '0,1', '1,0'],
  ])
  expect(rows.map(String)).toEqual(['3,0,0', '1,1,2'])
})

test('a solution with a transformation loses its median shift', () => {
  // The last one has no transformation, and so comes before the second, which is 4, 5, 7 and 58 off.
  const solutions = [day(1, [10, 20, 30, 40]), day(2, [15, 26, 38, 99], 'T'), day(3, [11, 21, 31, 41])]
  expect(xsOf(solutions, 0)).toEqual([10, 9, 11])
  expect(xsOf(solutions, 3)).toEqual([40, 93, 41])
})

test('with one or two common sites, only a shift that loose constraints could cause is taken out', () => {
  const after = (xs: number[]) => xsOf([day(1, [10, 20, 30]), day(2, xs, 'T')], 0)[1]
  expect([after([15]), after([15, 25]), after([15, 20]), after([510])]).toEqual([10, 10, 15, 510])
})

test('noise does not add up over the days', () => {
  const { normal } = new Random(1, 'noise')
  const days = Array.from({ length: 4000 }, (_, epoch) => {
    const xs = [10, 20, 30, 40].map((x) => x + 0.003 * normal())
    return day(epoch, xs, 'T')
  })
  expect(Math.max(...xsOf(days, 0).map((x) => Math.abs(x - 10)))).toBeLessThan(0.02)
})

test('the sites stay where most solutions have them, also if the first is metres off', () => {
  const solutions = [day(1, [14, 24, 34], 'T'), day(2, [10, 20, 30], 'T'), day(3, [10, 20, 30], 'T')]
  expect(xsOf(solutions, 1)).toEqual([20, 20, 20])
})

test('a campaign has no say in where the permanent solutions are', () => {
  const campaigns = [1, 2].map((epoch) => day(epoch, [15, 25, 35], 'T', 'campaign'))
  expect(xsOf([...campaigns, day(3, [10, 20, 30], 'T')], 1)).toEqual([20, 20, 20])
})

test('the middle is the lower median of each axis', () => {
  const { sites } = observedPositions([solution([0, 1, 3, 3, 2].map((x, epoch) => ['A', epoch, x]))])
  expect(middleOf(sites[0], [0, 1, 2, 3])).toEqual([1, 0, 0])
})
