/** One adjustment in a worker. A thread computes, which leaves this one free to keep the heartbeat and to cancel. */
import { randomUUID } from 'node:crypto'
import { readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { describeFault, InputError } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { queueOffers, withdrawOffers } from '../catalogue/offers.js'
import {
  beginRun,
  completeRun,
  failRun,
  heartbeat,
  reportProgress,
  returnRun,
  type RunResult,
  type Run,
  type RunProgress,
} from '../catalogue/runs.js'
import { folderOf } from '../data-folder.js'
import { DATABASE_FULL, isOutOfSpace } from '../database/troubles.js'
import { countWorkers } from '../database/workers.js'
import { log } from '../log.js'
import type { News } from '../threads/compute-run.js'
import { pathOfBoard, type Offer } from '../threads/task-board.js'
import type { Threads } from '../threads/threads.js'
import { OverallProgress } from './overall-progress.js'
import { repeat } from './repeat.js'

const HEARTBEAT_MS = 3000
const PROGRESS_MS = 200
/** With fewer solutions, passing the work on would take longer than doing it. */
const WORTH_FANNING_OUT = 100

/** Throws only where the job should run again: when the database fails. */
export async function runAdjustment(
  catalogue: Catalogue,
  threads: Threads,
  id: number,
  stopping: AbortSignal,
): Promise<void> {
  const stopBeating = repeat(HEARTBEAT_MS, () => heartbeat(catalogue, id))
  try {
    const began = performance.now()
    threads.wake()
    const run = await beginRun(catalogue, id)
    if (!run) return
    const arrayFile = `${id}-${randomUUID()}.bin`
    const result = await compute(catalogue, threads, run, arrayFile, stopping)
    const stored = result && (await store(catalogue, run, result))
    if (stored) log.info({ adjustment: id, seconds: (performance.now() - began) / 1000, ...result.effort }, 'Adjusted')
    else await removeWritten(catalogue.folder, arrayFile)
  } finally {
    await stopBeating()
  }
}

/** False if the result is not stored. If this throws, it may have been committed all the same, so its file must stay. */
async function store(catalogue: Catalogue, run: Run, result: RunResult): Promise<boolean> {
  try {
    return await completeRun(catalogue, run, result)
  } catch (error) {
    // Computing it again would only end the same way.
    const failed = isOutOfSpace(error) && (await failRun(catalogue, run, describeFault(DATABASE_FULL)))
    if (failed) return false
    throw error
  }
}

/** A thread that was ended while it wrote leaves a partial file, whose name starts with that of the whole one. */
async function removeWritten(dataFolder: string, arrayFile: string): Promise<void> {
  const folder = folderOf(dataFolder, 'results')
  for (const name of await readdir(folder).catch(() => [])) {
    if (name.startsWith(arrayFile)) await rm(join(folder, name), { force: true })
  }
}

async function compute(
  catalogue: Catalogue,
  threads: Threads,
  run: Run,
  arrayFile: string,
  stopping: AbortSignal,
): Promise<RunResult | null> {
  const fansOut = run.inputs.solutions.length >= WORTH_FANNING_OUT && (await countWorkers(catalogue.pool)) > 1
  const boards = Array.from({ length: run.attempt }, (_, i) => `${run.id}-${i + 1}`)
  let queueing: Promise<unknown> = Promise.resolve()
  const overall = new OverallProgress(run.fraction)
  let news: RunProgress | undefined
  const onNews = (message: News): void => {
    if ('progress' in message) news = overall.advance(message.progress)
    // Offers that cannot be queued are simply not taken up.
    else queueing = queueing.then(() => queueOffers(catalogue, message.offers)).catch(() => undefined)
  }
  const unwanted = new AbortController()
  const stopReporting = repeat(PROGRESS_MS, async () => {
    const progress = news
    news = undefined
    const stillWanted = await reportProgress(catalogue, run, progress)
    if (!stillWanted) unwanted.abort()
  })
  try {
    const input = { run, dataFolder: catalogue.folder, arrayFile, board: fansOut ? boards.at(-1) : undefined }
    return await threads.compute(input, onNews, AbortSignal.any([unwanted.signal, stopping]))
  } catch (error) {
    if (unwanted.signal.aborted) return null
    if (stopping.aborted) {
      await returnRun(catalogue, run)
      return null
    }
    if (!(error instanceof InputError)) log.error({ err: error, adjustment: run.id }, 'The solver failed')
    const message =
      error instanceof InputError
        ? error.message
        : "The solver ran out of memory or met a fault of its own. The worker's log has the details."
    await failRun(catalogue, run, message)
    log.info({ adjustment: run.id, error: message }, 'An adjustment failed')
    return null
  } finally {
    await Promise.all([stopReporting(), queueing])
    if (fansOut || run.attempt > 1) {
      const removed = boards.map((board) => rm(pathOfBoard(catalogue.folder, board), { recursive: true, force: true }))
      await Promise.allSettled([withdrawOffers(catalogue, run.id), ...removed])
    }
  }
}

/** A piece of another worker's adjustment. If it fails here, that worker does it, and reports what is wrong. */
export async function takeOffer({ folder }: Catalogue, threads: Threads, offer: Offer): Promise<void> {
  await threads.run('help', { ...offer, dataFolder: folder }).catch((error: unknown) => {
    log.warn({ board: offer.board, error: String(error) }, 'A piece of an adjustment is left to its own worker')
  })
}
