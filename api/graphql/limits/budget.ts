/** Counts the work of one operation and the size of its answer as they come about. */
import { EventEmitter } from 'node:events'
import { LIMITS, TooCostly } from './limits.js'

/** Beyond either, an operation may hold tens of megabytes. The queries of the app stay below, but for thousands of sites. */
const LARGE_COST = 1_000_000
const LARGE_BYTES = 5_000_000

const REMEDY =
  'Ask for fewer fields or series, or for smaller pages (`first`) and then for the rest (`after`). ' +
  'Whole fields and series are also files under /exports'

export class Budget extends EventEmitter<{ large: []; exhausted: [refusal: TooCostly] }> {
  cost = 0
  bytes = 0
  private refusal: TooCostly | undefined

  /** Throws from the moment that either limit is passed. */
  spend(cost: number, bytes = 0): void {
    if (this.refusal) throw this.refusal
    const wasLarge = this.isLarge()
    this.cost += cost
    this.bytes += bytes
    if (this.cost > LIMITS.cost) this.refuse('The query asks for too much at once')
    if (this.bytes > LIMITS.answerBytes) this.refuse(`The answer could be larger than ${LIMITS.answerBytes / 1e6} MB`)
    if (!wasLarge && this.isLarge()) this.emit('large')
  }

  private isLarge(): boolean {
    return this.cost > LARGE_COST || this.bytes > LARGE_BYTES
  }

  private refuse(cause: string): never {
    this.refusal = new TooCostly(cause, REMEDY)
    this.emit('exhausted', this.refusal)
    throw this.refusal
  }
}
