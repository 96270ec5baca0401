/** The validation's trials, on fewer and smaller networks. */
import { expect, test } from 'vitest'
import { toGeocentric } from '../solver/geodesy/ellipsoid.js'
import { MAS } from '../solver/geodesy/helmert.js'
import { DAY_MS } from '../solver/geodesy/time.js'
import { cross, scaled } from '../solver/geodesy/vector.js'
import { simulateNetwork } from '../solver/index.js'
import { expectNear, siteOf } from '../solver/testing/problems.js'
import { hasShared, shared } from '../solver/testing/shared.js'
import { tryRealStations } from './real-stations.js'
import {
  addRatios,
  adjusted,
  errorsOfCombined,
  errorsWithFixedTies,
  moving,
  NOISY,
  rms,
  scoreJumps,
  scoreScreening,
  straining,
  withHiddenJumps,
  withRestlessTie,
} from './trials.js'

const NETWORK = {
  ...NOISY,
  permanentSites: 16,
  epochSites: 16,
  years: 4,
  campaigns: 5,
  campaignDays: 2,
  jumps: 4,
  blunders: 0.005,
}

test('under flicker noise and blunders, errors are of the size of their sigmas', async () => {
  const ratios = {}
  for (const seed of [101, 102]) {
    const network = simulateNetwork({ ...NETWORK, seed })
    const result = await adjusted(network)
    addRatios(ratios, network, result)
    const { blunders, caught, good, wronged } = scoreScreening(network, result)
    expect(caught / blunders).toBeGreaterThanOrEqual(0.98)
    expect(wronged / good).toBeLessThan(0.003)
    expect([siteOf(result, 'P000').noise.from, siteOf(result, 'E000').noise.from]).toEqual(['site', 'network'])
  }
  for (const kind of ['permanent', 'epoch']) expectNear([rms(ratios[`${kind} velocities`])], [1.025], 0.225, kind)
  expect(rms(ratios['permanent velocities, by the formal sigmas'])).toBeGreaterThan(5)
})

test('undeclared jumps are proposed, and a declared one that moved nothing is flagged', async () => {
  const network = withHiddenJumps({ ...NETWORK, seed: 103, jumps: 0 })
  const declare = (s: number, metres: number) =>
    network.sites[s].events.push({
      event: { site: `P00${s}`, kind: 'step', epoch: network.referenceEpoch + 90 * (s - 5) * DAY_MS },
      amplitude: [0, metres, 0],
      declared: true,
    })
  for (const s of [1, 3, 5, 7]) declare(s, 0)
  declare(9, 0.01)
  const result = await adjusted(network)
  const { across, acrossFound, up, upFound, falseProposals, siteYears } = scoreJumps(network, result)
  expect([acrossFound, upFound]).toEqual([across, up])
  expect(20 * falseProposals).toBeLessThanOrEqual(siteYears)
  const flagged = ['P001', 'P003', 'P005', 'P007', 'P009'].map((code) => siteOf(result, code).events[0].insignificant)
  // The test is at 95 %.
  expect(flagged.filter(Boolean).length).toBeGreaterThanOrEqual(3)
  expect(flagged.at(-1)).toBe(false)
})

test.each(['jump', 'swing'] as const)(
  'a %s at a tie harms fixed ties, and not the combined adjustment',
  async (trouble) => {
    const network = withRestlessTie({ years: 4, campaigns: 3, intervalDays: 14, noiseFree: true }, trouble)
    // A datum site's swing would pass into the frame by the seasonal datum.
    for (const site of network.sites) site.datum = site.kind === 'permanent' && site.seasonal.length === 0
    expect(rms(errorsWithFixedTies(network))).toBeGreaterThan(1e-4)
    expect(rms(errorsOfCombined(network, await adjusted(network)))).toBeLessThan(rms(errorsWithFixedTies(network)) / 3)
  },
)

const SITES = { permanentSites: 12, epochSites: 0, campaigns: 0 }

test('a rigid rotation gives back its pole and no strain', async () => {
  const omega = scaled([0.3, -0.4, 0.5], MAS)
  const { eulerPole, strain } = (await adjusted(moving((position) => cross(omega, position), SITES))).deformation
  expectNear(eulerPole!.rotation, [0.3, -0.4, 0.5], 1e-5)
  expectNear(
    [eulerPole!.latitude, eulerPole!.longitude, eulerPole!.rateDegPerMyr],
    [45, -53.1301, Math.SQRT1_2 / 3.6],
    1e-3,
  )
  expect(strain.length).toBeGreaterThan(8)
  for (const { greatest, least } of strain) expectNear([greatest, least], [0, 0], 1e-10)
})

test('a uniform strain gives back itself', async () => {
  const centre = toGeocentric({ latitude: 49, longitude: 17, height: 0 })
  const { strain } = (await adjusted(moving(straining(centre, [30e-9, -10e-9, 15e-9]), SITES))).deformation
  for (const { greatest, least, dilatation, shear, azimuthDeg, longitude } of strain) {
    expectNear([greatest, least, dilatation, shear], [35e-9, -15e-9, 20e-9, 25e-9], 1e-9)
    // North turns with the meridians.
    expectNear([azimuthDeg], [71.565 + (longitude - 17) * Math.sin((49 * Math.PI) / 180)], 0.5)
  }
})

test.skipIf(!hasShared)(
  'real stations stay near ITRF2014, with realistic sigmas, and show most of their jumps',
  async () => {
    const stations = await tryRealStations(
      shared('real/central-europe/project.json'),
      shared('real/reference/ITRF2014_GNSS.SSC.txt'),
    )
    for (const { code, difference, sigma } of stations) {
      expect(Math.hypot(difference[0], difference[1]), code).toBeLessThan(0.25e-3)
      expectNear(sigma.slice(0, 2), [1e-4, 1e-4], 5e-5, code)
    }
    expect(stations.map(({ code, found, missed }) => [code, found.length, missed.length])).toEqual([
      ['AJAC', 3, 0],
      ['JOZE', 3, 0],
      ['POTS', 3, 2],
    ])
  },
)
