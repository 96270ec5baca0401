/** Inputs in other frames, as offsets or as tables, and references with post-seismic motion. */
import { expect, test } from 'vitest'
import { postSeismicMotion } from '../domain/event-functions.js'
import { positionChange, velocityChange } from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { YEAR_MS } from '../geodesy/time.js'
import { plus } from '../geodesy/vector.js'
import { diagonalBlocks } from '../linalg/blocks.js'
import {
  caseOf,
  estimatesOf,
  expectNear,
  expectSameResult,
  refusal,
  siteOf,
  smallNetwork,
  solve,
} from '../testing/problems.js'

const network = smallNetwork()
const move = ({ points }, shiftOf) => points.forEach((point) => (point.position = plus(point.position, shiftOf(point))))
const resultOf = async (problem) => (await solve(problem)).result
const blocksOf = (solutions) => ({
  form: 'blocks',
  values: Float64Array.from(solutions.flatMap(({ covariance }) => [...diagonalBlocks(covariance)])),
})

function framed() {
  const problem = caseOf(network, { frame: 'IGS20', datum: { method: 'none' } })
  for (const input of problem.inputs) input.helmert = ''
  return problem
}

test("an input that states its frame is transformed to the adjustment's", async () => {
  const problem = framed()
  for (const input of problem.inputs.filter(({ kind }) => kind === 'campaign')) {
    move(input.solution, ({ position, epoch }) => positionChange('ITRF2020', 'ETRF2000', position, epoch, epoch))
    input.frame = 'ETRF2000'
  }
  const result = await resultOf(problem)
  expectSameResult(result, estimatesOf(await resultOf(framed())))
  expect(result.warnings.join()).toMatch(/Transformed from ETRF2000 to ITRF2020/)

  problem.inputs[0].solution.frame = 'NAM08'
  expect(await refusal(() => solve(problem))).toMatch(
    /"NAM08", and there is no known transformation from that to "IGS20"/,
  )
})

test('so is a reference, and without a setting its frame names the result', async () => {
  const problem = caseOf(network)
  problem.reference.frame = 'ITRF2000'
  for (const segment of problem.reference.segments) {
    const { position, velocity, epoch } = segment
    segment.position = plus(position, positionChange('ITRF2020', 'ITRF2000', position, epoch, epoch))
    segment.velocity = plus(velocity, velocityChange('ITRF2020', 'ITRF2000', position))
  }
  expect((await resultOf(problem)).frame).toBe('ITRF2000')
  problem.settings.frame = 'ITRF2020'
  expectSameResult(await resultOf(problem), estimatesOf(await resultOf(caseOf(network))))
})

test('where a series of offsets is put changes nothing, once other data place its site', async () => {
  const withSeries = (shift) => {
    const problem = framed()
    const points = Array.from({ length: 80 }, (_, i) => {
      const { code: site, position, velocity } = network.sites[0]
      const epoch = network.referenceEpoch + (i / 10 - 4) * YEAR_MS
      return { site, epoch, position: plus(plus(position, velocity, i / 10 - 4), shift) }
    })
    const covariance = {
      form: 'blocks',
      values: new Float64Array(9 * 80).map((_, i) => ((i % 9) % 4 === 0 ? 1e-5 : 0)),
    }
    problem.inputs.push({
      kind: 'permanent',
      solution: { name: 'offsets', layout: 'series', relative: true, points, covariance },
    })
    return problem
  }
  const [near, far, without] = await Promise.all(
    [withSeries([0, 0, 0]), withSeries([20, -5, 1]), framed()].map(resultOf),
  )
  expectSameResult(far, estimatesOf(near))
  expect(far.degreesOfFreedom).toBe(without.degreesOfFreedom + 3 * 79)
})

test('a table with a transformation has one for each day', async () => {
  const [apart, together] = [caseOf(network), caseOf(network)]
  const campaigns = apart.inputs.filter(({ kind }) => kind === 'campaign').map(({ solution }) => solution)
  for (const solution of campaigns) solution.covariance = blocksOf([solution])
  const table = {
    name: 'all.csv',
    layout: 'series',
    points: campaigns.flatMap(({ points }) => points),
    covariance: blocksOf(campaigns),
  }
  together.inputs = [
    ...together.inputs.filter(({ kind }) => kind === 'permanent'),
    { kind: 'campaign', helmert: 'TRS', solution: table },
  ]
  const result = await resultOf(together)
  expectSameResult(result, estimatesOf(await resultOf(apart)))
  expect(result.solutions.filter(({ file }) => file === 'all.csv')).toHaveLength(campaigns.length)
})

test.each([true, false])(
  "a reference's post-seismic motion does not leak into the frame (declared: %s)",
  async (declared) => {
    const [calm, shaken] = [caseOf(network), caseOf(network)]
    const { site, position } = shaken.reference.segments[0]
    const event = { site, kind: 'log', epoch: network.referenceEpoch - (declared ? 0.5 : 3) * YEAR_MS, tauDays: 100 }
    const terms = [{ ...event, amplitudeEnu: [0.02, 0, 0] }]
    for (const { solution } of shaken.inputs)
      move(solution, (point) =>
        point.site === site ? new LocalFrame(position).toXyz(postSeismicMotion(terms, point.epoch)) : [0, 0, 0],
      )
    if (declared) for (const { events } of [calm, shaken]) events.push(event)

    const other = (result) => siteOf(result, shaken.reference.segments[1].site)
    const [expected, ignored] = [other(await resultOf(calm)), other(await resultOf(shaken))]
    shaken.reference.postSeismic = terms
    const applied = other(await resultOf(shaken))
    expectNear(
      [...applied.position, ...applied.velocity],
      [...expected.position, ...expected.velocity],
      declared ? 1e-6 : 5e-5,
    )
    if (!declared) expect(Math.hypot(...plus(ignored.position, expected.position, -1))).toBeGreaterThan(2e-3)
  },
)

test('a new antenna in the headers of solutions is proposed, unless an event tells it, and never modelled', async () => {
  const problem = caseOf(smallNetwork({ jumps: 0 }))
  const permanent = problem.inputs.filter(({ kind }) => kind === 'permanent').map(({ solution }) => solution)
  permanent.forEach((solution, i) => {
    const { site, epoch } = solution.points[0]
    solution.equipment = [{ site, kind: 'antenna', model: i < 20 ? 'OLD' : 'NEW', installed: epoch, removed: epoch }]
  })
  const { site, epoch } = permanent[20].points[0]
  const result = await resultOf(problem)
  expect(siteOf(result, site).events).toEqual([])
  expect(result.proposedEvents).toMatchObject([{ site, kind: 'step', cause: 'antenna OLD to NEW', origin: 'solution' }])
  problem.events.push({ site, kind: 'step', epoch: epoch - 0.04 * YEAR_MS })
  expect((await resultOf(problem)).proposedEvents).toEqual([])
})
