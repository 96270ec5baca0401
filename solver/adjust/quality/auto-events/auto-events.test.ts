import { beforeAll, describe, expect, test } from 'vitest'
import { asDeclared } from '../../../domain/automatic-events.js'
import { readEvents } from '../../../formats/read-events.js'
import { LocalFrame } from '../../../geodesy/local-frame.js'
import { DAY_MS, isoOf } from '../../../geodesy/time.js'
import { plus, type Vector3 } from '../../../geodesy/vector.js'
import { automaticEventTable } from '../../../report/automatic-events.js'
import { Random } from '../../../simulate/random.js'
import {
  caseOf,
  estimatesOf,
  expectNear,
  expectSameResult,
  siteOf,
  smallNetwork,
  solve,
} from '../../../testing/problems.js'

const RECOMMENDED = {
  noise: 'power-law',
  autoEvents: true,
  screening: true,
  varianceComponents: true,
  detectJumps: true,
}
const WEEK_MS = 7 * DAY_MS

/** Four years of simulated weekly solutions of eight stations, without any event. */
function quietCase(helmert: string) {
  const network = smallNetwork({
    permanentSites: 8,
    years: 4,
    intervalDays: 7,
    jumps: 0,
    ...(helmert === '' && { frameChanges: 0, frameNoiseMm: 0 }),
  })
  const problem = caseOf(network, { ...RECOMMENDED, ...(helmert === '' && { datum: { method: 'none' } }) })
  for (const input of problem.inputs) input.helmert = helmert
  const weeks = problem.inputs
    .filter(({ kind }) => kind === 'permanent')
    .map(({ solution }) => solution.points[0].epoch)
  const codes = network.sites.filter(({ kind }) => kind === 'permanent').map(({ code }) => code)
  const startOf = (week: number): number => weeks[week] - WEEK_MS / 2
  const move = (code: string, enuMm: Vector3, from: number, to = Infinity): void => {
    for (const point of problem.inputs.flatMap(({ solution }) => solution.points)) {
      if (point.site === code && point.epoch >= from && point.epoch < to)
        point.position = plus(point.position, new LocalFrame(point.position).toXyz(enuMm), 0.001)
    }
  }
  return { problem, codes, startOf, move }
}

const outlineOf = ({ automaticEvents }) =>
  automaticEvents.map(({ site, kind, epoch }) => `${site} ${kind} ${epoch}`).sort()

describe('in a network with transformations', () => {
  const { problem, codes, startOf, move } = quietCase('TRS')
  const [, jumping, , snowy, , , slight] = codes
  move(jumping, [60, -40, 90], startOf(70))
  move(slight, [9, 9, 0], startOf(70))
  move(snowy, [15, 0, 60], startOf(140), startOf(158))
  const expected = [
    `${jumping} step ${isoOf(startOf(70))}`,
    `${slight} step ${isoOf(startOf(70))}`,
    `${snowy} exclude ${isoOf(startOf(140))}`,
  ].sort()
  let result
  beforeAll(async () => {
    result = (await solve(problem, { threads: 1 })).result
  })

  test('what leaks from one site into the others does not become their events', () => {
    expect(outlineOf(result)).toEqual(expected)
    expect(result.proposedEvents).toEqual([])
  })

  test('the events are marked, with their evidence', () => {
    const [step] = siteOf(result, jumping).events
    expect(step).toMatchObject({ automatic: true, kind: 'step' })
    expect(step.evidence.significance).toBeGreaterThan(step.evidence.limit)
    for (const amplitude of [step.amplitudeEnu, step.evidence.amplitudeEnu])
      expect(Math.abs(amplitude[0] - 0.06)).toBeLessThan(0.003)
    expect(result.automaticEvents.find(({ kind }) => kind === 'exclude').end).toBe(isoOf(startOf(158)))
    expect(siteOf(result, snowy).excludedPoints).toBeGreaterThanOrEqual(18)
  })

  test('their events file reproduces the run', async () => {
    const { events } = readEvents('automatic-events.csv', Buffer.from(automaticEventTable(result)))
    const again = await solve({ ...problem, events, settings: { ...problem.settings, autoEvents: false } })
    expectSameResult(again.result, estimatesOf(result))
    expect(again.result.outliers.map(({ site, epoch }) => [site, epoch])).toEqual(
      result.outliers.map(({ site, epoch }) => [site, epoch]),
    )
    expect(again.result.automaticEvents).toBeUndefined()
  })

  test('the order of the inputs changes nothing', async () => {
    const reversed = await solve({ ...problem, inputs: problem.inputs.toReversed() })
    expect(reversed.result.automaticEvents).toEqual(result.automaticEvents)
  })

  test('confirmed events stand, even a needless one, and are not found again', async () => {
    const needless = { site: codes[0], kind: 'step', epoch: startOf(100) }
    const confirmed = (await solve({ ...problem, events: [...result.automaticEvents.map(asDeclared), needless] }))
      .result
    expect(confirmed.automaticEvents).toEqual([])
    expect(siteOf(confirmed, codes[0]).events).toMatchObject([{ kind: 'step', insignificant: true }])
    expect(siteOf(confirmed, jumping).events[0].automatic).toBeUndefined()
  })

  test('dismissed events are not taken in, nor is anything in their place', async () => {
    const dismissed = result.automaticEvents.filter(({ site }) => site !== slight).map(asDeclared)
    const without = (await solve({ ...problem, dismissed })).result
    expect(outlineOf(without)).toEqual(expected.filter((line) => line.startsWith(slight)))
    expect(without.proposedEvents).toEqual([])
  })

  test('a logged change dates its step and names its cause, and one that moved nothing stays a proposal', async () => {
    const proposals = [
      { site: slight, kind: 'step', epoch: startOf(70) + DAY_MS, cause: 'a new receiver', origin: 'log' },
      { site: slight, kind: 'step', epoch: startOf(120), cause: 'new firmware', origin: 'log' },
    ]
    const logged = (await solve({ ...problem, proposals })).result
    expect(siteOf(logged, slight).events).toMatchObject([
      { epoch: isoOf(proposals[0].epoch), cause: 'a new receiver', evidence: { equipment: 'a new receiver' } },
    ])
    expect(logged.proposedEvents).toMatchObject([{ cause: 'new firmware' }])
  })
})

test('a step at all sites on one day is reported as one cause, and is not lost in their shared noise', async () => {
  const { problem, codes, startOf, move } = quietCase('')
  codes.forEach((code, i) => move(code, i < 3 ? [10, -8, 0] : [5, -4, 0], startOf(90)))
  const { result } = await solve(problem)
  const epoch = isoOf(startOf(90))
  expect(result.commonSteps).toMatchObject([{ epoch, sites: codes.toSorted() }])
  expect(result.automaticEvents).toHaveLength(codes.length)
  for (const event of result.automaticEvents)
    expect(event).toMatchObject({ epoch, cause: result.commonSteps[0].cause, evidence: { commonStep: epoch } })
  expect(result.warnings.filter((warning) => warning.includes('a step at 8 sites'))).toHaveLength(1)
})

test('without the checks, or with data too short to search, it still runs', async () => {
  const plain = caseOf(smallNetwork(), { autoEvents: true })
  const short = caseOf(smallNetwork({ years: 0.4, intervalDays: 7, jumps: 0, campaigns: 1 }), RECOMMENDED)
  for (const problem of [plain, short]) expect((await solve(problem)).result.automaticEvents).toEqual([])
})

test('data without noise have no events but their steps', async () => {
  const options = { permanentSites: 8, intervalDays: 7, jumps: 0, noiseFree: true }
  expect((await solve(caseOf(smallNetwork(options), RECOMMENDED))).result.automaticEvents).toEqual([])

  const network = smallNetwork({ ...options, jumps: 2 })
  const problem = caseOf(network, RECOMMENDED)
  const { result } = await solve({ ...problem, events: [] })
  expect(result.automaticEvents.map(({ site, kind }) => [site, kind])).toEqual(
    problem.events.map(({ site, kind }) => [site, kind]).sort(),
  )
  for (const { code, velocity } of network.sites) expectNear(siteOf(result, code).velocity, velocity, 1e-6, code)
})

test('a station that two networks observe at the same epochs gets its step once', async () => {
  const { problem, codes, startOf, move } = quietCase('TRS')
  const other = caseOf(smallNetwork({ permanentSites: 8, years: 4, intervalDays: 7, jumps: 0 }))
  const random = new Random(1, 'second network')
  for (const { kind, helmert, solution } of other.inputs.filter(({ kind }) => kind === 'permanent')) {
    for (const point of solution.points) point.position = plus(point.position, random.normalVector([1, 1, 1]), 0.001)
    problem.inputs.push({ kind, helmert, name: 'second', solution: { ...solution, name: `second ${solution.name}` } })
  }
  move(codes[2], [20, 0, 30], startOf(80))
  expect(outlineOf((await solve(problem)).result)).toEqual([`${codes[2]} step ${isoOf(startOf(80))}`])
})
