/** On the calling thread. e2e/threads.test.ts has the built package, which alone starts workers. */
import { expect, test } from 'vitest'
import { MatrixStore } from '../storage/matrix-store.js'
import { WorkerPool } from './worker-pool.js'

const square = (x: number) => x * x
const poolWith = (options = {}) => new WorkerPool({ square }, MatrixStore.from({}), options)

test('results are taken in the sequence of the items, also where another machine has done some', async () => {
  const outsource = (name, inputs) => (index) => (index % 2 ? `${name} of ${inputs[index]}` : undefined)
  for (const [mayOutsource, expected] of [
    [true, [1, 'square of 2', 9, 'square of 4']],
    [false, [1, 4, 9, 16]],
  ] as const) {
    const taken: unknown[] = []
    const take = (result) => void taken.push(result)
    await poolWith({ outsource }).run({ task: square, items: [0, 1, 2, 3], inputOf: (i) => i + 1, take, mayOutsource })
    expect(taken).toEqual(expected)
  }
})

test('a signal stops a job between two tasks, and a task outside the table is refused', async () => {
  const controller = new AbortController()
  const job = { task: square, items: [1, 2], inputOf: Number, take: () => controller.abort(new Error('Stopped')) }
  await expect(poolWith({ signal: controller.signal }).run(job)).rejects.toThrow('Stopped')
  await expect(poolWith().run({ ...job, task: Math.abs })).rejects.toThrow("abs is not in the pool's table")
})
