/** The work that any thread, or any machine with the same cache, can do. Orders and outcomes are plain data. */
import { fitSolutions } from '../adjust/fit.js'
import { stackChunk } from '../adjust/moments.js'
import { fitComponents } from '../analysis/noise-estimation.js'
import { regressComponents, scanComponents } from '../analysis/noise-filter.js'
import { invertPiece } from '../linalg/large-inverse.js'
import type { Shelf } from '../shelf/shelf.js'
import { weighFiles } from './weigh-files.js'

const TASKS = { weighFiles, stackChunk, fitSolutions, fitComponents, scanComponents, regressComponents, invertPiece }

export type TaskName = keyof typeof TASKS
export type OrderOf<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0]
export type OutcomeOf<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>

export const runTask = <Name extends TaskName>(name: Name, order: OrderOf<Name>, shelf: Shelf): OutcomeOf<Name> =>
  (TASKS[name] as (order: unknown, shelf: Shelf) => OutcomeOf<Name>)(order, shelf)
