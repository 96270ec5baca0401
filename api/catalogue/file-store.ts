/** Original files, kept as they came under their SHA-256. Knows nothing of the database, so that threads can use it. */
import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import pLimit from 'p-limit'
import { InputError, moveIntoPlace, readBytes, sha256Of, syncFile, syncFolder, worded } from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'

/** So many files are open together. The file system writes what they all wait for in one go. */
const FILES_AT_ONCE = 16

export const pathOfOriginal = (dataFolder: string, sha256: string): string =>
  join(folderOf(dataFolder, 'files'), sha256.slice(0, 2), sha256)

interface Original {
  name: string
  path: string
  sha256: string
}

/** Takes files into the data folder, as one transaction of the catalogue needs them. */
export interface Intake {
  add(original: Original): Promise<void>
  /** Returns how many were added before the first that failed. */
  addAll(originals: readonly Original[]): Promise<number>
}

/** For a dry run. */
export const NO_INTAKE: Intake = {
  add: () => Promise.resolve(),
  addAll: (originals) => Promise.resolve(originals.length),
}

/** When this returns, all that `work` has added is on disk and survives a power cut. Only then may rows refer to it. */
export async function withIntake<Outcome>(
  dataFolder: string,
  work: (intake: Intake) => Promise<Outcome>,
): Promise<Outcome> {
  const intake = new FolderIntake(dataFolder)
  try {
    const outcome = await work(intake)
    await intake.makeDurable()
    return outcome
  } finally {
    await intake.removePartials()
  }
}

/** Writes each copy under another name, and then syncs and renames them all together. */
class FolderIntake implements Intake {
  /** By the path that each is to get. */
  private readonly partials = new Map<string, string>()
  /** Also of the copies that were there, since the import that made one may have been killed before it synced the folder. */
  private readonly folders = new Set<string>()

  constructor(private readonly dataFolder: string) {}

  /** Copies a file in, unless a sound copy is there. */
  async add(original: Original): Promise<void> {
    const target = pathOfOriginal(this.dataFolder, original.sha256)
    const present = existsSync(target) ? await readFile(target).catch(() => undefined) : undefined
    const isIntact = present !== undefined && sha256Of(present) === original.sha256
    if (!isIntact) await this.writePartial(target, await bytesOf(original))
    this.folders.add(dirname(target))
  }

  async addAll(originals: readonly Original[]): Promise<number> {
    const failure = await firstFailure(originals, (original) => this.add(original))
    return failure?.index ?? originals.length
  }

  private async writePartial(target: string, bytes: Buffer): Promise<void> {
    const partial = `${target}.${randomUUID()}.partial`
    try {
      if (!this.folders.has(dirname(target))) await mkdir(dirname(target), { recursive: true })
      await writeFile(partial, bytes, { flag: 'wx' })
    } catch (error) {
      await rm(partial, { force: true }).catch(() => undefined)
      throw worded(error, target)
    }
    if (this.partials.has(target)) await rm(partial)
    else this.partials.set(target, partial)
  }

  async makeDurable(): Promise<void> {
    if (this.folders.size === 0) return
    // A rename between two syncs would make the file system write its journal again.
    await this.forAll([...this.partials.values()], syncFile)
    await this.forAll([...this.partials], ([target, partial]) => moveIntoPlace(partial, target))
    this.partials.clear()
    await this.forAll([...this.folders, folderOf(this.dataFolder, 'files'), this.dataFolder], syncFolder)
  }

  async removePartials(): Promise<void> {
    for (const partial of this.partials.values()) await rm(partial, { force: true }).catch(() => undefined)
  }

  private async forAll<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
    const failure = await firstFailure(items, work)
    if (failure) throw worded(failure.error, folderOf(this.dataFolder, 'files'))
  }
}

async function bytesOf({ name, path, sha256 }: Original): Promise<Buffer> {
  const bytes = await readFile(path).catch((error: unknown) => {
    throw worded(error, name)
  })
  if (sha256Of(bytes) === sha256) return bytes
  throw new InputError({ file: name, cause: 'The file changed while it was being imported', remedy: 'Import it again' })
}

/** Works on several items at once. No work is left running when it returns, even if some has failed. */
async function firstFailure<Item>(
  items: readonly Item[],
  work: (item: Item) => Promise<void>,
): Promise<{ index: number; error: unknown } | undefined> {
  const limit = pLimit(FILES_AT_ONCE)
  const outcomes = await Promise.allSettled(items.map((item) => limit(work, item)))
  for (const [index, outcome] of outcomes.entries())
    if (outcome.status === 'rejected') return { index, error: outcome.reason }
  return undefined
}

export function readOriginal(dataFolder: string, { name, sha256 }: { name: string; sha256: string }): Buffer {
  const path = pathOfOriginal(dataFolder, sha256)
  const bytes = existsSync(path) ? readBytes(path, name) : undefined
  if (bytes && sha256Of(bytes) === sha256) return bytes
  throw new InputError({
    file: name,
    cause: `Its stored copy is ${bytes ? 'damaged' : 'missing'}`,
    remedy: 'Import the file again, and check that every process uses the same data folder',
  })
}
