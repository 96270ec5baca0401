import { parentPort } from 'node:worker_threads'
import { DamagedCache } from '../storage/cache.js'
import { MatrixStore } from '../storage/matrix-store.js'
import { InputError } from '../support/errors.js'
import { TaskClaim } from './task-claim.js'
import { runNamedTask, type Reply, type Request, type TaskTable } from './task.js'

const reply = (message: Reply, moved: ArrayBuffer[] = []): void => parentPort!.postMessage(message, moved)

/** Makes this thread a worker of a pool. It answers each task in turn. */
export function serveTasks(tasks: TaskTable): void {
  let store: MatrixStore | undefined
  parentPort!.on('message', (request: Request) => {
    if ('store' in request) {
      // The scratch file is the pool's to close.
      store?.cache?.close()
      store = request.store.scratch && MatrixStore.from(request.store)
      return
    }
    const claim = new TaskClaim(request.claim)
    claim.begin()
    if (claim.isWithdrawn) return reply('withdrawn')
    try {
      const result = runNamedTask(tasks, request.name, request.input, store!)
      reply({ result }, result instanceof Float64Array ? [result.buffer as ArrayBuffer] : [])
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      reply({ faults: error.faults, damagedCache: error instanceof DamagedCache })
    }
  })
}
