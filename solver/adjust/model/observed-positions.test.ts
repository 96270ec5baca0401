import { expect, test } from 'vitest'
import { ObservedPositions } from './observed-positions.js'

const LABELS = Object.fromEntries(['A', 'B', 'C', 'D'].map((site) => [site, { site }]))

/** Each point is a label or a code, an epoch, and an X. Y and Z follow from X. */
const solution = (points: any[][], helmert = '', kind = 'permanent'): any => ({
  helmert,
  kind,
  labels: points.map(([label]) => LABELS[label] ?? label),
  epochs: Float64Array.from(points, ([, epoch]) => epoch),
  positions: Float64Array.from(points.flatMap(([, , x]) => [x, 2 * x, -2 * x])),
})
const day = (epoch: number, xs: number[], ...more: string[]) =>
  solution(
    xs.map((x, p) => ['ABCD'[p], epoch, x]),
    ...more,
  )
const xsOf = (observed: ObservedPositions, site: number) =>
  Array.from(observed.seriesOf(site).list, (i) => observed.at(i).place[0])

test('rows are in order of epoch, and those of one epoch in the order of the solutions', () => {
  // prettier-ignore
  const observed = new ObservedPositions([
    solution([['B', 5, 0], ['A', 7, 0], ['B', 3, 0]]),
    solution([['A', 8, 0], ['B', 3, 0], ['B', 4, 0]]),
  ], 4)
  expect(observed.codes).toEqual(['B', 'A'])
  const columns = [0, 1].map((site) => {
    const { epochs, solutions, points } = observed.seriesOf(site)
    return [epochs, solutions, points].map((column) => column.join())
  })
  expect(columns).toEqual([
    ['3,3,4,5', '0,1,1,0', '2,1,2,0'],
    ['7,8', '0,1', '1,0'],
  ])
  expect(observed.rowsBySolution().map((rows) => rows.join())).toEqual(['3,0,0', '1,1,2'])
})

test('a solution with a transformation loses its median shift, if it has three ties', () => {
  const observed = new ObservedPositions(
    [day(1, [10, 20, 30, 40]), day(2, [15, 26, 37, 99], 'T'), day(3, [17, 27], 'T'), day(4, [11, 21, 31, 41])],
    4,
  )
  // The last one has no transformation, and so comes before the second, which is 4, 5, 6 and 58 off.
  expect(xsOf(observed, 0)).toEqual([10, 10, 17, 11])
  expect(xsOf(observed, 3)).toEqual([40, 94, 41])
})

test('a campaign has no say in where the permanent solutions are', () => {
  const observed = new ObservedPositions([day(1, [15, 25, 35], 'T', 'campaign'), day(2, [10, 20, 30], 'T')], 3)
  expect(xsOf(observed, 1)).toEqual([20, 20])
})

test('runs end at a new label and at a jump, and the middle is the lower median of each axis', () => {
  const other = { site: 'A', domes: '11502M002' }
  const points = [0, 1, 3, 3, 2, 2].map((x, epoch) => [epoch < 5 ? 'A' : other, epoch, x])
  const observed = new ObservedPositions([solution(points)], 1)
  const { list } = observed.seriesOf(0)
  expect(observed.metresBetween(list[1], list[2])).toBe(6)
  expect(observed.runsOf(list, 6).join(' ')).toBe('0,2 2,5 5,6')
  expect(observed.runsOf(list, Infinity).join(' ')).toBe('0,5 5,6')
  expect(observed.middleOf(list.subarray(0, 4))).toEqual([1, 2, -6])
})

test('a preference that no point meets leaves them all', () => {
  const observed = new ObservedPositions([day(1, [1, 2], '', 'campaign'), day(2, [1])], 2)
  const permanentOf = observed.preferring(({ kind }) => kind === 'permanent')
  expect([0, 1].map((site) => [...permanentOf(observed.seriesOf(site).list)])).toEqual([[2], [1]])
})

test('more points than the table holds are refused', () => {
  expect(() => new ObservedPositions([{ epochs: { length: 60e6 } } as any], 1)).toThrow(
    /60000000 points.*fewer "sites"/,
  )
})
