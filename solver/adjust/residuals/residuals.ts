/** The third pass: each solution's transformation and fit, and each site's series. */
import { inBatches, type WorkerPool } from '../../parallel/worker-pool.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { addScaled } from '../../linalg/dense.js'
import { weightedRms } from '../../linalg/local.js'
import type { Estimates } from '../normals/estimates.js'
import { fitSolutions, type FitInput, type Fitted } from './fit.js'
import { removeLeverage } from './leverage.js'
import { designOf, type Model, type SiteModel } from '../model/model.js'
import { counter, runStage, type Supervision } from '../../domain/progress.js'
import { ResidualSeries } from './residual-series.js'
import { effectiveWeightInput, type SolutionWeighting } from '../normals/solution-weighting.js'
import { isInCache, type WeightedSolution } from '../observations/load-solutions.js'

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
  seriesBySite: Map<SiteModel, ResidualSeries>
}

/** One task has about so many points, or so many numbers in its weights. */
const POINTS_PER_TASK = 3000
const WEIGHT_NUMBERS_PER_TASK = 3e6

export interface Pass {
  pool: WorkerPool
  /** Whether to fill in what screening, variance components and the noise model need. */
  tested: boolean
  /** The round before, whose residual series are taken over. */
  before?: Round
  /** Lets the permanent solutions keep their fits of the round before, unless they have other outliers. */
  roughly?: boolean
}

type Solved = Omit<Round, 'fits' | 'seriesBySite'>

export async function computeResiduals(
  solutions: readonly WeightedSolution[],
  solved: Solved,
  pass: Pass,
  supervision: Supervision,
): Promise<Round> {
  const { model, weightings, estimates } = solved
  const { tested, pool, before } = pass
  const seriesBySite =
    before?.seriesBySite ??
    new Map([...model.sites.values()].map((site) => [site, new ResidualSeries(site, estimates, tested)]))
  for (const series of seriesBySite.values()) series.follow(estimates)
  const recorder = new FitRecorder(solutions, solved, [...seriesBySite.values()], tested)

  const fits = new Array<Fit>(solutions.length)
  const due: number[] = []
  for (const [s, solution] of solutions.entries()) {
    const earlier = earlierFit(solution, s, weightings[s]!, pass)
    if (earlier) fits[s] = earlier
    else due.push(s)
  }
  const count = counter('residuals', due.length, supervision)
  const take = (results: Fitted[], batch: number[]): void =>
    batch.forEach((s, i) => {
      fits[s] = recorder.record(s, results[i]!)
      count()
    })

  // A campaign's tests need the cofactor of the estimates, which only this thread has.
  const needsLeverage = (s: number): boolean => tested && solutions[s]!.kind === 'campaign'
  const forAnyThread = due.filter((s) => !needsLeverage(s))
  await pool.run({
    task: fitSolutions,
    items: inBatches(forAnyThread, 1, (s) => shareOfTask(solutions[s]!)),
    inputOf: (batch) => recorder.inputOf(batch),
    mayOutsource: solutions.every(isInCache),
    take,
  })
  await runStage('residuals', due.filter(needsLeverage), { signal: supervision.signal }, (s) => {
    const design = designOf(solutions[s]!, model)
    const input = recorder.inputOf([s])
    const results = fitSolutions(input, pool.store, (reduced) => removeLeverage(reduced, design, estimates))
    take(results, [s])
  })
  return { model, weightings, estimates, fits, seriesBySite }
}

const shareOfTask = ({ epochs, weight }: WeightedSolution): number =>
  Math.max(epochs.length / POINTS_PER_TASK, weight.values.length / WEIGHT_NUMBERS_PER_TASK)

/** The fit of the round before under the new variance factor, where the pass may keep that. */
function earlierFit({ kind }: WeightedSolution, s: number, now: SolutionWeighting, pass: Pass): Fit | undefined {
  const { before, roughly } = pass
  if (!before || !roughly || kind === 'campaign') return undefined
  const then = before.weightings[s]!
  const fit = before.fits[s]!
  return then.rejected === now.rejected ? { ...fit, squares: (fit.squares * then.factor) / now.factor } : undefined
}

/** Makes the input of `fitSolutions` from the model, and writes what comes of it into the sites' series. */
class FitRecorder {
  private readonly axes: Float64Array
  /** Of each solution that is being fitted: the site of each point. */
  private readonly siteIndices = new Map<number, Int32Array>()

  /** `series` has one entry for each site of the model, in its sequence. */
  constructor(
    private readonly solutions: readonly WeightedSolution[],
    private readonly solved: Solved,
    private readonly series: readonly ResidualSeries[],
    private readonly tested: boolean,
  ) {
    this.axes = Float64Array.from(series.flatMap(({ frame }) => frame.axes.flat()))
  }

  inputOf(batch: readonly number[]): FitInput {
    const { model, weightings } = this.solved
    const solutions = batch.map((s) => {
      const solution = this.solutions[s]!
      const ofPoints = model.sitesOf(solution.labels)
      const series = ofPoints.sites.map(({ index }) => this.series[index]!)
      this.siteIndices.set(s, ofPoints.indices)
      return {
        weighting: effectiveWeightInput(solution, ofPoints, weightings[s]!),
        pointCovariances: solution.pointCovariances,
        misfit: misfitOf(solution, weightings[s]!, series, model.rows[s]!, true),
        sites: ofPoints.indices,
      }
    })
    return { axes: this.axes, tested: this.tested, solutions }
  }

  record(s: number, { points, ...fit }: Fitted): Fit {
    const { model, weightings } = this.solved
    const solution = this.solutions[s]!
    const rows = model.rows[s]!
    const rejection = new Float64Array(rows.length)
    for (const [p, test] of weightings[s]!.rejected) rejection[p] = test
    const indices = this.siteIndices.get(s)!
    this.siteIndices.delete(s)
    indices.forEach((index, p) => this.series[index]!.record(rows[p]!, points, p, rejection[p]!))
    for (const { point, axis } of weightings[s]!.rejectedComponents) points.sigmaEnu[3 * point + axis] = Infinity
    return { solution, ...fit, wrmsEnu: weightedRms(points.residualEnu, points.sigmaEnu, rejection) }
  }
}

/** The solution less the model. `series` and `rows` are those of its points. If `recording`, the series get the model too. */
export function misfitOf(
  { positions }: WeightedSolution,
  { corrections }: SolutionWeighting,
  series: ResidualSeries[],
  rows: Int32Array,
  recording = false,
): Float64Array {
  const misfit = positions.slice()
  for (let p = 0; p < series.length; p++) series[p]!.subtractModel(rows[p]!, misfit, 3 * p, recording)
  if (corrections) addScaled(misfit, -1, corrections)
  return misfit
}
