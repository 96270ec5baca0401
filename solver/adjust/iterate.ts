/** Solves, looks at the residuals, and solves again until outliers, weights, datum sites and corrections have settled. */
import type { ResolvedSettings } from '../domain/problem.js'
import { runStage, type Supervision } from '../domain/progress.js'
import type { WorkerPool } from '../parallel/worker-pool.js'
import type { Warnings } from '../support/warnings.js'
import type { Constraint } from './constraints/constraint.js'
import type { Datum } from './constraints/datum.js'
import type { ReferenceSite } from './constraints/reference-sites.js'
import type { Model } from './model/model.js'
import { connectedComponents } from './normals/components.js'
import { Estimates } from './normals/estimates.js'
import { explainSingularity } from './normals/singularity.js'
import type { SolutionWeighting } from './normals/solution-weighting.js'
import { findSingularity, solve, type SolvedComponent } from './normals/solve.js'
import { Stack } from './normals/stack.js'
import type { WeightedSolution } from './observations/load-solutions.js'
import type { Converged } from './quality/converged.js'
import { Examiner, isSettled, rejectsAny, type Findings } from './quality/examine.js'
import type { OutlierOverrides } from './quality/overrides.js'
import { reweighted } from './quality/reweight.js'
import { computeResiduals, type Round } from './residuals/residuals.js'

/** Rounds that reject outliers do not count, since an epoch site gives up only one in each. */
const MAX_REWEIGHTING_ROUNDS = 30
const MAX_ROUNDS = 200

export interface Network {
  solutions: readonly WeightedSolution[]
  model: Model
  settings: ResolvedSettings
  overrides: OutlierOverrides
  /** The datum without these sites. */
  datumWithout: (rejected: ReferenceSite[]) => Datum
  /** Those besides the datum's. */
  constraints: readonly Constraint[]
  pool: WorkerPool
  supervision: Supervision
  warnings: Warnings
}

export async function iterate(network: Network): Promise<Converged> {
  const { solutions, model, settings, overrides, datumWithout, pool, supervision, warnings } = network
  const constraintsWith = (datum: Datum): Constraint[] => [...datum.constraints, ...network.constraints]
  const examiner = new Examiner(solutions, settings, overrides)
  const pass = { pool, tested: examiner.needsTests }

  let datum = datumWithout([])
  let weightings = overrides.initialWeightings
  let before: Round | undefined
  let reweightingRounds = 0
  const components = connectedComponents(solutions, model, constraintsWith(datum))
  const stack = new Stack({ solutions, model, components: components, pool, again: examiner.mayAskForMore })

  for (let rounds = 1; ; rounds++) {
    const constraints = constraintsWith(datum)
    const estimates = await stackAndSolve(stack, weightings, constraints, network)

    // Once only campaigns are in question, the residuals of the permanent solutions can wait until the end.
    const roughly = examiner.isDoneWithPermanentSolutions
    const state = { model, weightings, estimates }
    const round = await computeResiduals(solutions, state, { ...pass, before, roughly }, supervision)

    const findings = examiner.examine(round, datum, constraints)
    if (!rejectsAny(findings)) reweightingRounds++
    if (isSettled(findings) || reweightingRounds === MAX_REWEIGHTING_ROUNDS || rounds === MAX_ROUNDS) {
      warnOfWhatRemains(findings, datum, rounds, warnings)
      const last = roughly ? await computeResiduals(solutions, state, { ...pass, before: round }, supervision) : round
      const partialSums = { total: stack.chunks.length, reused: stack.reused }
      const { groups } = examiner
      const { varianceComponents } = findings
      const suspectHeights = examiner.suspectHeights(last)
      return { ...last, datum, constraints, groups, varianceComponents, suspectHeights, partialSums }
    }

    weightings = reweighted(round, findings)
    if (findings.badDatumSites.length > 0) datum = datumWithout([...datum.rejected, ...findings.badDatumSites])
    before = round
  }
}

async function stackAndSolve(
  stack: Stack,
  weightings: readonly SolutionWeighting[],
  constraints: readonly Constraint[],
  { solutions, model, pool, supervision }: Network,
): Promise<Estimates> {
  const solved: SolvedComponent[] = []
  await runStage('solving', await stack.sum(weightings, supervision), supervision, async (normals) => {
    const component = await solve(normals, constraints, pool)
    if (!component) {
      // Solving has overwritten the equations.
      await stack.sum(weightings, {})
      throw explainSingularity(findSingularity(normals, constraints), solutions, model)
    }
    solved.push(component)
  })
  return new Estimates(solved)
}

function warnOfWhatRemains(findings: Findings, datum: Datum, rounds: number, warnings: Warnings): void {
  if (!isSettled(findings)) warnings.add(`Outliers and variance components had not settled after ${rounds} rounds`)
  for (const site of findings.undecided)
    warnings.add('Its points disagree, but are too few to tell which is wrong. None is rejected', site)
  for (const { site } of datum.rejected)
    warnings.add('Disagrees with the reference, and is left out of the datum', site.code)
}
