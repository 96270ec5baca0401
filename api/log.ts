import { destination, pino } from 'pino'

/** JSON lines on standard error. */
export const log = pino(
  { level: process.env.EPOCHFRAME_LOG ?? 'warn', base: { pid: process.pid } },
  destination({ fd: 2, sync: true }),
)
