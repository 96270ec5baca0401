import { prepare } from '../adjust/prepare.js'
import { TASKS } from '../adjust/tasks.js'
import { WorkerPool } from '../parallel/worker-pool.js'
import { MatrixStore } from '../storage/matrix-store.js'

/** Prepares a problem in the form that `solve` takes, and lets a test run the later stages itself. */
export async function withPrepared({ inputs, ...rest }, work: (prepared) => Promise<any>) {
  const pool = new WorkerPool(TASKS, MatrixStore.from({}), { threads: 1 })
  const problem = { ...rest, inputs: inputs.map(({ solution, ...input }) => ({ ...input, read: () => solution })) }
  try {
    return await work(await prepare(problem, pool, {}))
  } finally {
    pool.store.close()
  }
}
