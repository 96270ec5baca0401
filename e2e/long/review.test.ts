/** A catalogue with blunders and a hidden jump, under the default settings. The tests build on each other. */
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { expectNear, smallNetwork } from '../../solver/testing/problems.js'
import { epochframe } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve } from '../testing/server.js'

const folder = folderWith()
const network = smallNetwork({
  permanentSites: 10,
  intervalDays: 7,
  jumps: 0,
  undeclaredJumps: 2,
  jumpMm: 15,
  blunders: 0.01,
  flickerNoiseMm: [1, 1, 3],
})
const hidden = network.sites.flatMap(({ events }) => events.map(({ event }) => event.site)).sort()
let server, result

const queue = async () =>
  (await server.ask('{ reviewQueue { nodes { id siteCode evidence { significance } } } }')).reviewQueue.nodes

beforeAll(async () => {
  await writeSimulation(network, join(folder, 'sim'))
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  server = await serve(folder)
})
afterAll(() => server.stop())

test('the catalogue gives the sigmas, outliers, factors and deformation of adjust', async () => {
  const id = await server.adjust()
  result = (await expectSameAsFiles(server, id, join(folder, 'sim/project.json'))).result
  const { adjustment, velocityField } = await server.ask(`{
    adjustment(id: ${id}) { varianceComponents { factor } eulerPole { rate } strain { dilatation } estimates { nodes { outliers { epoch } } } }
    velocityField(poleSites: ${JSON.stringify(result.deformation.eulerPole.sites)}) { eulerPole { rate } } }`)
  const { varianceComponents, deformation, outliers } = result
  expect(outliers.length).toBeGreaterThan(5)
  expect(adjustment.estimates.nodes.flatMap((site) => site.outliers)).toHaveLength(outliers.length)
  expectNear(
    adjustment.varianceComponents.map(({ factor }) => factor),
    varianceComponents.map(({ factor }) => factor),
    1e-9,
  )
  expectNear(
    adjustment.strain.map(({ dilatation }) => dilatation),
    deformation.strain.map(({ dilatation }) => 1e9 * dilatation),
    1e-6,
  )
  for (const { eulerPole } of [adjustment, velocityField])
    expectNear([eulerPole.rate], [deformation.eulerPole.rateDegPerMyr], 1e-9)
})

const eventOf = async (id: string) =>
  (
    await server.ask(
      `{ event(id: ${id}) { epoch state lapsed kept evidence { significance } velocityEffect { east } } }`,
    )
  ).event
const edit = (id: string, event: string) =>
  server.ask(`mutation { updateEvent(id: ${id}, event: { ${event} }) { id } }`)
const velocityOf = async (code: string) =>
  (await server.ask(`{ site(code: "${code}") { estimate { velocity { east } } } }`)).site.estimate.velocity.east

test('a proposal keeps its id through adjustments, even through one that does not find it', async () => {
  const before = await queue()
  const [{ id, siteCode }] = before
  const { epoch } = await eventOf(id)
  const nextDay = new Date(Date.parse(epoch) + 86_400_000).toISOString()
  const { createEvent } = await server.ask(
    `mutation { createEvent(site: "${siteCode}", event: { epoch: "${nextDay}" }) { id } }`,
  )
  await server.adjust()
  expect(await eventOf(id)).toMatchObject({ lapsed: true, evidence: null })
  expect((await queue()).map((event) => event.id)).toEqual([before[1].id])

  // The queue follows whichever adjustment is current.
  await server.ask('mutation { pinAdjustment(id: 1) { id } }')
  expect(await queue()).toEqual(before)
  await server.ask(`mutation { pinAdjustment(id: 1, pinned: false) { id } deleteEvent(id: ${createEvent.id}) }`)
  await server.adjust()
  expect(await queue()).toEqual(before)
})

test('the queue can be ordered by the effect on the velocity, which a warning gives too', async () => {
  const { reviewQueue, currentAdjustment } = await server.ask(`{
    reviewQueue(order: VELOCITY_EFFECT) { nodes { siteCode velocityEffect { east north up } } }
    currentAdjustment { summary { warnings } pendingChanges { siteCode } } }`)
  const sizes = reviewQueue.nodes.map(({ velocityEffect: { east, north, up } }) => Math.hypot(east, north, up / 3))
  expect(sizes[0]).toBeGreaterThan(sizes[1])
  expect(currentAdjustment.pendingChanges.map(({ siteCode }) => siteCode)).toEqual(hidden)
  const warning = currentAdjustment.summary.warnings.find((text) => text.includes('would change the velocity'))
  for (const { siteCode, velocityEffect } of reviewQueue.nodes)
    expect(warning).toContain(`${siteCode} (${Math.hypot(velocityEffect.east, velocityEffect.north).toFixed(2)} mm/yr`)
})

test('many decisions are made together or not at all', async () => {
  const [{ id }] = await queue()
  const decisions = `[{ id: ${id}, state: DISMISSED }, { id: 999, state: DISMISSED }]`
  expect(await server.refusal(`mutation { decideEvents(decisions: ${decisions}) { id } }`)).toMatch(/no event 999/)
  expect((await eventOf(id)).state).toBe('PROPOSED')
})

test('an accepted jump enters the model, and a dismissed one is not proposed again', async () => {
  const [first, second] = await queue()
  expect([first.siteCode, second.siteCode].sort()).toEqual(hidden)
  expect(first.evidence.significance).toBeGreaterThanOrEqual(second.evidence.significance)
  await server.ask(
    `mutation { a: updateEvent(id: ${first.id}, event: { state: ACCEPTED }) { id } b: updateEvent(id: ${second.id}, event: { state: DISMISSED }) { id } }`,
  )
  await server.adjust()
  expect(await queue()).toEqual([])
  const eventsAt = async ({ siteCode }) =>
    (await server.ask(`{ site(code: "${siteCode}") { estimate { events { kind } } } }`)).site.estimate.events
  expect([await eventsAt(first), await eventsAt(second)]).toEqual([[{ kind: 'STEP' }], []])
})

test('a declared step that is dismissed gets no twin, and declaring it again restores the velocity', async () => {
  const [step] = (await server.ask('{ events(state: ACCEPTED) { nodes { id siteCode epoch } } }')).events.nodes
  const right = await velocityOf(step.siteCode)
  await edit(step.id, 'cause: "a new antenna", state: DISMISSED')
  await server.adjust()
  expect(await queue()).toEqual([])
  expect(await velocityOf(step.siteCode)).not.toBeCloseTo(right, 1)

  const again = `mutation { createEvent(site: "${step.siteCode}", event: { epoch: "${step.epoch}" }) { id state cause } }`
  expect((await server.ask(again)).createEvent).toEqual({ id: step.id, state: 'ACCEPTED', cause: 'a new antenna' })
  await server.adjust()
  expect(await velocityOf(step.siteCode)).toBeCloseTo(right, 6)
})

test('an event that is moved loses the evidence of its old date', async () => {
  const [{ id }] = (await server.ask('{ reviewQueue(state: DISMISSED) { nodes { id } } }')).reviewQueue.nodes
  const { epoch, evidence } = await eventOf(id)
  await edit(id, 'state: PROPOSED')
  expect((await eventOf(id)).evidence).toEqual(evidence)
  await edit(id, `epoch: "${new Date(Date.parse(epoch) + 100 * 86_400_000).toISOString()}"`)
  expect(await eventOf(id)).toMatchObject({ evidence: null, velocityEffect: null })
  await edit(id, `epoch: "${epoch}", state: DISMISSED`)
})

test('a day without a point cannot be rejected', async () => {
  const { site, epoch } = result.outliers[0]
  for (const day of ['1990-01-01', new Date(Date.parse(epoch) + 3 * 86_400_000).toISOString()]) {
    const reject = `mutation { overrideOutlier(site: "${site}", epoch: "${day}", verdict: REJECT) { epoch } }`
    expect(await server.refusal(reject)).toMatch(`${site} has no point in use on ${day.slice(0, 10)}`)
  }
})

test('a point that the user keeps puts the result out of date, and then has a weight', async () => {
  const { site, epoch } = result.outliers[0]
  const rejected = async () =>
    (await server.ask(`{ site(code: "${site}") { estimate { outliers { epoch } } } }`)).site.estimate.outliers
  expect(await rejected()).toContainEqual({ epoch })
  await server.ask(`mutation { overrideOutlier(site: "${site}", epoch: "${epoch}", verdict: KEEP) { verdict } }`)
  expect((await server.ask('{ currentAdjustment { outOfDate } }')).currentAdjustment.outOfDate).toBe(true)
  await server.adjust()
  expect(await rejected()).not.toContainEqual({ epoch })
})
