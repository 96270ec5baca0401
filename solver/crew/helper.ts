/** What a crew's threads run. */
import { parentPort } from 'node:worker_threads'
import { InputError, type Fault } from '../errors.js'
import { DamagedCache } from '../shelf/cache.js'
import { Shelf, type SharedShelf } from '../shelf/shelf.js'
import { Claim } from './claim.js'
import { runTask, type OrderOf, type TaskName } from './tasks.js'

/** An error loses its class between threads, so those that callers tell apart travel as values. */
export type Reply = { outcome: unknown } | { faults: readonly Fault[]; damagedCache: boolean } | 'withdrawn'

/** A thread is told which shelf to use before its first order, and again for each adjustment that it helps with. */
export type Request = { shelf: SharedShelf } | { name: TaskName; order: unknown; claim: Int32Array }

let shelf: Shelf | undefined
const reply = (message: Reply, moved: ArrayBuffer[] = []): void => parentPort!.postMessage(message, moved)

parentPort!.on('message', (request: Request) => {
  if ('shelf' in request) {
    // The scratch file is the crew's to close.
    shelf?.cache?.close()
    shelf = request.shelf.scratch && Shelf.from(request.shelf)
    return
  }
  if (!new Claim(request.claim).begin()) return reply('withdrawn')
  try {
    const outcome = runTask(request.name, request.order as OrderOf<TaskName>, shelf!)
    reply({ outcome }, outcome instanceof Float64Array ? [outcome.buffer as ArrayBuffer] : [])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    reply({ faults: error.faults, damagedCache: error instanceof DamagedCache })
  }
})
