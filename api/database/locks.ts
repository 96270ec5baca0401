/** PostgreSQL's advisory locks. They end with their connection, so no crash can leave one behind. */
import type pg from 'pg'
import { InputError } from '../../solver/internal.js'
import { openLastingSession } from './sessions.js'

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

/** Makes this the one server of a catalogue for as long as the connection that it returns lasts. */
export async function claimServerLock(connectionString: string, dataFolder: string): Promise<pg.Client> {
  try {
    return await openLastingSession(connectionString, `SELECT pg_advisory_lock(${LOCKS.server})`)
  } catch (error) {
    if ((error as pg.DatabaseError).code !== LOCK_NOT_AVAILABLE) throw error
    throw new InputError({
      file: dataFolder,
      cause: 'A server is already running on this catalogue',
      remedy: 'Stop it, or choose another folder with --data. For more computing power, run "epochframe worker"',
    })
  }
}
