import { Logger } from 'graphile-worker'
import { log } from '../log.js'

const LEVELS: Record<string, 'error' | 'warn' | undefined> = { error: 'error', warning: 'warn' }

/** The error by which a worker that stops hands its job back. That is no fault. */
export const HANDED_BACK = 'The worker is stopping'

export const queueLogger = new Logger(
  () => (level, message) => log[message.includes(HANDED_BACK) ? 'debug' : (LEVELS[level] ?? 'debug')](message),
)
