/** Original files, kept as they came under their SHA-256. Knows nothing of the database, so that threads can use it. */
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { InputError, readBytes, sha256Of, writeWhole } from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'

export const pathOfOriginal = (dataFolder: string, sha256: string): string =>
  join(folderOf(dataFolder, 'files'), sha256.slice(0, 2), sha256)

const isIntact = (path: string, sha256: string): boolean => existsSync(path) && sha256Of(readBytes(path)) === sha256

/** Copies a file in, unless a sound copy is there. It is on disk before any row refers to it. */
export async function storeOriginal(
  dataFolder: string,
  source: { name: string; path: string; sha256: string },
): Promise<void> {
  const target = pathOfOriginal(dataFolder, source.sha256)
  if (isIntact(target, source.sha256)) return
  const bytes = readBytes(source.path, source.name)
  if (sha256Of(bytes) !== source.sha256) {
    throw new InputError({
      file: source.name,
      cause: 'The file changed while it was being imported',
      remedy: 'Import it again',
    })
  }
  await writeWhole(target, bytes, { durable: true })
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
