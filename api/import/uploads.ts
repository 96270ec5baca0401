/** Uploaded files, from their arrival until they are imported. */
import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { InputError, worded, writeWhole } from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'

export class UploadTooLarge extends InputError {
  constructor(largestBytes: number) {
    super({
      cause: `The file is larger than the limit of ${largestBytes / 1e6} MB`,
      remedy: 'Gzip it, or use "epochframe import"',
    })
  }
}

/** A new folder among the uploads, where it is cleared with them if its import is killed. */
export async function stagingFolder(dataFolder: string): Promise<string> {
  const folder = join(folderOf(dataFolder, 'uploads'), `${randomUUID()}.unpacked`)
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw worded(error, folder)
  })
  return folder
}

export class Uploads {
  private readonly folder: string

  constructor(
    dataFolder: string,
    readonly largestBytes: number,
  ) {
    this.folder = folderOf(dataFolder, 'uploads')
  }

  /** Streams to disk. An upload that breaks off or grows too large leaves nothing. */
  async receive(body: AsyncIterable<Uint8Array>): Promise<{ id: string; bytes: number }> {
    const { largestBytes } = this
    let bytes = 0
    async function* counted(): AsyncGenerator<Uint8Array> {
      for await (const chunk of body) {
        bytes += chunk.length
        if (bytes > largestBytes) throw new UploadTooLarge(largestBytes)
        yield chunk
      }
    }
    const id = randomUUID()
    await writeWhole(join(this.folder, id), counted())
    return { id, bytes }
  }

  pathOf(id: string): string {
    const path = join(this.folder, id)
    if (/^[\da-f-]{36}$/.test(id) && existsSync(path)) return path
    throw new InputError({ cause: 'An upload is unknown, used up or older than a day', remedy: 'Send the file again' })
  }

  async remove(ids: string[]): Promise<void> {
    for (const id of ids) await rm(join(this.folder, id), { force: true, recursive: true })
  }
}
