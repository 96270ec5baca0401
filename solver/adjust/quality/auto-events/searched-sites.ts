/** The permanent sites' series as the search takes them: free of the transformations, and with every automatic event left in. */
import { eventFunction } from '../../../domain/event-functions.js'
import type { SiteEvent } from '../../../domain/records.js'
import { YEAR_MS, type Epoch } from '../../../geodesy/time.js'
import { vector3, vectorAt, type Vector3 } from '../../../geodesy/vector.js'
import { median } from '../../../linalg/small.js'
import { sampled } from '../../model/model.js'
import { componentOf, squaresOf, type ResidualSeries } from '../../residuals/residual-series.js'
import type { Round } from '../../residuals/residuals.js'
import { firstFrom, type SearchedSeries } from './series/findings.js'

/** Below this many spare points, or this span, a series says too little of its noise. */
const FEWEST_POINTS = 20
const SHORTEST_MS = 0.5 * YEAR_MS
/** A site is searched only if the transformations leave this share of its motion in its residuals. */
const LEAST_REDUNDANCY = 0.1
/** That share is a median over so many points, since any one solution may lack some sites. */
const REDUNDANCY_POINTS = 9

export interface SearchedSite {
  code: string
  position: Vector3
  series: SearchedSeries
  /** The share of a motion at this epoch that stays in the site's series. It is 1 without transformations. */
  redundancyAt(epoch: Epoch): Vector3
}

/** `provisional` are the automatic events that the round has in its model. */
export function searchedSites(
  { seriesBySite }: Round,
  provisional: ReadonlySet<SiteEvent>,
  hintsOf: (code: string) => Epoch[],
): SearchedSite[] {
  return [...seriesBySite.values()].flatMap((one) => searchedSite(one, provisional, hintsOf(one.site.code)) ?? [])
}

function searchedSite(
  residuals: ResidualSeries,
  provisional: ReadonlySet<SiteEvent>,
  hints: Epoch[],
): SearchedSite | undefined {
  const { site, series, frame, redundancyEnu } = residuals
  const rows = residuals.rowsInUse('permanent')
  const epochs = Float64Array.from(rows, (row) => series.epochs[row]!)
  const terms = site.terms.filter((term) => term.role !== 'event' || !provisional.has(term.event))
  if (rows.length < terms.length + FEWEST_POINTS || epochs.at(-1)! - epochs[0]! < SHORTEST_MS) return undefined
  const redundancies = [0, 1, 2].map((a) => componentOf(redundancyEnu, rows, a))
  if (redundancies.some((shares) => median(shares) < LEAST_REDUNDANCY)) return undefined
  const redundancyAt = (epoch: Epoch): Vector3 => {
    const first = Math.min(firstFrom(epochs, epoch), rows.length - REDUNDANCY_POINTS)
    const shares = vector3((a) => median(redundancies[a]!.subarray(first, first + REDUNDANCY_POINTS)))
    return vector3((a) => Math.max(LEAST_REDUNDANCY, Math.min(1, shares[a]!)))
  }

  const values = [0, 1, 2].map((a) => componentOf(series.residualEnu, rows, a))
  const events = site.terms.flatMap((term, k) =>
    term.role === 'event' ? { event: term.event, size: frame.toEnu(vectorAt(residuals.values, k)) } : [],
  )
  for (const { event, size } of events.filter(({ event }) => provisional.has(event))) {
    const share = redundancyAt(event.epoch)
    epochs.forEach((epoch, i) => {
      const delta = eventFunction(event, epoch)
      for (let a = 0; a < 3; a++) values[a]![i]! += share[a]! * size[a]! * delta
    })
  }

  const declared = events.filter(({ event }) => !provisional.has(event))
  const isPlainStep = (step: SiteEvent): boolean =>
    step.kind === 'step' &&
    !declared.some(({ event }) => event.kind !== 'step' && Math.abs(event.epoch - step.epoch) < SHORTEST_MS)
  return {
    code: site.code,
    position: site.apriori,
    redundancyAt,
    series: {
      epochs,
      values,
      variances: [0, 1, 2].map((a) => squaresOf(series.sigmaEnu, rows, a)),
      regressors: terms.map((term) => sampled(site, term, rows)),
      declaredEpochs: [
        ...new Set(declared.flatMap(({ event }) => ('end' in event ? [event.epoch, event.end] : event.epoch))),
      ],
      declaredSteps: declared.flatMap(({ event, size }) => (isPlainStep(event) ? { epoch: event.epoch, size } : [])),
      hints,
    },
  }
}
