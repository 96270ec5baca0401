/** The files that a database refers to, and whether a folder has them sound. A backup holds them as a data folder does. */
import { setImmediate } from 'node:timers/promises'
import type pg from 'pg'
import { faultsOf } from '../../solver/internal.js'
import { checkArrayFile, pathOfArrayFile } from '../catalogue/array-file.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { pathOfOriginal, readOriginal } from '../catalogue/file-store.js'
import { LOCKS } from '../database/locks.js'
import type { OnProgress } from '../progress.js'

export interface StoredFile {
  /** For people. */
  name: string
  pathIn(folder: string): string
  /** Throws an InputError where it is missing, cut or damaged. */
  checkIn(folder: string): Promise<void> | void
}

const ORIGINALS = 'SELECT name, sha256 FROM "StoredFile" ORDER BY name'
const RESULTS = `
  SELECT id, "arrayFile", (
    SELECT count(*)::int FROM "Estimate", jsonb_each(arrays) WHERE "adjustmentId" = a.id AND jsonb_typeof(value) = 'object'
  ) AS "arrayCount"
  FROM "Adjustment" a WHERE "arrayFile" IS NOT NULL ORDER BY id`

/** In plain SQL, which also serves in the transactions of a backup and of a restore, with the tables of any version. */
export async function storedFilesOf(client: pg.ClientBase): Promise<StoredFile[]> {
  const originals = await client.query<{ name: string; sha256: string }>(ORIGINALS)
  const results = await client.query<{ id: number; arrayFile: string; arrayCount: number }>(RESULTS)
  return [
    ...originals.rows.map((original): StoredFile => ({
      name: original.name,
      pathIn: (folder) => pathOfOriginal(folder, original.sha256),
      checkIn: (folder) => void readOriginal(folder, original),
    })),
    ...results.rows.map(({ id, arrayFile, arrayCount }): StoredFile => ({
      name: `Adjustment ${id}`,
      pathIn: (folder) => pathOfArrayFile(folder, arrayFile),
      checkIn: (folder) => checkArrayFile(folder, arrayFile, arrayCount),
    })),
  ]
}

/** No stored file is deleted until the work ends. */
export async function keepingFiles<Outcome>(
  { pool }: Catalogue,
  work: (client: pg.PoolClient) => Promise<Outcome>,
): Promise<Outcome> {
  const client = await pool.connect()
  try {
    await client.query('SELECT pg_advisory_lock_shared($1)', [LOCKS.files])
    return await work(client)
  } finally {
    client.release(true)
  }
}

/** A sentence for each file that is not sound, with its remedy. */
export async function problemsIn(
  folder: string,
  files: readonly StoredFile[],
  report: OnProgress,
  signal: AbortSignal,
): Promise<string[]> {
  const problems: string[] = []
  for (const [i, file] of files.entries()) {
    signal.throwIfAborted()
    try {
      await file.checkIn(folder)
    } catch (error) {
      for (const { cause, remedy } of faultsOf(error)) problems.push(`${file.name}: ${cause}. ${remedy}.`)
    }
    report('Checking files', i + 1, files.length)
    await setImmediate()
  }
  return problems
}
