/** Reads the files of an import. A solution that was read before is known by its hash, so a folder is quickly imported again. */
import { Cache, faultsOf, FileReader, InputError, sha256Of, type Fault } from '../../solver/internal.js'
import type { Described, Source } from '../catalogue/import/types.js'
import { describeBytes, type Description } from './describe-file.js'
import { checkDescription, checkSource } from './storage-limits.js'
import { cacheOf } from './task-board.js'

export interface SourcesToDescribe {
  sources: readonly Source[]
  dataFolder: string
  /** A dry run writes nothing, not even into the cache. */
  dryRun: boolean
}

/** An error loses its class between threads, so a file's faults travel as a value. */
export type Reading = Described | { faults: readonly Fault[] }

export function describeSources({ sources, dataFolder, dryRun }: SourcesToDescribe): Reading[] {
  const cache = new Cache(cacheOf(dataFolder))
  const reader = new FileReader()

  function describe(source: Source, bytes: Buffer): Described {
    const sha256 = sha256Of(bytes)
    const key = cache.keyOf(['description', sha256, source.name, source.options])
    const known = cache.get(key) as Description | undefined
    const description = known ?? describeBytes(source, { bytes, sha256 }, checkDescription)
    if (!known && !dryRun && description.content.role === 'solution') remember(cache, key, description)
    return { sha256, bytes: bytes.length, ...source, ...description }
  }

  try {
    return sources.map((source) => {
      try {
        checkSource(source)
        return reader.withBytes(source.path, source.name, (bytes) => describe(source, bytes))
      } catch (error) {
        return { faults: faultsOf(error) }
      }
    })
  } finally {
    cache.close()
  }
}

/** No import fails for its cache. */
function remember(cache: Cache, key: string, description: Description): void {
  try {
    cache.put(key, () => description)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
  }
}
