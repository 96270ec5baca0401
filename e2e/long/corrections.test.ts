/** Wrong imports are put right in one catalogue. The tests build on each other. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { epochframe } from '../testing/command.js'
import { resultOf, serve } from '../testing/server.js'
import { departure, swapped, writeWrongImports } from '../testing/wrong-imports.js'

const folder = folderWith()
let server, files, first, firstResult

beforeAll(async () => {
  files = await writeWrongImports(folder)
  server = await serve(folder)
})
afterAll(async () => {
  await server.stop()
  expect(server.output.stderr).toBe('')
})

async function importing(paths: string[], args = '') {
  const uploads: unknown[] = []
  for (const path of paths) uploads.push(await server.upload(path))
  const { importUploads } = await server.ask(
    `mutation ($files: [UploadInput!]!) { importUploads(files: $files, ${args}) { warnings
      files { name outcome message warnings kind datasetName helmert transformation supersedes } } }`,
    { files: uploads },
  )
  return importUploads
}
const importOne = async (path: string, args = '') => (await importing([path], args)).files[0]
const fresh = (name: string, edit = (text: string) => text) => files.write(name, edit(files.anew(name)))
const mutate = (what: string) => server.ask(`mutation { ${what} }`)
const refused = (what: string) => server.refusal(`mutation { ${what} }`)
const solutions = async () =>
  (
    await server.ask(`{ solutions(first: 1000) { nodes { id name sha256 inUse excludedByHand helmert frame siteCodes
      removeConstraints rename { from to } dataset { id kind name } supersededBy { name } } } }`)
  ).solutions.nodes
const solution = async (name: string) => (await solutions()).find((row) => row.name === name)
const shaOf = async (name: string) =>
  (await server.ask('{ importedFiles(first: 1000) { nodes { name sha256 } } }')).importedFiles.nodes.find(
    (file) => file.name === name,
  ).sha256
const withdraw = async (name: string) => mutate(`withdrawFiles(sha256s: ["${await shaOf(name)}"]) { name }`)
const restore = async (name: string) => mutate(`restoreFiles(sha256s: ["${await shaOf(name)}"]) { name }`)
const latestCorrection = async () =>
  (await server.ask('{ corrections { nodes { id description } } }')).corrections.nodes[0]
const undo = async () => mutate(`undoCorrection(id: ${(await latestCorrection()).id}) { id }`)
const reasons = async () =>
  (await server.ask('{ currentAdjustment { changesSince { kind } } }')).currentAdjustment.changesSince.map(
    ({ kind }) => kind,
  )
const state = async () => ({
  solutions: await solutions(),
  ...(await server.ask(`{ campaigns { id name } permanentSeries { id name } savedSettings { settings { excludeSites } }
    sites { nodes { code kind latitude events { id state } equipment { id model installedAt } } } }`)),
})
const expectRightVelocities = async () =>
  expect(await departure(server, await server.adjust(), files.velocities)).toBeLessThan(1e-6)
const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern))

test('three years of weekly files are a permanent series, after campaigns and under a name', async () => {
  expect((await importing(files.epochs)).files.map(({ kind }) => kind)).toEqual(['CAMPAIGN', 'CAMPAIGN'])
  expect(files.weeks.length).toBeGreaterThan(155)
  const placed = async (args: string, weeks = files.weeks) => {
    const report = await importing(weeks, args)
    return { ...report, places: [...new Set(report.files.map(({ kind, datasetName }) => `${kind} ${datasetName}`))] }
  }
  expect((await placed('dryRun: true, datasetName: "EPN"', files.weeks.slice(0, 30))).places).toEqual(['PERMANENT EPN'])
  const insisted = await placed('dryRun: true, kind: CAMPAIGN', files.weeks.slice(0, 30))
  expect(insisted.places.length).toBeGreaterThan(1)
  expect(insisted.files.flatMap(({ warnings }) => warnings)).toContainEqual(expect.stringMatching(/over 180 days/))
  const real = await placed('')
  expect(real.places).toEqual(['PERMANENT Permanent network'])
  expect(real.files[0].warnings).toEqual(matching(/makes \d epoch sites permanent: P00/))

  expect(epochframe(folder, 'import', 'sim/project.json', '--data', 'data', '--quiet').status).toBe(0)
  first = await server.adjust()
  firstResult = await resultOf(server, first)
})

test('the dry run names the transformation, and takes none from an excluded campaign', async () => {
  const { dataset } = await solution('e1.snx')
  await mutate(`updateSolutions(dataset: ${dataset.id}, helmert: "T") { id }`)
  const path = fresh('dry.snx')
  expect(await importOne(path, 'dryRun: true')).toMatchObject({
    helmert: 'T',
    transformation: `Transformation: translation (T), as in "${dataset.name}"`,
  })
  await mutate(`updateSolutions(dataset: ${dataset.id}, included: false) { id }`)
  expect((await importOne(path, 'dryRun: true')).helmert).toBe('TRS')
  await mutate(`updateSolutions(dataset: ${dataset.id}, included: true) { id }`)
  await undo()
  expect(await reasons()).toEqual([])
})

test('the dry run warns of a new code on a known mark, an unknown frame, an idle rename and an unused reference', async () => {
  const report = await importing(
    [
      fresh('code.snx', (text) => text.replaceAll('E001', 'NEW1')),
      files.write('second.ssc', files.anew('2', 'sim/reference.ssc')),
    ],
    'dryRun: true, frame: "ITRF2041", rename: [{ from: "E0001", to: "E001" }], skip: ["none.snx"]',
  )
  expect(report.files[0].warnings).toEqual(matching(/NEW1 is 0\.\d\d m from E001.*NEW1=E001/, /"ITRF2041" is unknown/))
  expect(report.files[1].warnings).toEqual(matching(/"ITRF2041" is unknown/, /stays unused.*rest on reference.ssc/))
  expect(report.warnings).toEqual(matching(/E0001=E001 matches no site/, /no file none.snx/))

  const { stdout } = epochframe(
    folder,
    'import',
    'dry.snx',
    'code.snx',
    '--skip',
    'code.snx',
    '--dry-run',
    '--data',
    'data',
  )
  expect(stdout).toMatch(/Transformation: seven parameters[^]*1 would be stored, 1 skipped/)
})

test('a campaign day imported as permanent is warned of, is not followed, and is put right by importing it again', async () => {
  const path = fresh('day.snx')
  const wrong = await importOne(path, 'kind: PERMANENT')
  expect(wrong.warnings).toEqual(matching(/makes 3 epoch sites permanent: E000, E001, E002/))
  const nextYear = (text: string) => text.replaceAll(/\b(\d\d):(\d{3}):/g, (_, year, day) => `${+year + 1}:${day}:`)
  expect((await importOne(fresh('next.snx', nextYear), 'dryRun: true')).kind).toBe('CAMPAIGN')

  const right = await importOne(path, 'kind: CAMPAIGN')
  expect(right).toMatchObject({ outcome: 'UPDATED', kind: 'CAMPAIGN' })
  expect(right.message).toMatch(/now is in the campaign .* instead of the permanent series/)
  expect((await importOne(path, 'kind: CAMPAIGN')).outcome).toBe('DUPLICATE')
  await expectRightVelocities()
})

test('a stored file takes the options that are given, and keeps the others', async () => {
  const path = join(folder, 'day.snx')
  await importOne(path, 'rename: [{ from: "E002", to: "E902" }], removeConstraints: false')
  const { message } = await importOne(path, 'helmert: "T", frame: "IGS14", datasetName: "Tatra"')
  expect(message).toMatch(/"Tatra" instead of.*translation \(T\) instead of seven.*frame IGS14/)
  const changed = await solution('day.snx')
  expect(changed).toMatchObject({ helmert: 'T', removeConstraints: false, rename: [{ from: 'E002', to: 'E902' }] })
  expect([changed.siteCodes.includes('E902'), await reasons()]).toEqual([true, ['SOLUTIONS_CHANGED']])

  const back = await importing(
    [path],
    'rename: [{ from: "E002", to: "E002" }], removeConstraints: true, helmert: "TRS"',
  )
  await mutate(`updateSolutions(ids: [${changed.id}], frame: null) { id }`)
  expect([back.warnings, await reasons()]).toEqual([[], []])
  expect((await server.ask('{ sites(text: "E902") { totalCount } }')).sites.totalCount).toBe(0)
})

test('each correction marks the adjustment out of date, and is undone exactly', async () => {
  const { id, dataset } = await solution('day.snx')
  const other = (await solution('e0.snx')).dataset.id
  const stepped = (await server.ask('{ events(state: ACCEPTED) { nodes { siteCode } } }')).events.nodes[0].siteCode
  const before = await state()
  for (const correction of [
    `updateSolutions(ids: [${id}], kind: PERMANENT, helmert: "T") { id }`,
    `updateSolutions(dataset: ${dataset.id}, rename: [{ from: "E000", to: "E900" }]) { id }`,
    `mergeDatasets(id: ${dataset.id}, into: ${other}) { id }`,
    `renameSite(code: "${stepped}", newCode: "abcd") { code }`,
  ]) {
    await mutate(correction)
    expect(await reasons(), correction).toContain('SOLUTIONS_CHANGED')
    await undo()
    expect([await state(), await reasons()], correction).toEqual([before, []])
  }

  await mutate(`updateSolutions(ids: [${id}], helmert: "T") { id }`)
  const earlier = await latestCorrection()
  expect(earlier.description).toBe('day.snx: transformation translation (T)')
  await mutate(`updateSolutions(ids: [${id}], helmert: "TR") { id }`)
  expect(await refused(`undoCorrection(id: ${earlier.id}) { id }`)).toMatch(/changed again/)
  await undo()
  await undo()
  expect(await state()).toEqual(before)
})

test('a renamed site keeps its velocity and its events, and two codes of one mark are merged', async () => {
  const { siteCode: code } = (await server.ask('{ events(state: ACCEPTED) { nodes { siteCode } } }')).events.nodes[0]
  await mutate(`renameSite(code: "${code}", newCode: "ABCD") { code }`)
  expect((await server.ask('{ site(code: "ABCD") { events { state } } }')).site.events).toContainEqual({
    state: 'ACCEPTED',
  })
  await mutate(`renameSite(code: "ABCD", newCode: "${code}") { code }`)
  expect(await reasons()).toEqual([])
  expect(await refused('renameSite(code: "E000", newCode: "E001") { code }')).toMatch(/merge the two/)
  expect(await refused('mergeSites(code: "E000", into: "E001") { code }')).toMatch(/E000 is \d+\.\d m from E001/)

  await withdraw('day.snx')
  await importOne(join(folder, 'code.snx'))
  await mutate('mergeSites(code: "NEW1", into: "E001") { code }')
  await expectRightVelocities()
  await withdraw('code.snx')
})

test('a file with swapped codes blocks the right one only while it is in use', async () => {
  const withNewSites = (text: string) => text.replaceAll('E000', 'N000').replaceAll('E001', 'N001')
  const wrong = fresh('swapped.snx', (text) => swapped(withNewSites(text), 'N000', 'N001'))
  const right = fresh('right.snx', withNewSites)
  const latitude = async (code: string) => (await server.ask(`{ site(code: "${code}") { latitude } }`)).site.latitude
  await importOne(wrong)
  expect((await importOne(right, 'dryRun: true')).message).toMatch(/N000 is \d+\.\d m from its place/)
  const { id } = await solution('swapped.snx')
  const swap = 'rename: [{ from: "N000", to: "N001" }, { from: "N001", to: "N000" }]'
  await mutate(`updateSolutions(ids: [${id}], ${swap}) { id }`)
  expect(await latitude('N000')).toBeCloseTo(await latitude('E000'), 5)
  await undo()
  await mutate(`updateSolutions(ids: [${id}], included: false) { id }`)
  expect((await importOne(right, 'dryRun: true')).outcome).toBe('STORED')

  await withdraw('swapped.snx')
  expect((await importOne(right)).outcome).toBe('STORED')
  expect(await latitude('N000')).toBeCloseTo(await latitude('E000'), 5)
  expect(await refused(`restoreFiles(sha256s: ["${await shaOf('swapped.snx')}"]) { name }`)).toMatch(/from its place/)
  await withdraw('right.snx')
  expect((await server.ask('{ sites(text: "N00") { totalCount } }')).sites.totalCount).toBe(0)
})

test('what a solution superseded comes back when it is withdrawn or changes its kind', async () => {
  await restore('day.snx')
  const before = await state()
  for (const name of ['v2.snx', 'v3.snx']) await importOne(files.write(name, files.anew(name, 'weeks/w5.snx')))
  const successors = async () =>
    [await solution('w5.snx'), await solution('v2.snx')].map((row) => row?.supersededBy?.name)
  await withdraw('v3.snx')
  expect(await successors()).toEqual(['v2.snx', undefined])
  await restore('v3.snx')
  expect(await successors()).toEqual(['v3.snx', 'v3.snx'])
  await mutate(`updateSolutions(ids: [${(await solution('v3.snx')).id}], kind: CAMPAIGN) { id }`)
  expect(await successors()).toEqual(['v2.snx', undefined])
  await withdraw('v2.snx')
  await withdraw('v3.snx')
  expect(await state()).toEqual(before)
})

test('including a series leaves out what was excluded by hand', async () => {
  const { id, dataset } = await solution('w7.snx')
  await mutate(`updateSolutions(ids: [${id}], included: false) { id }`)
  for (const included of [false, true])
    await mutate(`updateSolutions(dataset: ${dataset.id}, included: ${included}) { id }`)
  expect((await solutions()).filter(({ inUse }) => !inUse)).toMatchObject([{ name: 'w7.snx', excludedByHand: true }])
  await mutate(`updateSolutions(ids: [${id}], included: true) { id }`)
})

test('an events file is withdrawn but for what another file tells, and is restored with the decisions on it', async () => {
  const own = readFileSync(join(folder, 'sim/events.csv'), 'utf8').trimEnd()
  const row = own.split('\n').at(-1)!
  const more = ['E000', 'E001'].map((code) => row.replace(/P\d{3}/, code))
  await importOne(files.write('wrong.csv', [own, ...more].join('\n')))
  const events = async () =>
    (await server.ask('{ events { nodes { id siteCode state source } } }')).events.nodes.filter(({ source }) =>
      source.endsWith('.csv'),
    )
  await mutate(`updateEvent(id: ${(await events()).at(-1).id}, event: { state: DISMISSED }) { id }`)
  await withdraw('wrong.csv')
  expect(await events()).toMatchObject([{ source: 'events.csv' }])
  await expectRightVelocities()

  await restore('wrong.csv')
  expect((await events()).slice(1)).toMatchObject([{ state: 'ACCEPTED' }, { siteCode: 'E001', state: 'DISMISSED' }])
  await withdraw('events.csv')
  expect(await reasons()).toEqual(['EVENTS_ADDED'])
  expect((await importOne(join(folder, 'sim/events.csv'))).warnings).toEqual(matching(/was withdrawn/))
  await withdraw('wrong.csv')
  expect(await reasons()).toEqual([])
})

test('a reference is withdrawn unless saved settings rest on it', async () => {
  const names = async () => (await server.ask('{ referenceFrames { name } }')).referenceFrames.map(({ name }) => name)
  await importOne(join(folder, 'second.ssc'))
  await withdraw('second.ssc')
  expect(await names()).toEqual(['reference.ssc'])
  await restore('second.ssc')
  expect(await names()).toEqual(['reference.ssc', 'second.ssc'])
  expect(await refused(`withdrawFiles(sha256s: ["${await shaOf('reference.ssc')}"]) { name }`)).toMatch(
    /settings default/,
  )
})

test('an edit or a deletion of equipment is undone', async () => {
  const { createEquipment } = await mutate(
    'createEquipment(site: "P001", equipment: { kind: ANTENNA, model: "AOAD/M_T", installedAt: "2016-01-01" }) { id }',
  )
  const before = await state()
  await mutate(
    `updateEquipment(id: ${createEquipment.id}, equipment: { installedAt: "2016-02-01", azimuth: 5 }) { id }`,
  )
  await mutate(`deleteEquipment(id: ${createEquipment.id})`)
  await undo()
  await undo()
  expect(await state()).toEqual(before)
})

test('the first adjustment is as it was, and the catalogue is sound', async () => {
  expect(await resultOf(server, first)).toEqual(firstResult)
  expect(epochframe(folder, 'doctor', '--data', 'data').status).toBe(0)
})
