import { expect, test } from 'vitest'
import { WorkerPool } from '../../parallel/worker-pool.js'
import { MatrixStore } from '../../storage/matrix-store.js'
import { caseOf, smallNetwork } from '../../testing/problems.js'
import { estimate } from '../estimate.js'
import { prepare } from '../prepare.js'
import { TASKS } from '../tasks.js'
import { observationEquationsOf, type ObservationEquations } from './solution-weighting.js'

const allOf = ({ design, transformation }: ObservationEquations) =>
  structuredClone([
    transformation.weightedVector,
    transformation.sigmas(),
    transformation.recover(design.observations),
    transformation.eliminate(),
  ])

test("the equations of a second solution leave the first one's as they were", async () => {
  const problem = caseOf(smallNetwork())
  problem.inputs = problem.inputs.map(({ solution, ...input }) => ({ ...input, read: () => solution }))
  const prepared = await prepare(problem, new WorkerPool(TASKS, MatrixStore.from({}), {}), {})
  const { fits, model } = (await estimate(prepared, prepared.events)).round
  const equationsOf = (s: number) =>
    observationEquationsOf(fits[s].solution, model, { factor: 2, rejected: new Map([[1, 9]]), rejectedComponents: [] })

  const alone = allOf(equationsOf(0))
  const first = equationsOf(0)
  expect(allOf(equationsOf(1))).not.toEqual(alone)
  expect(allOf(first)).toEqual(alone)
})
