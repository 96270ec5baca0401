/** Copies the catalogue as it is at one moment, while it goes on being used. Stored files never change, only their list. */
import { existsSync, readdirSync } from 'node:fs'
import { join, relative, sep } from 'node:path'
import type pg from 'pg'
import { to as copyTo } from 'pg-copy-streams'
import { faultsOf, InputError, writeWhole } from '../../solver/internal.js'
import { pathOfArrayFile } from '../catalogue/array-file.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { pathOfOriginal } from '../catalogue/file-store.js'
import { LOCKS } from '../database/locks.js'
import { appliedMigrations } from '../database/prisma-history.js'
import { VERSION } from '../package-files.js'
import type { OnProgress } from '../progress.js'
import {
  contentOf,
  FORMAT_VERSION,
  MANIFEST,
  pathOfTable,
  targetOf,
  writeHashed,
  type Manifest,
} from './backup-format.js'

/** `troubles` are the stored files that are missing or damaged. All the rest is backed up in spite of them. */
export async function backUp(
  { pool, folder }: Catalogue,
  out: string,
  report: OnProgress,
  signal: AbortSignal,
): Promise<{ manifest: Manifest; troubles: string[] }> {
  if (existsSync(out) && readdirSync(out).length > 0)
    throw new InputError({ file: out, cause: 'The folder is not empty', remedy: 'Name a new one for each backup' })
  const client = await pool.connect()
  try {
    await client.query('SELECT pg_advisory_lock_shared($1)', [LOCKS.files])
    await client.query(
      "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = 'ISO'; SET LOCAL extra_float_digits = 3",
    )
    const manifest: Manifest = {
      formatVersion: FORMAT_VERSION,
      version: VERSION,
      createdAt: new Date().toISOString(),
      migrations: await appliedMigrations(client),
      sequences: await rowsOf(client, SEQUENCES),
      tables: [],
      files: [],
    }
    for (const table of inOrderOfReference(await rowsOf<Table>(client, TABLES))) {
      const content = client.query(copyTo(`COPY ${targetOf(table)} TO STDOUT`))
      const sha256 = await writeHashed(pathOfTable(out, table.name), content)
      manifest.tables.push({ name: table.name, columns: table.columns, sha256 })
    }
    const stored = await rowsOf<{ name: string; sha256: string | null }>(client, STORED_FILES)
    await client.query('COMMIT')

    const troubles: string[] = []
    for (const [i, { name, sha256: expected }] of stored.entries()) {
      signal.throwIfAborted()
      const source = expected ? pathOfOriginal(folder, expected) : pathOfArrayFile(folder, name)
      const path = relative(folder, source).replaceAll(sep, '/')
      const sha256 = await writeHashed(join(out, path), contentOf(source)).catch((error: unknown) => {
        if (faultsOf(error)[0]?.file !== source) throw error
      })
      if (sha256) manifest.files.push({ path, sha256 })
      if (!sha256 || sha256 !== (expected ?? sha256)) troubles.push(name)
      report('Copying files', i + 1, stored.length)
    }
    await writeWhole(join(out, MANIFEST), `${JSON.stringify(manifest, null, 1)}\n`, { durable: true })
    return { manifest, troubles }
  } finally {
    client.release(true)
  }
}

interface Table {
  name: string
  columns: string[]
  refersTo: string[]
}

const TABLES = `
  SELECT relname AS name,
    ARRAY(SELECT attname::text FROM pg_attribute WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns,
    ARRAY(SELECT other.relname::text FROM pg_constraint JOIN pg_class other ON other.oid = confrelid
      WHERE conrelid = t.oid AND confrelid <> t.oid) AS "refersTo"
  FROM pg_class t WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace AND relname ~ '^[A-Z]\\w*$' ORDER BY 1`
const SEQUENCES = `
  SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
  WHERE schemaname = current_schema() AND sequencename ~ '^[A-Z]\\w*$' AND last_value IS NOT NULL`
/** What `inventoryOf` lists, but in the transaction that copies the tables. */
const STORED_FILES = `
  SELECT name, sha256 FROM "StoredFile" UNION ALL SELECT "arrayFile", NULL FROM "Adjustment" WHERE "arrayFile" IS NOT NULL`

const rowsOf = async <Row extends pg.QueryResultRow>(client: pg.PoolClient, sql: string): Promise<Row[]> =>
  (await client.query<Row>(sql)).rows

function inOrderOfReference(tables: Table[]): Table[] {
  const ordered = new Set<Table>()
  const place = (table: Table): void => {
    for (const other of tables) if (table.refersTo.includes(other.name) && !ordered.has(other)) place(other)
    ordered.add(table)
  }
  tables.forEach(place)
  return [...ordered]
}
