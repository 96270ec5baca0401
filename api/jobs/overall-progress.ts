/**
 * Turns the solver's stages into one fraction that never falls. Nobody knows beforehand how many rounds there will be,
 * so each pass through a stage takes a share of what is still left, and a smaller one each time that it is repeated.
 */
import type { Progress } from '../../solver/internal.js'
import type { RunProgress } from '../catalogue/runs.js'

/** Of what is left, on the first pass. */
const SHARES: Partial<Record<Progress['stage'], number>> = { reading: 0.35, solving: 0.05, noise: 0.4, jumps: 0.4 }
const OTHER_SHARE = 0.12
/** Only a stored result is the end. */
const NEARLY_DONE = 0.99

export class OverallProgress {
  private readonly passes = new Map<Progress['stage'], number>()
  private last: Progress | undefined
  private passStart = 0

  /** An adjustment that another worker takes over goes on from the fraction that it had reached. */
  constructor(private fraction = 0) {}

  advance(progress: Progress): RunProgress {
    const { stage, done, total } = progress
    const startsPass = stage !== this.last?.stage || total !== this.last.total || done < this.last.done
    const round = (this.passes.get(stage) ?? 0) + (startsPass ? 1 : 0)
    if (startsPass) this.passStart = this.fraction
    this.passes.set(stage, round)
    this.last = progress

    const share = (SHARES[stage] ?? OTHER_SHARE) / round
    const ofPass = total > 0 ? Math.min(1, done / total) : 0
    this.fraction = Math.max(this.fraction, this.passStart + (NEARLY_DONE - this.passStart) * share * ofPass)
    return { ...progress, round, fraction: this.fraction }
  }
}
