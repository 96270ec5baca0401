/** A catalogue without saved settings, which the app adjusts first. The tests build on each other. */
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { expectNear } from '../../solver/testing/problems.js'
import { epochframe } from '../testing/command.js'
import { writeFlawedSites } from '../testing/flawed-sites.js'
import { serve } from '../testing/server.js'

const folder = folderWith()
let server

const load = (...args: string[]) => epochframe(folder, 'import', ...args, '--data', 'data')
const settingsOf = async (id: string) =>
  (await server.ask(`{ adjustment(id: ${id}) { settings { noise autoEvents } } }`)).adjustment.settings
const eventsAt = async (code: string) =>
  (await server.ask(`{ site(code: "${code}") { events { id kind epoch state automatic } } }`)).site.events
const isOutOfDate = async () => (await server.ask('{ currentAdjustment { outOfDate } }')).currentAdjustment.outOfDate
const RECOMMENDED = { noise: 'POWER_LAW', autoEvents: true }

beforeAll(async () => {
  writeFlawedSites(folder)
  load('daily.csv', '--kind', 'permanent')
  load('events.csv')
  server = await serve(folder)
})
afterAll(() => server.stop())

test('the first adjustment has the recommended settings only if it asks for them, and then they stay', async () => {
  const plain = await server.adjust()
  const second = await server.adjust('recommendedIfFirst: true')
  for (const id of [plain, second]) {
    expect(await settingsOf(id)).toEqual({ noise: 'COLOURED', autoEvents: false })
    await server.ask(`mutation { deleteAdjustment(id: ${id}) }`)
  }
  const [proposed] = await eventsAt('JUMP')

  expect(await settingsOf(await server.adjust('recommendedIfFirst: true'))).toEqual(RECOMMENDED)
  expect(await isOutOfDate()).toBe(false)
  expect((await server.ask('{ savedSettings { settings { noise autoEvents } } }')).savedSettings).toEqual([
    { settings: RECOMMENDED },
  ])
  expect(await eventsAt('JUMP')).toEqual([{ ...proposed, automatic: true }])
})

test('the events file gives the same velocities without autoEvents', async () => {
  const { currentAdjustment: adjustment } = await server.ask(`{ currentAdjustment {
    eventsFile commonSteps { sites } estimates { nodes { velocity { east north up } } } } }`)
  expect(adjustment.commonSteps).toEqual([{ sites: ['QUA1', 'QUA2', 'QUA3'] }])
  const project = { inputs: [{ kind: 'permanent', files: ['daily.csv'] }], events: ['all.csv'], noise: 'power-law' }
  writeFileSync(join(folder, 'all.csv'), adjustment.eventsFile)
  writeFileSync(join(folder, 'again.json'), JSON.stringify(project))
  epochframe(folder, 'adjust', 'again.json', '--out', 'again')
  const { sites } = JSON.parse(readFileSync(join(folder, 'again/result.json'), 'utf8'))
  expectNear(
    sites.flatMap(({ velocityEnu }) => velocityEnu.map((rate) => 1000 * rate)),
    adjustment.estimates.nodes.flatMap(({ velocity }) => Object.values(velocity)),
    0.001,
  )
})

test('a dismissed automatic event never returns, a reopened one does, and a pending change dates a step', async () => {
  const [step] = await eventsAt('JUMP')
  const decide = (state: string) =>
    server.ask(`mutation { decideEvents(decisions: [{ id: ${step.id}, state: ${state} }]) { id } }`)
  await decide('DISMISSED')
  expect(await isOutOfDate()).toBe(true)
  const logged = '{ epoch: "2010-03-01 06:00", cause: "antenna changed", state: PROPOSED }'
  const { createEvent } = await server.ask(`mutation { createEvent(site: "EDGE", event: ${logged}) { id } }`)
  const id = await server.adjust()
  expect(await eventsAt('JUMP')).toEqual([{ ...step, state: 'DISMISSED', automatic: false }])
  expect(await eventsAt('EDGE')).toMatchObject([{ id: createEvent.id, automatic: true }])
  const { warnings } = (await server.ask(`{ adjustment(id: ${id}) { summary { warnings } } }`)).adjustment.summary
  expect(warnings.join('\n')).toMatch(/JUMP \(2011-06-01, [\d.]+σ\): A step was dismissed/)

  await decide('PROPOSED')
  await server.adjust()
  expect(await eventsAt('JUMP')).toEqual([step])
  expect(await isOutOfDate()).toBe(false)
})

test("an import declares an automatic event, and a project's dismissed events are stored as such", async () => {
  const [[jump], [quake]] = await Promise.all(['JUMP', 'QUA1'].map(eventsAt))
  writeFileSync(join(folder, 'yes.csv'), `site,epoch,kind\nJUMP,${jump.epoch},step\n`)
  writeFileSync(join(folder, 'no.csv'), `site,epoch,kind\nQUA1,${quake.epoch},step\n`)
  const inputs = [{ kind: 'permanent', files: ['daily.csv'] }]
  writeFileSync(
    join(folder, 'decided.json'),
    JSON.stringify({ inputs, events: ['yes.csv'], dismissedEvents: ['no.csv'] }),
  )
  load('decided.json')
  expect(await eventsAt('JUMP')).toMatchObject([{ id: jump.id, state: 'ACCEPTED' }])
  expect(await eventsAt('QUA1')).toMatchObject([{ id: quake.id, state: 'DISMISSED' }])
})
