const OPEN = 0
const BEGUN = 1
const WITHDRAWN = 2

/** Decides which of two threads does a queued task: the worker that begins it, or the sender that withdraws it first. */
export class TaskClaim {
  constructor(readonly cell: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  get isBegun(): boolean {
    return Atomics.load(this.cell, 0) === BEGUN
  }

  get isWithdrawn(): boolean {
    return Atomics.load(this.cell, 0) === WITHDRAWN
  }

  /** Does nothing if the task has been withdrawn. */
  begin(): void {
    Atomics.compareExchange(this.cell, 0, OPEN, BEGUN)
  }

  /** Does nothing if the task has been begun. */
  withdraw(): void {
    Atomics.compareExchange(this.cell, 0, OPEN, WITHDRAWN)
  }
}
