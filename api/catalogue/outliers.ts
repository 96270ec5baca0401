/** The rejected points and components of a stored result. */
import { outlierAt, rejectionsIn, type Outlier, type SiteSeries } from '../../solver/internal.js'
import type { Fit, Results } from './results.js'

export interface StoredOutlier extends Outlier {
  solutionId: number
  fit: Fit
}

/** By epoch. */
export const outliersOf = (series: SiteSeries, results: Results): StoredOutlier[] =>
  rejectionsIn(series).map((rejection) => ({
    ...outlierAt(series, rejection, results.fits),
    solutionId: results.solutionIdAt(series, rejection.row),
    fit: results.fits[series.solutions[rejection.row]!]!,
  }))
