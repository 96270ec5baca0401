/** What is done once for a problem: its files are read, weighted and brought into one frame. */
import { withoutDuplicateEvents } from '../domain/duplicate-events.js'
import { resolveSettings, type Problem, type ResolvedSettings } from '../domain/problem.js'
import type { Supervision } from '../domain/progress.js'
import type { Reference, SiteEvent } from '../domain/records.js'
import type { WorkerPool } from '../parallel/worker-pool.js'
import { Warnings } from '../support/warnings.js'
import { forEachSite } from './model/many-site-events.js'
import { checkEvents } from './model/site-events.js'
import { toCommonFrame } from './observations/common-frame.js'
import { joinSeriesByDay } from './observations/daily-solutions.js'
import { checkDuplicates } from './observations/duplicates.js'
import { Observations } from './observations/load-solutions.js'
import { selectionOf } from './observations/selection.js'
import { correctOccupations } from './observations/corrections.js'

/** Nothing in it is changed afterwards, so any number of estimates can start from it. */
export interface Prepared {
  problem: Problem
  settings: ResolvedSettings
  /** The declared ones, each once and of one site. The points that they exclude are not among the observations. */
  events: readonly SiteEvent[]
  /** Those of the problem, each of one site. */
  proposals: readonly SiteEvent[]
  dismissed: readonly SiteEvent[]
  observations: Observations
  /** Undefined where nothing says what it is. */
  frame: string | undefined
  /** In that frame. */
  reference: Reference | undefined
  warnings: Warnings
  pool: WorkerPool
  supervision: Supervision
}

export async function prepare(problem: Problem, pool: WorkerPool, supervision: Supervision): Promise<Prepared> {
  const settings = resolveSettings(problem)
  const declared = checkEvents(problem.events ?? [])
  const warnings = new Warnings()

  const selection = selectionOf(settings, declared)
  const loading = { selection, method: settings.datum.method, reference: problem.reference, pool, warnings }
  const observations = await Observations.load(problem.inputs, loading, supervision)
  const { frame, reference } = toCommonFrame(observations.solutions, problem.reference, settings, warnings)
  checkDuplicates(observations.solutions, warnings)
  correctOccupations(observations.solutions, settings.occupations, warnings)
  joinSeriesByDay(observations, warnings)
  const events = withoutDuplicateEvents(forEachSite(declared, observations.solutions, warnings))
  const proposals = forEachSite(checkEvents(problem.proposals ?? []), observations.solutions)
  const dismissed = forEachSite(checkEvents(problem.dismissed ?? []), observations.solutions)
  return {
    problem,
    proposals,
    dismissed,
    settings,
    events,
    observations,
    frame,
    reference,
    warnings,
    pool,
    supervision,
  }
}
