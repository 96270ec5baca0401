import { expect, test } from 'vitest'
import { asDeclared } from '../../domain/automatic-events.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { DAY_MS } from '../../geodesy/time.js'
import { minus, norm, plus } from '../../geodesy/vector.js'
import { caseOf, expectNear, siteOf, smallNetwork, solve } from '../../testing/problems.js'
import { everyDay, rowsOf, START, tableOf } from '../../testing/series.js'

const onDay = (day: number) => START + (day - 0.5) * DAY_MS
const step = (site: string, day: number) => ({ site, kind: 'step', epoch: onDay(day) })
const moved = (position, enu) => plus(position, new LocalFrame(position).toXyz(enu))

/** Three series of four years. AAAA jumps on day 500. */
function series(more = {}, settings = {}) {
  const rows = rowsOf(['AAAA', 'BBBB', 'CCCC'], everyDay(730, 2))
  for (const row of rows) if (row.site === 'AAAA' && row.day >= 500) row.position = moved(row.position, [0.01, 0, 0.02])
  return { inputs: [tableOf(rows)], settings: { screening: false, varianceComponents: false, ...settings }, ...more }
}
const resultOf = async (problem) => (await solve(problem)).result
const change = (after, before, code: string) => minus(siteOf(after, code).velocityEnu, siteOf(before, code).velocityEnu)

test('the effect of each proposal, and of all, is what accepting does to the velocity', async () => {
  const proposals = [step('AAAA', 1100), { site: 'AAAA', kind: 'exclude', epoch: onDay(0), end: onDay(200) }]
  const before = await resultOf(series({ proposals }))
  const events = [proposals[1], step('AAAA', 500), proposals[0]]
  expect(before.proposedEvents.map(({ kind }) => kind)).toEqual(['exclude', 'step', 'step'])
  for (const [i, event] of events.entries()) {
    const after = await resultOf(series({ events: [event] }))
    expectNear(before.proposedEvents[i].velocityEffectEnu!, change(after, before, 'AAAA'), 1e-6)
  }

  const [east, north, up] = change(await resultOf(series({ events })), before, 'AAAA')
  expect(before.pendingChanges!.map(({ site }) => site)).toEqual(['AAAA'])
  expectNear(before.pendingChanges![0].velocityChangeEnu, [east, north, up], 1e-6)
  const sizes = `${(1000 * Math.hypot(east, north)).toFixed(2)} mm/yr across, ${Math.abs(1000 * up).toFixed(2)} up`
  expect(before.warnings.join('\n')).toContain(`AAAA (${sizes}): The proposed events would change the velocity`)
})

test('a doubtful step has the effect that dismissing it would undo', async () => {
  const kept = await resultOf(series({ events: [step('BBBB', 700)] }))
  const [doubtful] = siteOf(kept, 'BBBB').events
  expect(doubtful.insignificant).toBe(true)
  expectNear(doubtful.velocityEffectEnu, change(kept, await resultOf(series()), 'BBBB'), 1e-6)
})

test('an automatic step and an automatic exclusion have the effects that leaving them out would undo', async () => {
  const snowy = (more = {}, settings = {}) => {
    const problem: any = series(more, settings)
    for (const point of problem.inputs[0].solution.points)
      if (point.site === 'AAAA' && point.epoch > onDay(1200) && point.epoch < onDay(1290))
        point.position = moved(point.position, [0, 0.015, -0.03])
    return problem
  }
  const found = await resultOf(snowy({}, { autoEvents: true }))
  const automatic = found.automaticEvents!
  expect(automatic.map(({ site, kind }) => `${site} ${kind}`)).toEqual(['AAAA step', 'AAAA exclude'])
  for (const event of automatic) {
    const without = await resultOf(snowy({ events: automatic.filter((other) => other !== event).map(asDeclared) }))
    expectNear(event.velocityEffectEnu!, change(found, without, 'AAAA'), 1e-6)
  }
})

test.each([
  ['a datum site', true],
  ['another site', false],
])('in a network with transformations, the effect at %s is right to a quarter', async (_, inDatum) => {
  const network = smallNetwork({ permanentSites: 10, intervalDays: 14, jumps: 0, gaps: 0 })
  const problem = caseOf(network, { detectJumps: true })
  const [code, ...others] = problem.reference.segments.map(({ site }) => site)
  problem.settings.datum.sites = inDatum ? [code, ...others] : others
  for (const { solution } of problem.inputs)
    for (const point of solution.points)
      if (point.site === code && point.epoch > network.referenceEpoch)
        point.position = moved(point.position, [0.015, -0.01, 0.02])
  const before = await resultOf(problem)
  const proposal = before.proposedEvents.find(({ site }) => site === code)!
  problem.events.push({ site: code, kind: 'step', epoch: Date.parse(proposal.epoch) })
  const actual = change(await resultOf(problem), before, code)
  expect(norm(minus(proposal.velocityEffectEnu!, actual))).toBeLessThan(0.25 * norm(actual))
})

test('nothing is at stake in the set-up of a tripod', async () => {
  const stakes = async (setUpOnly: boolean) => {
    const campaigns = tableOf(rowsOf(['EPOC'], [0, 400, 800, 1200]), { kind: 'campaign' })
    const { pendingChanges } = await resultOf({ inputs: [campaigns], proposals: [{ ...step('EPOC', 600), setUpOnly }] })
    return pendingChanges!.map(({ site }) => site)
  }
  expect([await stakes(false), await stakes(true)]).toEqual([['EPOC'], []])
})

test('a dismissed jump is not proposed again, and a warning says that it still shows', async () => {
  const dismissed = [step('AAAA', 503), step('BBBB', 300)]
  const result = await resultOf(series({ dismissed, proposals: [{ ...step('BBBB', 301), origin: 'log' }] }))
  expect(result.proposedEvents).toEqual([])
  expect(result.warnings.join('\n')).toMatch(/AAAA \(2011-05-15, \d+\.\dσ\): A step was dismissed, but the data still/)
})

test('an override that names a solution leaves the other points of that day alone', async () => {
  const problem: any = series({}, { overrides: [{ site: 'BBBB', epoch: '2010-01-11', verdict: 'reject' }] })
  problem.inputs.push(tableOf(rowsOf(['AAAA', 'BBBB'], [10, 11], { seed: 2 }), { kind: 'campaign' }, 'campaign.csv'))
  const rejected = async () => (await resultOf(problem)).outliers.map(({ solution }) => solution).sort()
  expect(await rejected()).toEqual(['campaign.csv', 'table.csv'])
  problem.settings.overrides[0].solution = 'campaign.csv'
  expect(await rejected()).toEqual(['campaign.csv'])
})
