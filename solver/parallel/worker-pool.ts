/** Shares tasks among the calling thread, worker threads and other machines. Who does which changes no result. */
import { setImmediate } from 'node:timers/promises'
import type { MatrixStore } from '../storage/matrix-store.js'
import { DEFAULT_THREADS, type IdleWorkers } from './idle-workers.js'
import { Schedule, type Job, type Outsourcing } from './schedule.js'
import type { Task, TaskTable } from './task.js'
import { WorkerThread } from './worker-thread.js'

export type { Outsourcing }

export interface WorkerPoolOptions {
  /** The calling one included. Default: one for each core, up to eight. */
  threads?: number
  signal?: AbortSignal
  outsource?: Outsourcing
  /** @internal */
  idleWorkers?: IdleWorkers
}

/** Without workers to listen to, the event loop still gets a turn this often. */
const YIELD_EVERY_MS = 50

export class WorkerPool {
  private readonly workers: WorkerThread[] = []
  private yieldedAt = performance.now()

  /** `tasks` must be the table that the workers serve. */
  constructor(
    private readonly tasks: TaskTable,
    readonly store: MatrixStore,
    private readonly options: WorkerPoolOptions,
  ) {}

  /** How many threads it may have, the calling one included. */
  get size(): number {
    return this.options.threads ?? DEFAULT_THREADS
  }

  /** Until this is called the pool works on the calling thread alone, which is faster for a small adjustment. */
  startWorkers(): void {
    while (WorkerThread.isAvailable && this.workers.length + 1 < this.size) {
      const store = this.store.share()
      const worker = this.options.idleWorkers?.take() ?? new WorkerThread()
      worker.attach(store)
      this.workers.push(worker)
    }
  }

  async run<Item, Input, Result>(job: Job<Item, Input, Result>): Promise<void> {
    const schedule = new Schedule(this.nameOf(job.task), job, this.workers, this.store, this.options.outsource)
    while (!schedule.isDone) {
      this.options.signal?.throwIfAborted()
      await schedule.step()
      if (this.workers.length > 0 || performance.now() - this.yieldedAt > YIELD_EVERY_MS) {
        await setImmediate()
        this.yieldedAt = performance.now()
      }
    }
  }

  /** Ends the workers, or hands them back to the idle ones. */
  async releaseWorkers(): Promise<void> {
    const { idleWorkers } = this.options
    const ending: Promise<void>[] = []
    for (const worker of this.workers.splice(0)) {
      if (idleWorkers && worker.isIdle) idleWorkers.give(worker)
      else ending.push(worker.end())
    }
    await Promise.all(ending)
  }

  private nameOf(task: Task): string {
    const name = Object.keys(this.tasks).find((key) => this.tasks[key] === task)
    if (name === undefined) throw new Error(`${task.name} is not in the pool's table of tasks`)
    return name
  }
}

/** Splits items, in their sequence, into batches that cost about `batchCost` each. */
export function inBatches<Item>(items: readonly Item[], batchCost: number, costOf: (item: Item) => number): Item[][] {
  const batches: Item[][] = []
  let cost = Infinity
  for (const item of items) {
    if (cost >= batchCost) {
      batches.push([])
      cost = 0
    }
    batches.at(-1)!.push(item)
    cost += costOf(item)
  }
  return batches
}
