/** A catalogue of single-station series with a daily transformation, and events for many sites. The tests build on each other. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { toGeodetic } from '../../solver/geodesy/ellipsoid.js'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { expectNear, siteOf, smallNetwork } from '../../solver/testing/problems.js'
import { epochframe } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve } from '../testing/server.js'

const folder = folderWith()
const network = smallNetwork({ intervalDays: 14, jumps: 0, campaigns: 5, blunders: 0.002 })
const { latitude, longitude } = toGeodetic(network.sites[5].position)
let server

const eventsAt = async (code: string) =>
  (await server.ask(`{ site(code: "${code}") { events { siteCode kind } } }`)).site.events.map(({ kind }) => kind)

beforeAll(async () => {
  await writeSimulation(network, join(folder, 'sim'), { series: true })
  const rows = [
    'site,epoch,kind,end,latitude,longitude,radiusKm',
    '*,,exclude,2015-02-01,,,',
    '*,2016-03-01,step,,,,',
    `*,2017-01-01,velocity,,${latitude},${longitude},1`,
  ]
  writeFileSync(join(folder, 'sim/events.csv'), rows.join('\n'))
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  server = await serve(folder)
})
afterAll(() => server.stop())

test('the catalogue gives the numbers of adjust, with MIDAS', async () => {
  const { result } = await expectSameAsFiles(server, await server.adjust(), join(folder, 'sim/project.json'))
  const { site } = await server.ask(
    '{ site(code: "P001") { estimate { midas { velocity { east north up } disagrees } } } }',
  )
  const { velocityEnu, disagrees } = siteOf(result, 'P001').midas
  expectNear(
    Object.values(site.estimate.midas.velocity),
    velocityEnu.map((rate) => 1000 * rate),
    1e-9,
  )
  expect(site.estimate.midas.disagrees).toBe(disagrees)
  expect([await eventsAt('P004'), await eventsAt('P005')]).toEqual([
    ['EXCLUDE', 'STEP'],
    ['EXCLUDE', 'STEP', 'VELOCITY'],
  ])
})

test("a point of a joined day belongs to its station's own series, by which it can be rejected", async () => {
  const query = '{ site(code: "P003") { estimate { series { epochs solutionIds rejected } } } }'
  const { epochs, solutionIds } = (await server.ask(query)).site.estimate.series
  expect((await server.ask(`{ solution(id: ${solutionIds[0]}) { name } }`)).solution.name).toMatch(/P003\.csv$/)
  await server.ask(
    `mutation { overrideOutlier(site: "P003", epoch: "${epochs[0]}", solution: ${solutionIds[0]}, verdict: REJECT) { epoch } }`,
  )
  await server.adjust()
  expect((await server.ask(query)).site.estimate.series.rejected[0]).toBe(true)
})

test('an earthquake is declared, widened and refused through GraphQL, and an exclusion follows its radius', async () => {
  const around = (radiusKm: number) =>
    `epicentre: { latitude: ${latitude}, longitude: ${longitude}, radiusKm: ${radiusKm} }`
  const create = (site: string, radiusKm: number) =>
    `mutation { createEvent(site: "${site}", event: { kind: EXCLUDE, epoch: "2017-10-01T00:00:00Z", end: "2017-11-01T00:00:00Z", ${around(radiusKm)} }) { id } }`
  const excludedAt = async (code: string) =>
    (await server.ask(`{ site(code: "${code}") { estimate { excludedPoints } } }`)).site.estimate.excludedPoints
  const before = await excludedAt('P004')
  const { id } = (await server.ask(create('*', 1))).createEvent
  await server.adjust()
  expect(await excludedAt('P004')).toBe(before)
  const { updateEvent } = await server.ask(
    `mutation { updateEvent(id: ${id}, event: { ${around(5000)} }) { epicentre { radiusKm } } }`,
  )
  expect(updateEvent.epicentre.radiusKm).toBe(5000)
  expect(JSON.stringify(await server.ask('{ currentAdjustment { changesSince { kind } } }'))).toContain('EVENTS_ADDED')
  await server.adjust()
  expect(await excludedAt('P004')).toBeGreaterThan(before)
  expect(await server.refusal(create('*', 5000))).toMatch(/has this event already/)
  expect(await server.refusal(create('P004', 10))).toMatch(/names P004/)
  expect(await server.refusal(create('*', -1))).toMatch(/no positive radius/)
})
