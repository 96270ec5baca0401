import { mkdir } from 'node:fs/promises'
import { resolve } from 'node:path'
import pg from 'pg'
import { InputError, worded } from '../../solver/internal.js'
import { log } from '../log.js'
import { openEmbedded, type Database } from './embedded.js'

export interface Location {
  dataFolder: string
  /** Without it, the data folder's embedded PostgreSQL serves. */
  databaseUrl?: string
}

export interface Connection {
  database: Database
  pool: pg.Pool
  close: () => Promise<void>
}

const nothing = (): Promise<void> => Promise.resolve()

/** Makes the folder, and connects. `prepare` has the database first; if it fails, all is closed again. */
export async function connect(
  { dataFolder, databaseUrl }: Location,
  prepare: (connection: Connection) => Promise<void>,
): Promise<Connection> {
  await mkdir(dataFolder, { recursive: true }).catch((error: unknown) => {
    throw worded(error, dataFolder)
  })
  const database = databaseUrl
    ? { url: databaseUrl, embedded: false, revive: nothing, release: nothing }
    : await openEmbedded(resolve(dataFolder))
  const pool = new pg.Pool({
    connectionString: database.url,
    connectionTimeoutMillis: 30_000,
    // Prisma sends and reads times without their zone, which is right only in a session that is in UTC.
    options: '-c TimeZone=UTC',
  })
  pool.on('error', (error) => log.debug({ error: error.message }, 'An idle database connection was lost'))
  pool.on('connect', (client) => client.on('error', () => undefined))
  const connection = { database, pool, close: () => pool.end().then(() => database.release()) }
  try {
    await prepare(connection)
    return connection
  } catch (error) {
    await connection.close()
    if (error instanceof InputError || !databaseUrl) throw error
    const { message, code } = error as NodeJS.ErrnoException
    throw new InputError({
      cause: `The database of DATABASE_URL cannot be used: ${message || code}`,
      remedy: 'Check the address, the password and that the user may create tables and schemas',
    })
  }
}
