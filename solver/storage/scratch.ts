import { randomUUID } from 'node:crypto'
import { close, openSync, unlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { InputError } from '../support/errors.js'
import { readAt, writeAt } from '../support/file-system.js'

const MEMORY_BYTES = 16 << 20

export interface SharedScratch {
  /** How many numbers are kept. Their offsets run through the memory and on into the file. */
  count: BigInt64Array
  memory: Float64Array
  file?: number
}

/** Not the fault of one input, so there is no point in trying the others. */
export class StorageError extends InputError {}

export const newScratch = (memoryBytes = MEMORY_BYTES): SharedScratch => ({
  count: new BigInt64Array(new SharedArrayBuffer(8)),
  memory: new Float64Array(new SharedArrayBuffer(memoryBytes)),
})

/**
 * Keeps arrays between the passes of an adjustment: the first few megabytes in memory, the rest in a temporary file.
 * The file is unlinked as soon as it is open, so that not even a killed process leaves it behind.
 */
export class Scratch {
  constructor(private readonly state = newScratch()) {}

  /** Returns the offset of a copy. */
  keep(values: Float64Array): number {
    const { count, memory } = this.state
    const at = Number(Atomics.add(count, 0, BigInt(values.length)))
    if (at + values.length <= memory.length) memory.set(values, at)
    else this.withFile((file) => writeAt(file, values, 8 * at))
    return at
  }

  load(at: number, into: Float64Array): void {
    const { count, memory, file } = this.state
    if (at + into.length > Atomics.load(count, 0))
      throw new Error('These weights are in the scratch of another process')
    if (at + into.length <= memory.length) return into.set(memory.subarray(at, at + into.length))
    const isWhole = readAt(file!, into, 8 * at)
    if (!isWhole) throw new Error('The temporary file of weights ends early')
  }

  /** What another thread of this process needs to use the same scratch. */
  share(): SharedScratch {
    this.withFile(() => undefined)
    return this.state
  }

  close(): void {
    // Freeing a large file takes the system a while, for which nobody need wait.
    if (this.state.file !== undefined) close(this.state.file, () => undefined)
    this.state.file = undefined
  }

  private withFile(work: (file: number) => void): void {
    try {
      if (this.state.file === undefined) {
        const path = join(tmpdir(), `epochframe-${randomUUID()}`)
        this.state.file = openSync(path, 'wx+', 0o600)
        unlinkSync(path)
      }
      work(this.state.file)
    } catch (error) {
      throw new StorageError({
        file: tmpdir(),
        cause: `The weight matrices cannot be written there (${(error as NodeJS.ErrnoException).code})`,
        remedy: 'Free some space, or set TMPDIR to another folder',
      })
    }
  }
}
