/**
 * Cuts an operation into slices of time, between which the event loop serves others. graphql-js by itself goes on until
 * all fields are done or wait for I/O.
 */
import { setImmediate } from 'node:timers/promises'
import pLimit from 'p-limit'

const SLICE_MS = 10

/** All operations queue here, so one turn of the event loop holds one slice, however many of them are under way. */
const inOwnLoopTurn = pLimit(1)

export class Pacer {
  private readonly waiting: (() => void)[] = []
  private sliceEnd = performance.now() + SLICE_MS
  private catchingUp: Promise<void> | undefined
  private pause: Promise<void> | undefined

  /** Does the work now if the slice has time left, and otherwise in a later one. */
  run<Value>(work: () => Value): Value | Promise<Awaited<Value>> {
    if (performance.now() < this.sliceEnd) return work()
    return this.turn().then(work) as Promise<Awaited<Value>>
  }

  /** Does the work at once only if no other waits. */
  afterOthers<Value>(work: () => Value): Value | Promise<Value> {
    return this.catchingUp ? this.turn().then(work) : work()
  }

  /** For what thousands of fields may wait for together. They get it one by one, with a look at the clock for each. */
  async shared<Value>(promise: Promise<Value>): Promise<Value> {
    const value = await promise
    await this.turn()
    return value
  }

  /** Resolves once no work waits for a slice. */
  async idle(): Promise<void> {
    do {
      await this.catchingUp
      await setImmediate()
    } while (this.catchingUp)
  }

  pauseUntil(resumption: Promise<void>): void {
    this.pause = resumption
    this.sliceEnd = 0
  }

  /** Work that waits, or comes later, is never done. It is dropped rather than failed, since errors are costly to make. */
  stop(): void {
    this.pauseUntil(new Promise(() => undefined))
  }

  /** Always queues, since the work that follows an `await` is not seen by the clock before others have begun theirs. */
  turn(): Promise<void> {
    const turn = new Promise<void>((resolve) => this.waiting.push(resolve))
    this.catchingUp ??= this.catchUp()
    return turn
  }

  private async catchUp(): Promise<void> {
    while (this.waiting.length > 0) {
      for (const resume of this.waiting.splice(0)) {
        while (performance.now() >= this.sliceEnd) await this.nextSlice()
        resume()
        // The work is done in a microtask, which has to come before the next look at the clock.
        await Promise.resolve()
      }
    }
    this.catchingUp = undefined
  }

  private async nextSlice(): Promise<void> {
    const { pause } = this
    await pause
    await inOwnLoopTurn(() => setImmediate())
    // Another pause may have begun meanwhile.
    if (this.pause === pause) this.sliceEnd = performance.now() + SLICE_MS
  }
}
