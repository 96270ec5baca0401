import { destination, pino, stdTimeFunctions } from 'pino'

/** JSON lines on standard error. */
export const log = pino(
  {
    level: process.env.EPOCHFRAME_LOG ?? 'warn',
    base: { pid: process.pid },
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  destination({ fd: 2, sync: true }),
)
