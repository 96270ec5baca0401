/** The combined adjustment of Hefty, Kováč and Igondová (2004). docs/model.md states the model in full. */
import { Crew, type CrewOptions } from '../crew/crew.js'
import type { Adjustment } from '../result.js'
import { withoutRetellings } from '../retellings.js'
import type { CacheSettings } from '../shelf/cache.js'
import { Shelf } from '../shelf/shelf.js'
import { assemble } from './assemble.js'
import { colouredEstimates } from './coloured-covariance.js'
import { toCommonFrame } from './common-frame.js'
import { fullCovariance } from './covariance.js'
import { defineDatum, withFirstSolutionFixed } from './datum.js'
import { checkDuplicates } from './duplicates.js'
import { iterate } from './iterate.js'
import { testJumps } from './jumps.js'
import { buildModel } from './model.js'
import { estimateNoise } from './noise.js'
import { Verdicts } from './overrides.js'
import { resolveSettings, type Problem } from './problem.js'
import type { Supervision } from './progress.js'
import { proposalsFor } from './proposals.js'
import type { ReferenceSite } from './reference-sites.js'
import { selectionOf } from './selection.js'
import { checkEvents, eventsBySite } from './site-events.js'
import { gatherSites } from './sites.js'
import { computeStatistics } from './statistics.js'
import { checkTies } from './ties.js'
import { Warnings } from './warnings.js'
import { Observations } from './weights.js'

export interface AdjustOptions extends Supervision, CrewOptions {
  /** Where to keep weights and partial normal equations for later adjustments. Only inputs with a `sha256` are. */
  cache?: CacheSettings
  /** Also return the covariance of all sites' parameters. */
  covariance?: boolean
}

/** Rejects with an InputError for anything that the user can mend. */
export async function adjust(problem: Problem, options: AdjustOptions = {}): Promise<Adjustment> {
  const settings = resolveSettings(problem)
  const { method } = settings.datum
  const events = withoutRetellings(checkEvents(problem.events ?? []))
  const warnings = new Warnings()
  const crew = new Crew(Shelf.from({ cache: options.cache }), options)
  try {
    // The observations x_t and x_e, and the inverse of each block of Σ_x.
    const weighing = { selection: selectionOf(settings, events), method, reference: problem.reference, crew, warnings }
    const observations = await Observations.of(problem.inputs, weighing, options)
    const { solutions: configured, seen, excluded, equipment } = observations
    const { frame, reference } = toCommonFrame(configured, problem.reference, settings, warnings)
    checkDuplicates(configured, warnings)
    const gathered = gatherSites(observations, events, settings.screening, warnings)
    const { sites, strays } = gathered

    // Equation 1: each site's position, velocity, seasonal terms and events.
    const model = buildModel(configured, gathered, eventsBySite(events, sites, seen, warnings), settings, warnings)

    // Equation 3: a transformation for each solution, and what defines the frame in spite of them.
    const solutions = withFirstSolutionFixed(configured, method)
    checkTies(solutions, sites, method)
    const datumWithout = (rejected: ReferenceSite[]) =>
      defineDatum(configured, model, reference, settings, warnings, rejected)

    // Equations 2 and 4: permanent solutions and campaigns in one system, until outliers and weights have settled.
    const verdicts = new Verdicts(solutions, model, settings, strays, warnings)
    const round = await iterate({ solutions, model, settings, verdicts, datumWithout, crew, warnings }, options)
    const statistics = computeStatistics(round, warnings)

    // What the paper leaves open: noise that is correlated in time, and whether the residuals are continuous.
    const coloured = settings.noise === 'coloured'
    const noise = coloured || settings.detectJumps ? await estimateNoise(round, crew, options) : undefined
    const realistic = coloured ? colouredEstimates(round, noise!, statistics.varianceFactor, warnings) : undefined
    const jumpTests = settings.detectJumps ? await testJumps(round, noise!, crew, options) : undefined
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
    await crew.dismiss()
    crew.shelf.close()
  }
}
