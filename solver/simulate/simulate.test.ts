import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { adjust } from '../adjust/adjust.js'
import { readEvents } from '../formats/read-events.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { distance, minus } from '../geodesy/vector.js'
import { loadProject } from '../project/load-project.js'
import { folderWith } from '../testing/folders.js'
import { expectNear, expectSameResult, refusal, siteOf, smallNetwork } from '../testing/problems.js'
import { observer } from './observe.js'
import { powerLawNoise } from './power-law-noise.js'
import { simulateNetwork } from './random-network.js'
import { Random } from './random.js'
import { writeSimulation } from './write-simulation.js'

async function written(options, writing?) {
  const folder = folderWith()
  await writeSimulation(smallNetwork(options), folder, writing)
  return { folder, bytesOf: (name: string) => readFileSync(join(folder, name)) }
}

test.each([false, true])('noise-free files adjust to their truth (gzip: %s)', async (gzip) => {
  const { folder, bytesOf } = await written({ noiseFree: true, campaignDays: 2 }, { gzip })
  const { result } = await adjust(loadProject(join(folder, 'project.json')))
  expect(result).toMatchObject({ simulated: true, frame: 'ITRF2020', warnings: [] })
  const truth = JSON.parse(bytesOf('truth.json').toString())
  for (const { code, kind, position, velocity, velocityEnu, seasonal, events } of truth.sites) {
    const steps = events.map(({ epoch, amplitude }) => ({ epoch, amplitude }))
    expectSameResult(siteOf(result, code), { kind, position, velocity, velocityEnu, seasonal, events: steps })
  }
  expect(result.solutions.map(({ name }) => name).sort()).toEqual(truth.solutions.map(({ name }) => name).sort())
})

test('soln.snx, events.csv and the solution numbers agree, and leave undeclared jumps out', async () => {
  const { folder, bytesOf } = await written({ jumps: 5, undeclaredJumps: 3, gaps: 0 })
  const [listed, tabled] = ['soln.snx', 'events.csv'].map((name) => readEvents(name, bytesOf(name)).events)
  expect(tabled).toHaveLength(5)
  expect(listed).toMatchObject(tabled)
  expect(JSON.parse(bytesOf('truth.json').toString()).sites.flatMap(({ events }) => events)).toHaveLength(8)
  const last = bytesOf(`permanent/${readdirSync(join(folder, 'permanent')).sort().at(-1)}`).toString()
  for (const { site } of tabled)
    expect(last).toContain(`STAX   ${site}  A    ${1 + tabled.filter((event) => event.site === site).length} `)
  expect(last.split('\n').filter((line) => line.length > 80)).toEqual([])
})

test('a seed gives the same bytes again, and another seed others', async () => {
  const [a, b, c] = await Promise.all([{ seed: 5 }, { seed: 5 }, { seed: 6 }].map((options) => written(options)))
  const name = 'permanent/sim-2015-01-01.snx'
  expect([a.bytesOf(name).equals(b.bytesOf(name)), a.bytesOf(name).equals(c.bytesOf(name))]).toEqual([true, false])
})

test('blunders have the size and the share asked for, and change nothing else', () => {
  const [clean, spoilt] = [0, 0.1].map((blunders) => simulateNetwork({ blunders, blunderMm: 55 }))
  const [before, after] = [clean, spoilt].map((network) =>
    network.sessions.map(observer(network)).flatMap(({ points }) => points),
  )
  const moved = before.map((point, i) => distance(point.position, after[i].position)).filter((metres) => metres > 0)
  expect(moved).toHaveLength(spoilt.sessions.flatMap(({ blunders }) => blunders).length)
  expectNear([moved.length / before.length], [0.1], 0.02)
  expectNear(
    moved,
    moved.map(() => 0.055),
    1e-8,
  )
})

test('frame changes last', () => {
  const { sessions } = simulateNetwork({ frameChanges: 2, frameNoiseMm: 0, campaigns: 0, epochSites: 0 })
  const scales = sessions.map(({ transformation }) => transformation.scalePpb)
  expect(scales.filter((scale, i) => i > 0 && scale !== scales[i - 1])).toHaveLength(2)
})

test('flicker noise is the half-integral of white noise, scaled to its interval', () => {
  let draws = 0
  expectNear(
    powerLawNoise(5, -1, 365.25 / 16)(() => (draws++ === 0 ? 1 : 0)),
    [1, 1 / 2, 3 / 8, 5 / 16, 35 / 128].map((h) => h / 2),
    1e-14,
  )
  // Day-to-day differences of unit flicker noise have the variance 4/π per root interval.
  const series = powerLawNoise(20_000, -1)(new Random(1, 'flicker').normal)
  const variance = series.slice(1).reduce((sum, value, i) => sum + (value - series[i]) ** 2, 0) / 19_999
  expectNear([variance * Math.sqrt(365.25)], [4 / Math.PI], 0.05)
})

test('flicker noise goes into the component asked for', () => {
  const [white, coloured] = [
    [0, 0, 0],
    [0, 0, 10],
  ].map((flickerNoiseMm) => smallNetwork({ flickerNoiseMm }))
  const [a, b] = [white, coloured].map((network) => observer(network)(network.sessions[9]).points[0].position)
  const [east, north, up] = new LocalFrame(a).toEnu(minus(b, a))
  expectNear([east, north], [0, 0], 1e-8)
  expect(Math.abs(up)).toBeGreaterThan(1e-4)
})

test('impossible options and a folder in use are refused', async () => {
  expect(await refusal(() => simulateNetwork({ permanentSites: 2 }))).toMatch(/"permanentSites" is 2/)
  expect(await refusal(() => simulateNetwork({ jumps: 5000 }))).toMatch(/room for \d+ jumps/)
  expect(await refusal(() => simulateNetwork({ start: '2049-01-01' }))).toMatch(/2050/)
  expect(await refusal(() => writeSimulation(smallNetwork(), folderWith({ 'events.csv': 'mine' })))).toMatch(
    /not empty/,
  )
})
