import type { Catalogue } from '../catalogue/catalogue.js'
import type { ReadStored } from '../catalogue/corrections/stored-files.js'
import { pathOfOriginal } from '../catalogue/file-store.js'
import type { Threads } from '../threads/threads.js'

/** Corrections read originals again, which is work for a thread. */
export const storedReader =
  ({ catalogue, threads }: { catalogue: Catalogue; threads: Threads }): ReadStored =>
  ({ name, sha256 }, options) =>
    threads.run('describe', { name, options, path: pathOfOriginal(catalogue.folder, sha256) })
