/** The findings that the search of one series holds for now, and the fit with them. */
import { norm } from '../../../../geodesy/vector.js'
import { sum } from '../../../../linalg/small.js'
import { stretchAt } from './edges.js'
import {
  bestOf,
  firstFrom,
  meritOf,
  type Finding,
  type Relaxation,
  type SearchedSeries,
  type Step,
  type Stretch,
} from './findings.js'
import type { FittedFindings, SeriesState } from './series-state.js'
import type { SiteFit } from './site-fit.js'

/** Nothing smaller is taken in, however smooth the data. */
const SMALLEST_M = 0.001
/** No more of a series is ever left out. */
const LARGEST_EXCLUDED_SHARE = 0.25

export function isWorthwhile<One extends Finding>(finding: One | undefined): finding is One {
  return finding !== undefined && meritOf(finding) > 0 && (finding.kind === 'log' || norm(finding.size) >= SMALLEST_M)
}

/** It never changes. The fit is made when it is first asked for. */
export class Hypothesis {
  constructor(
    readonly state: SeriesState,
    readonly findings: readonly Finding[],
    private known?: FittedFindings,
  ) {}

  get fitted(): FittedFindings {
    this.known ??= this.state.fitWith(this.findings)
    return this.known
  }

  get fit(): SiteFit {
    return this.fitted.fit
  }

  get steps(): Step[] {
    return this.findings.filter((finding) => finding.kind === 'step')
  }

  get relaxations(): Relaxation[] {
    return this.findings.filter((finding) => finding.kind === 'log')
  }

  with(finding: Finding): Hypothesis {
    return new Hypothesis(this.state, [...this.findings, finding])
  }

  without(finding: Finding): Hypothesis {
    return new Hypothesis(
      this.state,
      this.findings.filter((other) => other !== finding),
    )
  }

  /** The same, with a newer test of one stretch. */
  withTestOf(stretch: Stretch, retested: Stretch): Hypothesis {
    return new Hypothesis(
      this.state,
      this.findings.map((other) => (other === stretch ? retested : other)),
      this.known,
    )
  }

  /** With its test in this fit. A stretch is not in the fit, and keeps the test of its last review. */
  retested<One extends Finding>(finding: One): One {
    if (finding.kind === 'exclude' || (finding.kind === 'step' && finding.pinned)) return finding
    const { fit, regressorOf } = this.fitted
    const k = regressorOf.get(finding)
    if (k === undefined) return { ...finding, squares: 0 }
    const penalty = finding.kind === 'step' ? fit.penaltyBefore(firstFrom(fit.epochs, finding.epoch)) : finding.penalty
    return { ...finding, ...fit.testOfRegressor(k, finding.epoch, penalty) }
  }

  /** The declared and the found steps, with their sizes. */
  allSteps(): SearchedSeries['declaredSteps'] {
    return [...this.state.series.declaredSteps, ...this.steps.map((step) => this.retested(step))]
  }

  /** A stretch that explains a step's edge better than the step does. `around` is the fit there, without the step. */
  stretchInsteadOf(step: Step, around: SiteFit): Stretch | undefined {
    const stretch = stretchAt(around, step.epoch)
    const rival = bestOf([step, around.stepBefore(firstFrom(around.epochs, step.epoch))])!
    return isWorthwhile(stretch) && meritOf(stretch) > meritOf(rival) && this.mayExclude(stretch) ? stretch : undefined
  }

  mayExclude(stretch: Stretch): boolean {
    const { epochs, declaredEpochs } = this.state.series
    const inUse = this.fit.epochs
    const before = inUse[firstFrom(inUse, stretch.epoch) - 1]!
    const after = inUse[firstFrom(inUse, stretch.end)]!
    // Two declared events without a point between them would become one.
    if (declaredEpochs.filter((epoch) => epoch > before && epoch <= after).length > 1) return false
    const stretches = [stretch, ...this.findings.filter((finding) => finding.kind === 'exclude')]
    const points = sum(stretches.map(({ epoch, end }) => firstFrom(epochs, end) - firstFrom(epochs, epoch)))
    return points <= LARGEST_EXCLUDED_SHARE * epochs.length
  }
}
