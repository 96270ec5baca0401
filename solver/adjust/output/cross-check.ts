/** Each station's MIDAS velocity. It knows the events that the user declared, and nothing that the adjustment found. */
import { midas } from '../../analysis/midas.js'
import { breaksOf } from '../../analysis/segments.js'
import { eventFunction, type ModelledEvent } from '../../domain/event-functions.js'
import type { EventResult, MidasVelocity, Result, SiteResult } from '../../domain/result.js'
import type { FullSettings } from '../../domain/settings.js'
import { minus } from '../../geodesy/vector.js'
import { Warnings } from '../../support/warnings.js'
import type { ResidualSeries } from '../residuals/residual-series.js'

/** Of the root of the sum of both variances. The two rest on the same data, so chance alone seldom gets near this. */
const LIMIT_SIGMAS = 2.5
/** In m/yr. A smaller difference is no disagreement, whatever the sigmas. */
const LEAST_DIFFERENCE = 0.0001
const MOST_NAMED_SITES = 50
const AXES = ['east', 'north', 'up']

const hasChecks = ({ screening, varianceComponents, noise, detectJumps, autoEvents }: FullSettings): boolean =>
  screening || varianceComponents || noise !== 'white' || detectJumps || autoEvents

/** Gives the sites `midas`, and adds the warning of those that disagree. */
export function addCrossCheck(result: Result, allSeries: Iterable<ResidualSeries>): void {
  if (!hasChecks(result.settings)) return
  const sites = new Map(result.sites.map((site) => [site.code, site]))
  const warnings = new Warnings(MOST_NAMED_SITES)
  for (const residuals of allSeries) {
    const site = sites.get(residuals.site.code)!
    const checked = crossCheck(site, residuals, warnings)
    if (checked) site.midas = checked
  }
  result.warnings.push(...warnings.list())
}

/** Undefined for an epoch site, and for a station with too few points a year apart. */
function crossCheck(site: SiteResult, residuals: ResidualSeries, warnings: Warnings): MidasVelocity | undefined {
  const { kind, code, events, velocityEnu, velocityEnuSigma } = site
  if (kind !== 'permanent' || !velocityEnu || !velocityEnuSigma) return undefined
  const declared = events.filter(({ automatic }) => !automatic)
  const steps = declared.flatMap((event) => breaksOf(event).steps)
  const gradual = declared.filter((event) => breaksOf(event).steps.length === 0)
  const { epochs, enu } = observedWithout(gradual, residuals)
  const estimate = midas(epochs, enu, steps)
  if (!estimate) return undefined

  const differences = minus(estimate.velocityEnu, velocityEnu).flatMap((difference, axis) => {
    const limit = LIMIT_SIGMAS * Math.hypot(estimate.velocityEnuSigma[axis]!, velocityEnuSigma[axis]!)
    if (Math.abs(difference) <= Math.max(limit, LEAST_DIFFERENCE)) return []
    return `${(1000 * Math.abs(difference)).toFixed(2)} mm/yr ${AXES[axis]}`
  })
  if (differences.length > 0) {
    warnings.add(
      'The velocity differs from that of MIDAS by more than their sigmas allow. ' +
        'Look at the series for a missing or a wrong event, or for motion that is not steady',
      `${code} (${differences.join(', ')})`,
    )
  }
  return { ...estimate, disagrees: differences.length > 0 }
}

/** The permanent points, outliers included, less these events, which the site's velocity does not hold either. */
function observedWithout(events: readonly EventResult[], { site, series }: ResidualSeries) {
  const rows: number[] = []
  for (let row = 0; row < site.sources.length; row++) if (site.sources[row]!.kind === 'permanent') rows.push(row)
  const epochs = new Float64Array(rows.length)
  const enu = new Float64Array(3 * rows.length)
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!
    epochs[i] = series.epochs[row]!
    for (let a = 0; a < 3; a++) enu[3 * i + a] = series.modelEnu[3 * row + a]! + series.residualEnu[3 * row + a]!
  }
  for (const { amplitudeEnu, epoch, end, ...shape } of events) {
    const event = { ...shape, site: site.code, epoch: Date.parse(epoch), end: Date.parse(end ?? '') } as ModelledEvent
    for (let i = 0; i < epochs.length; i++) {
      const share = eventFunction(event, epochs[i]!)
      for (let a = 0; a < 3; a++) enu[3 * i + a]! -= share * amplitudeEnu[a]!
    }
  }
  return { epochs, enu }
}
