/** Reads and weighs files, unless the cache has their weights. */
import type { InputSource } from '../../domain/problem.js'
import { weighInput, type Rules, type WeighedInput } from './weight-matrix.js'
import { InputError } from '../../support/errors.js'
import { borrowBytes, sha256Of } from '../../support/file-system.js'
import { readSolution } from '../../formats/read-solution.js'
import type { Solution } from '../../domain/records.js'
import { StorageError } from '../../storage/scratch.js'
import type { Keep, MatrixStore } from '../../storage/matrix-store.js'

export interface FileInput {
  source: InputSource
  rules: Rules
}

/** Null for a file that fails. The input's own `read` then has its turn, and says why. */
export const loadFiles = (
  files: readonly FileInput[],
  store: MatrixStore,
): ((WeighedInput & { reused: boolean }) | null)[] =>
  files.map((order) => {
    try {
      return weighFile(order, store)
    } catch (error) {
      if (error instanceof InputError && !(error instanceof StorageError)) return null
      throw error
    }
  })

function weighFile({ source, rules }: FileInput, { cache, keep }: MatrixStore): WeighedInput & { reused: boolean } {
  const { path, span, ...content } = source
  const weigh = (keepArray: Keep): WeighedInput => {
    const bytes = borrowBytes(path, source.name)
    if (source.sha256 && sha256Of(bytes) !== source.sha256)
      throw new InputError({ file: source.name, cause: 'It does not have its SHA-256', remedy: 'Get it again' })
    return weighInput(readSource(source, bytes, true), rules, keepArray)
  }
  if (!cache || !source.sha256) return Object.assign(weigh(keep), { reused: false })

  // An exclusion of some days must not cost the weights of all the others.
  const exclusions = rules.selection.exclusions
    .filter(({ epoch, end }) => !span || (epoch <= span.last && end > span.first))
    .map(({ site, pointCode, epoch, end }) => [site, pointCode, epoch, end])
  const key = cache.keyOf([content, { ...rules, selection: { ...rules.selection, exclusions } }])
  const known = cache.get(key) as WeighedInput | undefined
  return Object.assign(known ?? cache.put(key, weigh), { reused: known !== undefined })
}

/** `borrow` lets the solution's matrix be overwritten by the next one that is read. */
export function readSource(
  { name, removeConstraints, positions, sigmaMm, frame }: InputSource,
  bytes: Uint8Array,
  borrow = false,
): Solution {
  const solution = readSolution(name, bytes, {
    removeConstraints,
    sigmaMm,
    borrow,
    placeOf: (site) => positions?.[site],
  })
  return { ...solution, frame: frame ?? solution.frame }
}
