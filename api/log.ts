import { destination, pino, stdTimeFunctions } from 'pino'

/** JSON lines on standard error. */
export const log = pino(
  {
    level: process.env.EPOCHFRAME_LOG ?? 'warn',
    base: { pid: process.pid },
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  },
  // A log on a full disk must not end the process. Up to a megabyte of it waits for room.
  destination({ fd: 2, sync: true, maxLength: 1e6 }).on('error', () => undefined),
)
