/**
 * One penalised likelihood judges all kinds of events: each must lower χ² by more than its penalty. A penalty is about
 * −2 ln of the event's prior probability, with a share for the three amplitudes that it frees.
 */
import { DAY_MS, YEAR_MS, type Epoch } from '../../../../geodesy/time.js'
import { firstFrom } from './findings.js'

/** Of a step between two days of which nothing is known. In simulations the velocities are best between 22 and 28. */
const STEP = 25
/** Of a step at a logged change of equipment or an earthquake. Noise alone exceeds it at one in a hundred. */
export const HINTED_STEP_PENALTY = 11.3
/** A stretch has two unknown days. One that grows or fades has a single sharp edge, and is easily confused with a step. */
export const STRETCH_PENALTIES = { level: 35, growing: 42, fading: 42 }
/** A relaxation costs the velocity much of its precision, and slow noise resembles it. */
export const RELAXATION_PENALTY = 25

/** A logarithm fits the year after an earthquake only roughly, and what it leaves must not become steps. */
const WHILE_RELAXING = 15
const RELAXING_MS = YEAR_MS
/** However long a gap is, a step in it needs this much. */
const STEP_IN_GAP = 13.3

/** Of a step before each point. It is infinite where no time lies between two. `relaxing` are the epochs of relaxations. */
export function stepPenalties(epochs: Float64Array, hints: readonly Epoch[], relaxing: readonly Epoch[]): Float64Array {
  const penalties = new Float64Array(epochs.length).fill(Infinity)
  for (let i = 1; i < epochs.length; i++) {
    // A step is the more likely between two points the more days lie between them.
    const days = (epochs[i]! - epochs[i - 1]!) / DAY_MS
    if (days > 0) penalties[i] = days > 1 ? Math.max(STEP_IN_GAP, STEP - 2 * Math.log(days)) : STEP
  }
  for (const epoch of new Set(relaxing))
    for (let i = firstFrom(epochs, epoch) + 1; epochs[i]! < epoch + RELAXING_MS; i++) penalties[i]! += WHILE_RELAXING
  for (const hint of hints) {
    const i = firstFrom(epochs, hint)
    if (Number.isFinite(penalties[i])) penalties[i] = HINTED_STEP_PENALTY
  }
  return penalties
}
