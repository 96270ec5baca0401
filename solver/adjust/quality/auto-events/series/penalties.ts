/**
 * One penalised likelihood judges all kinds of events: each must lower χ² by more than its penalty. A penalty is about
 * −2 ln of the event's prior probability, with a share for the three amplitudes that it frees.
 */
import { DAY_MS } from '../../../../geodesy/time.js'

/** Of a step between two days of which nothing is known. In simulations the velocities are best between 22 and 28. */
const STEP = 25
/** Of a step at a logged change of equipment or an earthquake. Noise alone exceeds it at one in a hundred. */
export const HINTED_STEP_PENALTY = 11.3
/** A stretch has two unknown days. One that grows or fades has a single sharp edge, and is easily confused with a step. */
export const STRETCH_PENALTIES = { level: 35, growing: 42, fading: 42 }
/** A relaxation costs the velocity much of its precision, and slow noise resembles it. */
export const RELAXATION_PENALTY = 25

/** A step is the more likely between two points the more days lie between them. */
export const stepPenalty = (gapMs: number): number =>
  Math.max(HINTED_STEP_PENALTY + 2, STEP - 2 * Math.log(Math.max(1, gapMs / DAY_MS)))
