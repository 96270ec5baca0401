import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { readEvents } from '../formats/read-events.js'
import { readSolution } from '../formats/read-solution.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS, isoOf } from '../geodesy/time.js'
import { distance, minus, norm } from '../geodesy/vector.js'
import { folderWith } from '../testing/folders.js'
import { expectNear, smallNetwork } from '../testing/problems.js'
import { epochOf, truePosition } from './network.js'
import { observer } from './observe.js'
import { simulateNetwork } from './random-network.js'
import { writeSimulation } from './write-simulation.js'

const BARE = { permanentSites: 4, epochSites: 0, campaigns: 0, jumps: 0, gaps: 0, frameChanges: 0, frameNoiseMm: 0 }
const DAILY = { ...BARE, years: 10, intervalDays: 1, whiteNoiseMm: [1e-6, 1e-6, 1e-6] }

/** Each site's errors in height, in mm. */
function heightErrors(network) {
  const solutions = network.sessions.map(observer(network))
  return network.sites.map((site, s) => {
    const local = new LocalFrame(site.position)
    return solutions.map(({ points: { [s]: point } }) => {
      return 1000 * local.toEnu(minus(point.position, truePosition(site, network.referenceEpoch, point.epoch)))[2]
    })
  })
}
const changes = (values) => values.slice(1).map((value, i) => value - values[i])
const meanProduct = (a, b = a) => a.reduce((sum, value, i) => sum + value * b[i], 0) / a.length

test('each site has the index and the amplitude that the truth gives it', () => {
  const network = simulateNetwork({ ...DAILY, powerLawMm: [0, 0, 9], indexSpread: 0.6, amplitudeSpread: 0.3 })
  expect(new Set(network.sites.map(({ noise }) => noise.index)).size).toBe(4)
  heightErrors(network).forEach((errors, s) => {
    // The differences are fractional noise of the order d, whose first autocorrelation is d/(1 − d).
    const { index, amplitudeEnu } = network.sites[s].noise
    const d = -index / 2 - 1
    const differences = changes(errors)
    const variance = meanProduct(differences)
    expectNear([meanProduct(differences.slice(1), differences) / variance], [d / (1 - d)], 0.04)
    let response = 1
    let squares = 1
    for (let i = 1; i < 1000; i++) {
      response *= (i - 1 + d) / i
      squares += response ** 2
    }
    expectNear([variance / (squares * (1000 * amplitudeEnu[2]) ** 2 * 365.25 ** (index / 2))], [1], 0.08)
  })
})

test('a share of the sites walks, and a weekly solution is the mean of its days', () => {
  const options = { ...DAILY, years: 2800 / 365.25, randomWalkMm: [0, 0, 2], randomWalkShare: 0.5 }
  const daily = heightErrors(simulateNetwork(options))
  const rates = daily.map((errors) => Math.sqrt(365.25 * meanProduct(changes(errors))))
  expectNear(rates.toSorted(), [0, 0, 2, 2], 0.06)
  const walker = rates.findIndex((rate) => rate > 1)
  const weekly = heightErrors(simulateNetwork({ ...options, intervalDays: 7 }))[walker]
  expectNear([weekly[100]], [daily[walker].slice(700, 707).reduce((a, b) => a + b) / 7], 1e-4)
})

test('shared noise correlates by distance', () => {
  const network = simulateNetwork({ ...DAILY, sharedNoiseMm: [0, 0, 6], sharedNoiseKm: 800 })
  const differences = heightErrors(network).map(changes)
  const variance = (36 * 4) / Math.PI / Math.sqrt(365.25)
  network.sites.forEach((a, i) =>
    expectNear(
      differences.map((other) => meanProduct(differences[i], other) / variance),
      network.sites.map((b) => Math.exp(-distance(a.position, b.position) / 800_000)),
      0.08,
    ),
  )
})

test('white noise falls over the years', () => {
  const errors = heightErrors(simulateNetwork({ ...DAILY, whiteNoiseMm: [1, 1, 1], earlyNoise: 3 }))
  const scatter = (from, to) => Math.sqrt(meanProduct(errors.flatMap((site) => site.slice(from, to))))
  expectNear([scatter(0, 200), scatter(3400, 3600)], [2.83, 1.09], 0.15)
})

test('a snowy station strays within its stretches and nowhere else', () => {
  const network = simulateNetwork({ ...DAILY, snowShare: 0.25 })
  const s = network.sites.findIndex(({ stretches }) => stretches)
  const { stretches } = network.sites[s]
  const within = network.sessions
    .map(epochOf)
    .map((epoch) => stretches.some(({ start, end }) => start < epoch && epoch < end))
  const errors = heightErrors(network)[s]
  expect(errors.map((error) => Math.abs(error) > 0.001)).toEqual(within)
  expect(Math.sqrt(meanProduct(errors.filter((_, day) => within[day])))).toBeGreaterThan(10)
})

test('jumps come at their rate and in many sizes, and the log lists some of them and some harmless changes', () => {
  const { sites, log } = simulateNetwork({ ...BARE, realistic: true, permanentSites: 200, years: 10 })
  const jumps = sites.flatMap(({ events }) => events)
  const moved = log.filter((change) => change.moved)
  expectNear(
    [jumps.length / 2000, (log.length - moved.length) / 2000, moved.length / jumps.length],
    [0.3, 0.1, 0.67],
    0.04,
  )
  expect(moved).toMatchObject(
    jumps.filter(({ logged }) => logged).map(({ event: { site, epoch } }) => ({ site, epoch })),
  )
  const sizes = jumps.map(({ amplitude }) => norm(amplitude))
  expect(Math.max(...sizes) / Math.min(...sizes)).toBeGreaterThan(50)
})

test('an earthquake gives the sites within its radius a step and a relaxation', () => {
  const { sites, earthquakes } = simulateNetwork({ ...BARE, permanentSites: 30, earthquakes: 1 })
  const [{ epoch, tauDays }] = earthquakes
  const struck = sites.filter(({ events }) => events.length > 0)
  expect(struck.length).toBeLessThan(20)
  for (const { events } of struck)
    expect(events.map(({ event }) => event)).toMatchObject([
      { kind: 'step', epoch },
      { kind: 'log', epoch, tauDays },
    ])
  expect(Math.max(...struck.map(({ events }) => norm(events[0].amplitude)))).toBeGreaterThan(0.08)
})

test('series hold the points of the solutions, and the truth and the log tell of the flaws', async () => {
  const network = smallNetwork({ realistic: true, gaps: 0, jumpRate: 1 })
  const folder = folderWith()
  await writeSimulation(network, folder, { series: true })
  const bytesOf = (name) => readFileSync(join(folder, name))
  const series = readSolution('P000.csv', bytesOf('series/P000.csv'))
  const { points, covariance } = observer(network)(network.sessions[0])
  expect(series).toMatchObject({ simulated: true, warnings: [] })
  expect(series.points[0].epoch).toBe(network.sessions[0].start + 14 * DAY_MS)
  expectNear(series.points[0].position, points[0].position, 1e-7)
  expectNear(series.covariance.values.slice(0, 3), covariance.values.slice(0, 3), 1e-9)
  const truth = JSON.parse(bytesOf('truth.json').toString())
  const { events } = readEvents('log.csv', bytesOf('log.csv'))
  expect(truth.log).toMatchObject(events.map(({ site, epoch }) => ({ site, epoch: isoOf(epoch) })))
  expect(truth.sites.map(({ noise }) => noise)).toEqual(network.sites.map(({ noise }) => noise))
  expect(truth.sites.filter(({ stretches }) => stretches)).toHaveLength(1)
})
