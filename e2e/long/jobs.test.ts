import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe, launch } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve } from '../testing/server.js'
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

const resultFiles = (id: string) =>
  readdirSync(join(folder, 'data/results')).filter((name) => name.startsWith(`${id}-`))

test('a subscription follows an adjustment from the queue to its end, and a cancelled one never runs', async () => {
  const [cancelled, id] = [await server.start(), await server.start()]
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

test('a worker that is told to stop hands its adjustment back', async () => {
  const id = await caughtRunning(server, workers[0])
  const stopped = workers[0].stop()
  workers[0].child.kill('SIGCONT')
  expect(await stopped).toBe(0)
  expect((await server.adjustment(id)).status).not.toBe('RUNNING')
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
