/** Applies the committed migrations, and records them as Prisma's own tool would. */
import { createHash, randomUUID } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runMigrations } from 'graphile-worker'
import type pg from 'pg'
import { InputError } from '../../solver/errors.js'
import { packageFile } from '../package-files.js'
import { queueLogger } from './queue-logger.js'

const MIGRATION_LOCK = 7_200_401
const OLDEST_POSTGRES = 150_000

const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz, migration_name varchar(255) NOT NULL,
  logs text, rolled_back_at timestamptz, started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`

function committedMigrations(): { name: string; sql: string; checksum: string }[] {
  const folder = packageFile('prisma/migrations')
  const names = readdirSync(folder).filter((name) => /^\d+_/.test(name))
  return names.sort().map((name) => {
    // A checkout on Windows may have changed the line ends.
    const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n')
    return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') }
  })
}

export async function migrate(pool: pg.Pool): Promise<void> {
  const client = await pool.connect()
  try {
    const { rows } = await client.query<{ server_version_num: string }>('SHOW server_version_num')
    if (Number(rows[0]?.server_version_num) < OLDEST_POSTGRES) {
      throw new InputError({
        cause: 'The PostgreSQL server is older than version 15',
        remedy: 'Upgrade it, or unset DATABASE_URL',
      })
    }
    await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK])
    await client.query(CREATE_HISTORY)
    for (const { name, sql, checksum } of await pending(client)) {
      await client.query('BEGIN')
      await client.query(sql)
      await client.query(
        'INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)',
        [randomUUID(), checksum, name],
      )
      await client.query('COMMIT')
    }
    await runMigrations({ pgPool: pool, logger: queueLogger })
  } finally {
    // Closing the connection frees the lock and rolls back what did not finish.
    client.release(true)
  }
}

async function pending(client: pg.PoolClient) {
  const { rows: applied } = await client.query<{ name: string; checksum: string }>(
    'SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  )
  const committed = committedMigrations()
  for (const { name, checksum } of applied) {
    if (committed.some((migration) => migration.name === name && migration.checksum === checksum)) continue
    throw new InputError({
      cause: `The database has the migration ${name} in a form that this version does not know`,
      remedy: 'It belongs to a newer version or to another program: upgrade epochframe, or use another database',
    })
  }
  return committed.filter(({ name }) => !applied.some((migration) => migration.name === name))
}
