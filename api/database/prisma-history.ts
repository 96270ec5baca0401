/**
 * The table in which Prisma records migrations. Only Prisma's command can write it in a public way, and that downloads
 * an engine. So this file alone knows the table, and its test fails when an upgrade of Prisma changes it.
 */
import { randomUUID } from 'node:crypto'
import type pg from 'pg'

export interface Migration {
  name: string
  checksum: string
}

export const HISTORY_COLUMNS = [
  'id varchar(36) PRIMARY KEY NOT NULL',
  'checksum varchar(64) NOT NULL',
  'finished_at timestamptz',
  'migration_name varchar(255) NOT NULL',
  'logs text',
  'rolled_back_at timestamptz',
  'started_at timestamptz NOT NULL DEFAULT now()',
  'applied_steps_count integer NOT NULL DEFAULT 0',
]

export async function createHistory(client: pg.PoolClient): Promise<void> {
  await client.query(`CREATE TABLE IF NOT EXISTS _prisma_migrations (${HISTORY_COLUMNS.join(', ')})`)
}

export async function recordMigration(client: pg.PoolClient, { name, checksum }: Migration): Promise<void> {
  await client.query(
    'INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count) VALUES ($1, $2, $3, now(), 1)',
    [randomUUID(), checksum, name],
  )
}

export async function appliedMigrations(client: pg.PoolClient): Promise<Migration[]> {
  const { rows } = await client.query<Migration>(
    'SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  )
  return rows
}
