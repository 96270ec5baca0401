import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs'
import { readAt, worded } from './file-system.js'

/** A larger file gets memory of its own, which is then collected. */
const MAX_KEPT_BYTES = 64 << 20
/** The next file is often a little larger than the last. */
const GROWTH = 1.2

/**
 * Reads one file after another into the same memory. A new buffer for each of many large files would make the engine
 * collect all its garbage after every few of them.
 */
export class FileReader {
  private scratch = Buffer.alloc(0)

  /** Lends the file's bytes to `use`, which must be synchronous and must not keep them. Messages call the file `name`. */
  withBytes<Result>(path: string, name: string, use: (bytes: Buffer) => Result): Result {
    let bytes: Buffer
    try {
      bytes = this.read(path)
    } catch (error) {
      throw worded(error, name)
    }
    return use(bytes)
  }

  private read(path: string): Buffer {
    const file = openSync(path, 'r')
    try {
      // A pipe has the size zero.
      const { size } = fstatSync(file)
      if (size === 0 || size > MAX_KEPT_BYTES) return readFileSync(file)
      if (size > this.scratch.length) this.scratch = Buffer.allocUnsafeSlow(Math.ceil(GROWTH * size))
      const bytes = this.scratch.subarray(0, size)
      const isWhole = readAt(file, bytes, 0)
      return isWhole ? bytes : readFileSync(file)
    } finally {
      closeSync(file)
    }
  }
}
