import { expect, test } from 'vitest'
import { DAY_MS } from '../geodesy/time.js'
import { sum } from '../linalg/small.js'
import { Random } from '../simulate/random.js'
import { noisySeries } from '../testing/noisy-series.js'
import { expectNear } from '../testing/problems.js'
import { amplitudeOf, Flicker } from './flicker.js'
import { fitNoise } from './noise-estimation.js'

function fitOf(seed: number, amplitude: number) {
  const series = noisySeries(3650, { index: -1, amplitude, walk: 0 }, () => 1, new Random(seed, 'noise'))
  const flicker = new Flicker(series.epochs, DAY_MS, 3650 * DAY_MS)
  const { scale, ratio } = fitNoise({ ...series, flicker, variances: series.variances.map(() => 1) })
  return { white: Math.sqrt(scale), flicker: amplitudeOf(scale * ratio) }
}

test('both amplitudes come back from series with gaps', () => {
  const fits = [1, 2, 3, 4, 5, 6].map((seed) => fitOf(seed, 3))
  expectNear([sum(fits.map(({ white }) => white)) / 6], [1], 0.05)
  expectNear([sum(fits.map(({ flicker }) => flicker)) / 6], [3], 0.15)
})

test('white noise is not taken for flicker', () => {
  expect(fitOf(7, 0).flicker).toBeLessThan(0.4)
})
