/** Adds the strongest candidate and refits, for as long as one is worth its penalty. */
import { YEAR_MS, type Epoch } from '../../../../geodesy/time.js'
import { fitAround, indexOfLargest } from './edges.js'
import { bestOf, firstFrom, meritOf, type Relaxation, type Step, type Stretch } from './findings.js'
import { isWorthwhile, type Hypothesis } from './hypothesis.js'
import { relaxationAfter } from './relaxations.js'

/** The edge of a stretch may be a step that lacks this much merit. So many such edges are looked at. */
const LEAST_EDGE_MERIT = -8
const MOST_WEAK_EDGES = 4
/** Edges closer than this many points are one. */
const EDGE_POINTS = 20
/** A model may have this many functions for each point, and this many findings and as many more in each year. */
const FUNCTIONS_PER_POINT = 1 / 3
const MOST_FINDINGS = 4

/** It serves one estimate of the noise, and remembers what it has tried in vain under that. */
export class Additions {
  private readonly barrenEdges: Epoch[] = []
  private readonly unrelaxedSteps = new Set<Epoch>()

  /** Without `thorough`, only those edges are looked at that would pass as steps. */
  constructor(private readonly thorough: boolean) {}

  addTo(start: Hypothesis): Hypothesis {
    let hypothesis = start
    while (hasRoom(hypothesis)) {
      const merits = hypothesis.fit.stepMerits()
      // A relaxation goes first, since a staircase of steps would fit it too.
      const best = this.bestRelaxation(hypothesis, merits) ?? this.bestEdge(hypothesis, merits)
      if (!best) break
      hypothesis = hypothesis.with(best)
    }
    return hypothesis
  }

  private bestRelaxation(hypothesis: Hypothesis, stepMerits: Float64Array): Relaxation | undefined {
    const open = hypothesis.allSteps().filter(({ epoch }) => !this.unrelaxedSteps.has(epoch))
    const candidates = open.map((step) => relaxationAfter(hypothesis.fit, step, hypothesis.relaxations))
    open.forEach(({ epoch }, i) => {
      if (!isWorthwhile(candidates[i])) this.unrelaxedSteps.add(epoch)
    })
    const best = bestOf(candidates)
    // Beside a far stronger step, it may only stand in for that.
    const strongestStep = stepMerits[indexOfLargest(stepMerits) ?? 0]!
    return isWorthwhile(best) && 2 * meritOf(best) > strongestStep ? best : undefined
  }

  /** A step or a stretch at the sharpest edge at which either is worth its penalty. */
  private bestEdge(hypothesis: Hypothesis, stepMerits: Float64Array): Step | Stretch | undefined {
    const { fit } = hypothesis
    const merits = stepMerits.slice()
    const passOver = (i: number, below: number): void => {
      for (let j = Math.max(0, i - EDGE_POINTS); j <= i + EDGE_POINTS && j < merits.length; j++)
        if (merits[j]! <= below) merits[j] = -Infinity
    }
    for (const epoch of this.barrenEdges) passOver(firstFrom(fit.epochs, epoch), 0)
    for (;;) {
      const i = indexOfLargest(merits)
      const least = this.thorough && this.barrenEdges.length < MOST_WEAK_EDGES ? LEAST_EDGE_MERIT : 0
      if (i === undefined || merits[i]! < least) return undefined
      const step = fit.stepBefore(i)
      const stretch = hypothesis.stretchInsteadOf(step, fitAround(fit, step.epoch))
      if (stretch) return stretch
      if (isWorthwhile(step)) return step
      this.barrenEdges.push(fit.epochs[i]!)
      passOver(i, Infinity)
    }
  }
}

function hasRoom({ findings, fit }: Hypothesis): boolean {
  const { epochs, fits } = fit
  const years = (epochs.at(-1)! - epochs[0]!) / YEAR_MS
  return (
    findings.length < MOST_FINDINGS * (1 + years) && fits[0]!.coefficients.length < FUNCTIONS_PER_POINT * epochs.length
  )
}
