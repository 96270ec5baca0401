/** Where an adjustment sets its matrices aside, so that its memory does not grow with them. */
import { Cache, type Cached, type CacheSettings } from './cache.js'
import { Scratch, type SharedScratch } from './scratch.js'

export type MatrixHandle = Cached | { at: number; length: number }
export type Keep = (values: Float64Array) => MatrixHandle

export interface SharedMatrixStore {
  scratch?: SharedScratch
  cache?: CacheSettings
}

export class MatrixStore {
  private constructor(
    private readonly scratch: Scratch,
    readonly cache: Cache | undefined,
  ) {}

  static from({ scratch, cache }: SharedMatrixStore): MatrixStore {
    return new MatrixStore(new Scratch(scratch), cache && new Cache(cache))
  }

  /** Until the adjustment ends. */
  readonly keep: Keep = (values) => ({ at: this.scratch.keep(values), length: values.length })

  load(handle: MatrixHandle, into: Float64Array = new Float64Array(handle.length)): Float64Array {
    if ('key' in handle) this.cache!.load(handle, into)
    else this.scratch.load(handle.at, into)
    return into
  }

  share(): SharedMatrixStore {
    return { scratch: this.scratch.share(), cache: this.cache?.settings }
  }

  close(): void {
    this.scratch.close()
    this.cache?.close()
  }
}
