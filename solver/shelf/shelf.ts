/** Where an adjustment sets its matrices aside, so that its memory does not grow with them. */
import { Cache, type Cached, type CacheSettings } from './cache.js'
import { Scratch, type SharedScratch } from './scratch.js'

export type Shelved = Cached | { at: number; length: number }
export type Keep = (values: Float64Array) => Shelved

export interface SharedShelf {
  scratch?: SharedScratch
  cache?: CacheSettings
}

export class Shelf {
  private constructor(
    private readonly scratch: Scratch,
    readonly cache: Cache | undefined,
  ) {}

  static from({ scratch, cache }: SharedShelf): Shelf {
    return new Shelf(new Scratch(scratch), cache && new Cache(cache))
  }

  /** Until the adjustment ends. */
  readonly keep: Keep = (values) => ({ at: this.scratch.keep(values), length: values.length })

  load(shelved: Shelved, into: Float64Array = new Float64Array(shelved.length)): Float64Array {
    if ('key' in shelved) this.cache!.load(shelved, into)
    else this.scratch.load(shelved.at, into)
    return into
  }

  share(): SharedShelf {
    return { scratch: this.scratch.share(), cache: this.cache?.settings }
  }

  close(): void {
    this.scratch.close()
    this.cache?.close()
  }
}
