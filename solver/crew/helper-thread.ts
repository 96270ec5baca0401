import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { InputError } from '../errors.js'
import { DamagedCache } from '../shelf/cache.js'
import type { SharedShelf } from '../shelf/shelf.js'
import type { Reply } from './helper.js'
import type { TaskName } from './tasks.js'

const ENTRY = new URL('helper.js', import.meta.url)

/** One thread of a crew. It answers orders in their order. */
export class HelperThread {
  /** Only the built package has the entry. From its sources, or inside another bundle, the solver works alone. */
  static readonly available = ENTRY.protocol === 'file:' && existsSync(ENTRY)

  ready = false
  private readonly worker: Worker
  private readonly waiting: { resolve: (outcome: unknown) => void; reject: (error: unknown) => void }[] = []

  constructor(shelf: SharedShelf, onReady: () => void) {
    this.worker = new Worker(ENTRY, { workerData: shelf, execArgv: [] })
    this.worker.on('message', (reply: Reply) => {
      if (reply === 'ready') {
        this.ready = true
        onReady()
      } else if ('outcome' in reply) this.waiting.shift()!.resolve(reply.outcome)
      else this.waiting.shift()!.reject(new (reply.damagedCache ? DamagedCache : InputError)(reply.faults))
    })
    this.worker.on('error', (error) => {
      this.ready = false
      for (const { reject } of this.waiting.splice(0)) reject(error)
    })
  }

  get load(): number {
    return this.waiting.length
  }

  run(name: TaskName, order: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage({ name, order })
      this.waiting.push({ resolve, reject })
    })
  }

  async end(): Promise<void> {
    await this.worker.terminate()
  }
}
