import pLimit from 'p-limit'
import { Budget } from './budget.js'
import { Pacer } from './pacer.js'
import { costOfRows, PRICES } from './prices.js'

/** How a resolver accounts for what it does besides filling in the answer. */
export class Work {
  readonly budget = new Budget()
  readonly pacer = new Pacer()
  private readonly oneAtATime = pLimit(1)

  spend(cost: number): void {
    this.budget.spend(cost)
  }

  /** Charges for a pass over a list, and returns the list. */
  scan<List extends readonly unknown[]>(list: List): List {
    this.spend(PRICES.scannedItem * list.length)
    return list
  }

  /**
   * For a statement, a read of a file or a long calculation. An operation does those one by one, so it neither takes
   * all connections nor has all its reads in memory at once. A task must not wait for another, or for a loader.
   */
  async inTurn<Value>(cost: number, task: () => Value | Promise<Value>): Promise<Value> {
    this.spend(cost)
    return this.oneAtATime(() => this.pacer.run(task))
  }

  /** Runs a statement in its turn, and pays for the rows that it gives. */
  async readRows<Row>(statement: () => Promise<Row[]>): Promise<Row[]> {
    const rows = await this.inTurn(PRICES.statement, statement)
    this.spend(costOfRows(rows.flat()))
    return rows
  }
}
