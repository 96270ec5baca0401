import { expect, test } from 'vitest'
import { DAY_MS } from '../geodesy/time.js'
import { diagonalOf, dot, fromRows, invert, kernels, times } from '../linalg/dense.js'
import { Random } from '../simulate/random.js'
import { expectNear } from '../testing/problems.js'
import { Flicker } from './flicker.js'
import { GlsFit } from './gls-fit.js'
import { covarianceBetween, scaledNoise } from './noise-model.js'
import { powerLawModel } from './power-law.js'

/** With scattered gaps, a long one, and an epoch that occurs twice. */
function seriesOf(days: number, regressorCount: number) {
  const random = new Random(days, 'noise')
  const kept = [...Array(days).keys()].filter(
    (day) => random.uniform() > 0.1 && Math.abs(day - 0.4 * days) > 0.05 * days,
  )
  const epochs = Float64Array.from(kept.toSpliced(5, 0, kept[5]), (day) => day * DAY_MS)
  const years = epochs.map((epoch) => epoch / DAY_MS / 365)
  return {
    epochs,
    values: epochs.map(random.normal),
    variances: epochs.map(() => random.between(0.7, 1.3)),
    regressors: [years.map(() => 1), years, years.map((t) => Math.sin(20 * t))].slice(0, regressorCount),
  }
}

function logDeterminant(matrix: Float64Array, order: number) {
  const factor = matrix.slice()
  kernels.cholesky(factor, order, 0)
  return diagonalOf(factor, order).reduce((sum, pivot) => sum + 2 * Math.log(pivot), 0)
}

/** The same from the whole covariance matrix. */
function dense({ epochs, values, variances, regressors }, noise) {
  const n = values.length
  const k = regressors.length
  const weight = new Float64Array(n * n).map((_, e) =>
    covarianceBetween(noise, epochs[Math.floor(e / n)], epochs[e % n]),
  )
  variances.forEach((variance, i) => (weight[i * n + i] += variance))
  let deviance = logDeterminant(weight, n)
  invert(weight, n)
  const weighted = regressors.map((column) => times(weight, column))
  const cofactor = fromRows(regressors.map((column) => times(fromRows(weighted), column)))
  deviance += logDeterminant(cofactor, k)
  invert(cofactor, k)
  const gainRows = regressors.map((_, i) =>
    values.map((_, t) => weighted.reduce((sum, column, j) => sum + cofactor[i * k + j] * column[t], 0)),
  )
  const coefficients = gainRows.map((row) => dot(row, values))
  const residuals = values.map((value, t) => regressors.reduce((rest, f, j) => rest - coefficients[j] * f[t], value))
  const weightedResiduals = times(weight, residuals)
  const scale = dot(residuals, weightedResiduals) / (n - k)
  deviance += (n - k) * Math.log(scale)
  return { coefficients, cofactor, scale, deviance, gainRows, residuals, weightedResiduals }
}

const flickerOver = (days: number, ratio: number) => scaledNoise(new Flicker([0], DAY_MS, days * DAY_MS).model, ratio)

// The filter takes processes and columns in pairs, so both come in odd and even numbers.
const CASES = [
  ['nearly white noise', 100, 1, flickerOver(100, Math.exp(-12))],
  ['nearly pure flicker', 300, 2, flickerOver(300, Math.exp(6))],
  ['flicker', 200, 3, flickerOver(200, 0.4)],
  ['a power law', 150, 2, powerLawModel({ index: -0.7, amplitude: 3, walk: 0 }, 0)],
  ['a power law and a walk', 150, 3, powerLawModel({ index: -1.4, amplitude: 4, walk: 5 }, -30 * DAY_MS, 7 * DAY_MS)],
] as const

test.each(CASES)('under %s, the fit is that of the dense matrices', (_, days, regressorCount, noise) => {
  const series = seriesOf(days, regressorCount)
  const fit = new GlsFit(series, noise)
  const expected = dense(series, noise)
  expectNear(fit.coefficients, expected.coefficients, 1e-9)
  expectNear(fit.cofactor, expected.cofactor, 1e-8)
  expectNear([fit.scale, fit.deviance], [expected.scale, expected.deviance], 1e-8)
  expectNear(fit.residuals(), expected.residuals, 1e-9)
  expectNear(fit.weighted().residuals, expected.weightedResiduals, 1e-9)
  fit.gainRows().forEach((row, i) => expectNear(row, expected.gainRows[i], 1e-9))

  const { regressors, residuals } = fit.whitened()
  const normal = fromRows(regressors.map((column) => times(fromRows(regressors), column)))
  invert(normal, regressorCount)
  expectNear(normal, expected.cofactor, 1e-8)
  expectNear([dot(residuals, residuals), dot(residuals, regressors[0])], [fit.squares, 0], 1e-8)
})

test.each(CASES)('under %s, one sweep gives each step as if it were one more regressor', (_, days, count, noise) => {
  const series = seriesOf(days, count)
  const { sizes, cofactors } = new GlsFit(series, noise).steps()
  for (const first of [1, 37, 70, sizes.length - 1]) {
    const step = new Float64Array(sizes.length).fill(1, first)
    const { coefficients, cofactor } = dense({ ...series, regressors: [...series.regressors, step] }, noise)
    const tried = new GlsFit(series, noise).trials([series.regressors[0], step])
    expectNear([tried.sizes[1], tried.cofactors[1] / cofactor.at(-1)], [coefficients[count], 1], 1e-9)
    expect(tried.cofactors[0]).toBe(Infinity)
    expectNear([sizes[first], cofactors[first] / cofactor.at(-1)], [coefficients[count], 1], 1e-9)
  }
  expect(cofactors[0]).toBe(Infinity)
})

test('dependent regressors are told', () => {
  const series = seriesOf(50, 2)
  const fit = new GlsFit({ ...series, regressors: [...series.regressors, series.values.map(() => 0)] }, CASES[2][3])
  expect(fit).toMatchObject({ regular: false, deviance: Infinity })
})
