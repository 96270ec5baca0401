import { randomUUID } from 'node:crypto'
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../errors.js'

const MEMORY_BYTES = 16 << 20

/**
 * Keeps arrays between the passes of an adjustment: the first few megabytes in memory, the rest in a temporary file.
 * The file is unlinked as soon as it is open, so that not even a killed process leaves it behind.
 */
export class Scratch {
  private file: number | undefined
  private fileBytes = 0

  constructor(private memoryLeft = MEMORY_BYTES) {}

  /** Takes the array over, and returns a function that gives a fresh copy of it. */
  keep(values: Float64Array): () => Float64Array {
    if (values.byteLength > this.memoryLeft) return this.reader(this.append(values), values.length)
    this.memoryLeft -= values.byteLength
    return copier(values)
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file)
    this.file = undefined
  }

  private append(values: Float64Array): number {
    const start = this.fileBytes
    try {
      if (this.file === undefined) {
        const path = join(tmpdir(), `epochframe-${randomUUID()}`)
        this.file = openSync(path, 'wx+', 0o600)
        unlinkSync(path)
      }
      for (let done = 0; done < values.byteLength;) {
        done += writeSync(this.file, values, done, values.byteLength - done, start + done)
      }
    } catch (error) {
      throw new ScratchError({
        file: tmpdir(),
        cause: `The weight matrices cannot be written there (${(error as NodeJS.ErrnoException).code})`,
        remedy: 'Free some space, or set TMPDIR to another folder',
      })
    }
    this.fileBytes += values.byteLength
    return start
  }

  /** A method of its own, so that the closure does not hold on to the array. */
  private reader(start: number, length: number): () => Float64Array {
    return () => {
      const values = new Float64Array(length)
      for (let done = 0; done < values.byteLength;) {
        const read = readSync(this.file!, values, done, values.byteLength - done, start + done)
        if (read === 0) throw new Error('The temporary file of weights ends early')
        done += read
      }
      return values
    }
  }
}

/** Not the fault of one input, so there is no point in trying the others. */
export class ScratchError extends InputError {}

const copier = (values: Float64Array) => (): Float64Array => values.slice()
