import { isoOf } from '../../geodesy/time.js'
import { vectorAt } from '../../geodesy/vector.js'
import type { Outlier, SiteSeries } from '../../domain/result.js'
import { BY_USER } from '../normals/solution-weighting.js'
import { LOCAL_AXES } from '../../domain/campaigns.js'

/** A rejected point of a series, or with `axis` one component of it. */
export interface Rejection {
  row: number
  test: number
  axis?: number
}

/** In the order of the rows. */
export function rejectionsIn({ rejection, rejectedComponents = [] }: SiteSeries): Rejection[] {
  const rejections: Rejection[] = [...rejectedComponents]
  rejection.forEach((test, row) => {
    if (test !== 0) rejections.push({ row, test })
  })
  return rejections.sort((a, b) => a.row - b.row)
}

/** `names` are the result's solutions. */
export function outlierAt(
  series: SiteSeries,
  { row, test, axis }: Rejection,
  names: readonly { name: string }[],
): Outlier {
  const outlier = {
    site: series.site,
    epoch: isoOf(series.epochs[row]!),
    solution: names[series.solutions[row]!]!.name,
    residualEnu: vectorAt(series.residualEnu, row),
    test: test === BY_USER ? null : test,
  }
  return axis === undefined ? outlier : { ...outlier, component: LOCAL_AXES[axis] }
}

/** The rejected points and components of a site's series, by epoch. */
export const outliersIn = (series: SiteSeries, names: readonly { name: string }[]): Outlier[] =>
  rejectionsIn(series).map((rejection) => outlierAt(series, rejection, names))

/** The series' sigmas, with an infinite one for each rejected component. */
export function sigmasInUse({ sigmaEnu, rejectedComponents }: SiteSeries): Float64Array {
  if (!rejectedComponents) return sigmaEnu
  const sigmas = sigmaEnu.slice()
  for (const { row, axis } of rejectedComponents) sigmas[3 * row + axis] = Infinity
  return sigmas
}
