import fc from 'fast-check'
import { expect, test } from 'vitest'
import { csvLines } from '../formats/csv.js'
import { isoOf } from '../geodesy/time.js'
import { plus, vectorAt } from '../geodesy/vector.js'
import { mm3, provenance } from './cells.js'
import { residualTable } from './residual-table.js'

const result = {
  frame: 'that of "a", b',
  simulated: true,
  solutions: ['days/a.snx', '=SUM(A1)', 'Šíp, "x".snx', 'b.snx'].map((name, s) => ({
    name,
    kind: s % 2 ? 'campaign' : 'permanent',
  })),
}

const seriesOf = (site, rows) => ({
  site,
  epochs: Float64Array.from(rows, ({ epoch }) => epoch),
  solutions: Int32Array.from(rows, ({ solution = 0 }) => solution),
  rejection: Float64Array.from(rows, ({ rejection = 0 }) => rejection),
  ...Object.fromEntries(
    ['modelEnu', 'residualEnu', 'sigmaEnu'].map((key, k) => [
      key,
      Float64Array.from(rows.flatMap(({ metres }) => metres.slice(3 * k, 3 * k + 3))),
    ]),
  ),
})
const written = (series) => String(Buffer.concat([...residualTable({ result, series })].slice(1)))

/** Cell by cell, as the other tables are made. */
const printed = (series) =>
  csvLines(
    series.flatMap(({ site, epochs, solutions, modelEnu, residualEnu, sigmaEnu, rejection }) =>
      Array.from(epochs, (epoch: number, row) => {
        const { name, kind } = result.solutions[solutions[row]]
        const [model, residual, sigma] = [modelEnu, residualEnu, sigmaEnu].map((values) => vectorAt(values, row))
        const numbers = [plus(model, residual), model, residual, sigma].flatMap(mm3)
        return [site, isoOf(epoch), kind, ...numbers, name, ...provenance(result), rejection[row] ? 'yes' : 'no']
      }),
    ),
  )

test('a row has millimetres to four decimals, and its texts stay text', () => {
  const metres = [0.001, -0.00000004, 1.5, 0.00025, -0.01230049, 0, 0.00000006, 0.0021, 0.10001]
  expect(written([seriesOf('-AB1', [{ epoch: Date.UTC(2000, 1, 29, 12), solution: 1, rejection: 5, metres }])])).toBe(
    `'-AB1,2000-02-29T12:00:00Z,campaign,1.25,-12.3005,1500,1,0,1500,0.25,-12.3005,0,0.0001,2.1,100.01,'=SUM(A1),"that of ""a"", b",yes,yes\n`,
  )
})

test.each([
  ['usual', -8, [Date.UTC(1600, 2, 1), Date.UTC(10_000, 0, 1) - 1]],
  ['any', 9, [Date.UTC(1900, 0, 1), Date.UTC(2200, 0, 1)]],
])('%s numbers are written as the other tables print them', (_, power, [min, max]) => {
  const sized = fc.tuple(fc.integer(), fc.integer({ min: -17, max: power })).map(([digits, p]) => digits * 10 ** p)
  const row = fc.record({
    epoch: fc.integer({ min, max }),
    solution: fc.nat(3),
    rejection: fc.constantFrom(0, -1, 4.7),
    metres: fc.array(
      fc.oneof(
        sized,
        fc.integer({ min: -99, max: 99 }).map((n) => n * 5e-8),
      ),
      { minLength: 9, maxLength: 9 },
    ),
  })
  fc.assert(
    fc.property(fc.array(row), fc.array(row), (first, second) => {
      const series = [seriesOf('GOPE', first), seriesOf('Ž,1', second)]
      expect(written(series)).toBe(printed(series))
    }),
    { seed: 1, numRuns: 300 },
  )
})

test('a long series has every day of its calendar, also around a number that is none', () => {
  const rows = Array.from({ length: 4500 }, (_, day) => ({
    epoch: Date.UTC(1899, 0, day),
    metres: new Array(9).fill(day === 2000 ? NaN : day / 1000),
  }))
  const series = [seriesOf('GOPE', rows)]
  expect(written(series) === printed(series)).toBe(true)
})
