/** Large and bad imports, within this process, so that their statements, comparisons and syncs can be counted. */
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import pg from 'pg'
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { Catalogue } from '../../api/catalogue/catalogue.js'
import { withdrawFiles } from '../../api/catalogue/corrections/withdrawal.js'
import { identityOf } from '../../api/catalogue/event-records.js'
import { pathOfOriginal } from '../../api/catalogue/file-store.js'
import { seemsRoutine } from '../../api/catalogue/import/store-routine.js'
import { importFiles } from '../../api/import/import-files.js'
import { storedReader } from '../../api/import/read-stored.js'
import { planFiles } from '../../api/import/sources.js'
import { Threads } from '../../api/threads/threads.js'
import { sameChange } from '../../solver/domain/duplicate-events.js'
import { dateOf, Random, sha256Of } from '../../solver/internal.js'
import { syncFile, syncFolder } from '../../solver/support/file-system.js'
import { folderWith } from '../../solver/testing/folders.js'
import { SAMPLES } from '../../solver/testing/samples.js'
import { epochOfDay, seriesOf, sinexOfDay } from '../testing/daily-files.js'

vi.mock('../../api/catalogue/import/store-routine.js', { spy: true })
vi.mock('../../api/catalogue/event-records.js', { spy: true })
vi.mock('../../solver/domain/duplicate-events.js', { spy: true })
vi.mock('../../solver/support/file-system.js', { spy: true })
const statements = vi.spyOn(pg.Client.prototype, 'query')

type Files = Record<string, string | Buffer>

const TABLES = ['Site', 'Dataset', 'StoredFile', 'Solution', 'Event', 'Equipment']
const STATIONS = [0, 1, 2, 3, 4, 5, 6, 7]
const folder = folderWith()
const threads = new Threads(1)
let catalogue: Catalogue

async function empty() {
  await catalogue.pool.query(`TRUNCATE ${TABLES.map((table) => `"${table}"`).join()} RESTART IDENTITY CASCADE`)
  rmSync(join(catalogue.folder, 'files'), { recursive: true, force: true })
}

beforeAll(async () => void (catalogue = await Catalogue.open({ dataFolder: join(folder, 'data') })))
beforeEach(empty)
afterAll(() => threads.close().then(() => catalogue.close()))

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i)
const days = (from: number, to: number, textOf = (day: number): string | Buffer => sinexOfDay(day, STATIONS)): Files =>
  Object.fromEntries(range(from, to).map((day) => [`${day}.snx`, textOf(day)]))
const pathOf = (content: string | Buffer) => join(folder, sha256Of(content))

async function take(files: Files, options = {}, controls = {}) {
  for (const content of Object.values(files)) writeFileSync(pathOf(content), content)
  const sources = Object.entries(files).map(([name, content]) => ({ name, path: pathOf(content) }))
  vi.clearAllMocks()
  return (await importFiles(catalogue, threads, planFiles(sources, options), { dryRun: false, ...controls })).files
}

function outcomes(reports: { outcome: string }[]) {
  const counts = {}
  for (const { outcome } of reports) counts[outcome] = (counts[outcome] ?? 0) + 1
  return counts
}

async function contents() {
  const tables: unknown[] = []
  for (const table of TABLES) {
    const columns = `to_jsonb(t) - 'importedAt' - 'withdrawnAt'`
    tables.push((await catalogue.pool.query(`SELECT ${columns} AS row FROM "${table}" t ORDER BY 1`)).rows)
  }
  const files = readdirSync(join(catalogue.folder, 'files'), { recursive: true }).sort()
  return { tables, files }
}

/** Most days are routine. Others lack a site, bring a new one, move one, or say more of one. */
function eventfulDay(random: Random, day: number, title: string) {
  const happens = (chance: number) => random.between(0, 1) < chance
  const sites = [...STATIONS.filter(() => happens(0.9)), ...(happens(0.1) ? [10 + (day % 5)] : [])]
  const heights = { 1: happens(0.05) ? 900 : 100, 2: happens(0.1) ? 110 : 100 }
  return sinexOfDay(day, sites, { title, heights, domes: happens(0.2) ? { 3: `1000${day % 2}M001` } : {} })
}

async function eventfulImports() {
  const random = new Random(21, 'imports')
  const batch = (from: number, to: number, title = 'First') => days(from, to, (day) => eventfulDay(random, day, title))
  const first = {
    ...batch(0, 30),
    'twice.snx': sinexOfDay(7, STATIONS),
    'packed.gz': gzipSync(sinexOfDay(7, STATIONS)),
  }
  const later = batch(30, 50)
  const reports = [await take(first, { kind: 'PERMANENT', helmert: 'T', removeConstraints: false })]
  reports.push(await take({ ...first, ...later, 'campaign.snx': sinexOfDay(33, [0, 1, 2, 20, 21, 22]) }))
  await withdrawFiles(catalogue, storedReader({ catalogue, threads }), [sha256Of(later['40.snx'])])
  await catalogue.db.solution.updateMany({ where: { name: '49.snx' }, data: { included: false } })
  reports.push(await take({ ...later, ...batch(50, 60) }, {}, { dryRun: true }))
  reports.push(await take({ ...later, ...batch(50, 60) }, { frame: 'IGS20' }))
  reports.push(await take(batch(45, 70, 'Other centre'), { kind: 'PERMANENT', dataset: 'Other', helmert: 'TRS' }))
  reports.push(await take({ ...batch(55, 62, 'Reprocessed'), ...batch(66, 80, 'Reprocessed') }))
  reports.push(await take(batch(80, 90), { dataset: 'Permanent network', rename: { S007: 'NEW7' } }))
  return { reports, ...(await contents()) }
}

test('runs of routine files give the catalogue and the reports that files give one by one', async () => {
  const inRuns = await eventfulImports()
  expect(Object.keys(outcomes(inRuns.reports.flat())).sort()).toEqual(['DUPLICATE', 'REFUSED', 'STORED', 'UPDATED'])
  await empty()
  vi.mocked(seemsRoutine).mockReturnValue(false)
  const oneByOne = await eventfulImports().finally(() => vi.mocked(seemsRoutine).mockReset())
  expect(inRuns).toEqual(oneByOne)
})

test('600 daily files take a few statements, the first time and again, and a lost copy is mended', async () => {
  const files = days(0, 600)
  expect(outcomes(await take(files))).toEqual({ STORED: 600 })
  expect(statements.mock.calls.length).toBeLessThan(600 / 4)

  const lost = pathOfOriginal(catalogue.folder, sha256Of(files['300.snx']))
  rmSync(lost)
  expect(outcomes(await take({ ...files, ...days(600, 607) }))).toEqual({ DUPLICATE: 600, STORED: 7 })
  expect(statements.mock.calls.length).toBeLessThan(600 / 4)
  expect(readFileSync(lost, 'utf8')).toBe(files['300.snx'])
  expect(syncFile).toHaveBeenCalledTimes(8)
})

test('each original and its folder are synced before a row that refers to it is committed', async () => {
  await take(days(0, 300))
  const calls = (spy) => spy.mock.calls.map(([first], i) => ({ first, at: spy.mock.invocationCallOrder[i] }))
  const sent = calls(statements).map(({ first, at }) => ({ text: first.text ?? first, at }))
  const commits = sent.filter(({ text }) => text === 'COMMIT')
  const { rows } = await catalogue.pool.query('SELECT sha256 FROM "StoredFile"')
  expect(rows).toHaveLength(300)
  for (const { sha256 } of rows) {
    const path = pathOfOriginal(catalogue.folder, sha256)
    const inserted = sent[statements.mock.calls.findIndex((call) => isInsertOf(call, sha256))].at
    const committed = commits.find(({ at }) => at > inserted)!.at
    const synced = calls(syncFile).find(({ first }) => first.startsWith(path)).at
    const folders = calls(syncFolder).filter(({ at }) => at > synced && at < committed)
    expect(folders.map(({ first }) => first)).toEqual(expect.arrayContaining([dirname(path), dirname(dirname(path))]))
  }
})

const isInsertOf = ([query, values]: any[], sha256: string) =>
  /INSERT INTO \S*"StoredFile"/.test(query.text) && (values ?? query.values).join().includes(sha256)

test('a file that changes after it was read costs no other, and leaves no empty campaign', async () => {
  const files: Files = { ...days(0, 40), 'campaign.snx': sinexOfDay(3, [0, 1, 2, 20, 21, 22]) }
  function onProgress(stage: string, done: number, total: number) {
    if (stage === 'Reading' && done === total)
      for (const name of ['20.snx', 'campaign.snx']) writeFileSync(pathOf(files[name]), 'Changed')
  }
  const reports = await take(files, {}, { onProgress })
  expect(reports.filter(({ outcome }) => outcome !== 'STORED')).toMatchObject([
    { name: '20.snx', outcome: 'REFUSED', message: expect.stringContaining('changed while') },
    { name: 'campaign.snx', outcome: 'REFUSED' },
  ])
  expect([await catalogue.db.solution.count(), await catalogue.db.dataset.count()]).toEqual([39, 1])
  expect((await contents()).files.filter((name) => name.length > 2)).toHaveLength(39)
})

test('a file that the database turns down costs no other of its run', async () => {
  await catalogue.pool.query(`ALTER TABLE "Solution" ADD CONSTRAINT picky CHECK (name <> '3.snx')`)
  const reports = await take(days(0, 40)).finally(() =>
    catalogue.pool.query('ALTER TABLE "Solution" DROP CONSTRAINT picky'),
  )
  expect(reports.filter(({ outcome }) => outcome !== 'STORED')).toMatchObject([
    { name: '3.snx', outcome: 'REFUSED', message: expect.stringMatching(/cannot hold one of its values.*picky/) },
  ])
  expect([await catalogue.db.solution.count(), await catalogue.db.storedFile.count()]).toEqual([39, 39])
})

test('a sync that fails stores nothing of its turn, and leaves no partial file', async () => {
  vi.mocked(syncFile).mockRejectedValueOnce(Object.assign(new Error(), { code: 'ENOSPC' }))
  await expect(take(days(0, 40))).rejects.toThrow(/disk is full/)
  expect(await catalogue.db.solution.count()).toBe(0)
  expect((await contents()).files.filter((name) => name.length > 2)).toEqual([])
})

test('series that have grown supersede the earlier ones', async () => {
  const series = (length: number) => Object.fromEntries(range(0, 30).map((i) => [`${i}.csv`, seriesOf(i, length)]))
  await take(series(60))
  const reports = await take(series(67))
  expect(reports.map(({ supersedes }) => supersedes)).toEqual(reports.map(({ name }) => [name]))
  expect(await catalogue.db.solution.count({ where: { supersededById: null, points: 67 } })).toBe(30)
})

const nglDate = (day: number) => {
  const [, date, month, year] = new Date(epochOfDay(day)).toUTCString().split(' ')
  return `${year.slice(2)}${month.toUpperCase()}${date}`
}
/** All at one site, which is the worst case. */
const LISTS = {
  'an events table': (at: number[]) =>
    `site,epoch,kind\n${at.map((day) => `A,${dateOf(epochOfDay(day))},step\n`).join('')}`,
  'a list of steps': (at: number[]) => at.map((day) => `A ${nglDate(day)} 1 Antenna_Type_Changed\n`).join(''),
}

test.each(Object.entries(LISTS))('%s with 3,000 events is imported again in linear work', async (kind, textOf) => {
  const every = (offset: number) => range(0, 3000).map((i) => 6 * i + offset - 10_000)
  async function counted(name: string, text: string) {
    const [{ message }] = await take({ [name]: text })
    expect(statements.mock.calls.length).toBeLessThan(60)
    expect(vi.mocked(identityOf).mock.calls.length).toBeLessThan(10 * 3000)
    expect(vi.mocked(sameChange).mock.calls.length).toBeLessThan(10 * 3000)
    return message
  }
  expect(await counted('list', textOf(every(0)))).toBe('3000 new events of 3000')
  expect(await counted('list', textOf(every(0)))).toBe('0 new events of 3000')
  // A day later, a listed step is the same step, which the user's own table then replaces. Two declared ones are two.
  const isDeclared = kind === 'an events table'
  const message = isDeclared ? '3000 new events of 3000' : '0 new events of 3000, 3000 known from other files'
  expect(await counted('own.csv', LISTS['an events table'](every(1)))).toBe(message)
  const rows = await catalogue.db.event.findMany({
    where: { source: 'own.csv', origin: 'declared' },
    orderBy: { id: 'asc' },
  })
  expect(rows.map(({ epoch }) => dateOf(+epoch!))).toEqual(every(1).map((day) => dateOf(epochOfDay(day))))
  expect(await catalogue.db.event.count()).toBe(isDeclared ? 6000 : 3000)
})

test('3,000 antennas of one site, and a field of 3,000 sites, are imported again in few statements', async () => {
  const [heading, entry] = SAMPLES['station-info'].split('\n')
  const entries = range(0, 3000).map((i) =>
    entry
      .replace('2000   1', `${1990 + Math.floor(i / 300)} ${String(1 + (i % 300)).padStart(3)}`)
      .replace('0.1000', `0.${1000 + 10 * (i % 2)}`),
  )
  const velocities = range(0, 3000).map((i) => `20.0 49.0 1.1 2.2 0.0 0.0 0.1 0.2 0.5 3.3 0.0 0.3 V${i}\n`)
  const files = {
    'station.info': `${[heading, ...entries].join('\n')}\n`,
    'field.vel': SAMPLES['globk-vel'] + velocities.join(''),
  }
  for (const outcome of ['STORED', 'DUPLICATE']) {
    expect(outcomes(await take(files))).toEqual({ [outcome]: 2 })
    expect(statements.mock.calls.length).toBeLessThan(80)
    expect(await catalogue.db.equipment.count({ where: { kind: 'ANTENNA' } })).toBe(3000)
  }
})

test('an event that a file has twice takes the place of one listed step only', async () => {
  await take({ steps: LISTS['a list of steps']([0, 2]) })
  expect(outcomes(await take({ 'own.csv': LISTS['an events table']([1, 1]) }))).toEqual({ STORED: 1 })
  expect(await catalogue.db.event.count({ where: { source: 'own.csv' } })).toBe(1)
})

const LONG = 'x'.repeat(1500)
const EVENTS = 'site,epoch,kind,end,cause,tauDays\n'

test.each([
  ['a long site code', 'bad.csv', seriesOf(1, 2).replaceAll('S001', LONG), /^Line 2: The code "X+\.\.\." has 1500/],
  ['a long code among events', 'bad.csv', `${EVENTS}A,2020-01-01,step\n${LONG},2020-01-01,step\n`, /^Line 3: The code/],
  ['a long code in a field', 'bad.vel', SAMPLES['globk-vel'].replace('WEST_2PS', LONG), /^Line 4: The code/],
  ['a NUL in a code', 'bad.csv', `${EVENTS}A\0B,2020-01-01,step\n`, /^Line 2: The code "A\\u0000B" holds/],
  ['a long cause', 'bad.csv', `${EVENTS}A,2020-01-01,step,,${LONG}${LONG}\n`, /^Line 2: The text .* the limit is 2000/],
  ['a long row', 'bad.csv', `${EVENTS}A,2020-01-01,step,,${LONG.repeat(99)}\n`, /^Line 2: The row has more than/],
  ['too many rows', 'bad.csv', EVENTS + 'A,2020-01-01,step\n'.repeat(100_001), /^Line 100002: The table has more/],
  ['an infinite time', 'bad.csv', `${EVENTS}A,2020-01-01,log,,,1e999\n`, /^Line 2: tauDays is "1e999"\. Give/],
  ['a far date', 'bad.snx', SAMPLES.sinex.replaceAll('04:183:43200', '9999:365:86400'), /^A date of the coordinates/],
  ['a NUL in its name', 'bad\0.csv', seriesOf(1, 2), /Rename the file/],
  ['half a letter in its name', 'bad\ud83d.csv', seriesOf(1, 2), /Rename the file/],
  ['a long name', `${LONG}.csv`, seriesOf(1, 2), /Rename the file/],
])('a file with %s is refused, and the files beside it are stored', async (_, name, text, message) => {
  const reports = await take({ ...days(0, 2), [name]: text, 'good.csv': SAMPLES['events-csv'] })
  expect(reports.filter(({ outcome }) => outcome !== 'STORED')).toMatchObject([
    { name, outcome: 'REFUSED', message: expect.stringMatching(message) },
  ])
  expect([await catalogue.db.storedFile.count(), await catalogue.db.event.count()]).toEqual([3, 2])
  expect(existsSync(pathOfOriginal(catalogue.folder, sha256Of(text)))).toBe(false)
})

test('a NUL, half a letter and an absurd eccentricity are left out of what is stored', async () => {
  const text = SAMPLES['sinex-equipment']
    .replace('TRIMBLE 4700         77', 'TRIMBLE\u00004700       😀77')
    .replace('  0.1500', `${'9'.repeat(400)}.0`)
  const [report] = await take({ 'igs.snx': text })
  expect(report.warnings.join()).toContain('an eccentricity is far too large')
  const rows = await catalogue.db.equipment.findMany({ orderBy: { id: 'asc' } })
  expect(rows.map(({ model }) => model)).toContain('TRIMBLE4700 ')
  expect(Math.max(...rows.flatMap(({ eccentricity }) => eccentricity))).toBe(0.1)
})
