import { describe, expect, test } from 'vitest'
import { DAY_MS } from '../../geodesy/time.js'
import { expectNear, refusal, siteOf, solve } from '../../testing/problems.js'
import { everyDay, rowsOf, START, tableOf, VELOCITY_ENU } from '../../testing/series.js'

const series = () => rowsOf(['QAA1'], everyDay(400, 3))
function move(row, metres: number, sigma = row.sigma) {
  row.position[2] += metres
  row.sigma = sigma
}

describe('days that are metres off and say so in their sigmas', () => {
  const bad = [0, 50, 51, 52, 54, 55, 56, 57, 58, 59, 60, 200, 399]
  const withBadDays = () => {
    const rows = series()
    bad.forEach((i, k) => move(rows[i], (k % 2 ? -1 : 1) * (4 + 10 * k), 1 + k))
    return rows
  }

  test.each([true, false])('do not stop the run or change the velocity, with screening %s', async (screening) => {
    const settings = { screening, varianceComponents: false }
    const { result } = await solve({ inputs: [tableOf(withBadDays())], settings })
    const without = await solve({ inputs: [tableOf(series().filter((_, i) => !bad.includes(i)))], settings })
    expectNear(result.sites[0].velocity, without.result.sites[0].velocity, 1e-6)
    expect(result.outliers).toHaveLength(screening ? bad.length : 0)
    expect(result.warnings.join()).not.toMatch(/Gross residuals/)
  })

  test('are accepted in campaigns too', async () => {
    const rows = rowsOf(['QEE5'], [0, 1, 700, 701, 1400, 1401, 2100])
    move(rows[6], 87, 10)
    const { result } = await solve({ inputs: [tableOf(rows, { kind: 'campaign' })] })
    expectNear(result.sites[0].velocityEnu, VELOCITY_ENU, 0.0015)
    expect(result.outliers).toHaveLength(1)
  })

  test('are not rejected where the site cannot do without them', async () => {
    const rows = rowsOf(['QEE5'], [0, 700])
    move(rows[1], 20, 10)
    const { result } = await solve({ inputs: [tableOf(rows, { kind: 'campaign' })] })
    expect(result.warnings.join()).toMatch(/QEE5 \(2011-12-02\): Lies metres .* cannot do without it/)
  })

  test('are another place if even their sigmas do not reach', async () => {
    const rows = series()
    move(rows[9], 50_000, 10)
    expect(await refusal(() => solve({ inputs: [tableOf(rows)] }))).toMatch(/QAA1 is at two places 50000.0 m apart/)
  })
})

test('a few days that are metres off without saying so are rejected', async () => {
  const rows = series()
  for (const i of [20, 21, 22, 300]) move(rows[i], 7)
  const { result } = await solve({ inputs: [tableOf(rows)] })
  expect(result.outliers).toHaveLength(4)
  expectNear(result.sites[0].velocityEnu, VELOCITY_ENU, 0.0005)
})

test('a refusal names every move of every site', async () => {
  const rows = rowsOf(['QAA1', 'QBB2'], everyDay(100))
  for (const row of rows) if (row.day >= 10 && Math.floor(row.day / 20) % 2 === 0) move(row, 8)
  const message = await refusal(() => solve({ inputs: [tableOf(rows)] }))
  for (const code of ['QAA1', 'QBB2']) {
    expect(message).toMatch(
      new RegExp(`${code} is at two .*2010-01-11.* 4 more times: 8.0 m on 2010-01-21, .*02-10, .*03-02, .*03-22\\.`),
    )
  }
})

test.each([1, 4, 40])('a declared pulse of 5 m over %i rows is estimated', async (length) => {
  const rows = series()
  for (const row of rows.slice(100, 100 + length)) move(row, 5)
  const pulse = { site: 'QAA1', kind: 'pulse', epoch: START + 299.5 * DAY_MS, end: rows[100 + length].epoch - DAY_MS }
  const { result } = await solve({ inputs: [tableOf(rows)], events: [pulse] })
  expectNear(result.sites[0].events[0].amplitude, [0, 0, 5], 0.006)
  expect(result.outliers).toEqual([])
})

test('a day with a single site, in a long table with translations, is not a second place', async () => {
  const all = rowsOf(['QAA1', 'QBB2', 'QCC3', 'QDD4'], everyDay(3000), { sigma: 0.004 })
  const rows = all.filter(({ day, site }) => day !== 2900 || site === 'QAA1')
  const inFrame = rowsOf(['QAA1', 'QBB2', 'QCC3', 'QDD4'], [-400, 3400])
  const problem = (inputs) => ({ inputs, settings: { screening: false, noise: 'white', detectJumps: false } })
  const reference = {
    name: 'reference',
    segments: inFrame.slice(0, 4).map(({ site, epoch, position }, i) => ({
      ...{ site, epoch, position, start: null },
      velocity: position.map((value, a) => ((inFrame[4 + i].position[a] - value) * 365.25) / 3800),
    })),
    velocityCovariance: { form: 'blocks', values: new Float64Array(36) },
  }
  const { result } = await solve({ ...problem([tableOf(rows, { helmert: 'T' })]), reference })
  expectNear(siteOf(result, 'QAA1').velocityEnu, VELOCITY_ENU, 0.0005)
})
