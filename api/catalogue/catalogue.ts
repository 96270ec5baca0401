/** The database and the data folder, opened together. */
import { mkdir } from 'node:fs/promises'
import { resolve } from 'node:path'
import { PrismaPg } from '@prisma/adapter-pg'
import pg from 'pg'
import { InputError } from '../../solver/errors.js'
import { worded } from '../../solver/file-system.js'
import { openEmbedded, type Database } from '../database/embedded.js'
import { migrate } from '../database/migrate.js'
import { log } from '../log.js'
import { PrismaClient, type Prisma } from './generated/client.js'

export type Transaction = Prisma.TransactionClient

export interface Location {
  dataFolder: string
  /** Without it, the data folder's embedded PostgreSQL serves. */
  databaseUrl?: string
}

/** Long enough for the dry run of a large import, or to wait for one. */
const TRANSACTION_LIMITS = { maxWait: 60_000, timeout: 3_600_000 }
const WRITE_LOCK = 7_200_402

export class Catalogue {
  readonly db: PrismaClient
  /** Writers of one process wait here, so that they do not fill the pool while they wait for the lock. */
  private lastWrite: Promise<unknown> = Promise.resolve()

  private constructor(
    readonly folder: string,
    readonly database: Database,
    readonly pool: pg.Pool,
  ) {
    this.db = new PrismaClient({ adapter: new PrismaPg(pool), transactionOptions: TRANSACTION_LIMITS })
  }

  static async open({ dataFolder, databaseUrl }: Location): Promise<Catalogue> {
    const folder = resolve(dataFolder)
    await mkdir(folder, { recursive: true }).catch((error: unknown) => {
      throw worded(error, dataFolder)
    })
    const database = databaseUrl ? { url: databaseUrl, release: () => Promise.resolve() } : await openEmbedded(folder)
    const pool = new pg.Pool({
      connectionString: database.url,
      connectionTimeoutMillis: 30_000,
      // Prisma sends and reads times without their zone, which is right only in a session that is in UTC.
      options: '-c TimeZone=UTC',
    })
    pool.on('error', (error) => log.debug({ error: error.message }, 'An idle database connection was lost'))
    pool.on('connect', (client) => client.on('error', () => undefined))
    const catalogue = new Catalogue(folder, database, pool)
    try {
      await migrate(pool)
    } catch (error) {
      await catalogue.close()
      if (error instanceof InputError || !databaseUrl) throw error
      const { message, code } = error as NodeJS.ErrnoException
      throw new InputError({
        cause: `The database of DATABASE_URL cannot be used: ${message || code}`,
        remedy: 'Check the address, the password and that the user may create tables and schemas',
      })
    }
    return catalogue
  }

  /** A transaction that changes the catalogue. They take turns, across all processes, so each sees a still catalogue. */
  write<Outcome>(work: (tx: Transaction) => Promise<Outcome>): Promise<Outcome> {
    const turn = this.lastWrite.then(() =>
      this.db.$transaction(async (tx) => {
        await tx.$executeRaw`SELECT pg_advisory_xact_lock(${WRITE_LOCK})`
        return work(tx)
      }),
    )
    this.lastWrite = turn.catch(() => undefined)
    return turn
  }

  /** Several reads of one moment. */
  snapshot<Outcome>(work: (tx: Transaction) => Promise<Outcome>): Promise<Outcome> {
    return this.db.$transaction(work, { isolationLevel: 'RepeatableRead' })
  }

  async ping(): Promise<void> {
    await this.pool.query('SELECT 1')
  }

  async close(): Promise<void> {
    await this.db.$disconnect()
    await this.pool.end()
    await this.database.release()
  }
}
