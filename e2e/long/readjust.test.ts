/** One catalogue through its life. The tests build on each other. */
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { expectNear, siteOf, smallNetwork } from '../../solver/testing/problems.js'
import { epochframe } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { resultOf, serve } from '../testing/server.js'

const folder = folderWith()
const at = (...path: string[]) => join(folder, ...path)
const importing = (...args: string[]) => epochframe(folder, 'import', ...args, '--data', 'data', '--quiet')
const imported = (...args: string[]) => JSON.parse(importing(...args, '--json').stdout)
const network = smallNetwork({ campaigns: 4, epochSites: 3, gaps: 0 })
const last = network.sessions.at(-1)!
let server, first, second, reference

const standing = async () =>
  (await server.ask('{ currentAdjustment { id outOfDate changesSince { kind count description } } }')).currentAdjustment
const reasons = async () => (await standing()).changesSince.map(({ kind }) => kind)
const count = async (what: string) => (await server.ask(`{ it: ${what} { totalCount } }`)).it.totalCount

beforeAll(async () => {
  // E002 is new in the last campaign.
  for (const session of network.sessions.slice(0, -1))
    session.sites = session.sites.filter((s) => network.sites[s].code !== 'E002')
  await writeSimulation(network, at('sim'))
  renameSync(at('sim', last.name), at('last.snx'))
  server = await serve(folder)
})
afterAll(async () => {
  expect(await server.stop()).toBe(0)
  expect(server.output.stderr).toBe('')
})

test('an empty catalogue answers with nothing, and has nothing to adjust', async () => {
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200)
  expect(await server.ask('{ currentAdjustment { id } velocityField { frame } site(code: "P000") { code } }')).toEqual({
    currentAdjustment: null,
    velocityField: null,
    site: null,
  })
  expect((await server.ended(await server.start())).error).toMatch(/no solutions.*Import/)
})

test('a dry run says what would happen and stores nothing', async () => {
  const { stdout, status } = importing('sim/project.json', '--dry-run')
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/New sites \(9\): E000, E001, P000[^]*Dry run of 45 files: 45 would be stored/),
  ])
  expect([await count('sites'), await count('solutions'), await count('events')]).toEqual([0, 0, 0])
  expect(readdirSync(at('data'))).not.toContain('files')
})

test('a project imported while the server runs adjusts to the numbers of adjust', async () => {
  expect(importing('sim/project.json')).toMatchObject({ status: 0, stderr: '' })
  first = await server.adjust()
  reference = (await server.ask('{ referenceFrames { id } }')).referenceFrames[0].id
  await expectSameAsFiles(server, first, at('sim/project.json'))
  expect(await standing()).toEqual({ id: first, outOfDate: false, changesSince: [] })
  const { site } = await server.ask(
    '{ site(code: "p00300xxx") { code kind latitude longitude estimate { velocity { east north up } } } }',
  )
  expect(site).toMatchObject({
    code: 'P003',
    kind: 'PERMANENT',
    estimate: { velocity: { east: expect.closeTo(20, -1) } },
  })
})

test('the same bytes again, also gzipped, are one solution', async () => {
  writeFileSync(at('copy.gz'), gzipSync(readFileSync(at('sim', network.sessions[0].name))))
  const { files } = imported('sim/project.json', 'copy.gz')
  expect(new Set(files.map(({ outcome }) => outcome))).toEqual(new Set(['DUPLICATE']))
  expect([await count('solutions'), await count('events'), (await standing()).outOfDate]).toEqual([42, 2, false])
})

test('a new campaign, uploaded, puts the result out of date; re-adjusting mends that, and the two compare', async () => {
  const files = [await server.upload(at('last.snx'))]
  const IMPORT = `mutation ($files: [UploadInput!]!, $dryRun: Boolean) { importUploads(files: $files, dryRun: $dryRun) {
    newSites commonSites adjustment { id } files { outcome kind ties conflicts } } }`
  const dry = (await server.ask(IMPORT, { files, dryRun: true })).importUploads
  expect(dry).toMatchObject({
    newSites: ['E002'],
    adjustment: null,
    files: [{ outcome: 'STORED', kind: 'CAMPAIGN', conflicts: [] }],
  })
  expect([dry.files[0].ties.length, dry.commonSites.length, (await standing()).outOfDate]).toEqual([7, 9, false])
  expect((await server.ask(IMPORT, { files })).importUploads).toEqual(dry)
  expect(readdirSync(at('data/uploads'))).toEqual([])
  expect(await server.refusal(IMPORT, { files })).toMatch(/used up/)
  expect(await standing()).toEqual({
    id: first,
    outOfDate: true,
    changesSince: [{ kind: 'SOLUTIONS_ADDED', count: 1, description: '1 solution added: last.snx' }],
  })

  const before = await resultOf(server, first)
  second = await server.adjust()
  renameSync(at('last.snx'), at('sim', last.name))
  const { result } = await expectSameAsFiles(server, second, at('sim/project.json'))
  expect(await standing()).toMatchObject({ id: second, outOfDate: false })

  const { compareAdjustments: comparison } = await server.ask(`{ compareAdjustments(from: ${first}, to: ${second}) {
    sameFrame changes { kind } velocityRms { up } sites { code from { code } velocity { east north up } position { up } } } }`)
  expect(comparison).toMatchObject({ sameFrame: true, changes: [{ kind: 'SOLUTIONS_ADDED' }] })
  expect(comparison.sites.at(-1)).toEqual({ code: 'E002', from: null, velocity: null, position: null })
  const [{ code, velocity }] = comparison.sites
  expect(code).toMatch(/^E00[01]$/)
  expectNear(
    Object.values(velocity),
    siteOf(result, code).velocityEnu.map((value, i) => 1000 * (value - siteOf(before, code).velocityEnu[i])),
    1e-9,
  )
  const ups = comparison.sites.slice(0, -1).map((site) => site.velocity.up)
  expect(comparison.velocityRms.up).toBeCloseTo(Math.hypot(...ups) / Math.sqrt(ups.length), 12)
})

test('a reprocessed solution supersedes the old one, leaves past adjustments alone, and can be undone', async () => {
  const { name } = network.sessions[5]
  const before = await resultOf(server, second)
  writeFileSync(at('repro.snx'), readFileSync(at('sim', name), 'utf8').replace(/(STAX {3}P004.*\.\d{8})\d\d/, '$100'))
  expect(imported('repro.snx').files).toMatchObject([
    { outcome: 'STORED', supersedes: [name], dataset: { kind: 'PERMANENT' } },
  ])
  expect(await reasons()).toEqual(['SOLUTIONS_ADDED', 'SOLUTIONS_REMOVED'])
  expect(await resultOf(server, second)).toEqual(before)

  const [old] = (
    await server.ask('{ solutions(inUse: false) { nodes { id name fit { points } supersededBy { name helmert } } } }')
  ).solutions.nodes
  expect(old).toMatchObject({ name, fit: { points: 7 }, supersededBy: { name: 'repro.snx', helmert: 'TRS' } })
  await server.ask(`mutation { updateSolutions(ids: [${old.id}], included: true) { id } }`)
  expect([await reasons(), await count('solutions(inUse: false)')]).toEqual([[], 1])
})

test('bad files are reported, and the rest go on', async () => {
  const text = readFileSync(at('sim', last.name), 'utf8').replaceAll(
    /\b(\d\d):(\d{3}):/g,
    (_, year, day) => `${+year + 1}:${day}:`,
  )
  const files = {
    'a-cut.snx': text.slice(0, 5000),
    'b-negative.snx': text.replace(/( {5}4 {5}4) {2}/, '$1 -'),
    'c-elsewhere.snx': text.replace(
      /(STAX {3}E001.* {2}\d\.\d\d)\d/,
      (_, start) => `${start}${/(?<=STAX {3}E001.* {2}\d\.\d\d)\d/.exec(text)![0] === '0' ? 5 : 0}`,
    ),
    'd-good.snx': text,
    'notes.md': '',
  }
  const { status, stdout, stderr } = importing(folderWith(files), 'missing/*.snx', '--campaign', 'Extra')
  expect([status, stdout]).toEqual([1, expect.stringContaining('6 files: 1 stored, 1 skipped, 4 refused.')])
  expect(stderr.trim().split('\n')).toEqual(
    [
      /missing.*No file matches/,
      /a-cut.snx: Line \d+: .*cut off/,
      /b-negative.snx: .*not positive definite at P001/,
      /c-elsewhere.snx: E001 is \d+\.\d m from.*rename/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
  const extra = (await server.ask('{ campaigns { id name solutionCount } }')).campaigns.at(-1)
  expect(extra).toMatchObject({ name: 'Extra', solutionCount: 1 })
  await server.ask(`mutation { updateSolutions(dataset: ${extra.id}, included: false) { id } }`)
  expect(await reasons()).toEqual([])
})

test('only accepted events enter the model, and importing again does not undo a decision', async () => {
  const epoch = new Date(network.referenceEpoch).toISOString()
  const { createEvent } = await server.ask(
    `mutation { createEvent(site: "p001", event: { epoch: "${epoch}", state: PROPOSED, cause: "snow" }) { id kind source } }`,
  )
  expect([createEvent.kind, createEvent.source, await reasons()]).toEqual(['STEP', 'user', []])
  const edit = (id: string, event: string) =>
    server.ask(`mutation { updateEvent(id: ${id}, event: { ${event} }) { kind end tauDays cause } }`)
  expect((await edit(createEvent.id, 'state: ACCEPTED, kind: PULSE, end: "2017-06-01"')).updateEvent).toMatchObject({
    kind: 'PULSE',
    cause: 'snow',
  })
  expect((await edit(createEvent.id, 'kind: LOG, tauDays: 30')).updateEvent).toMatchObject({ end: null, tauDays: 30 })
  const [{ id }] = (await server.ask('{ events(first: 1) { nodes { id } } }')).events.nodes
  await edit(id, 'state: DISMISSED')
  expect(imported('sim/events.csv', 'sim/soln.snx').files.map(({ outcome }) => outcome)).toEqual([
    'DUPLICATE',
    'DUPLICATE',
  ])
  expect(await reasons()).toEqual(['EVENTS_ADDED', 'EVENTS_REMOVED'])

  const result = await resultOf(server, await server.adjust())
  expect(result.sites.flatMap(({ events }) => events.map(({ kind }) => kind)).sort()).toEqual(['log', 'step'])
  await edit(createEvent.id, 'cause: "an earthquake"')
  expect(await reasons()).toEqual([])
  expect(
    (await server.ask(`{ adjustment(id: ${second}) { inputEvents { nodes { kind } } } }`)).adjustment.inputEvents.nodes,
  ).toEqual([{ kind: 'STEP' }, { kind: 'STEP' }])

  for (const [event, message] of [
    ['kind: RAMP', /needs "end"/],
    ['degree: 2', /has no degree/],
    ['epoch: null', /needs an epoch/],
    ['tauDays: -1', /not positive/],
  ] as const) {
    expect(await server.refusal(`mutation { updateEvent(id: ${createEvent.id}, event: { ${event} }) { id } }`)).toMatch(
      message,
    )
  }
  expect(
    await server.refusal(
      `mutation { createEvent(site: "P001", event: { epoch: "${epoch}", kind: LOG, tauDays: 30 }) { id } }`,
    ),
  ).toMatch(/already/)
  expect(await server.refusal(`mutation { createEvent(site: "NONE", event: { epoch: "${epoch}" }) { id } }`)).toMatch(
    /no site NONE/,
  )
})

test("a failed adjustment keeps the solver's message and leaves the current one in place", async () => {
  const { id } = await standing()
  const failed = await server.ended(
    await server.start(`settings: { datum: { reference: ${reference}, sites: ["P000", "P001"] } }`),
  )
  expect(failed).toMatchObject({
    status: 'FAILED',
    attempts: 1,
    error: expect.stringMatching(/reference.ssc: There are too few datum sites/),
  })
  expect(await standing()).toMatchObject({ id, outOfDate: false })
  expect(await server.refusal(`mutation { pinAdjustment(id: ${failed.id}) { id } }`)).toMatch(/no result/)
  expect(
    await server.refusal('mutation { startAdjustment(settings: { centringErrorMm: { horizontal: -1 } }) { id } }'),
  ).toMatch(/is negative/)
})

test('saved settings serve by name or as the default, and changing them puts a result out of date', async () => {
  const SAVE = `mutation ($default: Boolean) { saveSettings(name: "annual", makeDefault: $default, settings: { seasonal: { periodsDays: [365.25] }, datum: { reference: ${reference} } }) { isDefault } }`
  await server.ask(SAVE)
  expect(await reasons()).toEqual([])
  await server.ask(SAVE, { default: true })
  expect((await standing()).changesSince).toMatchObject([
    { kind: 'SETTINGS_CHANGED', description: expect.stringMatching(/^7 settings changed: .*/) },
  ])
  await server.ask(`mutation { updateReferenceFrame(id: ${reference}, frame: "IGS20") { id } }`)
  const onPlate = await server.adjust(`settings: { frame: "ETRF2000", datum: { reference: ${reference} } }`)
  expect(Math.abs(siteOf(await resultOf(server, onPlate), 'P000').velocityEnu[0])).toBeLessThan(0.005)
  const id = await server.adjust()
  expect(
    (await server.ask(`{ adjustment(id: ${id}) { settingsName summary { frame knownFrame } } }`)).adjustment,
  ).toEqual({ settingsName: 'annual', summary: { frame: 'IGS20', knownFrame: 'ITRF2020' } })
  expect(siteOf(await resultOf(server, id), 'P000').seasonal).toHaveLength(1)
  expect(siteOf(await resultOf(server, await server.adjust('settingsName: "default"')), 'P000').seasonal).toHaveLength(
    2,
  )
  expect(await server.refusal('mutation { deleteSettings(name: "annual") }')).toMatch(/default settings cannot/)
})

test('a pinned adjustment is the current one, and a deleted one takes its file with it', async () => {
  const newest = (await standing()).id
  await server.ask(`mutation { pinAdjustment(id: ${second}) { id } again: pinAdjustment(id: ${first}) { isCurrent } }`)
  expect([
    (await standing()).id,
    (await server.ask('{ site(code: "E002") { estimate { code } } }')).site.estimate,
  ]).toEqual([first, null])
  expect(await server.refusal(`mutation { deleteAdjustment(id: ${first}) }`)).toMatch(/pinned/)
  const files = readdirSync(at('data/results')).length
  await server.ask(`mutation { pinAdjustment(id: ${first}, pinned: false) { id } deleteAdjustment(id: ${first}) }`)
  expect([(await standing()).id, await server.adjustment(first), readdirSync(at('data/results')).length]).toEqual([
    newest,
    null,
    files - 1,
  ])
})

test('with the setting, a batch starts one adjustment, and an import that changes nothing starts none', async () => {
  await server.ask('mutation { saveSettings(adjustAfterImport: true) { name } }')
  const before = await count('adjustments')
  const later = (i: number) =>
    readFileSync(at('sim', network.sessions[i].name), 'utf8').replaceAll(/\b15:(\d{3}):/g, '18:$1:')
  const batch = folderWith({ 'a.snx': later(1), 'b.snx': later(2), 'c.snx': later(3) })
  expect(imported(batch, '--dry-run').adjustment).toBeNull()
  const { adjustment, files } = imported(batch)
  expect(files.map(({ dataset }) => dataset.kind)).toEqual(['PERMANENT', 'PERMANENT', 'PERMANENT'])
  expect(await server.ended(adjustment.id)).toMatchObject({ status: 'SUCCEEDED' })
  expect([imported(batch).adjustment, await count('adjustments'), await reasons()]).toEqual([null, before + 1, []])
})

test('damaged stored files are named, and never give numbers', async () => {
  const { id } = await standing()
  const arrays = at(
    'data/results',
    readdirSync(at('data/results')).find((name) => name.startsWith(`${id}-`))!,
  )
  const bytes = readFileSync(arrays)
  expect([bytes.toString('latin1', 0, 8), bytes.readUInt32LE(8)]).toEqual(['EPFARRAY', 1])
  const SERIES = '{ site(code: "E000") { estimate { series { residual { up } } } } }'
  bytes[40] ^= 1
  writeFileSync(arrays, bytes)
  expect(await server.refusal(SERIES)).toMatch(/damaged/)
  bytes[8] = 2
  writeFileSync(arrays, bytes)
  expect(await server.refusal(SERIES)).toMatch(/newer format/)

  const [{ sha256, name }] = (await server.ask('{ solutions(first: 1) { nodes { sha256 name } } }')).solutions.nodes
  writeFileSync(at('data/files', sha256.slice(0, 2), sha256), 'rubbish')
  const { status, stderr } = epochframe(folder, 'doctor', '--data', 'data', '--quiet')
  expect([status, stderr.trim().split('\n')]).toEqual([
    1,
    [expect.stringContaining(`${name}: Its stored copy is damaged`), expect.stringContaining(`Adjustment ${id}: `)],
  ])
  expect(epochframe(folder, 'backup', 'copy', '--data', 'data')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(name),
  })
  // Until they are cleared, its cached weights serve.
  epochframe(folder, 'clear', '--cache', '--data', 'data')
  expect((await server.ended(await server.start())).error).toMatch(
    `${name}: Its stored copy is damaged. Import the file again`,
  )
  importing(`sim/${name}`)
  expect((await server.ended(await server.start())).status).toBe('SUCCEEDED')
})
