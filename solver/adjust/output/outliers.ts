import { isoOf } from '../../geodesy/time.js'
import { vectorAt } from '../../geodesy/vector.js'
import type { Outlier, SiteSeries } from '../../domain/result.js'
import { BY_USER } from '../normals/solution-weighting.js'

/** The rejected points of a site's series. `names` are the result's solutions. */
export function outliersIn(
  { site, epochs, solutions, residualEnu, rejection }: SiteSeries,
  names: readonly { name: string }[],
): Outlier[] {
  const outliers: Outlier[] = []
  rejection.forEach((test, row) => {
    if (test === 0) return
    const epoch = isoOf(epochs[row]!)
    const solution = names[solutions[row]!]!.name
    outliers.push({
      site,
      epoch,
      solution,
      residualEnu: vectorAt(residualEnu, row),
      test: test === BY_USER ? null : test,
    })
  })
  return outliers
}
