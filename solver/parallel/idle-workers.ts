import { availableParallelism } from 'node:os'
import { WorkerThread } from './worker-thread.js'

/** The calling one included. */
export const DEFAULT_THREADS = Math.min(8, availableParallelism())

/** Helper threads that wait between adjustments, or start before one, so that it finds them up and warm. */
export class IdleWorkers {
  private readonly threads: WorkerThread[] = []

  start(): this {
    while (WorkerThread.available && this.threads.length < DEFAULT_THREADS - 1) this.give(new WorkerThread())
    return this
  }

  /** Does not wait for them. */
  end(): void {
    for (const thread of this.threads.splice(0)) void thread.end()
  }

  take(): WorkerThread | undefined {
    return this.threads.pop()
  }

  give(thread: WorkerThread): void {
    this.threads.push(thread.rest())
  }
}
