import { groupBy } from '../../support/group-by.js'
import { UP, type SolutionWeighting } from '../normals/solution-weighting.js'
import type { Round } from '../residuals/residuals.js'
import type { Findings } from './examine.js'
import { SeasonalField } from './seasonal-aliasing.js'

/** How each solution enters the next round. What does not change stays the same object, and need not be stacked again. */
export function reweighted(
  { weightings, fits, model, estimates }: Round,
  { outliers, wrongHeights, newFactors, correctEpochSites }: Findings,
): SolutionWeighting[] {
  const next = [...weightings]
  for (const [s, own] of groupBy(outliers, ({ solution }) => solution)) {
    const rejected = new Map(next[s]!.rejected)
    for (const { point, test } of own) rejected.set(point, test)
    next[s] = { ...next[s]!, rejected }
  }
  for (const { solution: s, point, test } of wrongHeights) {
    const others = next[s]!.rejectedComponents.filter((one) => one.point !== point || one.axis !== UP)
    next[s] = { ...next[s]!, rejectedComponents: [...others, { point, axis: UP, test }] }
  }
  for (const { members, factor } of newFactors) for (const s of members) next[s] = { ...next[s]!, factor }
  if (!correctEpochSites) return next

  const field = new SeasonalField(model, estimates)
  return next.map((weighting, s) => ({ ...weighting, corrections: field.correctionsOf(fits[s]!.solution) }))
}
