import { expect, test } from 'vitest'
import { toGeocentric } from '../geodesy/ellipsoid.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { Random } from '../simulate/random.js'
import { expectNear, refusal } from '../testing/problems.js'
import { Rotation } from './euler-pole.js'
import { profileOf } from './profile.js'
import { strainOf } from './strain.js'

const SIGMA = 0.0003
const PLACES = [
  [48, 15],
  [48.5, 18],
  [50, 16],
  [50.5, 19],
]

/** Independent sites, each with this sigma in every direction. */
const fieldOf = (enuAt: (i: number) => any): any[] =>
  PLACES.map(([latitude, longitude], i) => {
    const position = toGeocentric({ latitude, longitude, height: 0 })
    const values = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1).map((value) => value * SIGMA ** 2)
    return {
      code: `S${i}`,
      position,
      velocity: new LocalFrame(position).toXyz(enuAt(i)),
      covariance: values,
      terms: { group: i, offset: 0, coefficients: [1] },
      rows: { group: i, offset: 0, columns: 3, values },
    }
  })

test('the sigmas of pole and strain are the scatter of repeated trials', () => {
  const random = new Random(1, 'trials')
  const trials = Array.from({ length: 1500 }, () =>
    fieldOf((i) => [0.01 * PLACES[i][1] + SIGMA * random.normal(), SIGMA * random.normal(), 0]),
  )
  const scatter = (values: number[]) => {
    const mean = values.reduce((a, b) => a + b) / values.length
    return Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length)
  }
  const poles = trials.map((field) => Rotation.fit(field)!.pole)
  for (const a of [0, 1, 2])
    expectNear([scatter(poles.map(({ rotation }) => rotation[a])) / poles[0].rotationSigma[a]], [1], 0.08)
  const strains = trials.map((field) => strainOf(field).find(({ sites }) => sites.includes('S0'))!)
  for (const key of ['greatest', 'least', 'dilatation', 'shear', 'azimuthDeg'])
    expectNear([scatter(strains.map((strain) => strain[key])) / strains[0][`${key}Sigma`]], [1], 0.08, key)
})

test('one site has no pole, and two have no strain', () => {
  const field = fieldOf(() => [0.02, 0.01, 0])
  expect([Rotation.fit(field.slice(0, 1))?.pole, strainOf(field.slice(0, 2))]).toEqual([undefined, []])
})

test('a profile to the north has north along it and east to its right', async () => {
  const covarianceEnu = Float64Array.of(1e-8, 0, 0, 0, 4e-8, 0, 0, 0, 9e-8)
  const sites = fieldOf(() => [0, 0, 0]).map((site) => ({
    ...site,
    state: { enu: [0.002, 0.003, -0.001], covarianceEnu },
  }))
  const from = { latitude: 47, longitude: 16 }
  const { points, lengthKm } = profileOf({ from, to: { latitude: 51, longitude: 16 }, halfWidthKm: 100 }, sites)
  expect(points.map(({ code }) => code)).toEqual(['S0', 'S2'])
  expectNear([lengthKm, points[0].offsetKm, points[1].distanceKm], [444.8, -74.6, 333.6], 0.6)
  const { along, across, up, alongSigma, acrossSigma, upSigma } = points[1]
  expectNear([along, across, up, alongSigma, acrossSigma, upSigma], [0.003, 0.002, -0.001, 2e-4, 1e-4, 3e-4], 1e-9)
  expect(await refusal(() => profileOf({ from, to: from, halfWidthKm: 1 }, sites))).toMatch(/one place/)
})
