import { run, type TaskList, type WorkerEvents } from 'graphile-worker'
import { EventEmitter, once } from 'node:events'
import { setTimeout } from 'node:timers/promises'
import { ADJUST_TASK, sweepJobs } from '../catalogue/adjustment-jobs.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { OFFER_TASK } from '../catalogue/offers.js'
import { queueLogger } from '../database/queue-logger.js'
import { registerWorker } from '../database/workers.js'
import type { Offer } from '../threads/task-board.js'
import { Threads } from '../threads/threads.js'
import { takeOffer, runAdjustment } from './adjust-job.js'
import { repeat, untilAborted } from './repeat.js'

const SWEEP_EVERY_MS = 5000
const RECONNECT_AFTER_MS = 1000

/** Takes adjustments and pieces of them from the queue, one at a time, until the signal. One that is running then goes back to the queue. */
export async function work(catalogue: Catalogue, stopping: AbortSignal): Promise<void> {
  if (stopping.aborted) return
  const threads = new Threads(1)
  const stopSweeping = repeat(SWEEP_EVERY_MS, () => sweepJobs(catalogue))
  const unregister = stayRegistered(catalogue)
  // The queue ends the process if it cannot record the end of a job.
  const untilDatabaseAnswers = (): Promise<void> =>
    catalogue.ping().catch(() => (stopping.aborted ? undefined : setTimeout(1000).then(untilDatabaseAnswers)))
  const taskList: TaskList = {
    [ADJUST_TASK]: (payload) =>
      runAdjustment(catalogue, threads, (payload as { id: number }).id, stopping).finally(untilDatabaseAnswers),
    [OFFER_TASK]: (payload) => takeOffer(catalogue, threads, payload as Offer).finally(untilDatabaseAnswers),
  }
  const stopQueue = repeat(RECONNECT_AFTER_MS, () => runQueue(catalogue, taskList, stopping))
  await untilAborted(stopping)
  await stopQueue()
  await unregister()
  await stopSweeping()
  await threads.close()
}

/**
 * Until the signal. Throws if the first look for a job fails, as on a full disk: the queue would remember that failure,
 * and never take a job again.
 */
async function runQueue({ pool }: Catalogue, taskList: TaskList, stopping: AbortSignal): Promise<void> {
  const events = new EventEmitter() as WorkerEvents
  const stuck = new AbortController()
  const giveUp = ({ error }: { error: unknown }): void => stuck.abort(error)
  const trust = (): void => void events.off('worker:getJob:error', giveUp)
  events.once('worker:getJob:error', giveUp).once('worker:getJob:empty', trust).once('job:start', trust)
  const runner = await run({
    pgPool: pool,
    concurrency: 1,
    noHandleSignals: true,
    crontab: '',
    logger: queueLogger,
    taskList,
    events,
  })
  const ending = AbortSignal.any([stopping, stuck.signal])
  await Promise.race([runner.promise, untilAborted(ending).then(() => runner.stop())])
  await runner.promise
  stuck.signal.throwIfAborted()
}

/** Has this process counted as a worker, and again whenever the database comes back. Returns a function that ends this. */
function stayRegistered({ database }: Catalogue): () => Promise<void> {
  const closing = new AbortController()
  const stop = repeat(RECONNECT_AFTER_MS, async () => {
    const connection = await registerWorker(database.url)
    await once(connection, 'end', { signal: closing.signal }).catch(() => undefined)
    await connection.end()
  })
  return () => {
    closing.abort()
    return stop()
  }
}
