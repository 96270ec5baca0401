/** Shares tasks among the calling thread, helper threads and other machines. Who does which changes no result. */
import { setImmediate } from 'node:timers/promises'
import { now } from '../support/clock.js'
import type { MatrixStore } from '../storage/matrix-store.js'
import type { Claim } from './claim.js'
import { WorkerThread, type Settled } from './worker-thread.js'
import { DEFAULT_THREADS, type IdleWorkers } from './idle-workers.js'
import { runTask, type TaskInput, type TaskResult, type TaskName } from '../adjust/tasks.js'

/**
 * Offers orders to other machines, which should take them from the last. Returns a function that gives the outcome of
 * one if it is there, and else takes the offer back. The pool never waits for another machine, so none can hold it up.
 */
export type Outsourcing = (name: TaskName, orders: readonly unknown[]) => (index: number) => unknown

export interface WorkerPoolOptions {
  /** The calling one included. Default: one for each core, up to eight. */
  threads?: number
  signal?: AbortSignal
  outsource?: Outsourcing
  /** @internal */
  idleWorkers?: IdleWorkers
}

export interface Job<Name extends TaskName, Item> {
  name: Name
  items: readonly Item[]
  inputOf: (item: Item) => TaskInput<Name>
  /** Called in the order of the items, so that sums repeat to the last bit. */
  take?: (outcome: TaskResult<Name>, item: Item) => void
  /** Does a piece of other work, which this thread prefers to a task. Returns false if there is none for now. */
  meanwhile?: () => boolean
}

const OUTSOURCED: TaskName[] = ['stackChunk', 'fitSolutions']
const [QUEUE_DEPTH, BREATHE_EVERY_MS] = [3, 50]

export class WorkerPool {
  private helpers: WorkerThread[] | undefined
  private breathed = now()

  constructor(
    readonly store: MatrixStore,
    private readonly options: WorkerPoolOptions,
  ) {}

  /** How many threads it may have, the calling one included. */
  get size(): number {
    return this.options.threads ?? DEFAULT_THREADS
  }

  /** Starts the helpers, which take work once they are up. A small adjustment is over sooner without them. */
  gather(): void {
    const { idleWorkers } = this.options
    this.helpers ??= Array.from({ length: WorkerThread.available ? this.size - 1 : 0 }, () =>
      (idleWorkers?.take() ?? new WorkerThread()).engage(this.store.share()),
    )
  }

  async run<Name extends TaskName, Item>(job: Job<Name, Item>): Promise<void> {
    const { name, items, inputOf, take, meanwhile } = job
    const [{ outsource, signal }, helpers] = [this.options, this.helpers ?? []]
    const offered = outsource && OUTSOURCED.includes(name) && items.length > 1 ? items.map(inputOf) : undefined
    const doneElsewhere = offered && outsource!(name, offered)
    const finished = new Map<number, Settled>()
    const queued = new Map<number, { claim: Claim; order: TaskInput<Name> }>()
    let wake = (): void => undefined
    let [given, taken] = [0, 0]
    // Outcomes wait for their turn in memory, so only so many may be ahead.
    const open = (): boolean => given < Math.min(items.length, taken + 2 + 2 * QUEUE_DEPTH * helpers.length)
    const nextOrder = (): [number, TaskInput<Name>] | null => {
      const [index, outcome] = [given, doneElsewhere?.(given)]
      given++
      if (outcome === undefined) return [index, offered?.[index] ?? inputOf(items[index]!)]
      finished.set(index, { outcome })
      return null
    }

    const queueFor = (helper: WorkerThread): void => {
      const next = nextOrder()
      if (!next) return
      const [index, order] = next
      const claim = helper.queue(name, order, (settled) => {
        finished.set(index, settled)
        queued.delete(index)
        wake()
      })
      queued.set(index, { claim, order })
    }
    const withdrawnOrder = (): [number, TaskInput<Name>] | null => {
      const found = [...queued].findLast(([, { claim }]) => claim.withdraw())
      return found && queued.delete(found[0]) ? [found[0], found[1].order] : null
    }

    // The last order is left for this thread, unless it has other work.
    const forHelpers = meanwhile ? items.length : items.length - 1
    while (taken < items.length) {
      signal?.throwIfAborted()
      // Further orders keep a helper busy while this thread is.
      for (let depth = 1; depth <= QUEUE_DEPTH; depth++)
        for (const helper of helpers)
          while (!helper.broken && helper.load < depth && open() && given < forHelpers) queueFor(helper)
      const turn = finished.get(taken)
      if (turn) {
        if ('error' in turn) throw turn.error
        finished.delete(taken)
        take?.(turn.outcome as TaskResult<Name>, items[taken]!)
        taken++
      } else if (!meanwhile?.()) {
        const fresh = open()
        const next = fresh ? nextOrder() : withdrawnOrder()
        if (next) finished.set(next[0], { outcome: runTask(name, next[1], this.store) })
        else if (!fresh) await new Promise<void>((resolve) => (wake = resolve))
      }
      if (helpers.length > 0 || now() - this.breathed > BREATHE_EVERY_MS) {
        await setImmediate()
        this.breathed = now()
      }
    }
  }

  async dismiss(): Promise<void> {
    const [{ idleWorkers }, helpers] = [this.options, this.helpers ?? []]
    this.helpers = undefined
    await Promise.all(
      helpers.map(async (helper) => (idleWorkers && helper.isIdle ? idleWorkers.give(helper) : helper.end())),
    )
  }
}

/** Splits items, in their order, into runs that cost about `most` each. */
export function inBatches<Item>(items: readonly Item[], most: number, costOf: (item: Item) => number): Item[][] {
  const batches: Item[][] = []
  let cost = Infinity
  for (const item of items) {
    if (cost >= most) {
      batches.push([])
      cost = 0
    }
    batches.at(-1)!.push(item)
    cost += costOf(item)
  }
  return batches
}
