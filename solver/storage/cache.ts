/**
 * Weights and partial normal equations from earlier adjustments, each in a file under a hash of all that went into it.
 * A file holds its arrays, a value that says where those are, and then the value's length and CRC-32 and the format's mark.
 * Anything here can be deleted at any time, and nothing is believed without its checksum.
 */
import { createCipheriv, createHash, randomUUID } from 'node:crypto'
import { closeSync, fstatSync, mkdirSync, openSync, renameSync, rmSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { deserialize, serialize } from 'node:v8'
import { crc32 } from 'node:zlib'
import { faultsOf, InputError } from '../support/errors.js'
import { bytesOf, readAt, worded, writeAt } from '../support/file-system.js'
import { StorageError } from './scratch.js'

const MARK = 'EPFCACH1'
/** Where the trailer has its three fields, and how long it is. */
const LENGTH_AT = 0
const CRC_AT = 4
const MARK_AT = 8
const TRAILER_BYTES = 16
const NO_SECRET = Buffer.alloc(16)
/** Clearing goes by the time of last use, which need not be exact. */
const TOUCH_AFTER_MS = 3_600_000

export interface CacheSettings {
  folder: string
  /** Part of every key, so that one version of the program never uses what another has computed. */
  version: string
  /** Compute everything again, and replace what is there. */
  afresh?: boolean
}

/** An array in an entry. */
export interface Cached {
  key: string
  at: number
  length: number
  checksum: number
}

/** GMAC without a secret. Processors have an instruction for it, which makes it three times as fast as zlib's CRC-32. */
function checksumOf(values: Float64Array): number {
  const cipher = createCipheriv('aes-128-gcm', NO_SECRET, NO_SECRET.subarray(4)).setAAD(bytesOf(values))
  cipher.final()
  return cipher.getAuthTag().readUIntLE(0, 6)
}

/** Null where the file ends early. They have memory of their own, since arrays that are deserialised are views of it. */
function bytesAt(file: number, position: number, length: number): Buffer | null {
  const bytes = Buffer.allocUnsafeSlow(length)
  const isWhole = readAt(file, bytes, position)
  return isWhole ? bytes : null
}

function trailerOf(bytes: Buffer): Buffer {
  const trailer = Buffer.alloc(TRAILER_BYTES)
  trailer.writeUInt32LE(bytes.length, LENGTH_AT)
  trailer.writeUInt32LE(crc32(bytes), CRC_AT)
  trailer.write(MARK, MARK_AT)
  return trailer
}

/** By its path, since Windows refuses this for a file that is open only for reading. An entry serves without it too. */
function touch(path: string): void {
  try {
    utimesSync(path, new Date(), new Date())
  } catch {
    // It belongs to another user, or has just been cleared.
  }
}

/** An array was lost or damaged after its entry had been taken. Running `afresh` mends that. */
export class DamagedCache extends InputError {}

export class Cache {
  /** The entry that was read last, since the next array is often in it too. */
  private open: { key: string; file: number } | undefined

  constructor(readonly settings: CacheSettings) {}

  /** Of plain data and typed arrays. */
  keyOf(ingredients: unknown): string {
    const hash = createHash('sha256')
    const text = JSON.stringify([this.settings.version, ingredients], (_, value: unknown) => {
      if (typeof value === 'number' && !Number.isFinite(value)) return String(value)
      if (!ArrayBuffer.isView(value)) return value
      hash.update(bytesOf(value))
      return value.byteLength
    })
    return hash.update(text).digest('hex')
  }

  /** Undefined where the entry is missing, damaged or of another format. */
  get(key: string): unknown {
    if (this.settings.afresh) return undefined
    return this.reading(key, (file) => {
      const { size, mtimeMs } = fstatSync(file)
      if (size < TRAILER_BYTES) return undefined
      const trailer = bytesAt(file, size - TRAILER_BYTES, TRAILER_BYTES)
      if (trailer?.toString('latin1', MARK_AT) !== MARK) return undefined
      const start = size - TRAILER_BYTES - trailer.readUInt32LE(LENGTH_AT)
      if (start < 0) return undefined
      const bytes = bytesAt(file, start, trailer.readUInt32LE(LENGTH_AT))
      if (!bytes || crc32(bytes) !== trailer.readUInt32LE(CRC_AT)) return undefined
      if (Date.now() - mtimeMs > TOUCH_AFTER_MS) touch(this.pathOf(key))
      return deserialize(bytes) as unknown
    })
  }

  /** Stores what `make` returns, with the arrays that it keeps. The entry appears whole or not at all. */
  put<Value>(key: string, make: (keep: (values: Float64Array) => Cached) => Value): Value {
    this.close()
    const path = this.pathOf(key)
    const partial = `${path}.${randomUUID()}.partial`
    const file = this.writing(() => {
      mkdirSync(join(path, '..'), { recursive: true })
      return openSync(partial, 'w')
    })
    try {
      let end = 0
      const append = (content: ArrayBufferView): number => {
        const start = end
        this.writing(() => writeAt(file, content, start))
        end += content.byteLength
        return start
      }
      const value = make((values) => ({ key, at: append(values), length: values.length, checksum: checksumOf(values) }))
      const bytes = serialize(value)
      append(Buffer.concat([bytes, trailerOf(bytes)]))
      this.writing(() => renameSync(partial, path))
      return value
    } catch (error) {
      rmSync(partial, { force: true })
      throw error
    } finally {
      closeSync(file)
    }
  }

  remove(key: string): void {
    rmSync(this.pathOf(key), { force: true })
  }

  load({ key, at, checksum }: Cached, into: Float64Array): void {
    const isWhole = this.reading(key, (file) => readAt(file, into, at))
    if (isWhole && checksumOf(into) === checksum) return
    const cause = 'The cached weights are missing or damaged'
    throw new DamagedCache({ file: this.pathOf(key), cause, remedy: 'Check the disk, and adjust again' })
  }

  private pathOf(key: string): string {
    return join(this.settings.folder, key.slice(0, 2), key)
  }

  close(): void {
    if (this.open) closeSync(this.open.file)
    this.open = undefined
  }

  private reading<Value>(key: string, work: (file: number) => Value): Value | undefined {
    try {
      if (this.open?.key !== key) this.close()
      this.open ??= { key, file: openSync(this.pathOf(key), 'r') }
      return work(this.open.file)
    } catch {
      return undefined
    }
  }

  private writing<Value>(work: () => Value): Value {
    try {
      return work()
    } catch (error) {
      throw new StorageError(faultsOf(worded(error, this.settings.folder)))
    }
  }
}
