import fc from 'fast-check'
import { expect, test } from 'vitest'
import { toGeocentric } from '../geodesy/ellipsoid.js'
import { displacement, helmertOf } from '../geodesy/helmert.js'
import { minus, plus } from '../geodesy/vector.js'
import { selectPoints } from '../linalg/blocks.js'
import { meetSeasonalDatum } from '../simulate/random-sites.js'
import { Random } from '../simulate/random.js'
import { caseOf, estimatesOf, expectNear, expectSameResult, siteOf, smallNetwork, solve } from '../testing/problems.js'

const RUNS = { seed: 2004, numRuns: 20 }
const networks = fc.record({
  seed: fc.nat(1_000_000),
  permanentSites: fc.integer({ min: 6, max: 10 }),
  epochSites: fc.nat(3),
  campaignDays: fc.integer({ min: 1, max: 3 }),
  jumps: fc.nat(4),
  frameChanges: fc.nat(3),
})
const methods = fc.constantFrom('minimum-constraints', 'reference-velocities')
const flat = ({ translation, rotationMas, scalePpb }) => [...translation, ...rotationMas, scalePpb]
/** As metres at the Earth's surface. */
const inMetres = (parameters: number[]) => parameters.map((value, i) => value * (i < 3 ? 1 : i < 6 ? 0.031 : 0.0064))

test('the order of the inputs, of their sites and of the events does not matter', () =>
  fc.assert(
    fc.asyncProperty(networks, methods, async (options, method) => {
      const problem = caseOf(smallNetwork(options), { datum: { method } })
      const { result } = await solve(problem)
      const random = new Random(options.seed, 'shuffle')
      const shuffled = {
        ...problem,
        inputs: random.shuffled<any>(problem.inputs),
        events: random.shuffled(problem.events),
      }
      expect((await solve(shuffled)).result).toEqual(result)

      for (const { solution } of shuffled.inputs) {
        const order = random.shuffled<number>([...solution.points.keys()])
        solution.covariance = selectPoints(solution.covariance, order)
        solution.points = order.map((p) => solution.points[p])
      }
      expectSameResult((await solve(shuffled)).result, estimatesOf(result))
    }),
    RUNS,
  ))

test('transforming one input changes its own transformation by that much, and nothing else', () =>
  fc.assert(
    fc.asyncProperty(
      networks,
      fc.nat(),
      fc.array(fc.integer({ min: -20_000, max: 20_000 }), { minLength: 7, maxLength: 7 }),
      async (options, which, sizes) => {
        const problem = caseOf(smallNetwork(options))
        const { result: before } = await solve(problem)
        const { solution } = problem.inputs[which % problem.inputs.length]
        // Up to 20 m, 200 mas and 200 ppb.
        const change = sizes.map((size, i) => size / (i < 3 ? 1000 : 100))
        for (const point of solution.points)
          point.position = plus(point.position, displacement(helmertOf('TRS', change), point.position))
        const { result: after } = await solve(problem)

        expectSameResult(after, estimatesOf(before))
        after.solutions.forEach(({ name, transformation }, i) => {
          const expected = flat(before.solutions[i].transformation!).map(
            (value, k) => value + (name === solution.name ? change[k] : 0),
          )
          expectNear(inMetres(flat(transformation!)), inMetres(expected), 1e-6, name)
        })
      },
    ),
    RUNS,
  ))

function expectTruth(result, network, transformationTolerance = 1e-6) {
  expect(result.varianceFactor).toBeLessThan(1e-9)
  for (const { code, kind, position, velocity, seasonal, events } of network.sites) {
    const amplitudes = events.map(({ amplitude }) => ({ amplitude }))
    expectSameResult(siteOf(result, code), { kind, position, velocity, seasonal, events: amplitudes }, code)
  }
  for (const { name, transformation } of network.sessions) {
    const found = result.solutions.find((solution) => solution.name === name)
    expectNear(inMetres(flat(found.transformation)), inMetres(flat(transformation)), transformationTolerance, name)
  }
}

test('noise-free input returns the truth', () =>
  fc.assert(
    fc.asyncProperty(networks, async (options) => {
      const network = smallNetwork({ ...options, noiseFree: true })
      expectTruth((await solve(caseOf(network))).result, network)
    }),
    RUNS,
  ))

test('noise-free input returns the truth in a network 5 km across', async () => {
  const network = smallNetwork({ noiseFree: true })
  const [centre, tatra] = [network.sites[0].position, toGeocentric({ latitude: 49.2, longitude: 20.2, height: 1500 })]
  for (const site of network.sites) site.position = plus(tatra, minus(site.position, centre), 1 / 200)
  meetSeasonalDatum(network.sites.filter(({ kind }) => kind === 'permanent'))
  // Coordinates are exact to 1 nm, and the geocentre is a few thousand network radii away.
  expectTruth((await solve(caseOf(network))).result, network, 1e-5)
})

test('with white noise the errors are as large as the sigmas say', async () => {
  const ratios: number[] = []
  const factors: number[] = []
  for (let seed = 0; seed < 30; seed++) {
    const network = smallNetwork({ seed, permanentSites: 10, epochSites: 4 })
    const { result } = await solve(caseOf(network))
    factors.push(result.varianceFactor)
    for (const { code, velocity } of network.sites) {
      const site = siteOf(result, code)
      ratios.push(...minus(site.velocity, velocity).map((error, axis) => error / site.velocitySigma[axis]))
    }
  }
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length
  expectNear([Math.sqrt(mean(ratios.map((ratio) => ratio * ratio)))], [1], 0.1)
  expectNear([mean(factors)], [1], 0.03)
})
