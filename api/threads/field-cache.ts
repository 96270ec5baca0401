import { LRUCache } from 'lru-cache'
import type { PublishedField } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { referenceRecordOf, type ReferenceRecord } from '../catalogue/references.js'
import type { Threads } from './threads.js'

/** Returns a function that gives the velocities of a published solution. Its files are read when first asked for. */
export function fieldCache(catalogue: Catalogue, threads: Threads): (id: number) => Promise<PublishedField> {
  const cache = new LRUCache<string, PublishedField, ReferenceRecord>({
    max: 16,
    ignoreFetchAbort: true,
    fetchMethod: (_, __, { context: reference }) => threads.run('field', { dataFolder: catalogue.folder, reference }),
  })
  return async (id) => {
    const reference = await referenceRecordOf(catalogue, id)
    return cache.forceFetch(JSON.stringify(reference), { context: reference })
  }
}
