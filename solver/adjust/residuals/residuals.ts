/** The third pass: each solution's transformation and fit, and each site's series. */
import { inBatches, type WorkerPool } from '../../parallel/worker-pool.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { addScaled } from '../../linalg/dense.js'
import { weightedRms } from '../../linalg/local.js'
import type { SiteLabel } from '../../domain/records.js'
import { rememberingRecent } from '../../support/remembering.js'
import type { Estimates } from '../normals/estimates.js'
import { fitSolutions, type FitInput, type Fitted } from './fit.js'
import { removeLeverage } from './leverage.js'
import { designOf, type Model, type SiteModel } from '../model/model.js'
import { counter, runStage, type Supervision } from '../../domain/progress.js'
import { ResidualSeries } from './residual-series.js'
import { effectiveWeightInput, type SolutionWeighting } from '../normals/solution-weighting.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

export interface Fit extends Omit<Fitted, 'points'> {
  solution: WeightedSolution
  wrmsEnu: Vector3
}

/** One solution of the normal equations, and how the data fit it. */
export interface Round {
  model: Model
  weightings: readonly SolutionWeighting[]
  estimates: Estimates
  fits: Fit[]
  tracks: Map<SiteModel, ResidualSeries>
}

/** One task has about so many points, or so many numbers in its weights. */
const [BATCH_POINTS, BATCH_WEIGHTS] = [3000, 3e6]

export interface Pass {
  pool: WorkerPool
  /** Whether to fill in what screening, variance components and the noise model need. */
  tested: boolean
  /** The round before, whose tracks are taken over. */
  before?: Round
  /** Lets the permanent solutions keep their fits of the round before, unless they have other outliers. */
  roughly?: boolean
}

export async function computeResiduals(
  solutions: readonly WeightedSolution[],
  { model, weightings, estimates }: Omit<Round, 'fits' | 'tracks'>,
  { tested, pool, before, roughly }: Pass,
  supervision: Supervision,
): Promise<Round> {
  const tracks =
    before?.tracks ??
    new Map([...model.sites.values()].map((site) => [site, new ResidualSeries(site, model, estimates, tested)]))
  const all = [...tracks.values()]
  for (const track of all) track.follow(estimates)
  const axes = Float64Array.from(all.flatMap(({ frame }) => frame.axes.flat()))
  const tracksOf = rememberingRecent((labels: SiteLabel[]) =>
    model.sitesOf(labels).sites.map(({ index }) => all[index]!),
  )
  const fits = new Array<Fit>(solutions.length)
  const due = [...solutions.keys()].filter((s) => {
    const [was, is] = [before?.weightings[s], weightings[s]!]
    if (!roughly || solutions[s]!.kind === 'campaign' || was?.rejected !== is.rejected) return true
    fits[s] = { ...before!.fits[s]!, squares: (before!.fits[s]!.squares * was.factor) / is.factor }
    return false
  })
  const count = counter('residuals', due.length, supervision)

  const inputOf = (batch: number[]): FitInput => ({
    axes,
    tested,
    solutions: batch.map((s) => {
      const [solution, treatment] = [solutions[s]!, weightings[s]!]
      const { labels, pointCovariances } = solution
      const weighting = effectiveWeightInput(solution, model, treatment)
      const misfit = misfitOf(solution, treatment, tracksOf(labels), model.rows[s]!, true)
      return { weighting, pointCovariances, misfit, sites: model.sitesOf(labels).indices }
    }),
  })
  const take = (outcomes: Fitted[], batch: number[]): void =>
    batch.forEach((s, i) => {
      const { points, squares, used, eliminated, leverage, parameters, sigmas } = outcomes[i]!
      const { residualEnu, sigmaEnu } = points
      const [rows, rejection] = [model.rows[s]!, new Float64Array(model.rows[s]!.length)]
      for (const [p, test] of weightings[s]!.rejected) rejection[p] = test
      tracksOf(solutions[s]!.labels).forEach((track, p) => track.record(rows[p]!, points, p, rejection[p]!))
      const wrmsEnu = weightedRms(residualEnu, sigmaEnu, rejection)
      fits[s] = { solution: solutions[s]!, squares, used, eliminated, leverage, parameters, sigmas, wrmsEnu }
      count()
    })

  // A campaign's tests need the cofactor of the estimates, which only this thread has.
  const isLeveraged = (s: number): boolean => tested && solutions[s]!.kind === 'campaign'
  const costOf = (s: number): number =>
    Math.max(solutions[s]!.epochs.length / BATCH_POINTS, solutions[s]!.weight.values.length / BATCH_WEIGHTS)
  const shared = due.filter((s) => !isLeveraged(s))
  await pool.run({ name: 'fitSolutions', items: inBatches(shared, 1, costOf), inputOf, take })
  await runStage('residuals', due.filter(isLeveraged), { signal: supervision.signal }, (s) => {
    const design = designOf(solutions[s]!, model)
    take(
      fitSolutions(inputOf([s]), pool.store, (reduced) => removeLeverage(reduced, design, estimates)),
      [s],
    )
  })
  return { model, weightings, estimates, fits, tracks }
}

/** The solution less the model. If `noting`, the model goes into the sites' series too. */
export function misfitOf(
  { positions }: WeightedSolution,
  { corrections }: SolutionWeighting,
  tracks: ResidualSeries[],
  rows: Int32Array,
  noting = false,
): Float64Array {
  const misfit = positions.slice()
  for (let p = 0; p < tracks.length; p++) tracks[p]!.subtractModel(rows[p]!, misfit, 3 * p, noting)
  if (corrections) addScaled(misfit, -1, corrections)
  return misfit
}
