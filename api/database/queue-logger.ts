import { Logger } from 'graphile-worker'
import { log } from '../log.js'

const LEVELS: Record<string, 'error' | 'warn' | undefined> = { error: 'error', warning: 'warn' }

export const queueLogger = new Logger(() => (level, message) => log[LEVELS[level] ?? 'debug'](message))
