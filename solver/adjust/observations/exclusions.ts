/** Takes points out of solutions that are loaded already, with the same result as if they had been excluded on loading. */
import type { SiteEvent } from '../../domain/records.js'
import { shortcoming } from '../../geodesy/helmert.js'
import { spanOf } from '../../geodesy/time.js'
import { vectorAt } from '../../geodesy/vector.js'
import { rowsOf, selectPoints } from '../../linalg/blocks.js'
import { withoutPoints } from '../../linalg/weight.js'
import type { Keep, MatrixHandle } from '../../storage/matrix-store.js'
import { groupBy } from '../../support/group-by.js'
import type { Warnings } from '../../support/warnings.js'
import { byEpochAndName, type WeightedSolution } from './load-solutions.js'
import { excludes, type ExcludedPoint, type Exclusion } from './selection.js'

/** Of the events, only the exclusions count. A solution that loses no point stays the same object. */
export function applyExclusions(
  solutions: readonly WeightedSolution[],
  events: readonly SiteEvent[],
  warnings: Warnings,
): { solutions: readonly WeightedSolution[]; excluded: ExcludedPoint[] } {
  const exclusions = events.filter((event): event is Exclusion => event.kind === 'exclude')
  if (exclusions.length === 0) return { solutions, excluded: [] }
  const bySite = groupBy(exclusions, ({ site }) => site)
  const excluded: ExcludedPoint[] = []
  const left = solutions.flatMap((solution) => {
    const { name, helmert, offsetSeries, labels, epochs, positions } = solution
    const isExcluded = (p: number): boolean =>
      bySite.get(labels[p]!.site)?.some((exclusion) => excludes(exclusion, labels[p]!, epochs[p]!)) ?? false
    const { gone = [], kept = [] } = Object.fromEntries(
      groupBy(labels.keys(), (p) => (isExcluded(p) ? 'gone' : 'kept')),
    )
    if (gone.length === 0) return [solution]
    for (const p of gone) {
      const position = vectorAt(positions, p)
      const { site } = labels[p]!
      const source = offsetSeries?.get(site) ?? name
      excluded.push({ site, epoch: epochs[p]!, position, solution: source, day: name, isInFrame: helmert === '' })
    }
    const remaining = new Map(kept.map((p) => [labels[p]!.site, vectorAt(positions, p)]))
    if (kept.length > 0 && shortcoming(helmert, [...remaining.values()]) === null)
      return [restricted(solution, kept, gone)]
    warnings.add('Left out, because the exclusions leave it too few points', name)
    return []
  })
  return { solutions: left.sort(byEpochAndName), excluded }
}

function restricted(solution: WeightedSolution, kept: number[], gone: number[]): WeightedSolution {
  const rows = rowsOf(kept)
  const labels = kept.map((p) => solution.labels[p]!)
  const epochs = Float64Array.from(kept, (p) => solution.epochs[p]!)
  const { first, last, mean } = spanOf(epochs)
  const { weight, pointCovariances } = restrictedMatrices(solution, kept, gone)
  return {
    ...solution,
    labels,
    epochs,
    codes: [...new Set(labels.map(({ site }) => site))],
    epoch: mean,
    simultaneous: first === last,
    positions: Float64Array.from(rows, (row) => solution.positions[row]!),
    nullSpace: solution.nullSpace.map((direction) => Float64Array.from(rows, (row) => direction[row]!)),
    weight: { form: solution.weight.form, values: weight },
    pointCovariances,
  }
}

type Matrices = Record<'weight' | 'pointCovariances', MatrixHandle>

/** What is made from a cached weight is cached too, so that other machines and later adjustments have it. */
function restrictedMatrices(
  { store, weight, pointCovariances }: WeightedSolution,
  kept: number[],
  gone: number[],
): Matrices {
  const make = (keep: Keep): Matrices => ({
    weight: keep(withoutPoints({ form: weight.form, values: store.load(weight.values) }, gone).values),
    pointCovariances: keep(selectPoints({ form: 'blocks', values: store.load(pointCovariances) }, kept).values),
  })
  const { cache } = store
  if (!cache || !('key' in weight.values)) return make(store.keep)
  const key = cache.keyOf([weight.values, gone])
  return (cache.get(key) as Matrices | undefined) ?? cache.put(key, make)
}
