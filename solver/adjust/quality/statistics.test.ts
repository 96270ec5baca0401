import { describe, expect, test } from 'vitest'
import { caseOf, expectNear, smallNetwork, solve } from '../../testing/problems.js'
import { everyDay, rowsOf, tableOf } from '../../testing/series.js'

const campaignSite = (count: number, noise: number, settings = {}) =>
  solve({ inputs: [tableOf(rowsOf(['QEE5'], everyDay(count, 365.25), { noise }), { kind: 'campaign' })], settings })

/** Of a line through yearly points with sigmas of 2 mm. */
const aprioriSigma = (count: number) => 0.002 * Math.sqrt(12 / (count * (count ** 2 - 1)))

describe.each([true, false])('with variance components %s', (varianceComponents) => {
  test.each([3, 5, 8])('%i points that happen to fit keep the sigmas that they came with', async (count) => {
    const { result } = await campaignSite(count, 1e-5, { varianceComponents })
    expectNear(result.sites[0].velocityEnuSigma, new Array(3).fill(aprioriSigma(count)), 1e-9)
    expect(result.varianceFactor).toBeLessThan(1e-3)
    expect(result.appliedVarianceFactor).toBe(1)
    expect(result.warnings.join()).toMatch(new RegExp(`rests on only ${3 * count - 6} degrees of freedom`))
  })

  test('a large factor counts however few the points, and a small one if they are many', async () => {
    const few = (await campaignSite(3, 0.02, { varianceComponents, screening: false })).result
    expect(few.sites[0].velocityEnuSigma[0]).toBeCloseTo(aprioriSigma(3) * Math.sqrt(few.varianceFactor), 9)
    expect(few.varianceFactor).toBeGreaterThan(10)
    const many = (await campaignSite(14, 0.0005, { varianceComponents })).result
    expect(many.sites[0].velocityEnuSigma[0]).toBeLessThan(aprioriSigma(14) / 3)
    expect(many.warnings.join()).not.toMatch(/rests on only/)
  })
})

test('a short series that happens to fit, beside long ones, does not get a tiny factor of its own', async () => {
  const long = tableOf(rowsOf(['QAA1'], everyDay(300, 5)))
  const short = tableOf(rowsOf(['QBB2'], everyDay(6, 365.25), { noise: 1e-6 }), {}, 'short.csv')
  const { result } = await solve({ inputs: [long, short], settings: { seasonal: { periodsDays: [] } } })
  expect(result.varianceComponents.find(({ name }) => name === 'short.csv').factor).toBeGreaterThan(0.08)
})

test.each([1, 2, 3, 4, 5, 6])('clean campaigns with redundancies near the limit settle (seed %i)', async (seed) => {
  const network = smallNetwork({ seed, permanentSites: 4, epochSites: 1, years: 10, campaigns: 10, jumps: 0, gaps: 0 })
  const problem = caseOf(network, { varianceComponents: true, screening: true })
  problem.inputs = problem.inputs.filter(({ kind }) => kind === 'campaign')
  for (const input of problem.inputs) input.helmert = 'T'
  problem.settings.datum.parameters = 'T'
  const { result } = await solve(problem)
  expect(result.varianceComponents.some(({ redundancy }) => Math.abs(redundancy - 8) < 2)).toBe(true)
  expect(result.warnings.join()).not.toMatch(/not settled/)
})
