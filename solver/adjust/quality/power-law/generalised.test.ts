import { describe, expect, test } from 'vitest'
import { denseGeneralised } from '../../../testing/dense-generalised.js'
import { largestDifference } from '../../../testing/dense-propagation.js'
import { caseOf, expectNear, expectSameResult, siteOf, smallNetwork, solve } from '../../../testing/problems.js'
import { everyDay, rowsOf, tableOf } from '../../../testing/series.js'
import { withPrepared } from '../../../testing/stages.js'
import { selectPoints } from '../../../linalg/blocks.js'
import { estimate } from '../../estimate.js'
import { generalisedEstimates } from './generalised.js'
import { otherObservations } from './other-observations.js'

const NOISY = {
  permanentSites: 5,
  intervalDays: 14,
  powerLawMm: [3, 3, 9],
  frameNoiseMm: 0,
  frameChanges: 0,
  gaps: 0.1,
}

/** The permanent solutions are in the frame, and the campaigns have translations. */
function caseInFrame(options, datum = { method: 'none' }) {
  const settings = { noise: 'power-law', datum, seasonal: { periodsDays: [365.25] } }
  const problem = caseOf(smallNetwork({ ...NOISY, ...options }), settings)
  for (const input of problem.inputs) input.helmert = input.kind === 'campaign' ? 'T' : ''
  return problem
}

/** Returns the result, after holding its estimates and its covariance to the dense ones. */
async function expectDense(problem) {
  const { result, covariance } = await solve(problem, { covariance: true })
  const dense = await withPrepared(problem, async (prepared) => {
    const estimated = await estimate(prepared, prepared.events)
    const generalised = await generalisedEstimates(estimated, prepared)
    const { fits, correlation } = generalised
    const { campaigns } = otherObservations(estimated.round, fits, correlation, result.appliedVarianceFactor)
    const whiteFactors = [...campaigns].map(([s, { whiteFactor }]) => [result.solutions[s].name, whiteFactor])
    return denseGeneralised(problem, result.sites, generalised, new Map(whiteFactors as any))
  })
  const estimatesOf = ({ position, velocity, seasonal, events }) => ({
    ...{ position, velocity, seasonal: seasonal.map(({ sin, cos }) => ({ sin, cos })) },
    events: events.map(({ amplitude }) => ({ amplitude })),
  })
  expectSameResult(result.sites, dense.sites.map(estimatesOf))
  expect(largestDifference(covariance.matrix, dense.covariance)).toBeLessThan(1e-5)
  return result
}

const largestShare = ({ sites }) => Math.max(...sites.flatMap(({ noise }) => noise.sharedEnu ?? []))

describe('the estimates equal a dense solution, and the covariance a dense propagation through it', () => {
  test('for a single series with a step', async () => {
    const problem = caseInFrame({ epochSites: 0, campaigns: 0, jumps: 3 })
    const { site } = problem.events[0]
    problem.settings.sites = [site]
    problem.inputs = problem.inputs.flatMap(({ solution, ...input }) => {
      const p = solution.points.findIndex((point) => point.site === site)
      const alone = { ...solution, points: [solution.points[p]], covariance: selectPoints(solution.covariance, [p]) }
      return p < 0 ? [] : { ...input, solution: alone }
    })
    const result = await expectDense(problem)
    const weighted = (await solve({ ...problem, settings: { ...problem.settings, noise: 'white' } })).result
    expect(Math.abs(result.sites[0].velocityEnu[2] - weighted.sites[0].velocityEnu[2])).toBeGreaterThan(1e-5)
  })

  test('for stations that share noise', async () => {
    const result = await expectDense(caseInFrame({ epochSites: 0, campaigns: 0, sharedNoiseMm: [5, 5, 15] }))
    expect(largestShare(result)).toBeGreaterThan(0.4)
  })

  test.each([{ method: 'none' }, { method: 'minimum-constraints', parameters: 'T' }])(
    'for campaigns with transformations, under the datum $method',
    async (datum) => {
      const result = await expectDense(caseInFrame({ seed: 2, powerLawMm: [8, 8, 25], campaignDays: 2 }, datum))
      expect(largestShare(result)).toBe(0)
    },
  )
})

test('with a transformation for each solution, the datum is still met exactly', async () => {
  const problem = caseOf(smallNetwork({ powerLawMm: [3, 3, 9], intervalDays: 14 }), { noise: 'power-law' })
  for (const input of problem.inputs) input.helmert = 'T'
  problem.settings.datum.parameters = 'T'
  const { result } = await solve(problem)
  const sumOf = (valueOf) =>
    [0, 1, 2].map((a) =>
      problem.reference.segments.reduce((sum, one) => sum + valueOf(siteOf(result, one.site), one)[a], 0),
    )
  expectNear(
    sumOf(({ velocity }, segment) => velocity.map((value, a) => value - segment.velocity[a])),
    [0, 0, 0],
    1e-9,
  )
  expectNear(
    sumOf(({ seasonal }) => seasonal[0].sin),
    [0, 0, 0],
    1e-9,
  )
})

test("a station's spectrum follows its model, and that has the power of its white noise", async () => {
  const inputs = [tableOf(rowsOf(['QAA1'], everyDay(2000)))]
  const { noise } = (await solve({ inputs, settings: { noise: 'power-law' } })).result.sites[0]
  const { frequencies, observedEnu, modelEnu } = noise.spectrum
  expect(frequencies.at(-1)).toBeGreaterThan(120)
  const white = (2 * 0.002 ** 2) / 365.25
  for (const densities of [observedEnu.at(-2), modelEnu.at(-2)])
    expectNear(
      densities.map((density) => density / white),
      [1, 1, 1],
      0.25,
    )
})

describe('campaigns alone', () => {
  const inputs = [tableOf(rowsOf(['QEE5'], [0, 1461], { sigma: 0.002 }), { kind: 'campaign' })]
  const sigmaOf = async (settings) => (await solve({ inputs, settings })).result.sites[0].velocityEnuSigma

  test.each(['coloured', 'power-law'])('take the random walk that the user states, under %s', async (noise) => {
    const sigma = await sigmaOf({ noise, assumedNoise: { randomWalkMm: { horizontal: 2, vertical: 3 } } })
    const expected = [0.002, 0.002, 0.003].map((walk) => Math.sqrt(2 * 0.002 ** 2 + 4 * walk ** 2) / 4)
    expectNear(sigma, expected, 1e-9)
  })

  test.each(['coloured', 'power-law'])('take the flicker noise that the user states, under %s', async (noise) => {
    const sigma = await sigmaOf({ noise, assumedNoise: { flickerMm: { horizontal: 8, vertical: 20 } } })
    // Of fractionally integrated noise over n days: σ²·(2/π)·(ln n + γ + 2 ln 2).
    const difference = (0.02 ** 2 / Math.sqrt(365.25)) * (2 / Math.PI) * (Math.log(1461) + 0.5772 + 2 * Math.LN2)
    expectNear([sigma[2] / (Math.sqrt(2 * 0.002 ** 2 + difference) / 4)], [1], 0.03)
  })

  test('assume ordinary noise under power-law, and say so', async () => {
    const { result } = await solve({ inputs, settings: { noise: 'power-law' } })
    const [{ noise, velocityEnuSigma, formal }] = result.sites
    expect(noise).toMatchObject({ from: 'assumed', randomWalkEnu: [0.0005, 0.0005, 0.001] })
    expect(velocityEnuSigma[2]).toBeGreaterThan(2 * formal.velocityEnuSigma[2])
    expect(result.warnings.join()).toMatch(/assume that of ordinary monuments/)
  })
})

test('a station with a few weeks of data takes the noise of the others', async () => {
  const inputs = [
    tableOf([...rowsOf(['QAA1', 'QBB2'], everyDay(400, 3)), ...rowsOf(['QCC3'], everyDay(20), { seed: 2 })]),
  ]
  const { result } = await solve({ inputs, settings: { noise: 'power-law' } })
  const { noise, velocity, positionEnuSigma } = siteOf(result, 'QCC3')
  expect([noise.from, velocity]).toEqual(['network', null])
  expect(positionEnuSigma[0]).toBeGreaterThan(0.002 / Math.sqrt(20))
  expect(positionEnuSigma[0]).toBeLessThan(0.002)
})
