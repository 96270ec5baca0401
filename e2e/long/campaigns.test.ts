/** Judging and repairing campaigns through the API. The tests build on each other. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { extract } from 'tar'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { epochframe, ROOT } from '../testing/command.js'
import { flawedCampaigns, HEIGHT_ERROR_MM, importFlawedCampaigns } from '../testing/flawed-campaigns.js'
import { resultOf, serve } from '../testing/server.js'

const ENU = '{ east north up }'
const folder = folderWith()
let server, first, campaigns, wrong

const siteOf = async (code: string, fields: string, adjustment?: string) =>
  (await server.ask(`{ site(code: "${code}") { estimate(adjustment: ${adjustment ?? null}) { ${fields} } } }`)).site
    .estimate
const lastOccupation = async (adjustment?: string) =>
  (
    await siteOf(
      'E002',
      'occupations { firstEpoch lastEpoch heightDoubt { error status } overrideOutcome { outcome } }',
      adjustment,
    )
  ).occupations.at(-1)
const override = (args: string, site = 'E002', epoch = wrong.firstEpoch) =>
  `mutation { overrideOccupation(site: "${site}", epoch: "${epoch}", ${args}) { correctionMm ${ENU} reject keep } }`
const changes = async () =>
  (await server.ask('{ currentAdjustment { changesSince { kind } } }')).currentAdjustment.changesSince

beforeAll(async () => {
  await importFlawedCampaigns(folder)
  server = await serve(folder)
  first = await server.adjust()
  campaigns = (
    await server.ask(`{ campaigns { id name campaignFit {
      name dataset { id } varianceFactor wrms ${ENU} points rejectedPoints concerns outliers { site component }
      occupations { site days repeatability ${ENU} estimate { kind } } } } }`)
  ).campaigns
  wrong = await lastOccupation()
})
afterAll(() => server.stop())

test('a noisy campaign is flagged, and leads the worst fits in spite of its reweighting', async () => {
  const fits = campaigns.map(({ campaignFit }) => campaignFit)
  expect(fits.map(({ dataset }) => dataset.id)).toEqual(campaigns.map(({ id }) => id))
  expect(fits.map(({ concerns }) => /variance factor/.test(concerns.join()))).toEqual([false, true, false, false])
  expect([fits[0].concerns, fits[2].concerns]).toEqual([[], []])
  expect(fits[3].concerns).toEqual(['A height is in doubt at E002'])
  expect(fits.map(({ outliers }) => outliers.length)).toEqual(fits.map(({ rejectedPoints }) => rejectedPoints))

  const { nodes } = (
    await server.ask(`{ currentAdjustment { fits(order: WORST_AS_STATED, kind: CAMPAIGN, first: 3) {
      nodes { sigmaRatio statedSigmaRatio varianceFactor solution { dataset { id } } } } } }`)
  ).currentAdjustment.fits
  for (const { solution, sigmaRatio, statedSigmaRatio, varianceFactor } of nodes) {
    expect([solution.dataset.id, varianceFactor]).toEqual([campaigns[1].id, fits[1].varianceFactor])
    expect(statedSigmaRatio).toBeGreaterThan(2 * sigmaRatio)
  }
})

test("the command's summary names that campaign, and its repeatability is the catalogue's", async () => {
  const { stdout } = epochframe(folder, 'adjust', 'sim/project.json', '--out', 'out', '--quiet')
  const noisy = flawedCampaigns()
    .sessions.filter(({ kind }) => kind === 'campaign')
    .slice(3, 6)
  for (const { name } of noisy) expect(/^Worst +campaign.*/m.exec(stdout)![0]).toContain(name)
  expect(stdout).toMatch(/Campaigns to check\n.*: Its variance factor is \d+/)

  const withoutNames = (csv: string) => csv.split('\n').map((line) => line.replace(/^[^,]*/, ''))
  const exported = epochframe(folder, 'export', 'repeatability', '--data', 'data').stdout
  expect(withoutNames(exported)).toEqual(withoutNames(readFileSync(join(folder, 'out/repeatability.csv'), 'utf8')))

  const { name, campaignFit } = campaigns[1]
  const response = await fetch(
    `${server.url}/exports/repeatability?${new URLSearchParams({ campaign: name, sites: 'E003' })}`,
  )
  const [, row, ...rest] = (await response.text()).trim().split('\n')
  const { repeatability } = campaignFit.occupations.find(({ site }) => site === 'E003')
  expect(rest).toEqual([])
  expect(row.split(',').slice(6, 9).map(Number)).toEqual(
    Object.values<number>(repeatability).map((mm) => expect.closeTo(mm, 1)),
  )
  expect((await fetch(`${server.url}/exports/repeatability?campaign=none`)).status).toBe(400)
})

test('a wrong height is named, and a correction gives the true rate without changing the past', async () => {
  expect(Math.abs(wrong.heightDoubt.error - HEIGHT_ERROR_MM)).toBeLessThan(15)
  const before = await resultOf(server, first)
  // Any day names the occupation, and a second correction replaces the first.
  await server.ask(override('correctionMm: { up: -10 }', 'e002', wrong.lastEpoch.slice(0, 10)))
  await server.ask(override(`correctionMm: { up: ${-HEIGHT_ERROR_MM} }`))
  expect(await changes()).toEqual([{ kind: 'OCCUPATIONS_CHANGED' }])
  expect((await lastOccupation()).overrideOutcome).toEqual({ outcome: 'PENDING' })

  const id = await server.adjust('settings: { noise: WHITE, datum: { reference: 1 } }')
  expect(await lastOccupation(id)).toMatchObject({ heightDoubt: null, overrideOutcome: { outcome: 'APPLIED' } })
  const { position, velocity } = flawedCampaigns().sites.find(({ code }) => code === 'E002')!
  const trueRate = (1000 * velocity.reduce((sum, v, i) => sum + v * position[i], 0)) / Math.hypot(...position)
  const site = await siteOf('E002', 'velocity { up } outliers { epoch }')
  expect(site.outliers).toEqual([])
  expect(Math.abs(site.velocity.up - trueRate)).toBeLessThan(2.5)
  expect(await resultOf(server, first)).toEqual(before)
})

test('a rejected height shows in the series and among the outliers, and each word is undone by itself', async () => {
  expect((await server.ask(override('reject: [UP], keep: true'))).overrideOccupation.correctionMm.up).toBe(
    -HEIGHT_ERROR_MM,
  )
  const { overrideOccupation } = await server.ask(override('correctionMm: null'))
  expect(overrideOccupation).toEqual({ correctionMm: { east: 0, north: 0, up: 0 }, reject: ['UP'], keep: true })
  await server.adjust()
  const { outliers, series } = await siteOf(
    'E002',
    'outliers { component test solutionId } series { rejected solutionIds rejectedComponents { row component } }',
  )
  expect(series.rejected).not.toContain(true)
  expect(series.rejectedComponents).toEqual([9, 10, 11].map((row) => ({ row, component: 'UP' })))
  expect(outliers).toEqual(
    series.solutionIds.slice(9).map((solutionId) => ({ solutionId, component: 'UP', test: null })),
  )
  expect(await changes()).toEqual([])
  const { dataset } = await server.ask(
    `{ dataset(id: ${campaigns[3].id}) { campaignFit { outliers { site component } } } }`,
  )
  expect(dataset.campaignFit.outliers).toEqual(new Array(3).fill({ site: 'E002', component: 'UP' }))
})

test('what cannot be done to an occupation is refused or declined, and says so', async () => {
  expect(await server.refusal(override('keep: true', 'E002', '2001-01-01'))).toMatch(/no occupation on 2001-01-01/)
  expect(await server.refusal(override('correctionMm: { up: 1e6 }'))).toMatch(/correctionMm.up/)
  await server.ask(override('reject: [UP]', 'MARK'))
  await server.adjust()
  const { occupations } = await siteOf('MARK', 'occupations { overrideOutcome { outcome } }')
  expect(occupations).toEqual([{ overrideOutcome: { outcome: 'DECLINED' } }])
  expect((await server.ask(override('reject: null', 'MARK'))).overrideOccupation).toBeNull()
})

test('a tie is offered, gives a velocity only once it is set, and that velocity is marked', async () => {
  const fields = 'velocity { east } velocityFromTie tiedTo suggestedTie { sites distance withoutVelocity }'
  const { suggestedTie, ...untied } = await siteOf('MARK', fields)
  expect(untied).toEqual({ velocity: null, velocityFromTie: false, tiedTo: [] })
  expect(suggestedTie).toEqual({ sites: ['E001', 'MARK'], distance: expect.closeTo(20, 0), withoutVelocity: ['MARK'] })
  await server.adjust('settings: { velocityTies: [{ sites: ["E001", "MARK"] }], datum: { reference: 1 } }')
  const neighbour = await siteOf('E001', fields)
  expect(neighbour.velocityFromTie).toBe(false)
  expect(await siteOf('MARK', fields)).toEqual({
    velocity: { east: expect.closeTo(neighbour.velocity.east, 1) },
    velocityFromTie: true,
    tiedTo: ['E001'],
    suggestedTie: null,
  })
})

test('a trial is the same adjustment without one campaign, whatever changed since, and never becomes current', async () => {
  const original = await server.adjust()
  const { id: dataset } = campaigns[1]
  await server.ask(`mutation { updateSolutions(dataset: ${dataset}, included: false) { id } }`)
  const excluded = await server.adjust()
  await server.ask(`mutation { updateDataset(id: ${dataset}, name: "Renamed") { id } }`)
  await server.ask(override('correctionMm: { east: 30 }'))

  const start = `mutation { startTrial(without: ${dataset}, adjustment: ${original}) { id trialOf } }`
  const trial = (await server.ask(start)).startTrial
  expect((await server.ended(trial.id)).status).toBe('SUCCEEDED')
  expect(await resultOf(server, trial.id)).toEqual(await resultOf(server, excluded))
  expect((await server.ask(start)).startTrial).toEqual({ id: trial.id, trialOf: original })
  expect(
    await server.ask(`{ currentAdjustment { id } adjustments(first: 1) { nodes { id } }
      all: adjustments(first: 1, withTrials: true) { nodes { id } }
      dataset(id: ${dataset}) { campaignFit(adjustment: ${original}) { trial { id } } } }`),
  ).toEqual({
    currentAdjustment: { id: excluded },
    adjustments: { nodes: [{ id: excluded }] },
    all: { nodes: [{ id: trial.id }] },
    dataset: { campaignFit: { trial: { id: trial.id } } },
  })
  expect(await server.refusal(`mutation { pinAdjustment(id: ${trial.id}) { id } }`)).toMatch(/is a trial/)
  expect(await server.refusal(`mutation { startTrial(without: ${dataset}) { id } }`)).toMatch(/no solution of campaign/)
})

test('words on occupations and rejected components survive a backup', async () => {
  const query = `{ site(code: "E002") { occupationOverrides { epoch correctionMm ${ENU} reject keep } estimate { outliers { component } } } }`
  const before = await server.ask(query)
  expect(before.site.occupationOverrides).toMatchObject([{ correctionMm: { east: 30 }, reject: ['UP'] }])
  expect(epochframe(folder, 'backup', 'backup', '--data', 'data', '--quiet').status).toBe(0)
  await server.stop()
  const other = folderWith()
  expect(epochframe(other, 'restore', join(folder, 'backup'), '--data', 'data', '--quiet').status).toBe(0)
  server = await serve(other)
  expect(await server.ask(query)).toEqual(before)
})

test('a result of version 0.1 has no campaign figures, but its fits know their variance factors', async () => {
  const old = folderWith()
  await extract({ file: join(ROOT, 'e2e/fixtures/simulated-catalogue-0.1.0.tgz'), cwd: old })
  epochframe(old, 'restore', '0.1.0', '--data', 'data', '--quiet')
  const { ask, stop, url } = await serve(old)
  onTestFinished(() => stop())
  const { currentAdjustment } = await ask(`{ currentAdjustment {
    campaignFits { name } suggestedTies { sites } varianceComponents { name factor }
    estimates { nodes { occupations { days } velocityFromTie suggestedTie { sites } } }
    fits(kind: CAMPAIGN) { nodes { varianceFactor solution { dataset { name campaignFit { name } } } } } } }`)
  const { fits, varianceComponents } = currentAdjustment
  expect(currentAdjustment).toMatchObject({ campaignFits: null, suggestedTies: [] })
  expect(fits.nodes.length).toBeGreaterThan(1)
  for (const { varianceFactor, solution } of fits.nodes)
    expect(varianceComponents).toContainEqual({ name: solution.dataset.name, factor: varianceFactor })
  expect(await (await fetch(`${url}/exports/repeatability`)).text()).toMatch(/kept no repeatability/)
})
