/** Reports the set-up, and checks every stored file against its hash. */
import { statfs } from 'node:fs/promises'
import { availableParallelism } from 'node:os'
import { setImmediate } from 'node:timers/promises'
import { backEndFor, countOf, faultsOf } from '../../solver/internal.js'
import { checkArrayFile } from '../catalogue/array-file.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { readOriginal } from '../catalogue/file-store.js'
import { arraysOf, countContents, inventoryOf } from '../catalogue/inventory.js'
import { countWorkers } from '../database/workers.js'
import { VERSION } from '../package-files.js'
import type { OnProgress } from '../progress.js'
import { amountOf, filesIn, leftoversIn } from './leftovers.js'

export interface Diagnosis {
  setUp: Record<string, string>
  /** Each with its remedy. */
  problems: string[]
}

export async function diagnose(catalogue: Catalogue, report: OnProgress, signal: AbortSignal): Promise<Diagnosis> {
  const { folder, database, pool } = catalogue
  const inventory = await catalogue.snapshot(inventoryOf)
  const checks = [
    ...inventory.originals.map((file) => ({ name: file.name, run: () => void readOriginal(folder, file) })),
    ...inventory.results.map(({ id, arrayFile }) => ({
      name: `Adjustment ${id}`,
      run: async () => checkArrayFile(folder, arrayFile, await arraysOf(catalogue, id)),
    })),
  ]
  const problems: string[] = []
  for (const [i, { name, run }] of checks.entries()) {
    signal.throwIfAborted()
    try {
      await run()
    } catch (error) {
      for (const { cause, remedy } of faultsOf(error)) problems.push(`${name}: ${cause}. ${remedy}.`)
    }
    report('Checking files', i + 1, checks.length)
    await setImmediate()
  }

  const { rows } = await pool.query<{ server_version: string }>('SHOW server_version')
  const { bavail, bsize } = await statfs(folder)
  const contents = Object.entries(await countContents(catalogue)).map(([noun, count]) => countOf(count, noun))
  const setUp = {
    Program: `epochframe ${VERSION} on Node.js ${process.version}, ${process.platform} ${process.arch}`,
    Computing: `${countOf(availableParallelism(), 'core')}, ${backEndFor(Infinity).name} for large matrices`,
    Database: `PostgreSQL ${rows[0]?.server_version}, ${database.embedded ? 'embedded' : 'from DATABASE_URL'}`,
    Workers: String(await countWorkers(pool)),
    Folder: `${folder}, ${((bavail * bsize) / 1e9).toFixed(1)} GB free`,
    Catalogue: contents.join(', '),
    Checked: `${countOf(inventory.originals.length, 'imported file')}, ${countOf(inventory.results.length, 'result')}`,
    Cache: amountOf(await filesIn(folder, 'cache')),
    Leftovers: amountOf(await leftoversIn(folder, inventory)),
  }
  return { setUp, problems }
}
