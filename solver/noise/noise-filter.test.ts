import { expect, test } from 'vitest'
import { DAY_MS } from '../geodesy/time.js'
import { diagonalOf, dot, fromRows, invert, kernels, times } from '../linalg/dense.js'
import { sum } from '../linalg/small.js'
import { flickerNoise } from '../simulate/flicker.js'
import { Random } from '../simulate/random.js'
import { expectNear } from '../testing/problems.js'
import { amplitudeOf, Flicker } from './flicker.js'
import { fitNoise } from './noise-estimation.js'
import { NoiseFilter } from './noise-filter.js'

function seriesOf(days: number, seed: number, white = 1, amplitude = 3) {
  const random = new Random(seed, 'noise')
  const slow = flickerNoise(days, 1)(random.normal)
  const kept = [...slow.keys()].filter((day) => random.uniform() > 0.1 && Math.abs(day - 0.4 * days) > 0.05 * days)
  const variances = Float64Array.from(kept, () => random.between(0.7, 1.3))
  return {
    flicker: new Flicker(
      kept.map((day) => day * DAY_MS),
      DAY_MS,
      days * DAY_MS,
    ),
    values: Float64Array.from(
      kept,
      (day, i) => amplitude * slow[day] + white * Math.sqrt(variances[i]) * random.normal(),
    ),
    variances,
    regressors: [Float64Array.from(kept, () => 1), Float64Array.from(kept, (day) => day / 365)],
  }
}

const withRegressors = ({ regressors, ...rest }, count: number) => ({
  ...rest,
  regressors: [...regressors, regressors[1].map((t) => Math.sin(20 * t))].slice(0, count),
})

/** The same from the whole covariance matrix. */
function dense({ flicker, values, variances, regressors }, ratio: number) {
  const [n, k] = [values.length, regressors.length]
  const logDeterminant = (matrix: Float64Array, order: number) => {
    const factor = matrix.slice()
    kernels.cholesky(factor, order, 0)
    return diagonalOf(factor, order).reduce((sum, pivot) => sum + 2 * Math.log(pivot), 0)
  }
  const weight = fromRows(
    [...values].map((_, i) =>
      flicker
        .times(new Float64Array(n).fill(1, i, i + 1))
        .map((value, j) => ratio * value + (i === j ? variances[i] : 0)),
    ),
  )
  let deviance = logDeterminant(weight, n)
  invert(weight, n)
  const weighted = fromRows(regressors.map((column) => times(weight, column)))
  const cofactor = fromRows(regressors.map((column) => times(weighted, column)))
  deviance += logDeterminant(cofactor, k)
  invert(cofactor, k)
  const coefficients = times(cofactor, times(weighted, values))
  const scale = (dot(values, times(weight, values)) - dot(coefficients, times(weighted, values))) / (n - k)
  return { coefficients, cofactor, scale, deviance: deviance + (n - k) * Math.log(scale) }
}

test('the filter gives the estimates and the restricted likelihood of the dense matrices', () => {
  const series = seriesOf(150, 1)
  const [filter, expected] = [new NoiseFilter(series, 0.4), dense(series, 0.4)]
  expectNear(filter.coefficients, expected.coefficients, 1e-10)
  expectNear(filter.cofactor, expected.cofactor, 1e-10)
  expectNear([filter.scale, filter.deviance], [expected.scale, expected.deviance], 1e-9)
})

// These have five, six and five processes, and the filter takes processes and columns in pairs.
test.each([
  [100, 1, Math.exp(-12)],
  [300, 2, Math.exp(6)],
  [200, 3, Math.exp(6)],
])('so it does over %i days with %i regressors, from white noise to pure flicker', (days, count, ratio) => {
  const series = withRegressors(seriesOf(days, 3), count)
  expect(series.flicker.processes).toBe(days === 300 ? 6 : 5)
  const [filter, expected] = [new NoiseFilter(series, ratio), dense(series, ratio)]
  expectNear(filter.coefficients, expected.coefficients, 1e-10)
  expectNear([filter.scale, filter.deviance], [expected.scale, expected.deviance], 1e-9)
})

test.each([
  [120, 1],
  [120, 2],
  [300, 2],
  [300, 3],
])('one sweep over %i days gives each step as if it were one more than %i regressors', (days, count) => {
  const series = withRegressors(seriesOf(days, 2), count)
  const filter = new NoiseFilter(series, 0.4, true)
  // The kernels' memory is used for something else in between.
  fitNoise(seriesOf(400, 5))
  const { sizes, variances } = filter.steps()
  for (const first of [1, 37, 80, sizes.length - 1]) {
    const step = new Float64Array(sizes.length).fill(1, first)
    const { coefficients, cofactor } = dense({ ...series, regressors: [...series.regressors, step] }, 0.4)
    expectNear([sizes[first], variances[first]], [coefficients[count], filter.scale * cofactor.at(-1)], 1e-9)
  }
  expect(variances[0]).toBe(Infinity)
})

test('a filter that has kept no record gives no steps', () => {
  expect(() => new NoiseFilter(seriesOf(120, 2), 0.4).steps()).toThrow()
})

test.each([[[0]], [[0, 1]], [[0, 1, 2, 3, 7, 7, 40, 41, 300]]])(
  'flicker on the days %j is a sum of exponentials',
  (days) => {
    const flicker = new Flicker(
      days.map((day) => day * DAY_MS),
      DAY_MS,
      300 * DAY_MS,
    )
    const { processes, variance } = flicker
    const taus = Array.from({ length: processes }, (_, j) => Math.exp((j + 0.5) * variance) / 4)
    const x = Float64Array.from(days, (_, i) => Math.cos(3 * i))
    const covariance = (lag: number) => variance * sum(taus.map((tau) => Math.exp(-Math.abs(lag) / tau)))
    expectNear(
      flicker.times(x),
      days.map((day) => sum(days.map((other, i) => covariance(day - other) * x[i]))),
      1e-12,
    )
  },
)

test('both amplitudes come back from series with gaps', () => {
  const fits = [1, 2, 3, 4, 5, 6].map((seed) => fitNoise(seriesOf(3650, seed)))
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length
  expectNear([mean(fits.map(({ scale }) => Math.sqrt(scale)))], [1], 0.05)
  expectNear([mean(fits.map(({ scale, ratio }) => amplitudeOf(scale * ratio)))], [3], 0.15)
})

test('white noise is not taken for flicker', () => {
  const { scale, ratio } = fitNoise(seriesOf(3650, 7, 1, 0))
  expect(amplitudeOf(scale * ratio)).toBeLessThan(0.4)
})
