/** Copies the catalogue as it is at one moment, while it goes on being used. Stored files never change, only their list. */
import { readdir } from 'node:fs/promises'
import { join, relative, sep } from 'node:path'
import type pg from 'pg'
import { to as copyTo } from 'pg-copy-streams'
import { faultsOf, InputError, worded, writeWhole } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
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
import { keepingFiles, problemsIn, storedFilesOf } from './stored-files.js'

/** `problems` are of the stored files that are missing or damaged. All the rest is backed up in spite of them. */
export async function backUp(
  catalogue: Catalogue,
  out: string,
  report: OnProgress,
  signal: AbortSignal,
): Promise<{ manifest: Manifest; problems: string[] }> {
  await refuseUnlessEmpty(out)
  return keepingFiles(catalogue, async (client) => {
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY')
    const manifest: Manifest = {
      formatVersion: FORMAT_VERSION,
      version: VERSION,
      createdAt: new Date().toISOString(),
      migrations: await appliedMigrations(client),
      sequences: await rowsOf(client, SEQUENCES),
      tables: await copyTables(client, out),
      files: [],
    }
    const stored = await storedFilesOf(client)
    await client.query('COMMIT')

    for (const [i, file] of stored.entries()) {
      signal.throwIfAborted()
      const sha256 = await copyIfReadable(file.pathIn(catalogue.folder), file.pathIn(out))
      if (sha256) manifest.files.push({ path: relative(out, file.pathIn(out)).replaceAll(sep, '/'), sha256 })
      report('Copying files', i + 1, stored.length)
    }
    const problems = await problemsIn(out, stored, report, signal)
    await writeWhole(join(out, MANIFEST), `${JSON.stringify(manifest, null, 1)}\n`, { durable: true })
    return { manifest, problems }
  })
}

async function refuseUnlessEmpty(out: string): Promise<void> {
  const names = await readdir(out).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw worded(error, out)
    return []
  })
  if (names.length > 0)
    throw new InputError({ file: out, cause: 'The folder is not empty', remedy: 'Name a new one for each backup' })
}

async function copyTables(client: pg.PoolClient, out: string): Promise<Manifest['tables']> {
  const copied: Manifest['tables'] = []
  for (const table of inOrderOfReference(await rowsOf<Table>(client, TABLES))) {
    const content = client.query(copyTo(`COPY ${targetOf(table)} TO STDOUT`))
    // It may fail while the file is being opened. Reading it then throws the error.
    content.on('error', () => undefined)
    const sha256 = await writeHashed(pathOfTable(out, table.name), content)
    copied.push({ name: table.name, columns: table.columns, sha256 })
  }
  return copied
}

/** Returns the SHA-256. */
const copyIfReadable = (source: string, target: string): Promise<string | undefined> =>
  writeHashed(target, contentOf(source)).catch((error: unknown) => {
    if (faultsOf(error)[0]?.file !== source) throw error
    return undefined
  })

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
  FROM pg_class t WHERE relkind = 'r' AND relnamespace = quote_ident(current_schema())::regnamespace AND relname ~ '^[A-Z]\\w*$' ORDER BY 1`
const SEQUENCES = `
  SELECT sequencename AS name, last_value::text AS value FROM pg_sequences
  WHERE schemaname = current_schema() AND sequencename ~ '^[A-Z]\\w*$' AND last_value IS NOT NULL`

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
