/** Files in the data folder that nothing refers to: from killed processes, from deleted adjustments, and in the cache. */
import { readdir, rm, stat } from 'node:fs/promises'
import { basename, dirname, join, relative, sep } from 'node:path'
import { countOf, DAY_MS, InputError, removeIfPresent } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { unlessBackingUp } from '../catalogue/file-lock.js'
import { inventoryOf, type Inventory } from '../catalogue/inventory.js'
import { folderOf, type Store } from '../data-folder.js'

/** How long a cached matrix may take to be written. */
const PARTIAL_DAYS = 1
/** How long a cached matrix waits for its next use. */
const CACHE_DAYS = 30

export interface AgedFile {
  path: string
  bytes: number
  ageDays: number
}

export const amountOf = (files: readonly AgedFile[]): string =>
  `${countOf(files.length, 'file')}, ${(files.reduce((total, { bytes }) => total + bytes, 0) / 1e6).toFixed(1)} MB`

export async function filesIn(dataFolder: string, store: Store): Promise<AgedFile[]> {
  const folder = folderOf(dataFolder, store)
  const found: AgedFile[] = []
  for (const name of await readdir(folder, { recursive: true }).catch(() => [])) {
    const path = join(folder, name)
    const state = await stat(path).catch(() => undefined)
    if (state?.isFile()) found.push({ path, bytes: state.size, ageDays: (Date.now() - state.mtimeMs) / DAY_MS })
  }
  return found
}

const staleCache = async (dataFolder: string): Promise<AgedFile[]> =>
  (await filesIn(dataFolder, 'cache')).filter(
    ({ path, ageDays }) => ageDays > (path.endsWith('.partial') ? PARTIAL_DAYS : CACHE_DAYS),
  )

export async function leftoversIn(folder: string, { originals, results, unfinished }: Inventory): Promise<AgedFile[]> {
  const wanted = new Set([...originals.map(({ sha256 }) => sha256), ...results.map(({ arrayFile }) => arrayFile)])
  // Whatever an adjustment writes starts with its id.
  const isOfUnfinished = (store: Store, path: string): boolean =>
    unfinished.includes(parseInt(relative(folderOf(folder, store), path).split(sep)[0]!))
  const unwanted = async (store: Store): Promise<AgedFile[]> =>
    (await filesIn(folder, store)).filter(
      ({ path }) => !wanted.has(basename(path)) && (store === 'files' || !isOfUnfinished(store, path)),
    )
  return (await Promise.all([unwanted('files'), unwanted('results'), unwanted('tasks'), staleCache(folder)])).flat()
}

/** What a server clears by itself: old entries of the cache, and uploads that nobody imported within a day. */
export async function removeStale(dataFolder: string): Promise<void> {
  await removeAll(await staleCache(dataFolder))
  const uploads = folderOf(dataFolder, 'uploads')
  for (const name of await readdir(uploads).catch(() => [])) {
    const path = join(uploads, name)
    const modified = (await stat(path).catch(() => undefined))?.mtimeMs ?? Infinity
    if (modified < Date.now() - DAY_MS) await rm(path, { force: true, recursive: true })
  }
}

async function removeAll(files: readonly AgedFile[]): Promise<void> {
  for (const { path } of files) await removeIfPresent(path)
}

/** Needs no database, which on a full disk cannot start. It takes only what lies where the cache puts its entries. */
export async function clearCache(dataFolder: string, dryRun: boolean): Promise<AgedFile[]> {
  const isEntry = ({ path }: AgedFile): boolean =>
    /^[\da-f]{2}$/.test(relative(folderOf(dataFolder, 'cache'), dirname(path)))
  const files = (await filesIn(dataFolder, 'cache')).filter(isEntry)
  if (!dryRun) await removeAll(files)
  return files
}

export async function clearLeftovers(catalogue: Catalogue, dryRun: boolean): Promise<AgedFile[]> {
  const { folder } = catalogue
  const cleared = await unlessBackingUp(catalogue, async (tx) => {
    const inventory = await inventoryOf(tx)
    // Against the wrong database, every file would look like a leftover.
    const present = new Set((await filesIn(folder, 'files')).map(({ path }) => basename(path)))
    const { originals } = inventory
    if (present.size > 0 && (originals.length === 0 || originals.some(({ sha256 }) => !present.has(sha256)))) {
      throw new InputError({
        file: folder,
        cause: 'The database does not list the files of this folder, or some are missing, so nothing is cleared',
        remedy: 'Check DATABASE_URL and --data, and run "epochframe doctor"',
      })
    }
    const files = await leftoversIn(folder, inventory)
    if (!dryRun) await removeAll(files)
    return files
  })
  if (cleared) return cleared
  throw new InputError({ file: folder, cause: 'A backup or a check is running', remedy: 'Wait until it has ended' })
}
