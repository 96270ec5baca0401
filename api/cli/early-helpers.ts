/** Importing this starts the helper threads, so that they come up while the rest of the program loads. */
import { IdleWorkers } from '../../solver/internal.js'

export const idleWorkers = new IdleWorkers().start()
