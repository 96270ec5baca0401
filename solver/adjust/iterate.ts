/** Solves, looks at the residuals, and solves again until outliers, weights, datum sites and corrections have settled. */
import type { WorkerPool } from '../parallel/worker-pool.js'
import type { Reuse, VarianceComponent } from '../domain/result.js'
import { disagreeingSites } from './quality/datum-screening.js'
import type { Datum } from './constraints/datum.js'
import { Estimates } from './normals/estimates.js'
import type { Model } from './model/model.js'
import type { OutlierOverrides } from './quality/overrides.js'
import { connectedComponents } from './normals/components.js'
import type { ResolvedSettings } from '../domain/problem.js'
import { runStage, type Supervision } from '../domain/progress.js'
import type { ReferenceSite } from './constraints/reference-sites.js'
import { computeResiduals, type Round } from './residuals/residuals.js'
import { PERMANENT_ROUNDS, screen, type Suspect } from './quality/screening.js'
import { SeasonalField } from './quality/seasonal-aliasing.js'
import { explainSingularity } from './normals/singularity.js'
import { findSingularity, solve, type SolvedComponent } from './normals/solve.js'
import { addPriors, Stack } from './normals/stack.js'
import type { SolutionWeighting } from './normals/solution-weighting.js'
import { estimateComponents, groupsOf } from './quality/variance-components.js'
import type { Warnings } from '../support/warnings.js'
import type { WeightedSolution } from './observations/load-solutions.js'

const MOST_ROUNDS = 30
/** The correction of epoch sites hardly changes the stations that it comes from. */
const CORRECTING_ROUNDS = 2
/** A variance factor has settled once it moves by less than this share of its own standard deviation, or than 1 %. */
const [SETTLED_SIGMAS, SETTLED] = [0.1, 0.01]

export interface Iteration {
  solutions: readonly WeightedSolution[]
  model: Model
  settings: ResolvedSettings
  overrides: OutlierOverrides
  /** The datum without these sites. */
  datumWithout: (rejected: ReferenceSite[]) => Datum
  pool: WorkerPool
  warnings: Warnings
}

export interface Settled extends Round {
  datum: Datum
  varianceComponents: VarianceComponent[]
  partialSums: Reuse
}

export async function iterate(iteration: Iteration, supervision: Supervision): Promise<Settled> {
  const { solutions, model, settings, overrides, datumWithout, pool, warnings } = iteration
  const { screening, varianceComponents, seasonal, noise, detectJumps } = settings
  const once = !screening && !varianceComponents && !seasonal.correctEpochSites
  const tested = screening || varianceComponents || noise === 'coloured' || detectJumps
  const groups = groupsOf(solutions)
  let [datum, weightings] = [datumWithout([]), overrides.weightings]
  const parts = connectedComponents(solutions, model, datum)
  const stack = new Stack({ solutions, model, parts, pool, again: !once })

  let before: Round | undefined

  for (let count = 0, looks = 0; ; count++) {
    const solved: SolvedComponent[] = []
    await runStage('solving', await stack.sum(weightings, supervision), supervision, async (normals) => {
      const outcome = await solve(addPriors(normals, datum), datum.conditions, pool)
      if (outcome) return void solved.push(outcome)
      await stack.sum(weightings, {})
      throw explainSingularity(findSingularity(addPriors(normals, datum), datum.conditions), solutions, model)
    })
    const state = { model, weightings, estimates: new Estimates(solved) }
    // Once only campaigns are in question, the residuals of the permanent solutions can wait until the end.
    const roughly = looks >= PERMANENT_ROUNDS
    const round = await computeResiduals(solutions, state, { tested, pool, before, roughly }, supervision)
    before = round

    const { outliers = [], undecided = [], partial } = screening ? screen(round, groups, overrides, looks) : {}
    // Blunders would spoil the other tests, which therefore wait until the worst are out.
    const ready = (looks > 0 && !partial) || outliers.length === 0
    if (ready || !partial) looks++
    const badSites = screening && ready ? disagreeingSites(datum, round.estimates) : []
    const components = varianceComponents ? estimateComponents(groups, round, datum) : []
    const applied = (g: number): number => round.weightings[groups[g]!.members[0]!]!.factor
    const unsettled = components.flatMap(({ factor, redundancy }, g) => {
      const tolerance = Math.max(SETTLED, SETTLED_SIGMAS * Math.sqrt(2 / Math.max(1, redundancy)))
      return Math.abs(factor / applied(g) - 1) > tolerance ? { members: groups[g]!.members, factor } : []
    })
    const uncorrected = seasonal.correctEpochSites && looks <= CORRECTING_ROUNDS

    const open = outliers.length + badSites.length + unsettled.length > 0 || uncorrected
    if (!open || count + 1 === MOST_ROUNDS) {
      if (open) warnings.add(`Outliers and variance components had not settled after ${MOST_ROUNDS} rounds`)
      for (const site of undecided)
        warnings.add('Its points disagree, but are too few to tell which is wrong. None is rejected', site)
      for (const { site } of datum.rejected)
        warnings.add('Disagrees with the reference, and is left out of the datum', site.code)
      return {
        ...(roughly ? await computeResiduals(solutions, state, { tested, pool, before }, supervision) : round),
        datum,
        partialSums: { total: stack.chunks.length, reused: stack.reused },
        varianceComponents: components.map((component, g) => ({ ...component, factor: applied(g) })),
      }
    }

    weightings = without(weightings, outliers)
    if (badSites.length > 0) datum = datumWithout([...datum.rejected, ...badSites])
    const change = (s: number, changes: Partial<SolutionWeighting>): unknown =>
      (weightings[s] = { ...weightings[s]!, ...changes })
    for (const { members, factor } of ready ? unsettled : []) for (const s of members) change(s, { factor })
    if (uncorrected) {
      const field = new SeasonalField(model, round.estimates)
      solutions.forEach((solution, s) => change(s, { corrections: field.correctionsOf(solution) }))
    }
  }
}

function without(weightings: readonly SolutionWeighting[], outliers: readonly Suspect[]): SolutionWeighting[] {
  const rejected = new Map<number, Map<number, number>>()
  for (const { solution, point, test } of outliers) {
    rejected.set(solution, (rejected.get(solution) ?? new Map(weightings[solution]!.rejected)).set(point, test))
  }
  return weightings.map((treatment, s) => (rejected.has(s) ? { ...treatment, rejected: rejected.get(s)! } : treatment))
}
