/** The combined adjustment of Hefty, Kováč and Igondová (2004). docs/model.md states the model in full. */
import { WorkerPool, type WorkerPoolOptions } from '../parallel/worker-pool.js'
import type { Adjustment } from '../domain/result.js'
import { withoutDuplicateEvents } from '../domain/duplicate-events.js'
import type { CacheSettings } from '../storage/cache.js'
import { MatrixStore } from '../storage/matrix-store.js'
import { assemble } from './output/assemble.js'
import { colouredEstimates } from './quality/coloured-covariance.js'
import { toCommonFrame } from './observations/common-frame.js'
import { fullCovariance } from './output/covariance.js'
import { defineDatum, withFirstSolutionFixed } from './constraints/datum.js'
import { checkDuplicates } from './observations/duplicates.js'
import { iterate } from './iterate.js'
import { testJumps } from './quality/jumps.js'
import { buildModel } from './model/model.js'
import { estimateNoise } from './quality/noise.js'
import { OutlierOverrides } from './quality/overrides.js'
import { resolveSettings, type Problem } from '../domain/problem.js'
import type { Supervision } from '../domain/progress.js'
import { proposalsFor } from './quality/proposals.js'
import type { ReferenceSite } from './constraints/reference-sites.js'
import { selectionOf } from './observations/selection.js'
import { checkEvents, eventsBySite } from './model/site-events.js'
import { gatherSites } from './model/sites.js'
import { computeStatistics } from './quality/statistics.js'
import { checkCommonSites } from './model/common-sites.js'
import { Warnings } from '../support/warnings.js'
import { Observations } from './observations/load-solutions.js'

export interface AdjustOptions extends Supervision, WorkerPoolOptions {
  /** Where to keep weights and partial normal equations for later adjustments. Only inputs with a `sha256` are. */
  cache?: CacheSettings
  /** Also return the covariance of all sites' parameters. */
  covariance?: boolean
}

/** Rejects with an InputError for anything that the user can mend. */
export async function adjust(problem: Problem, options: AdjustOptions = {}): Promise<Adjustment> {
  const settings = resolveSettings(problem)
  const { method } = settings.datum
  const events = withoutDuplicateEvents(checkEvents(problem.events ?? []))
  const warnings = new Warnings()
  const pool = new WorkerPool(MatrixStore.from({ cache: options.cache }), options)
  try {
    // The observations x_t and x_e, and the inverse of each block of Σ_x.
    const weighing = { selection: selectionOf(settings, events), method, reference: problem.reference, pool, warnings }
    const observations = await Observations.of(problem.inputs, weighing, options)
    const { solutions: configured, seen, excluded, equipment } = observations
    const { frame, reference } = toCommonFrame(configured, problem.reference, settings, warnings)
    checkDuplicates(configured, warnings)
    const gathered = gatherSites(observations, events, settings.screening, warnings)
    const { sites, grossOutliers } = gathered

    // Equation 1: each site's position, velocity, seasonal terms and events.
    const model = buildModel(configured, gathered, eventsBySite(events, sites, seen, warnings), settings, warnings)

    // Equation 3: a transformation for each solution, and what defines the frame in spite of them.
    const solutions = withFirstSolutionFixed(configured, method)
    checkCommonSites(solutions, sites, method)
    const datumWithout = (rejected: ReferenceSite[]) =>
      defineDatum(configured, model, reference, settings, warnings, rejected)

    // Equations 2 and 4: permanent solutions and campaigns in one system, until outliers and weights have settled.
    const overrides = new OutlierOverrides(solutions, model, settings, grossOutliers, warnings)
    const round = await iterate({ solutions, model, settings, overrides, datumWithout, pool, warnings }, options)
    const statistics = computeStatistics(round, warnings)

    // What the paper leaves open: noise that is correlated in time, and whether the residuals are continuous.
    const coloured = settings.noise === 'coloured'
    const noise = coloured || settings.detectJumps ? await estimateNoise(round, pool, options) : undefined
    const realistic = coloured ? colouredEstimates(round, noise!, statistics.varianceFactor, warnings) : undefined
    const jumpTests = settings.detectJumps ? await testJumps(round, noise!, pool, options) : undefined
    const suggested = [...checkEvents(problem.proposals ?? []), ...equipment.changes()]
    const proposedEvents = proposalsFor(model, jumpTests?.jumps ?? [], suggested, events)

    const reuse = {
      inputs: { total: problem.inputs.length, reused: observations.reused },
      partialSums: round.partialSums,
    }
    const adjustment = assemble({
      problem,
      frame,
      settings,
      round,
      statistics,
      realistic,
      jumpTests,
      proposedEvents,
      excluded,
      warnings,
    })
    const covariance = options.covariance && fullCovariance(model, (site) => adjustment.covarianceRows(site))
    return { ...adjustment, reuse, ...(covariance && { covariance }) }
  } finally {
    await pool.dismiss()
    pool.store.close()
  }
}
