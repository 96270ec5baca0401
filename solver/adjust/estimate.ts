/** The least-squares estimate for one list of events. */
import type { SiteEvent } from '../domain/records.js'
import { defineDatum, withFirstSolutionFixed } from './constraints/datum.js'
import { nuisancePriors } from './constraints/priors.js'
import type { ReferenceSite } from './constraints/reference-sites.js'
import { iterate } from './iterate.js'
import { checkCommonSites } from './model/common-sites.js'
import { buildModel } from './model/model.js'
import { eventsBySite } from './model/site-events.js'
import { gatherSites } from './model/sites.js'
import type { Prepared } from './prepare.js'
import type { Estimate } from './quality/converged.js'
import { OutlierOverrides } from './quality/overrides.js'
import { computeStatistics } from './quality/statistics.js'
import { velocityTies } from './constraints/velocity-ties.js'
import { usableTies } from './model/tied-sites.js'
import { applyExclusions } from './observations/exclusions.js'

/** The exclusions among the declared events hold whether or not `events` has them. */
export async function estimate(prepared: Prepared, events: readonly SiteEvent[]): Promise<Estimate> {
  const { settings, observations, reference, pool, supervision } = prepared
  const { method } = settings.datum
  const warnings = prepared.warnings.copy()
  const further = events.filter((event) => !prepared.events.includes(event))
  const { solutions: configured, excluded } = applyExclusions(observations.solutions, further, warnings)

  // Equation 1: each site's position, velocity, seasonal terms and events.
  const gathered = gatherSites(configured, events, { screening: settings.screening, store: pool.store, warnings })
  const siteEvents = eventsBySite(events, gathered.sites, observations.seen, warnings)
  const ties = usableTies(settings.velocityTies, gathered.sites, warnings)
  const model = buildModel(gathered, siteEvents, new Set(ties.flatMap(({ sites }) => sites)), settings, warnings)

  // Equation 3: a transformation for each solution, and what defines the frame in spite of them.
  const solutions = withFirstSolutionFixed(configured, method)
  checkCommonSites(solutions, gathered.sites, method)
  const datumWithout = (rejected: ReferenceSite[]) =>
    defineDatum(configured, model, reference, settings, warnings, rejected)
  const constraints = [...velocityTies(ties, model), ...nuisancePriors(model)]

  // Equations 2 and 4: permanent solutions and campaigns in one system, until outliers and weights have settled.
  const overrides = new OutlierOverrides(solutions, model, settings, warnings)
  const network = { solutions, model, settings, overrides, datumWithout, constraints, pool, supervision, warnings }
  const round = await iterate(network)
  return {
    events,
    round,
    statistics: computeStatistics(round, round.constraints, warnings),
    excluded: [...observations.excluded, ...excluded],
    warnings,
  }
}
