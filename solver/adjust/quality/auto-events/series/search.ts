/**
 * The search for the events of one series. It adds the strongest candidate, refits, moves and prunes what it has, and
 * estimates the noise anew, until nothing changes.
 */
import { YEAR_MS } from '../../../../geodesy/time.js'
import { norm } from '../../../../geodesy/vector.js'
import { sum } from '../../../../linalg/small.js'
import { fitAround, indexOfLargest, stepNear, stretchAt, stretchBetween } from './edges.js'
import {
  bestOf,
  firstFrom,
  meritOf,
  type Finding,
  type NearStep,
  type Relaxation,
  type SearchedSeries,
  type Step,
  type Stretch,
} from './findings.js'
import { HINTED_STEP_PENALTY } from './penalties.js'
import { relaxationAfter } from './relaxations.js'
import { SeriesState, type FittedFindings } from './series-state.js'
import type { SiteFit } from './site-fit.js'

export interface SearchInput {
  series: SearchedSeries
  /** What an earlier search of the same site has found. */
  start: Finding[]
  /** Without it the noise keeps the usual index, which is enough for the larger events. */
  thorough: boolean
}

export interface SearchResult {
  /** By epoch. Stretches may overlap. */
  findings: Finding[]
  /** Of each component and point; NaN where the point is a blunder or lies in a stretch. */
  residuals: Float64Array[]
  /** The days on which a step is not worth its penalty, but would be if a change were logged. */
  nearSteps: NearStep[]
}

/** How often the noise is estimated, and how often the findings are reviewed under one estimate. */
const MOST_ROUNDS = 5
const MOST_REVIEWS = 2
/** The noise is estimated again if the findings since the last time hold this share of the series' χ². */
const INFLATING_SHARE = 0.01
/** Nothing smaller is taken in, however smooth the data. */
const SMALLEST_M = 0.001
/** The edge of a stretch may be a step that lacks this much merit. So many edges are looked at, this many points apart. */
const LEAST_EDGE_MERIT = -8
const MOST_EDGES = 4
const EDGE_DISTANCE = 20
/** No more is ever left out. */
const LARGEST_EXCLUDED_SHARE = 0.25
/** A model may have this many functions for each point, and this many findings and as many more in each year. */
const FUNCTIONS_PER_POINT = 1 / 3
const MOST_FINDINGS = 4

/** The worker pool's task. */
export function searchSeries({ series, start, thorough }: SearchInput): SearchResult {
  const search = new Search(series, start)
  // Large events must be in the model before the noise can tell its index.
  let isRough = !thorough || start.length === 0
  for (let round = 0; round < MOST_ROUNDS; round++) {
    search.refitNoise(!isRough)
    search.reviewAll()
    let squares = 0
    for (let count = 0; count < MOST_REVIEWS; count++) {
      const added = search.addAll()
      if (added === 0) break
      squares += added
      search.reviewAll()
    }
    if (squares > INFLATING_SHARE * 3 * series.epochs.length) continue
    if (!isRough || !thorough) break
    isRough = false
  }
  return search.result()
}

class Search {
  private readonly state: SeriesState
  private current!: FittedFindings

  constructor(
    private readonly series: SearchedSeries,
    public findings: readonly Finding[],
  ) {
    this.state = new SeriesState(series)
  }

  refitNoise(thorough: boolean): void {
    this.state.refitNoise(this.findings, thorough)
    this.take(this.findings)
  }

  /** Adds candidates for as long as one is worth its penalty, and returns the χ² that they hold. */
  addAll(): number {
    const { epochs } = this.series
    const most = MOST_FINDINGS * (1 + (epochs.at(-1)! - epochs[0]!) / YEAR_MS)
    let squares = 0
    while (this.findings.length < most && this.hasPointsToSpare()) {
      // A relaxation goes first, since a staircase of steps would fit it too.
      const best = this.bestRelaxation() ?? this.bestEdge()
      if (!best) break
      squares += best.squares
      this.take([...this.findings, best])
    }
    return squares
  }

  /** Judges each finding again beside the others, the weakest first. */
  reviewAll(): void {
    this.reviewPairs()
    for (const finding of this.findings.toSorted((a, b) => meritOf(this.retested(a)) - meritOf(this.retested(b)))) {
      if (!this.findings.includes(finding)) continue
      if (finding.kind === 'step') this.reviewStep(finding)
      else if (finding.kind === 'log') this.reviewRelaxation(finding)
      else this.reviewStretch(finding)
    }
  }

  result(): SearchResult {
    const { fit, rows } = this.current
    const residuals = fit.fits.map((component) => {
      const all = new Float64Array(this.series.epochs.length).fill(NaN)
      component.residuals().forEach((residual, i) => (all[rows[i]!] = residual))
      return all
    })
    return {
      findings: this.findings.map((one) => this.retested(one)).sort((a, b) => a.epoch - b.epoch),
      residuals,
      nearSteps: nearStepsOf(fit),
    }
  }

  private take(findings: readonly Finding[]): void {
    this.findings = findings
    this.current = this.state.fitWith(findings)
  }

  private without(finding: Finding): Finding[] {
    return this.findings.filter((other) => other !== finding)
  }

  private hasPointsToSpare(): boolean {
    const { fit, rows } = this.current
    return fit.fits[0]!.coefficients.length < FUNCTIONS_PER_POINT * rows.length
  }

  /** With its test in the current fit. A stretch is not in the fit, and keeps the test of its last review. */
  private retested<One extends Finding>(finding: One): One {
    if (finding.kind === 'exclude' || (finding.kind === 'step' && finding.pinned)) return finding
    const { fit, regressorOf } = this.current
    const k = regressorOf.get(finding)
    if (k === undefined) return { ...finding, squares: 0 }
    const penalty = finding.kind === 'step' ? fit.penaltyBefore(firstFrom(fit.epochs, finding.epoch)) : finding.penalty
    return { ...finding, ...fit.testOfRegressor(k, finding.epoch, penalty) }
  }

  private steps(): Step[] {
    return this.findings.filter((finding) => finding.kind === 'step')
  }

  private relaxations(): Relaxation[] {
    return this.findings.filter((finding) => finding.kind === 'log')
  }

  private relaxingSteps(): SearchedSeries['declaredSteps'] {
    const found = this.steps().map((step) => this.retested(step))
    return [...this.series.declaredSteps, ...found]
  }

  private bestRelaxation(): Relaxation | undefined {
    const best = bestOf(this.relaxingSteps().map((step) => relaxationAfter(this.current.fit, step, this.relaxations())))
    if (!isWorthwhile(best)) return undefined
    // It may only stand in for a second step that is not yet found.
    const merits = this.current.fit.stepMerits()
    return (merits[indexOfLargest(merits) ?? 0] ?? 0) > 2 * meritOf(best) ? undefined : best
  }

  /** A step or a stretch at the sharpest edge at which either is worth its penalty. */
  private bestEdge(): Step | Stretch | undefined {
    const { fit } = this.current
    const merits = fit.stepMerits()
    for (let count = 0; count < MOST_EDGES; count++) {
      const i = indexOfLargest(merits)
      if (i === undefined || merits[i]! < LEAST_EDGE_MERIT) break
      const step = fit.stepBefore(i)
      const stretch = this.stretchInsteadOf(step, fitAround(fit, step.epoch))
      if (stretch) return stretch
      if (isWorthwhile(step)) return step
      merits.fill(-Infinity, Math.max(0, i - EDGE_DISTANCE), i + EDGE_DISTANCE)
    }
    return undefined
  }

  private stretchInsteadOf(step: Step, around: SiteFit): Stretch | undefined {
    const stretch = stretchAt(around, step.epoch)
    const rival = bestOf([step, around.stepBefore(firstFrom(around.epochs, step.epoch))])!
    return isWorthwhile(stretch) && meritOf(stretch) > meritOf(rival) && this.mayExclude(stretch) ? stretch : undefined
  }

  private mayExclude(stretch: Stretch): boolean {
    const { epochs, declaredEpochs } = this.series
    // Two declared events without a point between them would become one.
    const { fit } = this.current
    const before = fit.epochs[firstFrom(fit.epochs, stretch.epoch) - 1]!
    const after = fit.epochs[firstFrom(fit.epochs, stretch.end)]!
    if (declaredEpochs.filter((epoch) => epoch > before && epoch <= after).length > 1) return false
    const stretches = [stretch, ...this.findings.filter((finding) => finding.kind === 'exclude')]
    const points = sum(stretches.map(({ epoch, end }) => firstFrom(epochs, end) - firstFrom(epochs, epoch)))
    return points <= LARGEST_EXCLUDED_SHARE * epochs.length
  }

  /** Two steps in a few months, of which the second undoes the first, are a stretch. */
  private reviewPairs(): void {
    const steps = this.steps().sort((a, b) => a.epoch - b.epoch)
    steps.slice(1).forEach((second, i) => {
      const first = steps[i]!
      const pair = [first, second]
      if (!pair.every((step) => this.findings.includes(step) && !this.isFixed(step))) return
      const stretch = stretchBetween(this.retested(first), this.retested(second))
      if (stretch && this.mayExclude(stretch))
        this.take([...this.findings.filter((one) => one !== first && one !== second), stretch])
    })
  }

  /** A step with a relaxation is large, and stays where it is. */
  private isFixed(step: Step): boolean {
    return step.pinned === true || this.relaxations().some(({ epoch }) => epoch === step.epoch)
  }

  /** A step is moved to its best day, becomes a stretch, or is dropped. */
  private reviewStep(step: Step, mayBecomeStretch = true): void {
    if (this.isFixed(step)) return
    const { fit, regressorOf } = this.current
    const regressor = regressorOf.get(step)
    if (regressor === undefined) return this.take(this.without(step))

    const around = fitAround(fit, step.epoch, { epoch: step.epoch, regressor })
    const moved = stepNear(around, step.epoch)
    if (!moved) return this.take(this.without(step))
    const stretch = mayBecomeStretch
      ? this.stretchInsteadOf(moved.epoch === step.epoch ? this.retested(step) : moved, around)
      : undefined
    if (stretch) return this.take([...this.without(step), stretch])
    if (moved.epoch !== step.epoch) this.take([...this.without(step), moved])
    const kept = moved.epoch === step.epoch ? step : moved
    if (!isWorthwhile(this.retested(kept))) this.take(this.without(kept))
  }

  /** Its time is fitted anew. */
  private reviewRelaxation(relaxation: Relaxation): void {
    this.take(this.without(relaxation))
    const step = this.relaxingSteps().find(({ epoch }) => epoch === relaxation.epoch)
    const best = step && relaxationAfter(this.current.fit, step, this.relaxations())
    if (isWorthwhile(best)) this.take([...this.findings, best])
  }

  /** Its points come back on trial. A step that it hides may then find a better day, or a new step may explain them. */
  private reviewStretch(stretch: Stretch): void {
    const { findings, current } = this
    const gap = firstFrom(current.fit.epochs, stretch.epoch)
    this.take(this.without(stretch))
    for (const other of findings)
      if (other.kind === 'step' && firstFrom(current.fit.epochs, other.epoch) === gap) this.reviewStep(other, false)
    const around = fitAround(this.current.fit, (stretch.epoch + stretch.end) / 2)
    const [retested] = around.tried([stretch])
    if (!isWorthwhile(retested)) return
    const step = bestOf([stepNear(around, stretch.epoch), stepNear(around, stretch.end)])
    if (step && meritOf(step) > meritOf(retested)) {
      this.take([...this.findings, step])
      const undoes = (other: Step): boolean =>
        other !== step && stretchBetween(this.retested(other), this.retested(step)) !== undefined
      if (!this.steps().some(undoes)) return
    }
    this.findings = findings.map((other) => (other === stretch ? retested : other))
    this.current = current
  }
}

function nearStepsOf(fit: SiteFit): NearStep[] {
  const nearSteps: NearStep[] = []
  fit.stepMerits().forEach((merit, i) => {
    if (merit > -Infinity && merit + fit.penaltyBefore(i) > HINTED_STEP_PENALTY)
      nearSteps.push({ after: fit.epochs[i - 1]!, until: fit.epochs[i]! })
  })
  return nearSteps
}

function isWorthwhile<One extends Finding>(finding: One | undefined): finding is One {
  return finding !== undefined && meritOf(finding) > 0 && (finding.kind === 'log' || norm(finding.size) >= SMALLEST_M)
}
