/** How a solution enters an adjustment: its options, and the words for them. */
import { isDeepStrictEqual } from 'node:util'
import {
  FRAME_NAMES,
  frameNamed,
  type HelmertKinds,
  type StatedSigmas,
  type Vector3,
} from '../../../solver/internal.js'
import type { Solution } from '../rows.js'
import type { Model } from './placement.js'
import type { Extent } from './superseding.js'
import type { Described, ImportOptions, SolutionHeader } from './types.js'

/** The options that decide what is read from its file. */
export const readingOptionsOf = (solution: Solution): ImportOptions => ({
  role: 'solution',
  removeConstraints: solution.removeConstraints,
  rename: solution.rename as Record<string, string>,
  sigmaMm: (solution.sigmaMm as StatedSigmas | null) ?? undefined,
  positions: (solution.positions as Record<string, Vector3> | null) ?? undefined,
})

/** New codes are added to those that a solution has. `A=A` takes back the new code of A. */
function renamesAdded(stored: Record<string, string>, given: Record<string, string>): Record<string, string> {
  const keyOf = (from: string): string => from.trim().toUpperCase()
  const all = new Map(Object.entries(stored).map(([from, to]) => [keyOf(from), to]))
  for (const [from, to] of Object.entries(given)) {
    const takesBack = keyOf(from) === to && (all.get(to) ?? to) !== to
    if (takesBack) all.delete(to)
    else all.set(keyOf(from), to)
  }
  return Object.fromEntries(all)
}

/** The options with which to read a stored file again, or undefined if those that are given do as well. */
export function completedOptions(given: ImportOptions, solution: Solution): ImportOptions | undefined {
  const stored = readingOptionsOf(solution)
  const isPlain = isDeepStrictEqual(stored.rename, {}) && stored.removeConstraints && !stored.sigmaMm
  if (given.project || solution.withdrawn || isPlain) return undefined
  return {
    ...given,
    removeConstraints: given.removeConstraints ?? stored.removeConstraints,
    rename: given.rename ? renamesAdded(stored.rename!, given.rename) : stored.rename,
    sigmaMm: given.sigmaMm ?? stored.sigmaMm,
    positions: { ...stored.positions, ...given.positions },
  }
}

/** A project's are kept whole, so that its adjustment warns of the same as `adjust` does. */
export const renamesOf = ({ content, options }: Described<SolutionHeader>): Record<string, string> =>
  options.project ? (options.rename ?? {}) : content.renamesUsed

/** Where the user states none. A station's series can have one only together with the other stations of its dataset. */
export function inheritedHelmert({ siteCodes }: Extent, datasetId: number, model: Model | null): string | null {
  const mayShare = siteCodes.length > 1 || (model?.dataset.id === datasetId && model.siteCodes.length === 1)
  return mayShare ? (model?.helmert ?? null) : null
}

/** As the solver fills in its default. */
export const effectiveHelmert = (helmert: string | null, { layout }: Extent, hasDatum: boolean): HelmertKinds =>
  (helmert ?? (layout === 'SERIES' || !hasDatum ? '' : 'TRS')) as HelmertKinds

const HELMERT_WORDS: Partial<Record<string, string>> = {
  '': 'none',
  T: 'translation (T)',
  TR: 'translation and rotation (TR)',
  TRS: 'seven parameters (TRS)',
}

export const helmertInWords = (helmert: string | null): string =>
  helmert === null ? 'the default' : (HELMERT_WORDS[helmert] ?? helmert)

/** Names the transformation that will apply, and where it comes from. */
export function transformationOf(
  solution: Extent & { helmert: string | null },
  source: string,
  hasDatum: boolean,
): { helmert: HelmertKinds; transformation: string } {
  const helmert = effectiveHelmert(solution.helmert, solution, hasDatum)
  const byDefault =
    solution.layout === 'NETWORK' && !hasDatum ? 'while the default settings have no datum' : 'by default'
  return {
    helmert,
    transformation: `Transformation: ${helmertInWords(helmert)}, ${solution.helmert === null ? byDefault : source}`,
  }
}

export function frameWarnings(frame: string | null | undefined): string[] {
  if (!frame || frameNamed(frame)) return []
  return [
    `The frame ${JSON.stringify(frame)} is unknown, so nothing can be transformed from or to it. ` +
      `State an IGS frame such as IGb14, or one of ${FRAME_NAMES.join(', ')}`,
  ]
}
