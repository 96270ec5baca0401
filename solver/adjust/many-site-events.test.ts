import { expect, test } from 'vitest'
import { eventFunction } from '../domain/event-functions.js'
import { RECOMMENDED_SETTINGS } from '../domain/settings.js'
import { writeEventsCsv } from '../formats/events-csv.js'
import { readEvents } from '../formats/read-events.js'
import { surfaceDistance, toGeodetic } from '../geodesy/ellipsoid.js'
import { helmertBasis } from '../geodesy/helmert.js'
import { DAY_MS } from '../geodesy/time.js'
import { minus, plus } from '../geodesy/vector.js'
import { sum } from '../linalg/small.js'
import { Random } from '../simulate/random.js'
import { caseOf, expectNear, refusal, siteOf, smallNetwork, solve } from '../testing/problems.js'

const EPOCH = Date.UTC(2016, 2, 1)
const STEP = { site: '*', kind: 'step', epoch: EPOCH }
const IN_ONE_FRAME = { frameChanges: 0, frameNoiseMm: 0 }

/** A network without noise in which the sites that `struck` picks have moved, each in its own way. */
function moved(event, options = {}, struck: any = () => true) {
  const network = smallNetwork({ noiseFree: true, campaigns: 6, jumps: 0, gaps: 0, ...options })
  const random = new Random(1, 'amplitudes')
  for (const site of network.sites.filter(struck)) {
    const amplitude = plus([0.01, -0.02, 0.015], random.normalVector([0.004, 0.004, 0.004]))
    site.events.push({ event: { ...event, site: site.code }, amplitude, declared: false })
  }
  return { network, problem: { ...caseOf(network), events: [event] } }
}

function expectTrueVelocities(result, network) {
  for (const { code, velocity } of network.sites) expectNear(siteOf(result, code).velocity, velocity, 1e-7, code)
}

/** The errors of the amplitudes at these sites, split into a transformation and the rest. */
function amplitudeErrors(result, sites) {
  const basis = helmertBasis(
    'TRS',
    sites.map(({ position }) => position),
  )
  const errors = sites.flatMap(({ code, events }) =>
    minus(siteOf(result, code).events[0].amplitude, events[0].amplitude),
  )
  return { size: Math.max(...errors.map(Math.abs)), rest: basis.project(Float64Array.from(errors)).restNorm }
}

test.each([
  [{ kind: 'step' }, 'minimum-constraints'],
  [{ kind: 'step' }, 'reference-velocities'],
  [{ kind: 'log', tauDays: 60 }, 'minimum-constraints'],
  [{ kind: 'velocity' }, 'minimum-constraints'],
  [{ kind: 'pulse', end: EPOCH + 300 * DAY_MS }, 'minimum-constraints'],
])('%j at every site leaves its common part to the transformations (%s)', async (shape, method) => {
  const { network, problem } = moved({ ...STEP, ...shape })
  problem.settings.datum = { method }
  const { result } = await solve(problem)
  expectTrueVelocities(result, network)
  expect(amplitudeErrors(result, network.sites).rest).toBeLessThan(1e-7)
  const datum = network.sites.filter((site) => site.datum)
  const amplitudes = Float64Array.from(datum.flatMap(({ code }) => siteOf(result, code).events[0].amplitude))
  const { coordinates } = helmertBasis(
    'TRS',
    datum.map(({ position }) => position),
  ).project(amplitudes)
  expectNear(coordinates, new Array(7).fill(0), 1e-7)
  expect(result.warnings[0]).toMatch(/of 2016-03-01: The transformations absorb what the sites share/)
})

test('under the recommended settings, the step at every site keeps its datum and the sigmas stay honest', async () => {
  const noisy = { noiseFree: false, permanentSites: 10, years: 5, intervalDays: 14, powerLawMm: [2, 2, 6] }
  const { network, problem } = moved(STEP, noisy)
  const { referenceEpoch } = problem.settings
  const { result } = await solve({ ...problem, settings: { referenceEpoch, ...RECOMMENDED_SETTINGS } })
  const datum = result.sites.filter(({ code }) => result.datum.sites.some((site) => site.code === code))
  const amplitudes = Float64Array.from(datum.flatMap(({ events }) => events[0].amplitude))
  const basis = helmertBasis(
    'TRS',
    datum.map(({ position }) => position),
  )
  expectNear(basis.project(amplitudes).coordinates, new Array(7).fill(0), 1e-7)
  const squares = network.sites.flatMap(({ code, velocity }) => {
    const site = siteOf(result, code)
    return minus(site.velocity, velocity).map((error, axis) => (error / site.velocitySigma[axis]) ** 2)
  })
  expectNear([Math.sqrt(sum(squares) / squares.length)], [1], 0.4)
})

test('without transformations the step is found whole, and with translations alone only they are lost', async () => {
  const { network, problem } = moved(STEP, IN_ONE_FRAME)
  const withHelmert = (helmert, datum) =>
    solve({
      ...problem,
      inputs: problem.inputs.map((input) => ({ ...input, helmert })),
      settings: { ...problem.settings, datum },
    })
  const { result: whole } = await withHelmert('', { method: 'none' })
  expect(amplitudeErrors(whole, network.sites).size).toBeLessThan(1e-7)
  expect(whole.conditions).toBe(0)
  const { result } = await withHelmert('T', { parameters: 'T' })
  expectTrueVelocities(result, network)
  expect(result.conditions).toBe(3 * (2 + 4 + 1))
})

test('campaigns without a transformation on both sides determine the step, and no condition strains them', async () => {
  const { network, problem } = moved(STEP, IN_ONE_FRAME)
  for (const input of problem.inputs) if (input.kind === 'campaign') input.helmert = ''
  const { result } = await solve(problem)
  expect(amplitudeErrors(result, network.sites).size).toBeLessThan(1e-7)
})

test.each([
  [1, 4],
  [2, 1],
  [3, 0],
])('an earthquake that spares %i sites needs %i conditions', async (spared, conditions) => {
  const { sites } = smallNetwork()
  const centre = toGeodetic(sites[4].position)
  const kmTo = ({ position }) => surfaceDistance(centre, toGeodetic(position)) / 1000
  const radiusKm = sites.map(kmTo).sort((a, b) => b - a)[spared] + 0.01
  const epicentre = { latitude: centre.latitude, longitude: centre.longitude, radiusKm }
  const { network, problem } = moved({ ...STEP, epicentre }, {}, (site) => kmTo(site) < radiusKm)
  const { result } = await solve(problem)
  expect(result.sites.filter(({ events }) => events.length === 0)).toHaveLength(spared)
  expect(result.conditions).toBe(7 * (2 + 4) + conditions)
  expectTrueVelocities(result, network)
  expect(result.varianceFactor).toBeLessThan(1e-6)
})

test('another step between the same two solutions, at some of the sites, adds no second datum', async () => {
  const { network, problem } = moved(STEP)
  const earlier = ['P000', 'P003', 'P004', 'P005'].map((site) => ({ ...STEP, site, epoch: EPOCH - 1000 }))
  const { result } = await solve({ ...problem, events: [STEP, ...earlier] })
  expect(result.conditions).toBe(7 * (2 + 4 + 1))
  expectTrueVelocities(result, network)
})

test('a datum site is compared with its reference segment as if it had the step by name', async () => {
  const { network, problem } = moved(STEP, IN_ONE_FRAME)
  const after = problem.reference.segments.map((segment, i) => ({
    ...segment,
    start: EPOCH,
    position: plus(segment.position, network.sites[i].events[0].amplitude),
  }))
  const before = problem.reference.segments.map((segment) => ({ ...segment, start: 0 }))
  problem.reference.segments = [...before, ...after]
  const { result } = await solve(problem)
  for (const { code, position, events } of network.sites) {
    const site = siteOf(result, code)
    const now = plus(position, events[0].amplitude, eventFunction(events[0].event, network.referenceEpoch))
    expectNear(plus(site.position, site.events[0].amplitude), now, 1e-7, code)
  }
})

test('an exclusion for all sites drops the early data, and one around an epicentre those of its sites', async () => {
  const network = smallNetwork({ gaps: 0, jumps: 0, epochSites: 0, campaigns: 0 })
  const early = { site: '*', kind: 'exclude', epoch: -Infinity, end: Date.UTC(2015, 5, 1) }
  const { result } = await solve({ ...caseOf(network), events: [early] })
  expect(result.sites.map(({ excludedPoints }) => excludedPoints)).toEqual(new Array(7).fill(5))
  expect(result.warnings.join()).not.toContain('*')
  const epicentre = { ...toGeodetic(network.sites[5].position), radiusKm: 1 }
  const { result: near } = await solve({ ...caseOf(network), events: [{ ...early, epicentre }] })
  expect(near.sites.map(({ excludedPoints }) => excludedPoints)).toEqual([0, 0, 0, 0, 0, 5, 0])
})

test('an epicentre far from all sites is named, and a faulty one refused', async () => {
  const problem = caseOf(smallNetwork({ jumps: 0 }))
  const epicentre = { latitude: -30, longitude: 17, radiusKm: 100 }
  const { result } = await solve({ ...problem, events: [{ ...STEP, epicentre }] })
  expect(result.warnings).toEqual([expect.stringMatching(/step of 2016-03-01: No site lies within the radius/)])
  expect(await refusal(() => solve({ ...problem, events: [{ ...STEP, site: 'P000', epicentre }] }))).toMatch(
    /names P000/,
  )
})

test('distances are along the surface', () => {
  // The meridian arc of GRS 80 from the equator to 45°, and a degree of the equator.
  const origin = { latitude: 0, longitude: 0 }
  expectNear([surfaceDistance(origin, { latitude: 45, longitude: 0 })], [4_984_944], 2000)
  expectNear([surfaceDistance(origin, { latitude: 0, longitude: 359 })], [111_319.5], 1)
})

test('an epicentre may be typed as in a spreadsheet, but its radius needs its unit', async () => {
  const read = (radius) =>
    readEvents('e.csv', Buffer.from(`Site;Epoch;Kind;Lat;Lon;${radius}\n*;2016-03-01;step;−38,5°;20,5;150`))
  expect(read('Radius km').events).toEqual([
    { ...STEP, epicentre: { latitude: -38.5, longitude: 20.5, radiusKm: 150 } },
  ])
  expect(await refusal(() => read('Radius'))).toMatch(/Give radiusKm in kilometres/)
})

test('an events table gives both forms, and is written as it is read', async () => {
  const read = (...rows) =>
    readEvents('e.csv', Buffer.from(['site,epoch,kind,end,latitude,longitude,radiusKm', ...rows].join('\n')))
  const { events, warnings } = read(
    '*,,exclude,2000-01-01,,,',
    ',2016-03-01,step,,38.7,-20.6,150',
    'GOPE,2016-03-01,step,,49,14,',
  )
  expect(warnings).toEqual([])
  expect(events).toEqual([
    { site: '*', kind: 'exclude', epoch: -Infinity, end: Date.UTC(2000, 0, 1) },
    { ...STEP, epicentre: { latitude: 38.7, longitude: -20.6, radiusKm: 150 } },
    { ...STEP, site: 'GOPE' },
  ])
  expect(readEvents('e.csv', Buffer.from(writeEventsCsv(events))).events).toEqual(events)
  expect(await refusal(() => read('*,2016-03-01,step,,38.7,20.6,'))).toMatch(/2.*no positive radius/)
  expect(await refusal(() => read('*,2016-03-01,step,,,20.6,50'))).toMatch(/not a place/)
  expect(await refusal(() => read('GOPE,2016-03-01,step,,38.7,20.6,50'))).toMatch(/names GOPE/)
})
