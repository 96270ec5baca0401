import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { InputError } from '../support/errors.js'
import { DamagedCache } from '../storage/cache.js'
import type { SharedMatrixStore } from '../storage/matrix-store.js'
import { Claim } from './claim.js'
import type { Reply, Request } from '../adjust/worker.js'
import type { TaskName } from '../adjust/tasks.js'

const ENTRY = new URL('helper.cjs', import.meta.url)

export type Settled = { outcome: unknown } | { error: unknown }

/** One thread of a pool. It answers orders in their order. */
export class WorkerThread {
  /** Only the built package has the entry. From its sources, or inside another bundle, the solver works alone. */
  static readonly available = ENTRY.protocol === 'file:' && existsSync(ENTRY)

  broken = false
  private readonly worker = new Worker(ENTRY, { execArgv: [] })
  private readonly waiting: { claim: Claim; settle: (settled: Settled) => void }[] = []

  constructor() {
    this.worker.on('message', (reply: Reply) => {
      // A reply can arrive after the error that ended the thread.
      if (this.broken) return
      const { settle } = this.waiting.shift()!
      if (reply === 'withdrawn') return
      settle('outcome' in reply ? reply : { error: new (reply.damagedCache ? DamagedCache : InputError)(reply.faults) })
    })
    this.worker.on('error', (error) => {
      this.broken = true
      for (const { claim, settle } of this.waiting.splice(0)) if (claim.isBegun) settle({ error })
    })
  }

  get isIdle(): boolean {
    return !this.broken && this.load === 0
  }

  /** Sets it to work for one adjustment. */
  engage(store: SharedMatrixStore): this {
    this.worker.ref()
    this.send({ store })
    return this
  }

  /** It then holds no file open, and does not keep the process alive. */
  rest(): this {
    this.send({ store: {} })
    this.worker.unref()
    return this
  }

  private send(request: Request): void {
    this.worker.postMessage(request)
  }

  get load(): number {
    return this.waiting.filter(({ claim }) => !claim.isWithdrawn).length
  }

  /** It need not be up yet. If the order is withdrawn, `settle` is never called. */
  queue(name: TaskName, order: unknown, settle: (settled: Settled) => void): Claim {
    const claim = new Claim()
    this.send({ name, order, claim: claim.cell })
    this.waiting.push({ claim, settle })
    return claim
  }

  async end(): Promise<void> {
    await this.worker.terminate()
  }
}
