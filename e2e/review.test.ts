/** A catalogue with blunders and a hidden jump, under the default settings. The tests build on each other. */
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeSimulation } from '../solver/index.js'
import { folderWith } from '../solver/testing/folders.js'
import { expectNear, smallNetwork } from '../solver/testing/problems.js'
import { epochframe } from './testing/command.js'
import { expectSameAsFiles } from './testing/same-numbers.js'
import { serve } from './testing/server.js'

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
