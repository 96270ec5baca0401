/** Fills an empty catalogue from a backup of this or an earlier version. It is restored whole or not at all. */
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { finished, pipeline } from 'node:stream/promises'
import type pg from 'pg'
import { from as copyFrom } from 'pg-copy-streams'
import { InputError, writeWhole } from '../../solver/internal.js'
import { requeueUnfinished } from '../catalogue/adjustments.js'
import { Catalogue } from '../catalogue/catalogue.js'
import { connect, type Location } from '../database/connect.js'
import { claimServerLock } from '../database/locks.js'
import { checkKnown, migrate } from '../database/migrate.js'
import type { OnProgress } from '../progress.js'
import { contentOf, hashing, pathOfTable, readManifest, targetOf, type Manifest } from './backup-format.js'

export async function restore(
  backup: string,
  location: Location,
  report: OnProgress,
  signal: AbortSignal,
): Promise<Manifest> {
  const manifest = readManifest(backup)
  checkKnown(manifest.migrations, 'backup')

  async function fill(client: pg.PoolClient): Promise<void> {
    for (const { name } of manifest.tables) {
      if ((await client.query(`SELECT FROM "${name}" LIMIT 1`)).rowCount === 0) continue
      const remedy = 'Restore into a new folder, and with DATABASE_URL into a new database'
      throw new InputError({ file: location.dataFolder, cause: 'The catalogue is not empty', remedy })
    }
    for (const [i, { path, sha256 }] of manifest.files.entries()) {
      signal.throwIfAborted()
      await writeWhole(join(location.dataFolder, path), checked(join(backup, path), sha256), { durable: true })
      report('Copying files', i + 1, manifest.files.length)
    }
    for (const table of manifest.tables) {
      const path = pathOfTable(backup, table.name)
      // Checked before it is loaded, so that damage is called that and not a fault of some row.
      await finished(Readable.from(checked(path, table.sha256)).resume())
      await pipeline(contentOf(path), client.query(copyFrom(`COPY ${targetOf(table)} FROM STDIN`)))
    }
    for (const { name, value } of manifest.sequences) await client.query('SELECT setval($1, $2)', [`"${name}"`, value])
  }

  const connection = await connect(location, async ({ pool, database }) => {
    const claim = await claimServerLock(database.url, location.dataFolder)
    await migrate(pool, { filledAt: manifest.migrations, fill }).finally(() => claim.end())
  })
  const catalogue = new Catalogue(location.dataFolder, connection)
  await requeueUnfinished(catalogue).finally(() => catalogue.close())
  return manifest
}

const checked = (file: string, expected: string): AsyncIterable<Uint8Array> =>
  hashing(contentOf(file), (sha256) => {
    if (sha256 !== expected)
      throw new InputError({ file, cause: 'This file of the backup is damaged', remedy: 'Use another copy or backup' })
  })
