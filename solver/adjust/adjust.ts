/** The combined adjustment of Hefty, Kováč and Igondová (2004). docs/model.md states the model in full. */
import type { Problem } from '../domain/problem.js'
import type { Supervision } from '../domain/progress.js'
import type { SiteEvent } from '../domain/records.js'
import type { Adjustment } from '../domain/result.js'
import { WorkerPool, type WorkerPoolOptions } from '../parallel/worker-pool.js'
import type { CacheSettings } from '../storage/cache.js'
import { MatrixStore } from '../storage/matrix-store.js'
import { estimate } from './estimate.js'
import { assemble } from './output/assemble.js'
import { fullCovariance } from './output/covariance.js'
import { addCrossCheck } from './output/cross-check.js'
import { addVelocityEffects } from './output/velocity-effects.js'
import { prepare } from './prepare.js'
import { assess } from './quality/assess.js'
import { takeInEvents } from './quality/auto-events/auto-events.js'
import { markAutomaticEvents } from './quality/auto-events/report.js'
import { proposalsFor } from './quality/proposals.js'
import { TASKS } from './tasks.js'

export interface AdjustOptions extends Supervision, WorkerPoolOptions {
  /** Where to keep weights and partial normal equations for later adjustments. Only inputs with a `sha256` are. */
  cache?: CacheSettings
  /** Also return the covariance of all sites' parameters. */
  covariance?: boolean
}

/** Rejects with an InputError for anything that the user can mend. */
export async function adjust(problem: Problem, options: AdjustOptions = {}): Promise<Adjustment> {
  const pool = new WorkerPool(TASKS, MatrixStore.from({ cache: options.cache }), options)
  try {
    // The observations x_t and x_e, and the inverse of each block of Σ_x.
    const prepared = await prepare(problem, pool, options)
    const { observations, settings, frame, dismissed } = prepared

    // Equations 1 to 4, with the declared events and then with those that the series show.
    const estimateWith = (further: readonly SiteEvent[]) => estimate(prepared, [...prepared.events, ...further])
    const declared = await estimateWith([])
    const suggested = [...prepared.proposals, ...observations.equipment.changes()]
    const known = { suggested, dismissed, overrides: settings.overrides }
    const found = settings.autoEvents ? await takeInEvents({ ...prepared, estimateWith }, declared, known) : undefined
    const estimated = found?.estimated ?? declared
    const { model, partialSums } = estimated.round

    // Realistic sigmas, and the events that the data and the equipment suggest.
    const assessment = await assess(estimated, prepared)
    // The search has already judged every jump, and by a better test.
    const jumps = found ? [] : (assessment.jumpTests?.jumps ?? [])
    const candidates = { jumps, suggested, dismissed, modelled: estimated.events }
    const proposedEvents = proposalsFor(model, candidates, estimated.warnings)

    const adjustment = assemble({ ...estimated, ...assessment, problem, settings, frame, proposedEvents })
    if (found) markAutomaticEvents(adjustment.result, found.automatic)
    addCrossCheck(adjustment.result, estimated.round.seriesBySite.values())
    addVelocityEffects(adjustment, estimated.round.seriesBySite.values())
    adjustment.reuse = { inputs: { total: problem.inputs.length, reused: observations.reused }, partialSums }
    if (options.covariance) adjustment.covariance = fullCovariance(model, (site) => adjustment.covarianceRows(site))
    return adjustment
  } finally {
    await pool.releaseWorkers()
    pool.store.close()
  }
}
