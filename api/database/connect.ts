import { mkdir } from 'node:fs/promises'
import { resolve } from 'node:path'
import type pg from 'pg'
import { InputError, worded, type Fault } from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'
import { openEmbedded, type Database } from './embedded.js'
import { openPool, refuseSharedSessions } from './sessions.js'
import { refusalOf, troubleOf } from './troubles.js'

export interface Location {
  dataFolder: string
  /** Without it, the data folder's embedded PostgreSQL serves. */
  databaseUrl?: string
}

export interface Connection {
  database: Database
  pool: pg.Pool
  /** Where the tables are: the first schema of the user's search_path. */
  schema: string
  /** Puts a failure of the database into words. Undefined for any other error. */
  troubleOf: (error: unknown) => Fault | undefined
  close: () => Promise<void>
}

const nothing = (): Promise<void> => Promise.resolve()

async function openExternal(url: string): Promise<Database> {
  await refuseSharedSessions(url).catch((error: unknown) => {
    throw error instanceof InputError ? error : new InputError(refusalOf(error))
  })
  return { url, embedded: false, revive: nothing, release: nothing }
}

/** Makes the folder, and connects. `prepare` has the database first; if it fails, all is closed again. */
export async function connect(
  { dataFolder, databaseUrl }: Location,
  prepare: (connection: Connection) => Promise<void>,
): Promise<Connection> {
  await mkdir(dataFolder, { recursive: true }).catch((error: unknown) => {
    throw worded(error, dataFolder)
  })
  const database = await (databaseUrl ? openExternal(databaseUrl) : openEmbedded(resolve(dataFolder)))
  const embeddedIn = database.embedded ? folderOf(resolve(dataFolder), 'postgres') : undefined
  const pool = openPool(database.url)
  const close = (): Promise<void> => pool.end().then(() => database.release())
  try {
    const { rows } = await pool.query<{ schema: string }>('SELECT current_schema() AS schema')
    const { schema } = rows[0]!
    const connection: Connection = { database, pool, schema, troubleOf: (error) => troubleOf(error, embeddedIn), close }
    await prepare(connection)
    return connection
  } catch (error) {
    await close()
    if (error instanceof InputError || (error as Error).name === 'AbortError') throw error
    const fault = troubleOf(error, embeddedIn) ?? (database.embedded ? undefined : refusalOf(error))
    throw fault ? new InputError(fault) : error
  }
}
