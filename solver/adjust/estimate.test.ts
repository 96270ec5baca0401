import { expect, test } from 'vitest'
import { DAY_MS } from '../geodesy/time.js'
import { caseOf, expectNear, smallNetwork, solve } from '../testing/problems.js'
import { everyDay, rowsOf, START, tableOf } from '../testing/series.js'
import { withPrepared } from '../testing/stages.js'
import { estimate } from './estimate.js'

const network = smallNetwork({ seed: 3, blunders: 0.01 })
const day = (days: number) => network.referenceEpoch + days * DAY_MS
const CHECKS = { screening: true, varianceComponents: true }
const MORE = [
  { site: 'P002', kind: 'exclude', epoch: day(-200), end: day(10) },
  { site: 'P004', kind: 'exclude', epoch: day(-100), end: day(100) },
  { site: 'P003', kind: 'step', epoch: day(50) },
]

const numbersOf = ({ round: { model, estimates }, statistics }) => [
  statistics.degreesOfFreedom,
  statistics.varianceFactor,
  ...[...model.sites.values()].flatMap((site) => [
    ...estimates.positionOf(site),
    ...estimates.valuesOf(site).subarray(3),
  ]),
]

test.each([
  ['a network', () => caseOf(network, CHECKS)],
  ['a table', () => ({ inputs: [tableOf(rowsOf(['P002', 'P003', 'P004'], everyDay(300, 10)))], events: [] })],
])('an estimate of %s with more events equals one that was prepared with them', async (_, problemOf) => {
  const problem = problemOf()
  const declared = await withPrepared({ ...problem, events: [...problem.events, ...MORE] }, (prepared) =>
    estimate(prepared, prepared.events),
  )
  await withPrepared(problem, async (prepared) => {
    const before = await estimate(prepared, prepared.events)
    const later = await estimate(prepared, [...prepared.events, ...MORE])
    expectNear(numbersOf(later), numbersOf(declared), 1e-7)
    expect(later.excluded.length).toBe(declared.excluded.length)
    expect(later.excluded.length).toBeGreaterThan(10)

    const again = await estimate(prepared, prepared.events)
    expect(numbersOf(again)).toEqual(numbersOf(before))
    expect(again.warnings.list()).toEqual(before.warnings.list())
  })
})

test('excluded points are shown where they would have been in the series', async () => {
  const problem = caseOf(smallNetwork({ seed: 3, noiseFree: true }))
  const [whole] = (await solve(problem)).series.filter(({ site }) => site === 'P002')
  problem.events.push(MORE[0])
  const [{ excluded }] = (await solve(problem)).series.filter(({ site }) => site === 'P002')
  expect(excluded.epochs.length).toBeGreaterThan(5)
  const first = 3 * whole.epochs.indexOf(excluded.epochs[0])
  expectNear(excluded.observedEnu, whole.modelEnu.subarray(first, first + excluded.observedEnu.length), 1e-6)
})

test('an excluded point of a file in another frame is shown in that of the adjustment', async () => {
  const input = tableOf(rowsOf(['QAA1'], everyDay(50, 20), { noise: 0 }), { frame: 'ETRF2000' })
  const problem = { inputs: [input], settings: { frame: 'ITRF2020' } }
  const { modelEnu } = (await solve(problem)).series[0]
  const events = [{ site: 'QAA1', kind: 'exclude', epoch: START + 190 * DAY_MS, end: START + 210 * DAY_MS }]
  expectNear((await solve({ ...problem, events })).series[0].excluded.observedEnu, modelEnu.subarray(30, 33), 1e-6)
})
