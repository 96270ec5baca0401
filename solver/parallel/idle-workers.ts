import { availableParallelism } from 'node:os'
import { WorkerThread } from './worker-thread.js'

const MAX_DEFAULT_THREADS = 8
/** The calling one included. */
export const DEFAULT_THREADS = Math.min(MAX_DEFAULT_THREADS, availableParallelism())

/** Workers that wait between adjustments, or start before one, so that it finds them running. */
export class IdleWorkers {
  private readonly workers: WorkerThread[] = []

  start(): void {
    while (WorkerThread.isAvailable && this.workers.length < DEFAULT_THREADS - 1) this.give(new WorkerThread())
  }

  /** Does not wait for them. */
  end(): void {
    for (const worker of this.workers.splice(0)) void worker.end()
  }

  take(): WorkerThread | undefined {
    return this.workers.pop()
  }

  give(worker: WorkerThread): void {
    worker.detach()
    this.workers.push(worker)
  }
}
