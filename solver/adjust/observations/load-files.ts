/** Reads files and inverts their covariances, unless the cache has their weights. */
import type { InputSource } from '../../domain/problem.js'
import { loadInput, type LoadingRules, type LoadedInput } from './weight-matrix.js'
import { InputError } from '../../support/errors.js'
import { FileReader } from '../../support/file-reader.js'
import { sha256Of } from '../../support/file-system.js'
import type { SolutionOptions } from '../../formats/format.js'
import { readSolution } from '../../formats/read-solution.js'
import type { Solution } from '../../domain/records.js'
import { ReusedArray } from '../../linalg/reused-array.js'
import { StorageError } from '../../storage/scratch.js'
import type { Keep, MatrixStore } from '../../storage/matrix-store.js'

export interface FileInput {
  source: InputSource
  rules: LoadingRules
}

// Nothing of a file outlasts `loadFile` but copies, so all the files that a thread loads pass through the same memory.
const reader = new FileReader()
const covarianceMemory = new ReusedArray()
const weightMemory = new ReusedArray()

/** Null for a file that fails. The input's own `read` then has its turn, and says why. */
export function loadFiles(
  files: readonly FileInput[],
  store: MatrixStore,
): ((LoadedInput & { reused: boolean }) | null)[] {
  return files.map((file) => {
    try {
      return loadFile(file, store)
    } catch (error) {
      if (error instanceof InputError && !(error instanceof StorageError)) return null
      throw error
    }
  })
}

function loadFile({ source, rules }: FileInput, { cache, keep }: MatrixStore): LoadedInput & { reused: boolean } {
  const { path, span, ...content } = source
  const load = (keepArray: Keep): LoadedInput =>
    reader.withBytes(path, source.name, (bytes) => {
      if (source.sha256 && sha256Of(bytes) !== source.sha256)
        throw new InputError({ file: source.name, cause: 'It does not have its SHA-256', remedy: 'Get it again' })
      return loadInput(readSource(source, bytes, covarianceMemory.allocate), rules, keepArray, weightMemory)
    })
  if (!cache || !source.sha256) return { ...load(keep), reused: false }

  // An exclusion of some days must not cost the weights of all the others.
  const exclusions = rules.selection.exclusions
    .filter(({ epoch, end }) => !span || (epoch <= span.last && end > span.first))
    .map(({ site, epicentre, pointCode, epoch, end }) => [site, epicentre, pointCode, epoch, end])
  const key = cache.keyOf([content, { ...rules, selection: { ...rules.selection, exclusions } }])
  const known = cache.get(key) as LoadedInput | undefined
  return known ? { ...known, reused: true } : { ...cache.put(key, load), reused: false }
}

export function readSource(
  { name, removeConstraints, positions, sigmaMm, frame }: InputSource,
  bytes: Uint8Array,
  allocate?: SolutionOptions['allocate'],
): Solution {
  const solution = readSolution(name, bytes, {
    removeConstraints,
    sigmaMm,
    allocate,
    placeOf: (site) => positions?.[site],
  })
  return { ...solution, frame: frame ?? solution.frame }
}
