import { availableParallelism } from 'node:os'
import { HelperThread } from './helper-thread.js'

/** The calling one included. */
export const DEFAULT_THREADS = Math.min(8, availableParallelism())

/** Helper threads that wait between adjustments, or start before one, so that it finds them up and warm. */
export class Standby {
  private readonly threads: HelperThread[] = []

  start(): this {
    while (HelperThread.available && this.threads.length < DEFAULT_THREADS - 1) this.give(new HelperThread())
    return this
  }

  /** Does not wait for them. */
  end(): void {
    for (const thread of this.threads.splice(0)) void thread.end()
  }

  take(): HelperThread | undefined {
    return this.threads.pop()
  }

  give(thread: HelperThread): void {
    this.threads.push(thread.rest())
  }
}
