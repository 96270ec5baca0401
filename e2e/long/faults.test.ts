/**
 * One catalogue through a run of misfortunes. After each, all that was acknowledged is there and nothing half-written
 * shows. In the quick tests, jobs.test.ts kills a worker alone,
 * readjust.test.ts damages stored files, and access.test.ts breaks an upload off.
 */
import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe, launch } from '../testing/command.js'
import { postmasterOf } from '../testing/database.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { resultOf, serve, TOKEN, until } from '../testing/server.js'
import { caughtRunning, childrenOf, isAlive } from '../testing/workers.js'

const folder = folderWith()
const network = smallNetwork({ permanentSites: 40, intervalDays: 14 })
const project = join(folder, 'sim/project.json')
let server, worker

const startServer = async () => (server = await serve(folder, ['--no-worker']))
const startWorker = async () => (worker = await launch(folder, ['worker', '--data', 'data'], /waits/))
const solutions = async () => (await server.ask('{ solutions { totalCount } }')).solutions.totalCount
const current = async () => (await server.ask('{ currentAdjustment { id outOfDate } }')).currentAdjustment
const postmaster = () => postmasterOf(join(folder, 'data'))
const expectSoundFiles = () =>
  expect(epochframe(folder, 'doctor', '--data', 'data', '--quiet')).toMatchObject({ status: 0, stderr: '' })
const isHealthy = async () => (await fetch(`${server.url}/healthz`)).ok
const IMPORT =
  'mutation ($files: [UploadInput!]!) { importUploads(files: $files, kind: PERMANENT, helmert: "TRS") { files { outcome message } } }'

beforeAll(async () => {
  await writeSimulation(network, join(folder, 'sim'))
  await startServer()
})
afterAll(async () => void (await Promise.all([worker?.stop('SIGKILL'), server.stop()])))

test('the server is killed during an import', async () => {
  const names = network.sessions.filter(({ kind }) => kind === 'permanent').slice(0, 50)
  const files = await Promise.all(names.map(({ name }) => server.upload(join(folder, 'sim', name))))
  const importing = server.post(IMPORT, { files }).catch(() => undefined)
  const shown = await until(solutions)
  await Promise.all([server.stop('SIGKILL'), importing])
  await startServer()
  expect(await solutions()).toBeGreaterThanOrEqual(shown)
  expectSoundFiles()
})

test('two imports and two adjustments run at once', async () => {
  const imports = [1, 2].map(() => launch(folder, ['import', project, '--data', 'data', '--json'], /^\}/m))
  const reports = (await Promise.all(imports)).map(({ output }) => JSON.parse(output.stdout))
  expect(reports.flatMap(({ files }) => files.filter(({ outcome }) => outcome === 'REFUSED'))).toEqual([])
  expect(await solutions()).toBe(network.sessions.length)

  const second = await startWorker()
  await startWorker()
  const ids = await Promise.all([server.adjust(), server.adjust()])
  expect(await second.stop()).toBe(0)
  // The uploads were stored under other names than the project has for them, which changes no number.
  await expectSameAsFiles(server, ids[0], project)
  expect(await resultOf(server, ids[1])).toEqual(await resultOf(server, ids[0]))
})

test('an event is edited while an adjustment runs', async () => {
  const [{ id: event, epoch }] = (await server.ask('{ events { nodes { id epoch } } }')).events.nodes
  const move = (to: string) => server.ask(`mutation { updateEvent(id: ${event}, event: { epoch: "${to}" }) { id } }`)
  const id = await caughtRunning(server, worker)
  await move('2016-02-02')
  worker.child.kill('SIGCONT')
  await server.ended(id)
  await expectSameAsFiles(server, id, project)
  expect(await current()).toEqual({ id, outOfDate: true })
  await move(epoch)
  expect(await current()).toEqual({ id, outOfDate: false })
})

test('the cache is damaged', async () => {
  const cache = join(folder, 'data/cache')
  for (const name of readdirSync(cache, { recursive: true, encoding: 'utf8' }).filter((name) => name.length > 2))
    writeFileSync(join(cache, name), readFileSync(join(cache, name)).fill(7, 40, 48))
  await expectSameAsFiles(server, await server.adjust(), project)
})

test.runIf(process.platform === 'linux')('the disk takes no more', async () => {
  const limit = (bytes: string) => {
    for (const { child } of [server, worker])
      expect(spawnSync('prlimit', [`--pid=${child.pid}`, `--fsize=${bytes}:`]).status).toBe(0)
  }
  const before = await current()
  const count = await solutions()
  writeFileSync(
    join(folder, 'new.snx'),
    readFileSync(join(folder, 'sim', network.sessions[3].name), 'utf8').replace(
      'Simulated network',
      'Simulated, another',
    ),
  )
  const files = [await server.upload(join(folder, 'new.snx'))]
  limit('20000')
  const refused = await fetch(`${server.url}/uploads`, {
    method: 'POST',
    body: Buffer.alloc(30_000),
    headers: { authorization: `Bearer ${TOKEN}` },
  })
  expect([refused.status, await refused.text()]).toEqual([500, expect.stringContaining('disk')])
  expect((await server.ask(IMPORT, { files })).importUploads.files).toEqual([
    { outcome: 'REFUSED', message: expect.stringContaining('disk') },
  ])
  expect(await server.ended(await server.start())).toMatchObject({
    status: 'FAILED',
    error: expect.stringMatching(/Free some space/),
  })
  limit('unlimited')
  expect(readdirSync(join(folder, 'data/uploads'))).toContain(files[0].id)
  expect([await current(), await solutions()]).toEqual([before, count])
  expect(epochframe(folder, 'clear', '--data', 'data', '--dry-run').stdout).not.toMatch(/results/)
  expectSoundFiles()
})

test('the database restarts during an adjustment', async () => {
  const id = await caughtRunning(server, worker)
  const pid = postmaster()
  // The server would start the database again at once. Held, it leaves the worker to finish without one.
  server.child.kill('SIGSTOP')
  process.kill(pid, 'SIGINT')
  await until(() => !isAlive(pid))
  worker.child.kill('SIGCONT')
  await setTimeout(5000)
  server.child.kill('SIGCONT')
  await until(isHealthy)
  expect((await server.ended(id)).status).toBe('SUCCEEDED')
  await expectSameAsFiles(server, id, project)
  // The server has claimed the catalogue again.
  expect(epochframe(folder, 'serve', '--data', 'data', '--port', '0')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('A server is already running'),
  })
})

test('everything is killed during an adjustment', async () => {
  await server.ask('mutation { updateSite(code: "P001", changes: { description: "Acknowledged" }) { code } }')
  const id = await caughtRunning(server, worker)
  const before = await current()
  const database = [postmaster(), ...childrenOf(postmaster())]
  await Promise.all([server.stop('SIGKILL'), worker.stop('SIGKILL')])
  for (const pid of database) if (isAlive(pid)) spawnSync('kill', ['-9', String(pid)])
  await until(() => !database.some(isAlive))

  await startServer()
  expect([await current(), await server.ask('{ site(code: "P001") { description } }')]).toEqual([
    before,
    { site: { description: 'Acknowledged' } },
  ])
  await startWorker()
  expect(await server.ended(id)).toMatchObject({ status: 'SUCCEEDED', attempts: 2 })
  await expectSameAsFiles(server, id, project)
  expectSoundFiles()
})

test.each(['SIGINT', 'SIGTERM'])('%s during an adjustment leaves no process, and a log in JSON', async (signal) => {
  await Promise.all([worker.stop(), server.stop()])
  server = await serve(folder, [], { EPOCHFRAME_LOG: 'info' })
  const id = await server.start()
  await until(async () => (await server.adjustment(id)).status !== 'QUEUED')
  const others = [postmaster(), ...childrenOf(postmaster()), ...childrenOf(server.child.pid)]
  expect(await server.stop(signal)).toBe(0)
  await until(() => !others.some(isAlive))
  const lines = server.output.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
  expect(lines.map(({ msg }) => msg)).toEqual(expect.arrayContaining(['Serving', 'Stopping']))
  expect(lines.filter(({ level }) => level !== 'info')).toEqual([])
})
