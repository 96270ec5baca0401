/** The work that any thread, or any machine with the same cache, can do. Orders and outcomes are plain data. */
import { fitSolutions } from './residuals/fit.js'
import { stackChunk } from './normals/partial-normals.js'
import { fitComponents } from '../noise/noise-estimation.js'
import { regressComponents, scanComponents } from '../noise/noise-filter.js'
import { invertPiece } from '../linalg/large-inverse.js'
import type { MatrixStore } from '../storage/matrix-store.js'
import { loadFiles } from './observations/load-files.js'

const TASKS = { loadFiles, stackChunk, fitSolutions, fitComponents, scanComponents, regressComponents, invertPiece }

export type TaskName = keyof typeof TASKS
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type TaskResult<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>

export const runTask = <Name extends TaskName>(
  name: Name,
  order: TaskInput<Name>,
  store: MatrixStore,
): TaskResult<Name> => (TASKS[name] as (order: unknown, store: MatrixStore) => TaskResult<Name>)(order, store)
