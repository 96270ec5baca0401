import { describe, expect, test } from 'vitest'
import { expectNear, refusal, siteOf, solve } from '../../testing/problems.js'
import { everyDay, rowsOf, tableOf, VELOCITY_ENU } from '../../testing/series.js'

const PLAIN = { screening: false, varianceComponents: false, noise: 'white', referenceEpoch: '2014-01-01T00:00:00Z' }
const CODES = ['QAA1', 'QBB2', 'QCC3']
const rows = rowsOf(CODES, everyDay(9, 365))
const adjusted = async (some, velocityTies, settings = {}) =>
  (await solve({ inputs: [tableOf(some, { kind: 'campaign' })], settings: { ...PLAIN, velocityTies, ...settings } }))
    .result
const once = rows.filter(({ site, day }) => site === 'QAA1' || day === 0)

test('two tied velocities are drawn together as their weights say', async () => {
  const free = await adjusted(rows, [])
  const variance = free.sites[0].velocitySigma[0] ** 2 / free.appliedVarianceFactor
  const tied = await adjusted(rows, [{ sites: ['QAA1', 'QBB2'], sigmaMmPerYear: 0.3 }])
  const differenceOf = ({ sites }) => sites[1].velocity.map((value, a) => value - sites[0].velocity[a])
  const share = 0.0003 ** 2 / (0.0003 ** 2 + 2 * variance)
  expectNear(
    differenceOf(tied),
    differenceOf(free).map((value) => share * value),
    1e-9,
  )
  expect(tied.degreesOfFreedom).toBe(free.degreesOfFreedom + 3)
  expectNear(tied.sites[2].velocity, free.sites[2].velocity, 1e-12)
})

describe.each(['white', 'coloured', 'power-law'])('under %s noise', (noise) => {
  test('a site occupied once gets a velocity through a chain of ties, and its position at the reference epoch', async () => {
    const ties = [{ sites: ['QAA1', 'QBB2'] }, { sites: ['QCC3', 'QBB2'], sigmaMmPerYear: 1 }]
    const result = await adjusted(once, ties, { noise, assumedNoise: { randomWalkMm: { horizontal: 1 } } })
    const [own, near, far] = result.sites
    expectNear(far.velocity, own.velocity, 1e-9)
    expectNear(own.velocityEnu, VELOCITY_ENU, 0.001)
    expect([own, near, far].map((site) => site.velocityFromTie)).toEqual([undefined, true, true])
    expect(far.epoch).toBe(PLAIN.referenceEpoch)
    expect(far.velocityEnuSigma[0]).toBeGreaterThan(2 * near.velocityEnuSigma[0])
    expect(near.velocityEnuSigma[0]).toBeGreaterThan(own.velocityEnuSigma[0])
  })
})

test('a tie that cannot be used is named', async () => {
  const result = await adjusted(once, [{ sites: ['QBB2', 'QCC3'] }, { sites: ['QAA1', 'NONE'] }])
  expect(siteOf(result, 'QBB2').velocity).toBeNull()
  expect(result.warnings).toContain('NONE: Named in a velocity tie, but not in the data.')
  expect(result.warnings.join()).toMatch(/QBB2, QCC3: Its velocity tie is not used/)
  expect(await refusal(() => adjusted(once, [{ sites: ['QAA1', 'qaa1'] }]))).toMatch(/has a site twice/)
})
