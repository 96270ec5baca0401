/** Importing this starts the helper threads, so that they come up while the rest of the program loads. */
import { Standby } from '../../solver/crew/standby.js'

export const standby = new Standby().start()
