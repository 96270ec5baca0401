/** Decides who does each task of a job: a worker, another machine or the calling thread. */
import type { MatrixStore } from '../storage/matrix-store.js'
import type { TaskClaim } from './task-claim.js'
import type { Settled, Task } from './task.js'
import type { WorkerThread } from './worker-thread.js'

/** One task for each of some items. */
export interface Job<Item, Input, Result> {
  task: Task<Input, Result>
  items: readonly Item[]
  inputOf: (item: Item) => NoInfer<Input>
  /** Called in the sequence of the items, so that sums repeat to the last bit. */
  take?: (result: NoInfer<Result>, item: Item) => void
  /** Whether other machines can do these tasks too, with nothing but the same cache. */
  mayOutsource?: boolean
  /** Work that only the calling thread can do, and which it therefore prefers to a task. */
  otherWork?: { isReady: () => boolean; step: () => void }
}

/**
 * Offers the inputs of a task to other machines, which should take them from the last. Returns a function that gives the
 * result of one if it is there, and else takes the offer back. Nobody waits for another machine, so none can hold a job up.
 */
export type Outsourcing = (name: string, inputs: readonly unknown[]) => (index: number) => unknown

/** Tasks in reserve keep a worker busy while the calling thread is busy too. */
const QUEUE_DEPTH = 3

export class Schedule<Item, Input, Result> {
  /** How many items have been given to somebody, and how many results have been taken. */
  private started = 0
  private taken = 0
  private readonly queued = new Map<number, { claim: TaskClaim; input: Input }>()
  private readonly finished = new Map<number, Settled>()
  private readonly offered: { inputs: Input[]; resultOf: (index: number) => unknown } | undefined
  private onReply = (): void => undefined

  constructor(
    private readonly name: string,
    private readonly job: Job<Item, Input, Result>,
    private readonly workers: readonly WorkerThread[],
    private readonly store: MatrixStore,
    outsource: Outsourcing | undefined,
  ) {
    if (!outsource || !job.mayOutsource || job.items.length < 2) return
    const inputs = job.items.map((item) => job.inputOf(item))
    this.offered = { inputs, resultOf: outsource(name, inputs) }
  }

  get isDone(): boolean {
    return this.taken === this.job.items.length
  }

  /** Tops up the workers' queues, and then does the most urgent thing that the calling thread can do. */
  async step(): Promise<void> {
    this.fillQueues()
    if (this.finished.has(this.taken)) this.takeResult()
    else if (this.job.otherWork?.isReady()) this.job.otherWork.step()
    else if (this.mayStartAnother) this.startNext((index, input) => this.runHere(index, input))
    else await this.withdrawOrWait()
  }

  /** Results wait in memory for their turn, so only so many tasks may be ahead of it. */
  private get mayStartAnother(): boolean {
    const maxAhead = 2 + 2 * QUEUE_DEPTH * this.workers.length
    return this.started < Math.min(this.job.items.length, this.taken + maxAhead)
  }

  private fillQueues(): void {
    // The last task is left for the calling thread, unless that has other work.
    const end = this.job.otherWork ? this.job.items.length : this.job.items.length - 1
    for (let depth = 1; depth <= QUEUE_DEPTH; depth++) {
      for (const worker of this.workers) {
        while (!worker.isBroken && worker.queueLength < depth && this.mayStartAnother && this.started < end)
          this.startNext((index, input) => this.queueFor(worker, index, input))
      }
    }
  }

  /** Hands the next task to `start`, unless another machine has done it. */
  private startNext(start: (index: number, input: Input) => void): void {
    const index = this.started++
    const result = this.offered?.resultOf(index)
    if (result !== undefined) this.finished.set(index, { result })
    else start(index, this.offered?.inputs[index] ?? this.job.inputOf(this.job.items[index]!))
  }

  private queueFor(worker: WorkerThread, index: number, input: Input): void {
    const claim = worker.queue(this.name, input, (settled) => {
      this.queued.delete(index)
      this.finished.set(index, settled)
      this.onReply()
    })
    this.queued.set(index, { claim, input })
  }

  private runHere(index: number, input: Input): void {
    this.finished.set(index, { result: this.job.task(input, this.store) })
  }

  private takeResult(): void {
    const index = this.taken++
    const settled = this.finished.get(index)!
    this.finished.delete(index)
    if ('error' in settled) throw settled.error
    this.job.take?.(settled.result as Result, this.job.items[index]!)
  }

  /** Takes back the last task that no worker has begun. That also gets the job past a worker that never starts. */
  private async withdrawOrWait(): Promise<void> {
    for (const [index, { claim, input }] of [...this.queued].reverse()) {
      claim.withdraw()
      if (!claim.isWithdrawn) continue
      this.queued.delete(index)
      this.runHere(index, input)
      return
    }
    await new Promise<void>((resolve) => {
      this.onReply = resolve
    })
  }
}
