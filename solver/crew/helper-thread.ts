import { existsSync } from 'node:fs'
import { Worker } from 'node:worker_threads'
import { InputError } from '../errors.js'
import { DamagedCache } from '../shelf/cache.js'
import type { SharedShelf } from '../shelf/shelf.js'
import type { Reply, Request } from './helper.js'
import type { TaskName } from './tasks.js'

const ENTRY = new URL('helper.cjs', import.meta.url)

/** One thread of a crew. It answers orders in their order. */
export class HelperThread {
  /** Only the built package has the entry. From its sources, or inside another bundle, the solver works alone. */
  static readonly available = ENTRY.protocol === 'file:' && existsSync(ENTRY)

  ready = false
  private broken = false
  private onReady = (): void => undefined
  private readonly worker = new Worker(ENTRY, { execArgv: [] })
  private readonly waiting: { resolve: (outcome: unknown) => void; reject: (error: unknown) => void }[] = []

  constructor() {
    this.worker.on('message', (reply: Reply) => {
      if (reply === 'ready') {
        this.ready = true
        this.onReady()
      } else if ('outcome' in reply) this.waiting.shift()!.resolve(reply.outcome)
      else this.waiting.shift()!.reject(new (reply.damagedCache ? DamagedCache : InputError)(reply.faults))
    })
    this.worker.on('error', (error) => {
      this.ready = false
      this.broken = true
      for (const { reject } of this.waiting.splice(0)) reject(error)
    })
  }

  get isIdle(): boolean {
    return !this.broken && this.load === 0
  }

  /** Sets it to work for one adjustment. */
  engage(shelf: SharedShelf, onReady: () => void): this {
    this.onReady = onReady
    this.worker.ref()
    this.send({ shelf })
    return this
  }

  /** It then holds no file open, and does not keep the process alive. */
  rest(): this {
    this.send({ shelf: {} })
    this.worker.unref()
    return this
  }

  private send(request: Request): void {
    this.worker.postMessage(request)
  }

  get load(): number {
    return this.waiting.length
  }

  run(name: TaskName, order: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.send({ name, order })
      this.waiting.push({ resolve, reject })
    })
  }

  async end(): Promise<void> {
    await this.worker.terminate()
  }
}
