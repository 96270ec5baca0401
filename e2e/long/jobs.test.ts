import { runMigrations } from 'graphile-worker'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { queueLogger } from '../../api/database/queue-logger.js'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe, launch } from '../testing/command.js'
import { caughtWaiting, rowsOf, urlOf } from '../testing/database.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve, until } from '../testing/server.js'
import { caughtRunning } from '../testing/workers.js'

const folder = folderWith()
const workers: any[] = []
let server

async function startWorker() {
  workers.push(await launch(folder, ['worker', '--data', 'data'], /waits/))
  return workers.at(-1)
}

beforeAll(async () => {
  // Large enough that an adjustment takes several progress reports.
  await writeSimulation(smallNetwork({ permanentSites: 60, intervalDays: 14 }), join(folder, 'sim'))
  server = await serve(folder, ['--no-worker'])
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
})
afterAll(() => Promise.all([...workers, server].map((running) => running.stop())))

const ask = async (sql: string) => rowsOf(await urlOf(join(folder, 'data')), sql)
const READY_JOBS = 'SELECT key FROM graphile_worker.jobs WHERE run_at <= now() AND attempts = 0 ORDER BY run_at'

const resultFiles = (id: string) =>
  readdirSync(join(folder, 'data/results')).filter((name) => name.startsWith(`${id}-`))

test('a subscription follows an adjustment from the queue to its end, and a cancelled one never runs', async () => {
  const cancelled = await server.start()
  const id = await server.start()
  await server.ask(`mutation { cancelAdjustment(id: ${cancelled}) { id } }`)
  const client = server.socket()
  const states: any[] = []
  for await (const { data } of client.iterate({
    query: `subscription { adjustmentProgress(id: ${id}) { status progress { stage done total } summary { unknowns } } }`,
  })) {
    if (states.push(data.adjustmentProgress) === 1) await startWorker()
  }
  await client.dispose()
  expect([...new Set(states.map(({ status }) => status))]).toEqual(['QUEUED', 'RUNNING', 'SUCCEEDED'])
  expect(states.find(({ progress }) => progress).progress.total).toBeGreaterThan(0)
  expect(states.map(({ summary }) => summary !== null)).toEqual(states.map(({ status }) => status === 'SUCCEEDED'))
  expect(await server.adjustment(cancelled)).toMatchObject({ status: 'CANCELLED', attempts: 0 })
})

test('a running adjustment is cancelled at once, stores nothing, and frees its worker', async () => {
  const id = await caughtRunning(server, workers[0])
  expect(await server.refusal(`mutation { deleteAdjustment(id: ${id}) }`)).toMatch(/Cancel it first/)
  expect((await server.ask(`mutation { cancelAdjustment(id: ${id}) { status } }`)).cancelAdjustment.status).toBe(
    'CANCELLED',
  )
  workers[0].child.kill('SIGCONT')
  const next = await server.adjust()
  expect((await server.ask(`{ adjustment(id: ${id}) { status estimates { totalCount } } }`)).adjustment).toEqual({
    status: 'CANCELLED',
    estimates: { totalCount: 0 },
  })
  expect(resultFiles(id)).toEqual([])
  expect(await server.refusal(`mutation { cancelAdjustment(id: ${next}) { id } }`)).toMatch(/already ended/)
})

test('a worker that is told to stop hands its adjustment back, to the head of the queue and with no delay', async () => {
  const id = await caughtRunning(server, workers[0])
  const next = await server.start()
  const stopped = workers[0].stop()
  workers[0].child.kill('SIGCONT')
  expect(await stopped).toBe(0)
  // The worker may just have finished it.
  const { status } = await server.adjustment(id)
  const waiting = status === 'SUCCEEDED' ? [next] : [id, next]
  expect(status).not.toBe('RUNNING')
  expect(await ask(READY_JOBS)).toEqual(waiting.map((id) => ({ key: `adjustment ${id}` })))
  await server.ask(`mutation { cancelAdjustment(id: ${next}) { id } }`)
  await startWorker()
  expect((await server.ended(id)).status).toBe('SUCCEEDED')
})

test("a killed worker's adjustment is taken up by another, and nothing shows meanwhile", async () => {
  const before = (await server.ask('{ currentAdjustment { id } }')).currentAdjustment.id
  const id = await caughtRunning(server, workers[1])
  await workers[1].stop('SIGKILL')
  expect(await server.ask(`{ currentAdjustment { id } velocityField(adjustment: ${id}) { frame } }`)).toMatchObject({
    currentAdjustment: { id: expect.toSatisfy((current) => +current >= +before && current !== id) },
    velocityField: null,
  })
  await startWorker()
  expect(await server.ended(id)).toMatchObject({ status: 'SUCCEEDED', attempts: 2 })
  await expectSameAsFiles(server, id, join(folder, 'sim/project.json'))
})

test('a restore that is killed as it queues leaves nothing, and one that ends leaves a job', async () => {
  await workers.at(-1).stop()
  const id = await server.start()
  expect(epochframe(folder, 'backup', 'backup', '--data', 'data').status).toBe(0)
  await server.ask(`mutation { cancelAdjustment(id: ${id}) { id } }`)
  await ask('CREATE DATABASE restored')
  const url = (await urlOf(join(folder, 'data'))).replace(/postgres$/, 'restored')
  await runMigrations({ connectionString: url, logger: queueLogger })
  vi.stubEnv('DATABASE_URL', url)
  onTestFinished(() => void vi.unstubAllEnvs())

  const restore = ['restore', 'backup', '--data', 'restored']
  const { child, ended, release } = await caughtWaiting(url, 'LOCK graphile_worker.jobs', folder, restore)
  child.kill('SIGKILL')
  await ended
  await release()
  expect(await rowsOf(url, `SELECT to_regclass('"Adjustment"') AS table`)).toEqual([{ table: null }])
  expect(epochframe(folder, ...restore).status).toBe(0)
  expect(await rowsOf(url, READY_JOBS)).toEqual([{ key: `adjustment ${id}` }])
})

test('adjustments whose jobs are lost, delayed or given up are started, also by a worker that began badly', async () => {
  const start = () => server.start('settings: { sites: ["P001", "P002"], datum: { method: NONE }, noise: WHITE }')
  const ids = [await start(), await start(), await start(), await start()]
  const job = (id: string) => `ARRAY(SELECT id FROM graphile_worker.jobs WHERE key = 'adjustment ${id}')`
  await ask(`SELECT graphile_worker.complete_jobs(${job(ids[0])})`)
  await ask(`SELECT graphile_worker.reschedule_jobs(${job(ids[1])}, run_at => now() + interval '6 hours')`)
  await ask(`SELECT graphile_worker.permanently_fail_jobs(${job(ids[2])})`)
  await ask(`SELECT graphile_worker.complete_jobs(${job(ids[3])})`)
  await ask(
    `UPDATE "Adjustment" SET status = 'RUNNING', "heartbeatAt" = now() - interval '1 hour' WHERE id = ${ids[3]}`,
  )
  // As on a full disk, the worker's first write fails.
  const TASKS = 'graphile_worker._private_tasks'
  await ask(`ALTER TABLE ${TASKS} ADD CONSTRAINT no_room CHECK (false) NOT VALID`)
  const worker = await launch(folder, ['worker', '--data', 'data'], /waits/, { EPOCHFRAME_LOG: 'debug' })
  workers.push(worker)
  await until(() => worker.output.stderr.includes('Failed to acquire job'))
  await ask(`ALTER TABLE ${TASKS} DROP CONSTRAINT no_room`)
  for (const id of ids) expect((await server.ended(id)).attempts).toBe(1)
})
