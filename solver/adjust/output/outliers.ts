import { isoOf } from '../../geodesy/time.js'
import { vectorAt } from '../../geodesy/vector.js'
import type { Outlier, SiteSeries } from '../../domain/result.js'
import { BY_USER } from '../normals/solution-weighting.js'
import { LOCAL_AXES } from '../../domain/campaigns.js'

/** The rejected points and components of a site's series, by epoch. `names` are the result's solutions. */
export function outliersIn(series: SiteSeries, names: readonly { name: string }[]): Outlier[] {
  const { site, epochs, solutions, residualEnu, rejection, rejectedComponents = [] } = series
  const outlierAt = (row: number, test: number): Outlier => ({
    site,
    epoch: isoOf(epochs[row]!),
    solution: names[solutions[row]!]!.name,
    residualEnu: vectorAt(residualEnu, row),
    test: test === BY_USER ? null : test,
  })
  const outliers = rejectedComponents.map(({ row, axis, test }): Outlier => ({
    ...outlierAt(row, test),
    component: LOCAL_AXES[axis],
  }))
  rejection.forEach((test, row) => {
    if (test !== 0) outliers.push(outlierAt(row, test))
  })
  return outliers.sort((a, b) => Date.parse(a.epoch) - Date.parse(b.epoch))
}

/** The series' sigmas, with an infinite one for each rejected component. */
export function sigmasInUse({ sigmaEnu, rejectedComponents }: SiteSeries): Float64Array {
  if (!rejectedComponents) return sigmaEnu
  const sigmas = sigmaEnu.slice()
  for (const { row, axis } of rejectedComponents) sigmas[3 * row + axis] = Infinity
  return sigmas
}
