import { describe, expect, test } from 'vitest'
import { helmertBasis } from '../../geodesy/helmert.js'
import { DAY_MS, isoOf, YEAR_MS } from '../../geodesy/time.js'
import { distance, minus, plus } from '../../geodesy/vector.js'
import { diagonalBlocks, uncorrelated } from '../../linalg/blocks.js'
import { epochOf, truePosition } from '../../simulate/network.js'
import {
  caseOf,
  estimatesOf,
  expectNear,
  expectSameResult,
  siteOf,
  smallNetwork,
  solve,
} from '../../testing/problems.js'

const warned = (result, pattern: RegExp) => expect(result.warnings.join('\n')).toMatch(pattern)

/** Keeps a site in the sessions that pass the test only. */
function limit(network, code: string, keep: (session) => boolean) {
  const index = network.sites.findIndex((site) => site.code === code)
  for (const session of network.sessions) if (!keep(session)) session.sites = session.sites.filter((s) => s !== index)
  return network.sites[index]
}

describe('a site with a short span', () => {
  const weekly = () => smallNetwork({ intervalDays: 7, jumps: 0, gaps: 0, noiseFree: true })
  const within = (network, days: number) => (session) =>
    session.start >= network.referenceEpoch && session.start < network.referenceEpoch + days * DAY_MS

  test.each([
    [15, false],
    [120, false],
    [250, true],
    [500, true],
  ])('of %i days leaves the others within 0.005 mm/yr of the truth', async (days, hasVelocity) => {
    const network = weekly()
    const short = limit(network, 'P006', within(network, days))
    short.seasonal[0] = { periodDays: 365.25, sin: [0.006, 0.004, -0.008], cos: [-0.005, 0.007, 0.003] }
    const { result } = await solve(caseOf(network))

    expect(siteOf(result, 'P006').seasonal).toEqual([])
    expect(siteOf(result, 'P006').velocity !== null).toBe(hasVelocity)
    warned(result, hasVelocity ? /P006: Seasonal terms are left out/ : /P006: No velocity/)
    for (const site of network.sites.filter((other) => other !== short)) {
      expectNear(siteOf(result, site.code).velocity, site.velocity, 5e-6, site.code)
    }
  })

  test('without a velocity has its position at the mean of its epochs', async () => {
    const network = smallNetwork({ campaignDays: 3, noiseFree: true })
    const site = limit(network, 'E000', ({ name }) => name.includes('campaign2'))
    const middle = epochOf(network.sessions.filter(({ name }) => name.includes('campaign2'))[1])
    const events = [{ site: 'E000', kind: 'velocity', epoch: middle - YEAR_MS }]
    const problem = caseOf(network)
    const found = siteOf((await solve({ ...problem, events: [...problem.events, ...events] })).result, 'E000')
    expect(found).toMatchObject({ epoch: isoOf(middle), velocity: null, velocityEnuSigma: null, points: 3 })
    expectNear(found.position, truePosition(site, network.referenceEpoch, middle), 2e-5)
  })

  test('is not a datum site unless it is named', async () => {
    const network = smallNetwork({ permanentSites: 10, jumps: 0 })
    limit(network, 'P004', within(network, 300))
    const problem = caseOf(network)
    const { result } = await solve(problem)
    expect(result.datum.sites.map(({ code }) => code)).toEqual(['P000', 'P001', 'P002', 'P003'])
    warned(result, /P004: Not used as a datum site/)
    problem.settings.datum.sites = ['P000', 'P001', 'P002', 'P004']
    expect((await solve(problem)).result.datum.sites.map(({ code }) => code)).toEqual(problem.settings.datum.sites)
  })

  test('in a network of such sites is adjusted as if no periods were asked for', async () => {
    const network = smallNetwork({ years: 1, intervalDays: 7, jumps: 0 })
    const plain = await solve(caseOf(network, { seasonal: { periodsDays: [] } }))
    expect((await solve(caseOf(network))).result.sites).toEqual(plain.result.sites)
  })
})

test('one campaign alone gives positions in the frame of the reference at its own epoch', async () => {
  const network = smallNetwork({ seasonalMm: 0, jumps: 0, noiseFree: true })
  network.sessions = network.sessions.filter(({ kind }) => kind === 'campaign').slice(0, 1)
  const { result } = await solve(caseOf(network))
  expect(result).toMatchObject({ degreesOfFreedom: 0, varianceFactor: 1 })
  warned(result, /no redundancy/)
  for (const site of network.sites) {
    expectNear(
      siteOf(result, site.code).position,
      truePosition(site, network.referenceEpoch, epochOf(network.sessions[0])),
      1e-6,
    )
  }
})

test('the reference epoch defaults to the middle of the data', async () => {
  const network = smallNetwork()
  const epochs = network.sessions.map(epochOf)
  const { result } = await solve(caseOf(network, { referenceEpoch: undefined }))
  expect(result.referenceEpoch).toBe(isoOf((Math.min(...epochs) + Math.max(...epochs)) / 2))
})

describe('an event that the data cannot determine', () => {
  const network = smallNetwork({ jumps: 0, gaps: 0 })
  const t = network.sessions[20].start
  const withEvents = async (...events) => (await solve({ ...caseOf(network), events })).result

  test('is merged with its neighbour where no data lie between them', async () => {
    const step = { site: 'P005', kind: 'step', epoch: t }
    const result = await withEvents({ ...step, epoch: t + DAY_MS }, step)
    expectSameResult(result, estimatesOf(await withEvents(step)))
    expect(result.droppedEvents).toMatchObject([
      { site: 'P005', epoch: isoOf(t + DAY_MS), action: 'merged', mergedInto: isoOf(t) },
    ])
    warned(result, /P005 \(step of .*\): Merged/)
  })

  test('is dropped where it has no data on one side, or none within it', async () => {
    const result = await withEvents(
      { site: 'P003', kind: 'step', epoch: t - 10 * YEAR_MS },
      { site: 'P004', kind: 'velocity', epoch: t - 10 * YEAR_MS },
      { site: 'P005', kind: 'step', epoch: t + 10 * YEAR_MS },
      { site: 'P006', kind: 'pulse', epoch: t, end: t + 1000 },
    )
    expectSameResult(result, estimatesOf(await withEvents()))
    expect(result.droppedEvents.map(({ action, reason }) => `${action}: ${reason}`)).toEqual(
      ['before', 'before', 'after', 'during'].map((side) => `dropped: the site has no data ${side} it`),
    )
  })

  test('is dropped with a warning where it falls between the only two occupations of a site', async () => {
    const twice = smallNetwork({ campaigns: 2 })
    const { result } = await solve({
      ...caseOf(twice),
      events: [{ site: 'E000', kind: 'step', epoch: twice.referenceEpoch }],
    })
    expect(siteOf(result, 'E000').events).toEqual([])
    warned(result, /E000 \(step of .*\): Dropped.*velocity/)
  })

  test('is not the same event given twice, which counts once', async () => {
    const result = await withEvents(
      { site: 'P005', kind: 'step', epoch: t },
      { site: 'p005', kind: 'step', epoch: t, cause: 'antenna' },
    )
    expect(result.droppedEvents).toEqual([])
    expect(siteOf(result, 'P005').events).toMatchObject([{ cause: 'antenna' }])
  })

  test('is reported where its site is in no input, unless it is from a global list', async () => {
    const { warnings } = await withEvents(
      { site: 'TYPO', kind: 'step', epoch: t },
      { site: 'FARA', kind: 'step', epoch: t, fromGlobalList: true },
    )
    expect(warnings).toEqual(['TYPO: Has events, but is in no input.'])
  })
})

describe('the datum', () => {
  test('conditions hold exactly for positions, velocities and seasonal amplitudes', async () => {
    const network = smallNetwork({ permanentSites: 10 })
    const { result } = await solve(caseOf(network))
    const datum = network.sites.filter((site) => site.datum)
    const basis = helmertBasis(
      'TRS',
      datum.map(({ position }) => position),
    )
    const expectNoTransformation = (differenceOf) => {
      const differences = Float64Array.from(datum.flatMap((site) => differenceOf(siteOf(result, site.code), site)))
      const { coordinates, restNorm } = basis.project(differences)
      expect(restNorm).toBeGreaterThan(1e-5)
      expectNear(coordinates, new Array(7).fill(0), 1e-8)
    }
    expectNoTransformation((found, truth) => minus(found.position, truth.position))
    expectNoTransformation((found, truth) => minus(found.velocity, truth.velocity))
    for (const period of [0, 1])
      for (const wave of ['sin', 'cos']) expectNoTransformation((found) => found.seasonal[period][wave])
  })

  test.each([-200, 200])('compares the segment that is valid at t0, for a step %i days from it', async (days) => {
    const network = smallNetwork({ jumps: 0, noiseFree: true })
    const [site] = network.sites
    const epoch = network.referenceEpoch + days * DAY_MS
    const [step, turn] = [
      [0.02, -0.01, 0.03],
      [0.002, 0.001, -0.003],
    ] as any
    site.events = [
      { event: { site: site.code, kind: 'step', epoch }, amplitude: step, declared: true },
      { event: { site: site.code, kind: 'velocity', epoch }, amplitude: turn, declared: true },
    ]
    const problem = caseOf(network)
    const [first] = problem.reference.segments
    first.start = network.sessions[0].start
    const position = plus(plus(site.position, step), turn, -days / 365.25)
    problem.reference.segments.push({ ...first, start: epoch, position, velocity: plus(site.velocity, turn) })
    problem.reference.velocityCovariance = uncorrelated(new Array(12).fill(1e-4))

    const { result } = await solve(problem)
    for (const { code, position, velocity } of network.sites)
      expectSameResult(siteOf(result, code), { position, velocity }, code)
    problem.settings.datum = { method: 'reference-velocities' }
    const observed = await solve(problem)
    for (const { code, velocity } of network.sites) expectSameResult(siteOf(observed.result, code), { velocity }, code)
  })

  test('carries the reference from its own epoch to t0', async () => {
    const problem = caseOf(smallNetwork())
    const { result } = await solve(problem)
    for (const segment of problem.reference.segments) {
      segment.epoch -= 10 * YEAR_MS
      segment.position = plus(segment.position, segment.velocity, -10)
    }
    expectSameResult((await solve(problem)).result, estimatesOf(result))
  })
})

test('a free network gives the same result whether its rank defect or a transformation says so', async () => {
  const problem = caseOf(smallNetwork())
  const { result } = await solve(problem)
  for (const input of problem.inputs.slice(3, 9))
    input.solution.defect = helmertBasis(
      'TRS',
      input.solution.points.map(({ position }) => position),
    ).vectors
  expectSameResult((await solve(problem)).result, estimatesOf(result))
  problem.inputs.at(-1).solution.defect = helmertBasis(
    'TRS',
    problem.inputs.at(-1).solution.points.map(({ position }) => position),
  ).vectors
  problem.inputs.at(-1).helmert = 'T'
  expectSameResult((await solve(problem)).result, estimatesOf(result))
})

test('single-station series are solved apart, and each as it would be alone', async () => {
  const problem = caseOf(smallNetwork({ epochSites: 0, campaigns: 0, gaps: 0 }), { datum: { method: 'none' } })
  const inputs = [0, 1, 2, 3].map((p) => ({
    kind: 'permanent',
    solution: {
      name: `series${p}`,
      layout: 'series',
      points: problem.inputs.map(({ solution }) => solution.points[p]),
      covariance: {
        form: 'blocks',
        values: Float64Array.from(
          problem.inputs.flatMap(({ solution }) => [...diagonalBlocks(solution.covariance).subarray(9 * p, 9 * p + 9)]),
        ),
      },
    },
  }))
  const components: number[] = []
  const onProgress = ({ stage, total }) => stage === 'solving' && components.push(total)
  const together = await solve({ ...problem, inputs }, { onProgress })
  const alone = await solve({ ...problem, inputs: inputs.slice(3) })
  expect(components[0]).toBe(4)
  expect(distance(siteOf(together.result, 'P003').velocity, alone.result.sites[0].velocity!)).toBe(0)
})

test('the sigmas of a series leave out how loosely a solution sits in its frame', async () => {
  const problem = caseOf(smallNetwork())
  const tight = await solve(problem)
  for (const { solution } of problem.inputs) {
    const n = 3 * solution.points.length
    solution.covariance.values = solution.covariance.values.map(
      (value, e) => value + (Math.floor(e / n) % 3 === e % 3 ? 1 : 0),
    )
  }
  const loose = await solve(problem)
  expectSameResult(loose.result, estimatesOf(tight.result))
  expectNear(loose.series[4].sigmaEnu, tight.series[4].sigmaEnu, 1e-6)
})

test('observed, model and WRMS follow from the input', async () => {
  const network = smallNetwork({ frameChanges: 0, frameNoiseMm: 0, gaps: 0 })
  const problem = caseOf(network, { datum: { method: 'none' } })
  for (const input of problem.inputs) input.helmert = ''
  const { result, series } = await solve(problem)
  const [site, own] = [siteOf(result, 'P003'), series.find(({ site }) => site === 'P003')!]
  const up = (values: Float64Array) => [...values].filter((_, i) => i % 3 === 2)
  const [residuals, weights] = [up(own.residualEnu), up(own.sigmaEnu).map((sigma) => sigma ** -2)]
  const sum = (values: number[]) => values.reduce((a, b) => a + b)
  expect(site.wrmsEnu[2]).toBeCloseTo(Math.sqrt(sum(residuals.map((v, i) => v * v * weights[i])) / sum(weights)), 12)

  const observed = [0, 1, 2].map((axis) => own.modelEnu[axis] + own.residualEnu[axis])
  expect(Math.hypot(...observed)).toBeCloseTo(distance(problem.inputs[0].solution.points[3].position, site.position), 8)
})

test('an adjustment reports its progress and can be cancelled', async () => {
  const controller = new AbortController()
  const stages = new Set()
  const onProgress = ({ stage, done }) => stages.add(stage) && stage === 'stacking' && done >= 5 && controller.abort()
  await expect(solve(caseOf(smallNetwork()), { signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  })
  expect([...stages]).toEqual(['reading', 'stacking'])
})
