/** What a pool and its workers agree on. */
import type { MatrixStore, SharedMatrixStore } from '../storage/matrix-store.js'
import type { Fault } from '../support/errors.js'

/** Work that any thread can do. Its input and its result are plain data, and large matrices go through the store. */
export type Task<Input = never, Result = unknown> = (input: Input, store: MatrixStore) => Result

/** Threads name a task to each other by its key here. */
export type TaskTable = Readonly<Record<string, Task>>

/** A worker is told which store to use before its first task, and again for each adjustment that it takes part in. */
export type Request = { store: SharedMatrixStore } | { name: string; input: unknown; claim: Int32Array }

/** An error loses its class between threads, so those that callers tell apart travel as values. */
export type Reply = { result: unknown } | { faults: readonly Fault[]; damagedCache: boolean } | 'withdrawn'

export type Settled = { result: unknown } | { error: unknown }

export function runNamedTask(tasks: TaskTable, name: string, input: unknown, store: MatrixStore): unknown {
  const task = tasks[name]
  if (!task) throw new Error(`There is no task "${name}"`)
  return task(input as never, store)
}
