/** The combined adjustment of Hefty, Kováč and Igondová (2004). docs/model.md states the model in full. */
import { withoutRetellings } from '../equipment.js'
import type { Adjustment } from '../result.js'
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
import { proposalsFor, SeenEquipment } from './proposals.js'
import type { ReferenceSite } from './reference-sites.js'
import { Scratch } from './scratch.js'
import { Selection } from './selection.js'
import { checkEvents, eventsBySite } from './site-events.js'
import { gatherSites } from './sites.js'
import { computeStatistics } from './statistics.js'
import { checkTies } from './ties.js'
import { Warnings } from './warnings.js'
import { weighSolutions } from './weights.js'

export interface AdjustOptions extends Supervision {
  /** Also return the covariance of all sites' parameters. */
  covariance?: boolean
}

/** Rejects with an InputError for anything that the user can mend. */
export async function adjust(problem: Problem, options: AdjustOptions = {}): Promise<Adjustment> {
  const settings = resolveSettings(problem)
  const { method } = settings.datum
  const events = withoutRetellings(checkEvents(problem.events ?? []))
  const [selection, equipment, warnings] = [new Selection(settings, events), new SeenEquipment(), new Warnings()]
  const scratch = new Scratch()
  try {
    // The observations x_t and x_e, and the inverse of each block of Σ_x.
    const weighing = { selection, method, scratch, warnings, equipment, reference: problem.reference }
    const configured = await weighSolutions(problem.inputs, weighing, options)
    const { frame, reference } = toCommonFrame(configured, problem.reference, settings, warnings)
    checkDuplicates(configured, warnings)
    const { sites, strays } = gatherSites(configured, events, settings.screening, warnings)

    // Equation 1: each site's position, velocity, seasonal terms and events.
    const model = buildModel(sites, eventsBySite(events, sites, selection.seen, warnings), settings, warnings)

    // Equation 3: a transformation for each solution, and what defines the frame in spite of them.
    const solutions = withFirstSolutionFixed(configured, method)
    checkTies(solutions, sites, method)
    const datumWithout = (rejected: ReferenceSite[]) =>
      defineDatum(configured, model, reference, settings, warnings, rejected)

    // Equations 2 and 4: permanent solutions and campaigns in one system, until outliers and weights have settled.
    const verdicts = new Verdicts(solutions, model, settings, strays, warnings)
    const round = await iterate({ solutions, model, settings, verdicts, datumWithout, warnings }, options)
    const statistics = computeStatistics(round, warnings)

    // What the paper leaves open: noise that is correlated in time, and whether the residuals are continuous.
    const coloured = settings.noise === 'coloured'
    const noise = coloured || settings.detectJumps ? await estimateNoise(round, options) : undefined
    const realistic = coloured ? colouredEstimates(round, noise!, statistics.varianceFactor, warnings) : undefined
    const jumpTests = settings.detectJumps ? await testJumps(round, noise!, options) : undefined
    const suggested = [...checkEvents(problem.proposals ?? []), ...equipment.changes()]
    const proposedEvents = proposalsFor(model, jumpTests?.jumps ?? [], suggested, events)

    const { excluded } = selection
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
    return options.covariance
      ? { ...adjustment, covariance: fullCovariance(model, (site) => adjustment.covarianceRows(site)) }
      : adjustment
  } finally {
    scratch.close()
  }
}
