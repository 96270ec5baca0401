/** Files, with the system's errors put into words. */
import { createHash, randomUUID } from 'node:crypto'
import { closeSync, openSync, readFileSync, readSync, writeSync } from 'node:fs'
import { mkdir, open, rename, rm, unlink } from 'node:fs/promises'
import { dirname } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { InputError } from './errors.js'

const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG']
const MAKE_ROOM =
  'Free some space, and try again. In a data folder, "epochframe clear --cache" deletes what is not needed'
/** On Windows a file cannot be renamed or replaced while a virus scanner, an indexer or a reader has it open. */
const HELD_OPEN = ['EPERM', 'EACCES', 'EBUSY']
const RENAME_PAUSES_MS = [10, 30, 100, 300, 1000]

const TROUBLES: Record<string, [string, string]> = {
  ENOENT: ['There is no such file or folder', 'Check the path'],
  EISDIR: ['This is a folder', 'Name a file'],
  ENOTDIR: ['A part of the path is a file and not a folder', 'Check the path'],
  EEXIST: ['A file is in the place of its folder', 'Choose another folder'],
  EACCES: ['Access is denied', 'Check the permissions'],
  EPERM: ['Access is denied', 'Check the permissions, and close programs that have it open'],
  EROFS: ['The file system is read-only', 'Choose another folder'],
  ENOSPC: ['The disk is full', MAKE_ROOM],
  EDQUOT: ['The disk is full to your quota', MAKE_ROOM],
  EFBIG: ['The disk takes no more of this file', 'Free some space, or raise the limit on the size of files'],
  ERR_FS_FILE_TOO_LARGE: ['The file is larger than 2 GB', 'That is the limit; split it'],
}

export function worded(error: unknown, file: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException
  if (code === 'ERR_INVALID_ARG_VALUE' && file.includes('\0'))
    return new InputError({ file, cause: 'The name holds a NUL character', remedy: 'Type it again' })
  // A folder's listing gives this sign for each byte that is not UTF-8, and no file opens under such a name.
  if (code === 'ENOENT' && file.includes('\ufffd'))
    return new InputError({ file, cause: 'The name is not written in UTF-8', remedy: 'Rename the file' })
  const [cause, remedy] = TROUBLES[code ?? ''] ?? (syscall ? [message, 'Check the path and the disk'] : [])
  if (!cause || !remedy) return error
  return new InputError(NO_ROOM.includes(code ?? '') ? { file, cause, remedy, noRoom: true } : { file, cause, remedy })
}

/** `name` is what messages call the file. */
export function readBytes(path: string, name = path): Buffer {
  try {
    return readFileSync(path)
  } catch (error) {
    throw worded(error, name)
  }
}

/** Reads as much as fits into `start`, and returns that part of it. */
export function readStart(path: string, start: Buffer, name = path): Buffer {
  try {
    const file = openSync(path, 'r')
    try {
      return start.subarray(0, readSync(file, start))
    } finally {
      closeSync(file)
    }
  } catch (error) {
    throw worded(error, name)
  }
}

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength)

/** Returns false where the file ends early. */
export function readAt(file: number, into: ArrayBufferView, position: number): boolean {
  const bytes = bytesOf(into)
  for (let done = 0; done < bytes.length;) {
    const read = readSync(file, bytes, done, bytes.length - done, position + done)
    if (read === 0) return false
    done += read
  }
  return true
}

export function writeAt(file: number, content: ArrayBufferView, position: number): void {
  const bytes = bytesOf(content)
  for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, position + done)
}

export type Content = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>

/**
 * Writes beside the target and then renames, so that the file appears whole or not at all. Makes its folder.
 * With `durable` it also survives a power cut once this returns.
 */
export async function writeWhole(path: string, content: Content, { durable = false } = {}): Promise<void> {
  const partial = `${path}.${randomUUID()}.partial`
  try {
    const firstMade = await mkdir(dirname(path), { recursive: true })
    if (durable && firstMade) await syncFolder(dirname(firstMade))
    const handle = await open(partial, 'wx')
    try {
      // One chunk is written while the next is made.
      let writing = Promise.resolve()
      for await (const chunk of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
        await writing
        writing = handle.writeFile(chunk)
        writing.catch(() => undefined)
      }
      await writing
      if (durable) await handle.sync()
    } finally {
      await handle.close()
    }
    await moveIntoPlace(partial, path, { durable })
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined)
    throw worded(error, path)
  }
}

/** Renames a file or a folder, in place of a file that is there. */
export async function moveIntoPlace(from: string, to: string, { durable = false } = {}): Promise<void> {
  for (const pauseMs of [...(process.platform === 'win32' ? RENAME_PAUSES_MS : []), undefined]) {
    try {
      await rename(from, to)
      break
    } catch (error) {
      if (pauseMs === undefined || !HELD_OPEN.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
      await setTimeout(pauseMs)
    }
  }
  if (durable) await syncFolder(dirname(to))
}

/** Some file systems, such as those of networks and of virtual machines, have no way to sync a folder. */
const CANNOT_SYNC_FOLDERS = ['EINVAL', 'EBADF', 'ENOTSUP']

/** Makes the names in a folder survive a power cut. */
export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder, and journals the rename by itself.
  if (process.platform === 'win32') return
  const folder = await open(path, 'r')
  try {
    await folder.sync()
  } catch (error) {
    if (!CANNOT_SYNC_FOLDERS.includes((error as NodeJS.ErrnoException).code ?? '')) throw error
  } finally {
    await folder.close()
  }
}

/** Likewise for the content of a file. Windows syncs only a file that is open for writing. */
export async function syncFile(path: string): Promise<void> {
  const file = await open(path, 'r+')
  await file.sync().finally(() => file.close())
}

export async function removeIfPresent(path: string): Promise<void> {
  try {
    await unlink(path)
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw worded(error, path)
  }
}

export const sha256Of = (content: Uint8Array | string): string => createHash('sha256').update(content).digest('hex')
