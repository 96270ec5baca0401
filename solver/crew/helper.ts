/** The entry of a crew's threads. */
import { parentPort, workerData } from 'node:worker_threads'
import { InputError, type Fault } from '../errors.js'
import { DamagedCache } from '../shelf/cache.js'
import { Shelf, type SharedShelf } from '../shelf/shelf.js'
import { runTask, type OrderOf, type TaskName } from './tasks.js'

/** An error loses its class between threads, so those that callers tell apart travel as values. */
export type Reply = { outcome: unknown } | { faults: readonly Fault[]; damagedCache: boolean } | 'ready'

const shelf = Shelf.from(workerData as SharedShelf)
const reply = (message: Reply, moved: ArrayBuffer[] = []): void => parentPort!.postMessage(message, moved)

parentPort!.on('message', ({ name, order }: { name: TaskName; order: OrderOf<TaskName> }) => {
  try {
    const outcome = runTask(name, order, shelf)
    reply({ outcome }, outcome instanceof Float64Array ? [outcome.buffer as ArrayBuffer] : [])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    reply({ faults: error.faults, damagedCache: error instanceof DamagedCache })
  }
})
reply('ready')
