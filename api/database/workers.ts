/** The living workers of a catalogue. Each shares one advisory lock, which ends with its connection. */
import pg from 'pg'
import { LOCKS, LOCK_SESSION } from './locks.js'

/** Counts this process as a worker for as long as the connection that it returns lasts. */
export async function registerWorker(connectionString: string): Promise<pg.Client> {
  const client = new pg.Client({
    connectionString,
    options: LOCK_SESSION,
    keepAlive: true,
    connectionTimeoutMillis: 10_000,
  })
  await client.on('error', () => undefined).connect()
  try {
    await client.query('SELECT pg_advisory_lock_shared($1)', [LOCKS.workers])
    return client
  } catch (error) {
    await client.end()
    throw error
  }
}

export async function countWorkers(pool: pg.Pool): Promise<number> {
  const { rows } = await pool.query(
    `SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND classid = 0 AND objid = $1 AND objsubid = 1
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`,
    [LOCKS.workers],
  )
  return rows.length
}
