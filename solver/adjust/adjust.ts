/** The combined adjustment of Hefty, Kováč and Igondová (2004). docs/model.md states the model in full. */
import { assembleResult } from './assemble.js'
import { covarianceRowsOf, fullCovariance } from './covariance.js'
import { defineDatum, withFirstSolutionFixed } from './datum.js'
import { checkDuplicates } from './duplicates.js'
import { Estimates } from './estimates.js'
import { buildModel } from './model.js'
import { splitIntoParts } from './parts.js'
import { resolveSettings, type Problem } from './problem.js'
import { runStage, type Supervision } from './progress.js'
import { computeResiduals } from './residuals.js'
import type { Adjustment } from './result.js'
import { Scratch } from './scratch.js'
import { Selection } from './selection.js'
import { explainSingularity } from './singularity.js'
import { checkEvents, eventsBySite } from './site-events.js'
import { gatherSites } from './sites.js'
import { solve, type SolvedPart } from './solve.js'
import { stack } from './stack.js'
import { computeStatistics } from './statistics.js'
import { checkTies } from './ties.js'
import { Warnings } from './warnings.js'
import { weighSolutions } from './weights.js'
import { withoutRetellings } from '../equipment.js'
import { toCommonFrame } from './common-frame.js'
import { proposalsFor, SeenEquipment } from './proposals.js'

export interface AdjustOptions extends Supervision {
  /** Also return the covariance of all sites' parameters. */
  covariance?: boolean
}

/** Rejects with an InputError for anything that the user can mend. */
export async function adjust(problem: Problem, options: AdjustOptions = {}): Promise<Adjustment> {
  const settings = resolveSettings(problem)
  const { method } = settings.datum
  const events = withoutRetellings(checkEvents(problem.events ?? []))
  const selection = new Selection(settings, events)
  const warnings = new Warnings()
  const scratch = new Scratch()
  try {
    // The observations x_t and x_e, and the inverse of each block of Σ_x.
    const equipment = new SeenEquipment()
    const weighing = { selection, method, scratch, warnings, equipment, reference: problem.reference }
    const configured = await weighSolutions(problem.inputs, weighing, options)
    const { frame, reference } = toCommonFrame(configured, problem.reference, settings, warnings)
    checkDuplicates(configured, warnings)
    const sites = gatherSites(configured, events, warnings)

    // Equation 1: each site's position, velocity, seasonal terms and events.
    const model = buildModel(sites, eventsBySite(events, sites, selection.seen, warnings), settings, warnings)

    // Equation 3: a transformation for each solution, and what defines the frame in spite of them.
    const solutions = withFirstSolutionFixed(configured, method)
    checkTies(solutions, sites, method)
    const datum = defineDatum(configured, model, reference, settings, warnings)

    // Equations 2 and 4: permanent solutions and campaigns in one system.
    const normals = await stack(solutions, model, datum, splitIntoParts(solutions, model, datum), options)
    const solved: SolvedPart[] = []
    await runStage('solving', normals, options, (equations) => {
      const outcome = solve(equations, datum.conditions)
      if ('nullVector' in outcome) throw explainSingularity(outcome, solutions, model)
      solved.push(outcome)
    })
    const estimates = new Estimates(solved)

    // The transformations r, the residuals ε and the variance factor.
    const { fits, series } = await computeResiduals(solutions, model, estimates, options)
    const statistics = computeStatistics(fits, datum, estimates, warnings)

    const { excluded } = selection
    const result = assembleResult({
      problem,
      frame,
      proposedEvents: proposalsFor(model, [...checkEvents(problem.proposals ?? []), ...equipment.changes()], events),
      settings,
      model,
      datum,
      estimates,
      fits,
      series,
      statistics,
      excluded,
      warnings,
    })
    const covarianceRows = covarianceRowsOf(estimates, statistics.varianceFactor)
    return {
      result,
      series,
      covarianceRows,
      ...(options.covariance && { covariance: fullCovariance(model, covarianceRows) }),
    }
  } finally {
    scratch.close()
  }
}
