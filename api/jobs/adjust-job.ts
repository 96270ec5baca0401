/** One adjustment in a worker. A thread computes, which leaves this one free to keep the heartbeat and to cancel. */
import { randomUUID } from 'node:crypto'
import { InputError } from '../../solver/errors.js'
import type { Progress } from '../../solver/index.js'
import { removeArrayFile } from '../catalogue/array-file.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import {
  beginRun,
  completeRun,
  failRun,
  heartbeat,
  reportProgress,
  returnRun,
  type Outcome,
  type Run,
} from '../catalogue/runs.js'
import { log } from '../log.js'
import type { Threads } from '../threads/threads.js'
import { repeat } from './repeat.js'

const [HEARTBEAT_MS, PROGRESS_MS] = [3000, 200]

/** Throws only where the job should run again: when the worker is stopped, or the database fails. */
export async function runAdjustment(
  catalogue: Catalogue,
  threads: Threads,
  id: number,
  stopping: AbortSignal,
): Promise<void> {
  const stopBeating = repeat(HEARTBEAT_MS, () => heartbeat(catalogue, id))
  try {
    const run = await beginRun(catalogue, id)
    if (!run) return
    const arrayFile = `${id}-${randomUUID()}.bin`
    const outcome = await compute(catalogue, threads, run, arrayFile, stopping)
    // If storing throws, it may have been committed all the same, so the file must stay.
    if (!outcome || !(await completeRun(catalogue, run, outcome))) await removeArrayFile(catalogue.folder, arrayFile)
  } finally {
    await stopBeating()
  }
}

async function compute(
  catalogue: Catalogue,
  threads: Threads,
  run: Run,
  arrayFile: string,
  stopping: AbortSignal,
): Promise<Outcome | null> {
  const unwanted = new AbortController()
  let news: Progress | undefined
  const stopReporting = repeat(PROGRESS_MS, async () => {
    const progress = news
    news = undefined
    if (!(await reportProgress(catalogue, run, progress))) unwanted.abort()
  })
  try {
    const order = { run, dataFolder: catalogue.folder, arrayFile }
    return await threads.compute(order, (progress) => (news = progress), AbortSignal.any([unwanted.signal, stopping]))
  } catch (error) {
    if (unwanted.signal.aborted) return null
    if (stopping.aborted) {
      await returnRun(catalogue, run)
      throw new Error('The worker is stopping', { cause: error })
    }
    if (!(error instanceof InputError)) log.error({ err: error, adjustment: run.id }, 'The solver failed')
    const message =
      error instanceof InputError
        ? error.message
        : "The solver ran out of memory or met a fault of its own. The worker's log has the details."
    await failRun(catalogue, run, message)
    return null
  } finally {
    await stopReporting()
  }
}
