/** The living workers of a catalogue. Each shares one advisory lock, which ends with its connection. */
import type pg from 'pg'
import { LOCKS } from './locks.js'
import { openLastingSession } from './sessions.js'

/** Counts this process as a worker for as long as the connection that it returns lasts. */
export const registerWorker = (connectionString: string): Promise<pg.Client> =>
  openLastingSession(connectionString, `SELECT pg_advisory_lock_shared(${LOCKS.workers})`)

export async function countWorkers(pool: pg.Pool): Promise<number> {
  const { rows } = await pool.query(
    `SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND classid = 0 AND objid = $1 AND objsubid = 1
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`,
    [LOCKS.workers],
  )
  return rows.length
}
