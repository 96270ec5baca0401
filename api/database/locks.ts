/** PostgreSQL's advisory locks. They end with their connection, so no crash can leave one behind. */
import pg from 'pg'
import { InputError } from '../../solver/internal.js'

export const LOCKS = {
  migration: 7_200_401,
  /** For each change of the catalogue. */
  write: 7_200_402,
  server: 7_200_403,
  /** Shared by backups, while which no stored file may be deleted. */
  files: 7_200_404,
  /** Shared by all workers, so that they can be counted. */
  workers: 7_200_405,
}

const LOCK_NOT_AVAILABLE = '55P03'
/** So that the database soon notices a machine that has gone. */
export const LOCK_SESSION =
  '-c lock_timeout=2s -c tcp_keepalives_idle=10 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=3'

/** Makes this the one server of a catalogue for as long as the connection that it returns lasts. */
export async function claimServerLock(connectionString: string, dataFolder: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString, options: LOCK_SESSION, connectionTimeoutMillis: 10_000 })
  await client.on('error', () => undefined).connect()
  try {
    await client.query('SELECT pg_advisory_lock($1)', [LOCKS.server])
    return client
  } catch (error) {
    await client.end()
    if ((error as pg.DatabaseError).code !== LOCK_NOT_AVAILABLE) throw error
    throw new InputError({
      file: dataFolder,
      cause: 'A server is already running on this catalogue',
      remedy: 'Stop it, or choose another folder with --data. For more computing power, run "epochframe worker"',
    })
  }
}
