/** The database and the data folder, opened together. */
import { PrismaPg } from '@prisma/adapter-pg'
import { resolve } from 'node:path'
import type pg from 'pg'
import { connect, type Connection, type Location } from '../database/connect.js'
import type { Database } from '../database/embedded.js'
import { LOCKS } from '../database/locks.js'
import { migrate } from '../database/migrate.js'
import { PrismaClient, type Prisma } from './generated/client.js'

export type Transaction = Prisma.TransactionClient

/** Long enough for the dry run of a large import, or to wait for one. */
const TRANSACTION_LIMITS = { maxWait: 60_000, timeout: 3_600_000 }

export class Catalogue {
  readonly folder: string
  readonly db: PrismaClient
  readonly database: Database
  readonly pool: pg.Pool
  readonly troubleOf: Connection['troubleOf']
  /** Writers of one process wait here, so that they do not fill the pool while they wait for the lock. */
  private lastWrite: Promise<unknown> = Promise.resolve()

  constructor(
    dataFolder: string,
    private readonly connection: Connection,
  ) {
    this.folder = resolve(dataFolder)
    this.database = connection.database
    this.pool = connection.pool
    this.troubleOf = connection.troubleOf
    const adapter = new PrismaPg(this.pool, { schema: connection.schema })
    this.db = new PrismaClient({ adapter, transactionOptions: TRANSACTION_LIMITS })
  }

  static async open(location: Location): Promise<Catalogue> {
    return new Catalogue(location.dataFolder, await connect(location, ({ pool }) => migrate(pool)))
  }

  /** A transaction that changes the catalogue. They take turns, across all processes, so each sees a still catalogue. */
  write<Outcome>(work: (tx: Transaction) => Promise<Outcome>): Promise<Outcome> {
    const turn = this.lastWrite.then(() =>
      this.db.$transaction(async (tx) => {
        await tx.$executeRaw`SELECT pg_advisory_xact_lock(${LOCKS.write})`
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
    await this.connection.close()
  }
}
