/** What a pool's threads run. */
import { parentPort } from 'node:worker_threads'
import { InputError, type Fault } from '../support/errors.js'
import { DamagedCache } from '../storage/cache.js'
import { MatrixStore, type SharedMatrixStore } from '../storage/matrix-store.js'
import { Claim } from '../parallel/claim.js'
import { runTask, type TaskInput, type TaskName } from './tasks.js'

/** An error loses its class between threads, so those that callers tell apart travel as values. */
export type Reply = { outcome: unknown } | { faults: readonly Fault[]; damagedCache: boolean } | 'withdrawn'

/** A thread is told which store to use before its first order, and again for each adjustment that it helps with. */
export type Request = { store: SharedMatrixStore } | { name: TaskName; order: unknown; claim: Int32Array }

let store: MatrixStore | undefined
const reply = (message: Reply, moved: ArrayBuffer[] = []): void => parentPort!.postMessage(message, moved)

parentPort!.on('message', (request: Request) => {
  if ('store' in request) {
    // The scratch file is the pool's to close.
    store?.cache?.close()
    store = request.store.scratch && MatrixStore.from(request.store)
    return
  }
  if (!new Claim(request.claim).begin()) return reply('withdrawn')
  try {
    const outcome = runTask(request.name, request.order as TaskInput<TaskName>, store!)
    reply({ outcome }, outcome instanceof Float64Array ? [outcome.buffer as ArrayBuffer] : [])
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    reply({ faults: error.faults, damagedCache: error instanceof DamagedCache })
  }
})
