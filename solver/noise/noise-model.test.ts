import { expect, test } from 'vitest'
import { DAY_MS, YEAR_DAYS, YEAR_MS } from '../geodesy/time.js'
import { sum } from '../linalg/small.js'
import { expectNear } from '../testing/problems.js'
import { covarianceBetween, covarianceTimes, randomWalk, spectralDensity } from './noise-model.js'
import { powerLawModel } from './power-law.js'

test.each([[[0]], [[0, 1]], [[0, 1, 2, 3, 7, 7, 20, 40, 41, 300]], [[25, 30]]])(
  'the covariance at the days %j times a vector is the sum over pairs, on both sides of the origin',
  (days) => {
    const model = powerLawModel({ index: -1.1, amplitude: 3, walk: 2 }, 20 * DAY_MS)
    const epochs = days.map((day) => day * DAY_MS)
    const x = Float64Array.from(days, (_, i) => Math.cos(3 * i))
    const expected = epochs.map((epoch) => sum(epochs.map((other, i) => covarianceBetween(model, epoch, other) * x[i])))
    expectNear(covarianceTimes(model, epochs, x), expected, 1e-12)
  },
)

test('a random walk gains the square of its amplitude in a year, and its two sides are independent', () => {
  const model = { processes: [randomWalk(2)], origin: 0 }
  expect(covarianceBetween(model, YEAR_MS, 3 * YEAR_MS)).toBe(4)
  expect(covarianceBetween(model, -YEAR_MS, 3 * YEAR_MS)).toBe(0)
})

test.each([-0.25, -0.6, -1, -1.4, -1.85, -2])(
  'the index %f has the spectrum of fractionally integrated noise',
  (index) => {
    const model = powerLawModel({ index, amplitude: 3, walk: 0 }, 0)
    const drivingVariance = 9 * YEAR_DAYS ** (index / 2)
    for (let frequency = 0.03; frequency < 180; frequency *= 1.3) {
      const exact = ((2 * drivingVariance) / YEAR_DAYS) * (2 * Math.sin((Math.PI * frequency) / YEAR_DAYS)) ** index
      expect(Math.abs(spectralDensity(model, frequency, DAY_MS) / exact - 1)).toBeLessThan(0.04)
    }
  },
)

test('weekly and daily series of one amplitude have the same slow noise', () => {
  const law = { index: -0.8, amplitude: 3, walk: 1 }
  for (const frequency of [0.1, 1, 4]) {
    const [daily, weekly] = [DAY_MS, 7 * DAY_MS].map((ms) => spectralDensity(powerLawModel(law, 0, ms), frequency, ms))
    expect(Math.abs(weekly / daily - 1)).toBeLessThan(0.03)
  }
})
