import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { DamagedCache } from '../storage/cache.js'
import type { SharedMatrixStore } from '../storage/matrix-store.js'
import { InputError } from '../support/errors.js'
import { TaskClaim } from './task-claim.js'
import type { Reply, Request, Settled } from './task.js'

/** The build makes this file from a module that calls `serveTasks`. */
const ENTRY = new URL('solver-worker.js', import.meta.url)

/** One worker of a pool, as the thread that sends it tasks sees it. */
export class WorkerThread {
  /** Only the built package has the entry. From its sources, or inside another bundle, the solver works alone. */
  static readonly isAvailable = ENTRY.protocol === 'file:' && existsSync(ENTRY)

  isBroken = false
  private readonly worker = new Worker(ENTRY, { execArgv: [] })
  /** In the sequence in which the worker answers them. */
  private readonly unanswered: { claim: TaskClaim; settle: (settled: Settled) => void }[] = []

  constructor() {
    this.worker.on('message', (reply: Reply) => this.receive(reply))
    this.worker.on('error', (error) => {
      this.isBroken = true
      // The tasks that it has not begun can still be withdrawn and done elsewhere.
      for (const { claim, settle } of this.unanswered.splice(0)) if (claim.isBegun) settle({ error })
    })
  }

  /** How many tasks it has yet to finish. */
  get queueLength(): number {
    return this.unanswered.filter(({ claim }) => !claim.isWithdrawn).length
  }

  get isIdle(): boolean {
    return !this.isBroken && this.queueLength === 0
  }

  /** Gives it the store of one adjustment. */
  attach(store: SharedMatrixStore): void {
    this.worker.ref()
    this.send({ store })
  }

  /** It then holds no file open, and does not keep the process alive. */
  detach(): void {
    this.send({ store: {} })
    this.worker.unref()
  }

  /** It need not have started yet. If the task is withdrawn, `settle` is never called. */
  queue(name: string, input: unknown, settle: (settled: Settled) => void): TaskClaim {
    const claim = new TaskClaim()
    this.send({ name, input, claim: claim.cell })
    this.unanswered.push({ claim, settle })
    return claim
  }

  async end(): Promise<void> {
    await this.worker.terminate()
  }

  private send(request: Request): void {
    this.worker.postMessage(request)
  }

  private receive(reply: Reply): void {
    // A reply can arrive after the error that ended the thread.
    if (this.isBroken) return
    const { settle } = this.unanswered.shift()!
    if (reply === 'withdrawn') return
    if ('result' in reply) settle(reply)
    else settle({ error: reply.damagedCache ? new DamagedCache(reply.faults) : new InputError(reply.faults) })
  }
}
