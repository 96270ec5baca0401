import { expect, test } from 'vitest'
import { DAY_MS } from '../geodesy/time.js'
import { median, sum } from '../linalg/small.js'
import { Random } from '../simulate/random.js'
import { noisySeries, usualRegressors } from '../testing/noisy-series.js'
import { GlsFit } from './gls-fit.js'
import { networkPrior } from './network-prior.js'
import { surveyComponents } from './noise-survey.js'
import { chooseNoise } from './series-noise.js'

const MM = 0.001
const mean = (values: number[]) => sum(values) / values.length

function siteOf(seed: number, days: number, law, whiteAt: (day: number) => number = () => MM) {
  const random = new Random(seed, 'site')
  return [0, 1, 2].map(() => noisySeries(days, law, whiteAt, random))
}

function noiseOf(sites) {
  const surveys = sites.map((components) => surveyComponents({ components }))
  const prior = networkPrior(surveys)
  return sites.map((components, s) => chooseNoise({ components, surveys: surveys[s], prior }))
}

test.each([
  [-0.6, 3],
  [-1, 3],
  [-1.4, 8],
])('the index %f and its amplitude come back', (index, amplitude) => {
  const law = { index, amplitude: amplitude * MM, walk: 0 }
  const found = noiseOf([1, 2, 3, 4].map((seed) => siteOf(seed, 3650, law))).flat()
  expect(Math.abs(mean(found.map(({ law }) => law.index)) - index)).toBeLessThan(0.1)
  expect(Math.abs(mean(found.map(({ law }) => law.amplitude)) / law.amplitude - 1)).toBeLessThan(0.1)
  // A flat power law can hardly be told from white noise.
  if (index > -1) return
  expect(Math.abs(mean(found.map(({ whiteVariance }) => Math.sqrt(whiteVariance))) / MM - 1)).toBeLessThan(0.1)
})

test('a random walk is found where there is one, and white noise is left white', () => {
  const [walking] = noiseOf([siteOf(1, 3650, { index: -0.9, amplitude: 2 * MM, walk: 3 * MM })])
  const [white] = noiseOf([siteOf(2, 3650, { index: -1, amplitude: 0, walk: 0 })])
  for (const { law, walkProbability } of walking) {
    expect(walkProbability).toBeGreaterThan(0.9)
    expect(Math.abs(law.walk / (3 * MM) - 1)).toBeLessThan(0.35)
  }
  for (const { law } of white) {
    expect(law.amplitude).toBeLessThan(0.6 * MM)
    expect(law.walk).toBeLessThan(0.1 * MM)
  }
})

test('white noise that falls over the years and rises in winter is followed, though the sigmas do not state it', () => {
  const whiteAt = (day: number) =>
    MM * (1 + 2 * Math.exp(-day / 900)) * (1 + 0.3 * Math.cos((2 * Math.PI * day) / 365.25))
  const components = siteOf(3, 3650, { index: -1, amplitude: 3 * MM, walk: 0 }, whiteAt)
  noiseOf([components])[0].forEach(({ variances }, a) => {
    const errors = variances.map((variance, t) => Math.sqrt(variance) / whiteAt(components[a].epochs[t] / DAY_MS) - 1)
    expect(median(errors.map(Math.abs))).toBeLessThan(0.08)
  })
})

test('a short series leans on the index of the network', () => {
  const law = { index: -1.35, amplitude: 6 * MM, walk: 0 }
  const short = siteOf(9, 200, law).map((series) => ({ ...series, regressors: series.regressors.slice(0, 2) }))
  const errorOf = (noise) => Math.abs(mean(noise.map((one) => one.law.index)) - law.index)
  const inNetwork = noiseOf([short, ...[1, 2, 3, 4, 5, 6].map((seed) => siteOf(seed, 2500, law))])[0]
  expect(errorOf(inNetwork)).toBeLessThan(0.7 * errorOf(noiseOf([short])[0]))
})

function weeklyMeans({ epochs, values }) {
  const weeks = new Map<number, number[]>()
  values.forEach((value, t) => {
    const week = Math.floor(epochs[t] / DAY_MS / 7)
    weeks.set(week, [...(weeks.get(week) ?? []), value])
  })
  const middles = Float64Array.from(weeks.keys(), (week) => (7 * week + 3) * DAY_MS)
  const means = Float64Array.from(weeks.values(), mean)
  return { epochs: middles, values: means, variances: means.map(() => 1e-7), regressors: usualRegressors(middles) }
}

test.each([
  ['daily', (series) => series],
  ['weekly', weeklyMeans],
])('the velocities of %s series err by as much as their sigmas say', (_, resampled) => {
  const random = new Random(1, 'network')
  const sites = Array.from({ length: 50 }, (_, s) => {
    const law = { index: random.between(-1.2, -0.7), amplitude: random.between(2, 4) * MM, walk: s % 5 === 0 ? MM : 0 }
    return siteOf(s, Math.round(random.between(1000, 2500)), law).map(resampled)
  })
  const squares = noiseOf(sites).flatMap((noises, s) =>
    noises.map(({ model, variances }, a) => {
      const { coefficients, cofactor } = new GlsFit({ ...sites[s][a], variances }, model)
      return coefficients[1] ** 2 / cofactor[coefficients.length + 1]
    }),
  )
  expect(Math.sqrt(mean(squares))).toBeGreaterThan(0.85)
  expect(Math.sqrt(mean(squares))).toBeLessThan(1.15)
})
