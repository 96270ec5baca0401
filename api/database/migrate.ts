/** Applies the committed migrations, and records them as Prisma's own tool would. */
import { runMigrations } from 'graphile-worker'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type pg from 'pg'
import { InputError, sha256Of } from '../../solver/internal.js'
import { packageFile } from '../package-files.js'
import { LOCKS } from './locks.js'
import { appliedMigrations, createHistory, recordMigration, type Migration } from './prisma-history.js'
import { queueLogger } from './queue-logger.js'

const OLDEST_POSTGRES = 150_000

function committedMigrations(): (Migration & { sql: string })[] {
  const folder = packageFile('prisma/migrations')
  const names = readdirSync(folder).filter((name) => /^\d+_/.test(name))
  return names.sort().map((name) => {
    // A checkout on Windows may have changed the line ends.
    const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n')
    return { name, sql, checksum: sha256Of(sql) }
  })
}

/**
 * `fill` runs on a database that has just the migrations `filledAt`, and before the later ones. Up to there it is
 * one transaction, so a restore that fails leaves the database as it was.
 */
export async function migrate(
  pool: pg.Pool,
  restore?: { filledAt: Migration[]; fill: (client: pg.PoolClient) => Promise<void> },
): Promise<void> {
  const client = await pool.connect()
  try {
    const { rows } = await client.query<{ server_version_num: string }>('SHOW server_version_num')
    if (Number(rows[0]?.server_version_num) < OLDEST_POSTGRES) {
      throw new InputError({
        cause: 'The PostgreSQL server is older than version 15',
        remedy: 'Upgrade it, or unset DATABASE_URL',
      })
    }
    await client.query('SELECT pg_advisory_lock($1)', [LOCKS.migration])
    await createHistory(client)
    const applied = await appliedMigrations(client)
    checkKnown(applied, 'database')
    await runMigrations({ pgPool: pool, logger: queueLogger })

    const isAmong = (some: Migration[], { name }: Migration): boolean => some.some((other) => other.name === name)
    const pending = committedMigrations().filter((migration) => !isAmong(applied, migration))
    const early = pending.filter((migration) => restore && isAmong(restore.filledAt, migration))
    if (restore && applied.some((migration) => !isAmong(restore.filledAt, migration))) {
      throw new InputError({
        cause: 'The database has been set up by a later version than the one that made the backup',
        remedy: 'Restore into a new folder, or a new database',
      })
    }
    if (restore) {
      await client.query('BEGIN')
      for (const migration of early) await apply(client, migration)
      await restore.fill(client)
      await client.query('COMMIT')
    }
    for (const migration of pending.slice(early.length)) {
      await client.query('BEGIN')
      await apply(client, migration)
      await client.query('COMMIT')
    }
  } finally {
    // Closing the connection frees the lock and rolls back what did not finish.
    client.release(true)
  }
}

async function apply(client: pg.PoolClient, migration: Migration & { sql: string }): Promise<void> {
  await client.query(migration.sql)
  await recordMigration(client, migration)
}

export function checkKnown(migrations: readonly Migration[], holder: 'database' | 'backup'): void {
  const committed = committedMigrations()
  for (const { name, checksum } of migrations) {
    if (committed.some((migration) => migration.name === name && migration.checksum === checksum)) continue
    throw new InputError({
      cause: `The ${holder} has the migration ${name} in a form that this version does not know`,
      remedy: `It belongs to a newer version or to another program: upgrade epochframe, or use another ${holder}`,
    })
  }
}
