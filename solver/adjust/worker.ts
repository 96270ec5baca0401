/** The entry of the pool's worker threads. */
import { serveTasks } from '../parallel/serve-tasks.js'
import { TASKS } from './tasks.js'

serveTasks(TASKS)
