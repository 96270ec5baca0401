/** A site's permanent residuals, as generalised least squares takes them. */
import { YEAR_MS } from '../../../geodesy/time.js'
import { vector3, vectorAt, type Vector3 } from '../../../geodesy/vector.js'
import { Basis } from '../../../linalg/basis.js'
import { addScaled, dot } from '../../../linalg/dense.js'
import { sum } from '../../../linalg/small.js'
import type { Series } from '../../../noise/gls-fit.js'
import { sampled, type SiteModel } from '../../model/model.js'
import { DEPENDENT } from '../../model/terms.js'
import { componentOf, squaresOf, type ResidualSeries } from '../../residuals/residual-series.js'

/** With fewer spare points, or a shorter span, a series says too little of its noise. */
const MIN_SPARE_POINTS = 20
const MIN_SPAN_MS = 0.5 * YEAR_MS
/** So it does if the transformations leave less than this share of its noise in its residuals. */
export const MIN_REDUNDANCY = 0.1

export interface PermanentSeries {
  site: SiteModel
  /** Of its permanent points in use. An epoch site has none. */
  epochs: Float64Array
  /** The terms that those determine. */
  terms: number[]
  /** East, north and up. */
  components: Series[]
  /** The share of its noise that the transformations leave in its residuals. */
  redundancy: Vector3
  tellsItsNoise: boolean
  /** Its rows in use that are of campaigns, and their epochs. */
  campaignRows: number[]
  campaignEpochs: Float64Array
}

export function permanentSeriesOf(residuals: ResidualSeries): PermanentSeries {
  const { site, series } = residuals
  const rows = residuals.rowsInUse('permanent')
  const campaignRows = residuals.rowsInUse('campaign')
  const epochsOf = (some: number[]): Float64Array => Float64Array.from(some, (row) => site.epochs[row]!)
  const epochs = epochsOf(rows)

  const basis = new Basis()
  const columns = site.terms.map((term) => sampled(site, term, rows))
  const isNew = (column: Float64Array): boolean =>
    rows.length > 0 && basis.add(column, DEPENDENT * Math.sqrt(dot(column, column))) > 0
  const terms = [...columns.keys()].filter((k) => isNew(columns[k]!))

  const components = [0, 1, 2].map((a) => {
    const values = componentOf(series.residualEnu, rows, a)
    // The series shows the motion of a nuisance parameter as a residual, though the model has taken it up.
    site.terms.forEach(({ priorSigma }, k) => {
      if (priorSigma !== undefined)
        addScaled(values, -residuals.frame.toEnu(vectorAt(residuals.values, k))[a]!, columns[k]!)
    })
    return { epochs, values, variances: squaresOf(series.sigmaEnu, rows, a), regressors: terms.map((k) => columns[k]!) }
  })
  const redundancy = vector3((a) => sum(componentOf(residuals.redundancyEnu, rows, a)) / rows.length)
  const tellsItsNoise =
    rows.length >= site.terms.length + MIN_SPARE_POINTS &&
    epochs.at(-1)! - epochs[0]! >= MIN_SPAN_MS &&
    Math.min(...redundancy) >= MIN_REDUNDANCY
  const campaignEpochs = epochsOf(campaignRows)
  return { site, epochs, terms, components, redundancy, tellsItsNoise, campaignRows, campaignEpochs }
}
