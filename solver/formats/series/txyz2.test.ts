import { expect, test } from 'vitest'
import { expectNear, refusal } from '../../testing/problems.js'
import { readSolution } from '../read-solution.js'

const rows = [
  'TEST 99DEC31 1999.9973 0.400000010000000E+07 0.100000020000000E+07 0.485000030000000E+07 0.002 0.001 0.003 0.1 0.2 0.3 0',
  'TEST 00JAN02 2000.0027 0.400000010100000E+07 0.100000020100000E+07 0.485000030100000E+07 0.002 0.001 0.003 0.1 0.2 0.3 0.198',
]
const read = (...lines: string[]) => readSolution('TEST.txt', Buffer.from(lines.join('\n')))

test('rows are dated at noon, and the correlations are xy, yz and xz', () => {
  const { layout, points, covariance } = read('site date year x y z', ...rows, '')
  expect(layout).toBe('series')
  expect(points).toEqual([
    { site: 'TEST', epoch: Date.UTC(1999, 11, 31, 12), position: [4000000.1, 1000000.2, 4850000.3] },
    { site: 'TEST', epoch: Date.UTC(2000, 0, 2, 12), position: [4000000.101, 1000000.201, 4850000.301] },
  ])
  expectNear(
    covariance.values.subarray(9),
    [4, 0.2, 1.8, 0.2, 1, 0.6, 1.8, 0.6, 9].map((value) => value * 1e-6),
    1e-20,
  )
})

test.each([
  [rows[1].slice(0, 70), 'number of columns'],
  [rows[1].replace('0.003', '*****'), 'not a number.*in column 9'],
  [rows[1].replace('00JAN02', '00FEB30'), 'is not a date'],
  [rows[1].replace('2000.0027', '2003.0027'), 'not that of the decimal year'],
  [rows[1].replace('00JAN02 2000', '49JAN02 2049'), 'in the future'],
  [rows[1].replace('0.1 0.2 0.3', '0.9 0.9 -0.9'), 'not positive definite'],
  [rows[1].replace('0.001', '0'), 'sigma is not positive'],
  [rows[1].replace('0.002', '0.002 0.002'), 'number of columns'],
  [rows[0], 'as on line 1'],
  ['Mean of 2 days: 4000000.1', 'text under the table'],
])('a bad row is left out, with its line: %#', (row, cause) => {
  const { points, warnings } = read(rows[0], row, '')
  expect([points.length, warnings]).toEqual([1, [expect.stringMatching(/^1 \w+ is left out/)]])
  expect(warnings![0]).toMatch(new RegExp(cause))
  expect(warnings![0]).toContain('line 2')
})

test('a last row that is short and has no line end refuses the file', async () => {
  expect(await refusal(() => read(rows[0], rows[1].slice(0, 70)))).toMatch(/line 2: .*may be cut off/)
})

test('further columns are passed over with a warning', () => {
  const { points, warnings } = read(...rows.map((row) => `${row} 17 final`))
  expect([points, warnings]).toEqual([
    read(...rows).points,
    [expect.stringMatching(/^2 rows are read without the further/)],
  ])
})
