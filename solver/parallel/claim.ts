const [OPEN, BEGUN, WITHDRAWN] = [0, 1, 2]

/** Decides between two threads who does an order: the helper that begins it, or the sender that withdraws it first. */
export class Claim {
  constructor(readonly cell: Int32Array = new Int32Array(new SharedArrayBuffer(4))) {}

  get isBegun(): boolean {
    return Atomics.load(this.cell, 0) === BEGUN
  }

  get isWithdrawn(): boolean {
    return Atomics.load(this.cell, 0) === WITHDRAWN
  }

  begin(): boolean {
    return Atomics.compareExchange(this.cell, 0, OPEN, BEGUN) === OPEN
  }

  withdraw(): boolean {
    return Atomics.compareExchange(this.cell, 0, OPEN, WITHDRAWN) === OPEN
  }
}
