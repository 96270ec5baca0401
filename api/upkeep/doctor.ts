/** Reports the set-up, and checks every stored file. */
import { statfs } from 'node:fs/promises'
import { availableParallelism } from 'node:os'
import { backEndFor, countOf } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { countContents, inventoryOf } from '../catalogue/inventory.js'
import { countWorkers } from '../database/workers.js'
import { VERSION } from '../package-files.js'
import type { OnProgress } from '../progress.js'
import { amountOf, filesIn, leftoversIn } from './leftovers.js'
import { epochProblems } from './shifted-epochs.js'
import { keepingFiles, problemsIn, storedFilesOf } from './stored-files.js'

export interface Diagnosis {
  setUp: Record<string, string>
  /** Each with its remedy. */
  problems: string[]
}

export async function diagnose(catalogue: Catalogue, report: OnProgress, signal: AbortSignal): Promise<Diagnosis> {
  const ofFiles = await keepingFiles(catalogue, async (client) =>
    problemsIn(catalogue.folder, await storedFilesOf(client), report, signal),
  )
  const ofEpochs = await epochProblems(catalogue)
  return { setUp: await setUpOf(catalogue), problems: [...ofFiles, ...ofEpochs] }
}

async function setUpOf(catalogue: Catalogue): Promise<Diagnosis['setUp']> {
  const { folder, database, pool } = catalogue
  const inventory = await catalogue.snapshot(inventoryOf)
  const { rows } = await pool.query<{ server_version: string }>('SHOW server_version')
  const { bavail, bsize } = await statfs(folder)
  const contents = Object.entries(await countContents(catalogue)).map(([noun, count]) => countOf(count, noun))
  return {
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
}
