/**
 * The search for the events of one series. It estimates the noise, adds what stands out of that, reviews what it has, and
 * begins again for as long as the noise may have changed.
 */
import { YEAR_MS } from '../../../../geodesy/time.js'
import { sum } from '../../../../linalg/small.js'
import { Additions } from './additions.js'
import type { Finding, NearStep, SearchedSeries } from './findings.js'
import { Hypothesis } from './hypothesis.js'
import { HINTED_STEP_PENALTY } from './penalties.js'
import { reviewed } from './reviews.js'
import { SeriesState } from './series-state.js'
import type { SiteFit } from './site-fit.js'

export interface SearchInput {
  series: SearchedSeries
  /** What an earlier search of the same site has found. */
  start: Finding[]
  /**
   * A rough search keeps the noise at the usual index, which is enough for the larger events. A thorough one estimates
   * the index and a random walk, and must start from those events, which would pass for a walk.
   */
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
/** The noise is estimated again if the new findings hold this share of the series' χ². */
const INFLATING_SHARE = 0.02
/** A new finding may change the day or the kind of those within this time. */
const NEARBY_MS = YEAR_MS

/** The worker pool's task. */
export function searchSeries({ series, start, thorough }: SearchInput): SearchResult {
  const state = new SeriesState(series)
  let hypothesis = new Hypothesis(state, start)
  for (let round = 0; round < MOST_ROUNDS; round++) {
    state.refitNoise(hypothesis.findings, thorough)
    const refitted = reviewed(new Hypothesis(state, hypothesis.findings), ({ kind }) => thorough || kind === 'log')
    const { extended, squares } = withAdditions(refitted, thorough)
    hypothesis = extended
    if (squares < INFLATING_SHARE * series.values.length * series.epochs.length) break
  }
  return resultOf(hypothesis)
}

/** `squares` is the χ² that the additions hold. */
function withAdditions(start: Hypothesis, thorough: boolean): { extended: Hypothesis; squares: number } {
  const additions = new Additions(thorough)
  let extended = start
  let squares = 0
  for (let count = 0; count < MOST_REVIEWS; count++) {
    const longer = additions.addTo(extended)
    const added = longer.findings.slice(extended.findings.length)
    if (added.length === 0) break
    squares += sum(added.map((finding) => finding.squares))
    extended = reviewed(longer, (finding) =>
      added.some((other) => other !== finding && Math.abs(other.epoch - finding.epoch) < NEARBY_MS),
    )
  }
  return { extended, squares }
}

function resultOf(hypothesis: Hypothesis): SearchResult {
  const { fit, rows } = hypothesis.fitted
  const residuals = fit.fits.map((component) => {
    const all = new Float64Array(hypothesis.state.series.epochs.length).fill(NaN)
    component.residuals().forEach((residual, i) => (all[rows[i]!] = residual))
    return all
  })
  const findings = hypothesis.findings.map((finding) => hypothesis.retested(finding))
  return { findings: findings.sort((a, b) => a.epoch - b.epoch), residuals, nearSteps: nearStepsOf(fit) }
}

function nearStepsOf(fit: SiteFit): NearStep[] {
  const nearSteps: NearStep[] = []
  fit.stepMerits().forEach((merit, i) => {
    if (merit > -Infinity && merit + fit.penaltyBefore(i) > HINTED_STEP_PENALTY)
      nearSteps.push({ after: fit.epochs[i - 1]!, until: fit.epochs[i]! })
  })
  return nearSteps
}
