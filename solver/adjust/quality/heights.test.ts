import { describe, expect, test } from 'vitest'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { DAY_MS, isoOf } from '../../geodesy/time.js'
import { plus } from '../../geodesy/vector.js'
import { caseOf, expectNear, siteOf, smallNetwork, solve } from '../../testing/problems.js'
import { rowsOf, START, tableOf } from '../../testing/series.js'

const raise = (point, metres: number) =>
  (point.position = plus(point.position, new LocalFrame(point.position).axes[2], metres))

/** Four campaigns of two days, with a transformation for each day. */
function networkWithError(seed: number, occupation: number, metres: number, settings) {
  const options = { seed, epochSites: 5, years: 5, campaigns: 4, campaignDays: 2, jumps: 0, flickerNoiseMm: [2, 2, 8] }
  const problem = caseOf(smallNetwork(options), { screening: true, varianceComponents: true, ...settings })
  const days = problem.inputs.filter(({ kind }) => kind === 'campaign').slice(2 * occupation, 2 * occupation + 2)
  for (const { solution } of days)
    raise(
      solution.points.find(({ site }) => site === 'E002'),
      metres,
    )
  return { problem, epoch: isoOf(days[0].solution.points[0].epoch) }
}

test('an 80 mm error in the first or last of four occupations is named, and the horizontal velocity is kept', async () => {
  const trials = Array.from({ length: 20 }, (_, i) => [i + 1, i % 2 === 0 ? 0 : 3, i % 4 < 2 ? 0.08 : -0.08])
  let named = 0
  for (const [seed, occupation, metres] of trials) {
    const settings = { screenHeights: true }
    const { problem, epoch } = networkWithError(seed, occupation, metres, settings)
    const { result } = await solve(problem)
    const clean = (await solve(networkWithError(seed, occupation, 0, settings).problem)).result
    expect(clean.heightDoubts).toEqual([])
    expect(result.heightDoubts.filter(({ site }) => site !== 'E002')).toEqual([])
    const [doubt] = result.heightDoubts
    if (doubt?.firstEpoch === epoch && doubt.status === 'rejected' && Math.abs(doubt.error - metres) < 0.025) named++
    const [site, without] = [result, clean].map((one) => siteOf(one, 'E002'))
    expectNear(site.velocityEnu.slice(0, 2), without.velocityEnu.slice(0, 2), 0.0002)
    expect(site.rejectedPoints).toBe(without.rejectedPoints)
  }
  expect(named).toBeGreaterThanOrEqual(19)
})

test.each([true, false])(
  'with screening %s and the default noise, the site is named and no height goes alone',
  async (screening) => {
    const { problem, epoch } = networkWithError(1, 3, 0.08, { screening })
    const { result } = await solve(problem)
    expect(result.warnings.join()).toMatch(new RegExp(`E002 \\(\\+\\d\\d mm on ${epoch.slice(0, 10)}\\): The height`))
    expect(result.outliers.filter(({ component }) => component)).toEqual([])
  },
)

test('under power-law noise an error in a middle occupation costs only its heights', async () => {
  const { result } = await solve(networkWithError(2, 1, 0.08, { noise: 'power-law' }).problem)
  const own = result.outliers.filter(({ site }) => site === 'E002')
  expect(own.map(({ component }) => component)).toEqual(['up', 'up'])
  expect(siteOf(result, 'E002').wrmsEnu[2]).toBeLessThan(0.01)
})

describe('campaigns in one frame', () => {
  const CODES = ['QAA1', 'QBB2', 'QCC3', 'QDD4', 'QEE5']
  const rowsOver = (years: number[]) =>
    rowsOf(
      CODES,
      years.flatMap((year) => [365 * year, 365 * year + 1]),
    )
  const adjusted = async (rows, settings = {}) =>
    (await solve({ inputs: [tableOf(rows, { kind: 'campaign' })], settings: { noise: 'power-law', ...settings } }))
      .result
  const withLastRaised = (years: number[], metres: number) => {
    const rows = rowsOver(years)
    for (const row of rows) if (row.site === 'QEE5' && row.day >= 365 * years.at(-1)) raise(row, metres)
    return rows
  }
  const lastOf = (years: number[]) => ({ site: 'QEE5', epoch: isoOf(START + 365 * years.at(-1) * DAY_MS).slice(0, 10) })

  test('a site that truly sinks is left alone', async () => {
    const rows = rowsOver([0, 2, 4, 6])
    for (const row of rows) if (row.site === 'QEE5') raise(row, (-0.03 * row.day) / 365.25)
    const result = await adjusted(rows)
    expect(result.heightDoubts).toEqual([])
    expect(siteOf(result, 'QEE5').velocityEnu[2]).toBeCloseTo(-0.03, 3)
  })

  test('two errors of one size at one site are both rejected', async () => {
    const rows = rowsOver([0, 1, 2, 3, 4, 5, 6, 7])
    for (const row of rows) if (row.site === 'QEE5' && [2, 5].includes(Math.floor(row.day / 365))) raise(row, 0.1)
    const result = await adjusted(rows)
    expect(result.heightDoubts.map(({ status }) => status)).toEqual(['rejected', 'rejected'])
    expect(siteOf(result, 'QEE5').velocityEnu[2]).toBeCloseTo(0, 3)
  })

  test('with two occupations both are named, and neither is rejected', async () => {
    const result = await adjusted(withLastRaised([0, 2], 0.46))
    expect(result.heightDoubts.map(({ site, status }) => `${site} ${status}`)).toEqual([
      'QEE5 undecided',
      'QEE5 undecided',
    ])
    expect(result.warnings.join()).toMatch(/QEE5 \(.4\d\d mm on 201\d-01-01 or .4\d\d mm on 201\d-01-01\): Its heights/)
    expect(result.outliers).toEqual([])
  })

  test('a known correction gives the result without the error', async () => {
    const occupations = [{ ...lastOf([0, 2]), correctionMm: { up: -460 } }]
    const result = await adjusted(withLastRaised([0, 2], 0.46), { occupations })
    expectNear(siteOf(result, 'QEE5').velocity, siteOf(await adjusted(rowsOver([0, 2])), 'QEE5').velocity, 1e-8)
    expect(result.heightDoubts).toEqual([])
  })

  test('two corrections of one occupation add up, with a warning', async () => {
    const half = { ...lastOf([0, 2]), correctionMm: { up: -230 } }
    const result = await adjusted(withLastRaised([0, 2], 0.46), { occupations: [half, half] })
    expectNear(siteOf(result, 'QEE5').velocity, siteOf(await adjusted(rowsOver([0, 2])), 'QEE5').velocity, 1e-8)
    expect(result.warnings).toContainEqual(expect.stringMatching(/^QEE5.*several corrections/))
  })

  test('a rejected height counts as if it had not been observed, and east and north count as before', async () => {
    const years = [0, 2, 4, 6]
    const plain = { noise: 'white', screening: false, varianceComponents: false }
    const result = await adjusted(withLastRaised(years, 0.08), {
      ...plain,
      occupations: [{ ...lastOf(years), reject: ['up'] }],
    })
    const whole = await adjusted(rowsOver(years), plain)
    const shorter = await adjusted(rowsOver(years.slice(0, 3)), plain)
    const expected = [...siteOf(whole, 'QEE5').velocityEnu.slice(0, 2), siteOf(shorter, 'QEE5').velocityEnu[2]]
    expectNear(siteOf(result, 'QEE5').velocityEnu, expected, 1e-7)
    expect(result.degreesOfFreedom).toBe(whole.degreesOfFreedom - 2)
    expect(result.outliers.map(({ component, test }) => [component, test])).toEqual(new Array(2).fill(['up', null]))
    expect(result.heightDoubts).toEqual([])
  })

  test('a height without which the site would have no vertical velocity is not rejected', async () => {
    const occupations = [{ ...lastOf([0, 2]), reject: ['up'] }]
    const result = await adjusted(withLastRaised([0, 2], 0.46), { occupations })
    expect(siteOf(result, 'QEE5').velocity).toEqual(
      siteOf(await adjusted(withLastRaised([0, 2], 0.46)), 'QEE5').velocity,
    )
    expect(result.warnings.join()).toMatch(/QEE5 \(up on [\d-]+\): The component is not rejected/)
  })

  test('an occupation that the user keeps stays, and one that is not there is named', async () => {
    const years = [0, 2, 4, 6]
    const occupations = [
      { ...lastOf(years), keep: true },
      { site: 'QEE5', epoch: '2011-06-01', keep: true },
    ]
    const result = await adjusted(withLastRaised(years, 0.08), { occupations })
    expect(result.outliers.filter(({ epoch }) => epoch >= lastOf(years).epoch)).toEqual([])
    expect(result.heightDoubts).toEqual([])
    expect(result.warnings).toContain('QEE5 (2011-06-01): Named in "occupations", but no campaign has it then.')
  })
})
