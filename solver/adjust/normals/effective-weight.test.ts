/** Variance components, the centring error, and the seasonal correction of epoch sites. */
import { expect, test } from 'vitest'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { YEAR_DAYS } from '../../geodesy/time.js'
import { minus } from '../../geodesy/vector.js'
import {
  caseOf,
  estimatesOf,
  expectNear,
  expectSameResult,
  siteOf,
  smallNetwork,
  solve,
} from '../../testing/problems.js'

const LARGER = { permanentSites: 10, epochSites: 12, campaigns: 4, campaignDays: 4, intervalDays: 14 }
const scale = ({ solution: { covariance } }, factor: number) =>
  (covariance.values = covariance.values.map((value) => value * factor))

test('each campaign gets the factor by which its covariance is wrong, and the redundancies add up', async () => {
  const problem = caseOf(smallNetwork(LARGER), { varianceComponents: true })
  for (const input of problem.inputs)
    scale(input, input.kind === 'permanent' ? 1 / 50 : /campaign2/.test(input.solution.name) ? 1 / 400 : 1 / 4)
  const { result } = await solve(problem)
  const { varianceComponents, degreesOfFreedom, varianceFactor } = result
  expect(varianceComponents.map(({ kind, solutions }) => `${kind} ${solutions}`)).toEqual([
    'permanent 78',
    ...Array(4).fill('campaign 4'),
  ])
  expectNear(
    varianceComponents.map(({ factor }, g) => factor / [50, 4, 400, 4, 4][g]),
    [1, 1, 1, 1, 1],
    0.3,
  )
  expectNear([varianceComponents.reduce((sum, { redundancy }) => sum + redundancy, 0)], [degreesOfFreedom], 1e-6)
  expectNear([varianceFactor], [1], 0.01)

  // The factors that it reports are those that it used.
  const names = ['permanent', 'campaign1', 'campaign2', 'campaign3', 'campaign4']
  for (const input of problem.inputs)
    scale(input, varianceComponents[names.findIndex((name) => input.solution.name.includes(name))].factor)
  problem.settings.varianceComponents = false
  expectSameResult(result, estimatesOf((await solve(problem)).result))
})

test('a centring error is that much more covariance at epoch sites, and none at permanent ones', async () => {
  const problem = caseOf(smallNetwork(), { centringErrorMm: { horizontal: 2, vertical: 3 } })
  const { result } = await solve(problem)
  for (const {
    solution: { points, covariance },
  } of problem.inputs) {
    points.forEach(({ site, position }, p) => {
      if (!site.startsWith('E')) return
      new LocalFrame(position).covarianceToXyz([4e-6, 0, 0, 0, 4e-6, 0, 0, 0, 9e-6]).forEach((value, e) => {
        covariance.values[(3 * p + Math.floor(e / 3)) * 3 * points.length + 3 * p + (e % 3)] += value
      })
    })
  }
  delete problem.settings.centringErrorMm
  expectSameResult(result, estimatesOf((await solve(problem)).result))
})

test('campaigns in different seasons are warned of, and the correction takes out the bias that it names', async () => {
  const network = smallNetwork({ campaigns: 4, noiseFree: true, seasonalMm: 0, frameChanges: 0, frameNoiseMm: 0 })
  for (const site of network.sites)
    site.seasonal = [
      { periodDays: YEAR_DAYS, sin: new LocalFrame(site.position).toXyz([0.001, 0, 0.006]), cos: [0, 0, 0] },
    ]
  const errorOf = async (correctEpochSites: boolean) => {
    const problem = caseOf(network, { datum: { method: 'none' }, seasonal: { correctEpochSites } })
    for (const input of problem.inputs) input.helmert = ''
    const { result } = await solve({ ...problem, reference: undefined })
    const { position, velocity, seasonalAliasing } = siteOf(result, 'E000')
    const error = new LocalFrame(position).toEnu(
      minus(velocity, network.sites.find(({ code }) => code === 'E000')!.velocity),
    )
    return { error, ...seasonalAliasing, warned: result.warnings.some((text) => /E000.*different seasons/.test(text)) }
  }
  const [plain, corrected] = [await errorOf(false), await errorOf(true)]
  expect([plain.warned, plain.corrected, corrected.warned, corrected.corrected]).toEqual([true, false, false, true])
  expect(Math.abs(plain.error[2])).toBeGreaterThan(0.001)
  expectNear(plain.velocityBiasEnu, plain.error, 0.15 * Math.abs(plain.error[2]))
  expectNear(corrected.error, [0, 0, 0], 1e-5)
})
