/** Has the threads read the files of an import, each with the options that it needs. */
import { InputError } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { refusal, type FileReport } from '../catalogue/import/file-report.js'
import { completedOptions } from '../catalogue/import/solution-options.js'
import { solutionsStoredFrom } from '../catalogue/import/store-batch.js'
import { isSolution, type Described, type ImportOptions, type Source } from '../catalogue/import/types.js'
import type { OnProgress } from '../progress.js'
import type { Reading } from '../threads/describe-sources.js'
import type { Threads } from '../threads/threads.js'
import { knownPlaces } from './known-places.js'

/** The files are cut into about so many tasks, unless each would then have more than so many files. */
const TARGET_TASK_COUNT = 64
const MAX_FILES_PER_TASK = 16

interface ReadingControls {
  dryRun: boolean
  signal?: AbortSignal
  onProgress?: OnProgress
}

const isDescribed = (reading: Reading): reading is Described => 'content' in reading

const unplacedSitesOf = (reading: Reading): string[] =>
  isDescribed(reading) ? [] : reading.faults.flatMap(({ unplacedSite }) => unplacedSite ?? [])

/** A Bernese CRD file that comes with its VEL file is a reference, whatever is said of the solutions beside it. */
function withPairsAsReferences(sources: readonly Source[]): Source[] {
  const names = new Set(sources.map(({ name }) => name.toLowerCase()))
  return sources.map((source) => {
    const name = source.name.toLowerCase()
    const velocityFile = name.replace(/\.crd(?=(\.\w+)?$)/, '.vel')
    if (source.options.role || velocityFile === name || !names.has(velocityFile)) return source
    return { ...source, options: { ...source.options, role: 'reference' } }
  })
}

/** For each file what it holds, or why it is refused. */
export async function readSources(
  catalogue: Catalogue,
  threads: Threads,
  given: readonly Source[],
  { dryRun, signal, onProgress }: ReadingControls,
): Promise<(Described | FileReport)[]> {
  async function read(some: readonly Source[], onRead?: (count: number) => void): Promise<Reading[]> {
    const size = Math.min(MAX_FILES_PER_TASK, Math.ceil(some.length / TARGET_TASK_COUNT))
    const tasks: Source[][] = []
    for (let at = 0; at < some.length; at += size) tasks.push(some.slice(at, at + size))
    const results = tasks.map(async (task) => {
      const own = await threads.run('describeAll', { sources: task, dataFolder: catalogue.folder, dryRun })
      signal?.throwIfAborted()
      onRead?.(own.length)
      return own
    })
    return (await Promise.all(results)).flat()
  }

  const sources = withPairsAsReferences(given)
  let done = 0
  const readings = await read(sources, (count) => {
    done += count
    onProgress?.('Reading', done, sources.length)
  })

  /** Reads the files again for which there are other options. Returns whether there were any. */
  async function readAgain(optionsOf: (reading: Reading, old: ImportOptions) => ImportOptions | undefined) {
    const indices: number[] = []
    for (const [i, source] of sources.entries()) {
      const options = optionsOf(readings[i]!, source.options)
      if (!options) continue
      sources[i] = { ...source, options }
      indices.push(i)
    }
    const again = await read(indices.map((i) => sources[i]!))
    for (const [at, i] of indices.entries()) readings[i] = again[at]!
    return indices.length > 0
  }

  // A series of offsets waits until it is known where the other files have its sites.
  const placed = readings.filter(isDescribed)
  let hasPlacedAny = true
  while (hasPlacedAny) {
    const places = await knownPlaces(catalogue, threads, placed, [...new Set(readings.flatMap(unplacedSitesOf))])
    hasPlacedAny = await readAgain((reading, options) => {
      const found = unplacedSitesOf(reading).filter((site) => places.has(site) && !options.positions?.[site])
      const positions = Object.fromEntries(found.map((site) => [site, places.get(site)!]))
      return found.length > 0 ? { ...options, positions: { ...options.positions, ...positions } } : undefined
    })
  }

  // A stored solution keeps the options that are not given, and some of those decide what is read.
  const stored = await solutionsStoredFrom(catalogue, readings.filter(isDescribed))
  await readAgain((reading, options) => {
    const solution = isDescribed(reading) && isSolution(reading) ? stored.get(reading.contentSha256) : undefined
    return solution && completedOptions(options, solution)
  })
  return readings.map((reading, i) =>
    isDescribed(reading) ? reading : refusal(sources[i]!.name, new InputError(reading.faults)),
  )
}
