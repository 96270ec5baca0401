/** Judges findings again beside those that came later: moves them, changes their kind, or drops them. */
import { fitAround, stepNear, stretchBetween } from './edges.js'
import { bestOf, firstFrom, meritOf, type Finding, type Relaxation, type Step, type Stretch } from './findings.js'
import { isWorthwhile, type Hypothesis } from './hypothesis.js'
import { relaxationAfter } from './relaxations.js'

/** Those that are `due` are reviewed in full, the weakest first. The other steps need only be worth their penalty. */
export function reviewed(start: Hypothesis, isDue: (finding: Finding) => boolean): Hypothesis {
  const paired = withPairsAsStretches(start)
  const merits = new Map(paired.findings.map((finding) => [finding, meritOf(paired.retested(finding))]))
  let hypothesis = paired
  for (const finding of paired.findings.toSorted((a, b) => merits.get(a)! - merits.get(b)!)) {
    if (!hypothesis.findings.includes(finding)) continue
    if (!isDue(finding) && (finding.kind === 'exclude' || isWorthwhile(hypothesis.retested(finding)))) continue
    if (finding.kind === 'step') hypothesis = reviewStep(hypothesis, finding, true)
    else if (finding.kind === 'log') hypothesis = reviewRelaxation(hypothesis, finding)
    else hypothesis = reviewStretch(hypothesis, finding)
  }
  return hypothesis
}

/** A step with a relaxation is large, and stays where it is. */
const isFixed = ({ relaxations }: Hypothesis, step: Step): boolean =>
  step.pinned === true || relaxations.some(({ epoch }) => epoch === step.epoch)

/** Two steps within a few months, of which the second undoes the first, are a stretch. */
function withPairsAsStretches(start: Hypothesis): Hypothesis {
  const steps = start.steps.sort((a, b) => a.epoch - b.epoch)
  let hypothesis = start
  for (let i = 1; i < steps.length; i++) {
    const first = steps[i - 1]!
    const second = steps[i]!
    if (!hypothesis.findings.includes(first) || isFixed(start, first) || isFixed(start, second)) continue
    const stretch = stretchBetween(start.retested(first), start.retested(second))
    if (stretch && hypothesis.mayExclude(stretch)) hypothesis = hypothesis.without(first).without(second).with(stretch)
  }
  return hypothesis
}

/** A step is moved to its best day, becomes a stretch, or is dropped. */
function reviewStep(hypothesis: Hypothesis, step: Step, mayBecomeStretch: boolean): Hypothesis {
  if (isFixed(hypothesis, step)) return hypothesis
  const others = hypothesis.without(step)
  const regressor = hypothesis.fitted.regressorOf.get(step)
  if (regressor === undefined) return others
  const around = fitAround(hypothesis.fit, step.epoch, { epoch: step.epoch, regressor })
  const moved = stepNear(around, step.epoch)
  if (!moved) return others

  const stays = moved.epoch === step.epoch
  const next = stays ? hypothesis : others.with(moved)
  const retested = next.retested(stays ? step : moved)
  const stretch = mayBecomeStretch ? hypothesis.stretchInsteadOf(retested, around) : undefined
  if (stretch) return others.with(stretch)
  return isWorthwhile(retested) ? next : others
}

/** Its time is fitted anew. */
function reviewRelaxation(hypothesis: Hypothesis, relaxation: Relaxation): Hypothesis {
  const others = hypothesis.without(relaxation)
  const step = others.allSteps().find(({ epoch }) => epoch === relaxation.epoch)
  const best = step && relaxationAfter(others.fit, step, others.relaxations)
  return isWorthwhile(best) ? others.with(best) : others
}

/** Its points come back on trial. A step that it hides may then find a better day, or a new step may explain them. */
function reviewStretch(hypothesis: Hypothesis, stretch: Stretch): Hypothesis {
  const { epochs } = hypothesis.fit
  let others = hypothesis.without(stretch)
  for (const step of hypothesis.steps)
    if (firstFrom(epochs, step.epoch) === firstFrom(epochs, stretch.epoch)) others = reviewStep(others, step, false)
  const around = fitAround(others.fit, (stretch.epoch + stretch.end) / 2)
  const [retested] = around.tried([stretch])
  if (!isWorthwhile(retested)) return others

  const step = bestOf([stepNear(around, stretch.epoch), stepNear(around, stretch.end)])
  if (step && meritOf(step) > meritOf(retested)) {
    const stepping = others.with(step)
    const undoes = (other: Step): boolean =>
      stretchBetween(stepping.retested(other), stepping.retested(step)) !== undefined
    if (!others.steps.some(undoes)) return stepping
  }
  return hypothesis.withTestOf(stretch, retested)
}
