import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readField } from '../../formats/read-field.js'
import { DEGREE, toGeocentric } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { cross, vector3 } from '../../geodesy/vector.js'
import { Random } from '../../simulate/random.js'
import { caseOf, smallNetwork, solve } from '../../testing/problems.js'
import { hasShared, shared } from '../../testing/shared.js'
import { interpolateAdjustment, interpolateField } from './interpolate.js'

const RADIUS = 6.378e6
const rms = (values) => Math.sqrt(values.reduce((total, value) => total + value ** 2, 0) / values.length)

function rigid(place) {
  const position = toGeocentric({ ...place, height: place.height ?? 0 })
  return new LocalFrame(position).toEnu(cross([-4e-10, -2.5e-9, 3.7e-9], position))
}

/** A few waves of 300 to 900 km and 1 mm/yr on each axis. */
function waves(random) {
  const terms = [0, 1, 2].map(() =>
    Array.from({ length: 6 }, () => [random.between(0.7, 2), random.between(0, 6.3), random.between(0, 6.3)]),
  )
  return ({ latitude, longitude }) =>
    vector3((axis) =>
      terms[axis].reduce(
        (total, [k, turn, phase]) =>
          total + 1e-3 * Math.sin(k * (Math.cos(turn) * latitude + 0.7 * Math.sin(turn) * longitude) + phase),
        0,
      ),
    )
}

function strainOf(motion, { latitude, longitude }) {
  const h = 1e-3
  const slope = (axis, north, east) =>
    (motion({ latitude: latitude + north, longitude: longitude + east })[axis] -
      motion({ latitude: latitude - north, longitude: longitude - east })[axis]) /
    (2 * h * DEGREE * RADIUS * (east ? Math.cos(latitude * DEGREE) : 1))
  const [east, north] = motion({ latitude, longitude })
  const convergence = Math.tan(latitude * DEGREE) / RADIUS
  return {
    eastEast: slope(0, 0, h) - north * convergence,
    northNorth: slope(1, h, 0),
    eastNorth: (slope(0, h, 0) + slope(1, 0, h) + east * convergence) / 2,
  }
}

function simulated(random, count, motion, { sigma = 2e-4, noise = sigma, west = 10 } = {}) {
  const velocities = Array.from({ length: count }, (_, i) => {
    const place = { latitude: random.between(44, 50), longitude: random.between(west, west + 9), height: 500 }
    const covarianceEnu = new Float64Array([sigma ** 2, 0, 0, 0, sigma ** 2, 0, 0, 0, sigma ** 2])
    const enu = vector3((axis) => rigid(place)[axis] * (axis < 2) + motion(place)[axis] + noise * random.normal())
    return { ...place, code: `S${1000 + i}`, start: null, enu, covarianceEnu }
  })
  return { velocities, simulated: true, warnings: [] }
}

const still = () => [0, 0, 0]
const INSIDE = { area: { west: 10.5, south: 44.5, east: 18.5, north: 49.5 }, spacingDeg: 0.5 }

test.each([
  ['are right', 2e-4],
  ['are three times too small', 0.7e-4],
  ['are missing', 0],
])('errors over sigmas have an RMS near 1 on a smooth field whose stated sigmas %s', (_, sigma) => {
  const ratios = { horizontal: [], up: [], strain: [] }
  for (const seed of [1, 2, 3]) {
    const random = new Random(seed, 'field')
    const motion = waves(random)
    const { nodes } = interpolateField(simulated(random, 120, motion, { sigma, noise: 2e-4 })).grid(INSIDE)
    expect(nodes.length).toBeGreaterThan(180)
    for (const node of nodes.filter(({ horizontal, vertical }) => horizontal && vertical)) {
      const { horizontal, vertical, strain } = node
      const [east, north, up] = motion(node)
      ratios.horizontal.push((horizontal.east - east - rigid(node)[0]) / horizontal.eastSigma)
      ratios.horizontal.push((horizontal.north - north - rigid(node)[1]) / horizontal.northSigma)
      ratios.up.push((vertical.up - up) / vertical.upSigma)
      for (const [key, rate] of Object.entries(strainOf(motion, node)))
        ratios.strain.push((strain[key] - rate) / strain[`${key}Sigma`])
    }
  }
  for (const [name, values] of Object.entries(ratios)) {
    expect(rms(values), name).toBeGreaterThan(0.8)
    expect(rms(values), name).toBeLessThan(1.25)
  }
})

test.each([10, 176])('a rigid rotation has no strain, and its strain still has a sigma (from longitude %d)', (west) => {
  const field = interpolateField(simulated(new Random(1, 'rigid'), 30, still, { noise: 0, west }))
  const { nodes, area } = field.grid({ spacingDeg: 1 })
  expect(area.east - area.west).toBeLessThan(11)
  expect(nodes.length).toBeGreaterThan(40)
  for (const node of nodes.filter(({ strain }) => strain)) {
    expect(Math.abs(node.longitude)).toBeLessThanOrEqual(180)
    expect(Math.max(Math.abs(node.strain.greatest), Math.abs(node.strain.least))).toBeLessThan(1e-14)
    expect(node.strain.dilatationSigma).toBeGreaterThan(1e-11)
    expect(node.horizontal.east).toBeCloseTo(rigid(node)[0], 8)
  }
})

test.each([12, 80])('one bad site of %d is named, and bends nothing', (count) => {
  const random = new Random(4, 'bad')
  const data = simulated(random, count, count > 20 ? waves(random) : still)
  const [bad, ...others] = data.velocities
  const without = interpolateField({ ...data, velocities: others })
  bad.enu = [bad.enu[0] + 0.02, bad.enu[1], bad.enu[2] - 0.03]
  const field = interpolateField(data)
  for (const part of ['horizontal', 'vertical'])
    expect(field.model[part].rejected.map(({ code }) => code)).toEqual([bad.code])
  expect(field.at(others[0]).horizontal.east).toBeCloseTo(without.at(others[0]).horizontal.east, 8)
  expect(field.at(others[0]).vertical.up).toBeCloseTo(without.at(others[0]).vertical.up, 8)
})

test('it is masked far from the sites, and has no vertical where the file has none', () => {
  const random = new Random(5, 'mask')
  const data = simulated(random, 60, waves(random))
  for (const { enu, covarianceEnu } of data.velocities) enu[2] = covarianceEnu[8] = 0
  const field = interpolateField(data)
  expect(field.model.vertical).toBeNull()
  expect(field.at({ latitude: 47, longitude: 14 })).toMatchObject({ horizontal: expect.anything(), vertical: null })
  expect(field.at({ latitude: 56, longitude: 14 })).toMatchObject({ horizontal: null, strain: null })
  expect(() => field.at({ latitude: 120, longitude: 14 })).toThrow(/no place/)
  for (const spacingDeg of [0.001, 0, -1, NaN])
    expect(() => field.grid({ spacingDeg })).toThrow(/Give a spacing from 0.05/)
  expect(() => interpolateField({ ...data, velocities: data.velocities.slice(0, 4) })).toThrow(/there are 4/)
})

test('holding a site or a block fixed moves the velocities of an adjustment and leaves its strain alone', async () => {
  const adjustment = await solve(caseOf(smallNetwork({ years: 5, intervalDays: 28 })))
  const sites = adjustment.result.sites.filter(({ velocity }) => velocity)
  const [origin, place] = sites
  const at = async (options) => (await interpolateAdjustment(adjustment, options)).at(place)
  const plain = await at({})
  const relative = await at({ relativeTo: origin.code })
  const ofBlock = await at({ poleSites: sites.map(({ code }) => code) })
  expect(relative.horizontal.east).toBeCloseTo(plain.horizontal.east - origin.velocityEnu[0], 10)
  expect(plain.horizontal.east).toBeGreaterThan(0.01)
  expect(Math.abs(ofBlock.horizontal.east)).toBeLessThan(0.003)
  expect([relative.strain, ofBlock.strain]).toEqual([plain.strain, plain.strain])
})

const ALPS = shared('real-hard', 'alps-gps-velocity.csv')

test.skipIf(!hasShared)('in the Alps it beats the nearest neighbour (skipped without ../shared)', () => {
  const { horizontal, vertical } = interpolateField(readField(ALPS, readFileSync(ALPS))).model
  for (const { leaveOneOut } of [horizontal, vertical]) {
    expect(leaveOneOut.rms).toBeLessThan(0.9 * leaveOneOut.nearestNeighbourRms)
    expect(leaveOneOut.sigmaRatio).toBeGreaterThan(0.8)
    expect(leaveOneOut.sigmaRatio).toBeLessThan(1.25)
  }
})
