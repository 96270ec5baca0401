/** Fills an empty catalogue from a backup of this or an earlier version. It is restored whole or not at all. */
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { finished, pipeline } from 'node:stream/promises'
import type pg from 'pg'
import { from as copyFrom } from 'pg-copy-streams'
import { faultsOf, InputError, writeWhole } from '../../solver/internal.js'
import { queueRestoredJobs } from '../catalogue/adjustment-jobs.js'
import { connect, type Location } from '../database/connect.js'
import { claimServerLock } from '../database/locks.js'
import { checkKnown, migrate } from '../database/migrate.js'
import type { OnProgress } from '../progress.js'
import { contentOf, hashing, pathOfTable, readManifest, targetOf, type Manifest } from './backup-format.js'
import { problemsIn, storedFilesOf } from './stored-files.js'

export interface RestoreControls {
  /** Goes on without the stored files that have come to harm in the backup. */
  skipDamaged: boolean
  report: OnProgress
  signal: AbortSignal
}

const OTHER_BACKUP = 'Use another copy or backup'

/** `problems` are of stored files that were skipped, or were not sound when the backup was made. */
export async function restore(
  backup: string,
  location: Location,
  controls: RestoreControls,
): Promise<{ manifest: Manifest; problems: string[] }> {
  const { dataFolder } = location
  const manifest = readManifest(backup)
  checkKnown(manifest.migrations, 'backup')
  let problems: string[] = []

  async function fill(client: pg.PoolClient): Promise<void> {
    await refuseUnlessEmpty(client, manifest, dataFolder)
    await copyFiles(backup, manifest, dataFolder, controls)
    await loadTables(client, backup, manifest)
    await queueRestoredJobs(client)
    problems = await problemsIn(dataFolder, await storedFilesOf(client), controls.report, controls.signal)
  }

  const connection = await connect(location, async ({ pool, database }) => {
    const claim = await claimServerLock(database.url, dataFolder)
    await migrate(pool, { filledAt: manifest.migrations, fill }).finally(() => claim.end())
  })
  await connection.close()
  return { manifest, problems }
}

async function refuseUnlessEmpty(client: pg.PoolClient, { tables }: Manifest, dataFolder: string): Promise<void> {
  for (const { name } of tables) {
    const { rowCount } = await client.query(`SELECT FROM "${name}" LIMIT 1`)
    if (rowCount === 0) continue
    const remedy = 'Restore into a new folder, and with DATABASE_URL into a new database'
    throw new InputError({ file: dataFolder, cause: 'The catalogue is not empty', remedy })
  }
}

async function copyFiles(
  backup: string,
  { files }: Manifest,
  dataFolder: string,
  { skipDamaged, report, signal }: RestoreControls,
): Promise<void> {
  for (const [i, { path, sha256 }] of files.entries()) {
    signal.throwIfAborted()
    const source = join(backup, path)
    await writeWhole(join(dataFolder, path), checked(source, sha256), { durable: true }).catch((error: unknown) => {
      const [fault] = faultsOf(error)
      if (fault?.file !== source) throw error
      const remedy = `${OTHER_BACKUP}, or restore all the rest with --skip-damaged`
      if (!skipDamaged) throw new InputError({ ...fault, remedy })
    })
    report('Copying files', i + 1, files.length)
  }
}

async function loadTables(client: pg.PoolClient, backup: string, { tables, sequences }: Manifest): Promise<void> {
  for (const table of tables) {
    const path = pathOfTable(backup, table.name)
    // Checked before it is loaded, so that damage is called that and not a fault of some row.
    await finished(Readable.from(checked(path, table.sha256)).resume())
    await pipeline(contentOf(path), client.query(copyFrom(`COPY ${targetOf(table)} FROM STDIN`)))
  }
  for (const { name, value } of sequences) await client.query('SELECT setval($1, $2)', [`"${name}"`, value])
}

const checked = (file: string, expected: string): AsyncIterable<Uint8Array> =>
  hashing(contentOf(file), (sha256) => {
    if (sha256 !== expected)
      throw new InputError({ file, cause: 'This file of the backup is damaged', remedy: OTHER_BACKUP })
  })
