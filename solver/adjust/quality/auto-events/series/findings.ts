/** What the search of one site's series is given, and what it finds. All is plain data, for the worker pool. */
import { DAY_MS, type Epoch } from '../../../../geodesy/time.js'
import type { Vector3 } from '../../../../geodesy/vector.js'

export interface SearchedSeries {
  epochs: Float64Array
  /** East, north and up. What `regressors` can fit may have been taken out. */
  values: Float64Array[]
  /** As the inputs state them. */
  variances: Float64Array[]
  /** The site's terms, with its declared events. */
  regressors: Float64Array[]
  /** The epochs at which declared events begin or end. */
  declaredEpochs: Epoch[]
  /** The declared steps that have no relaxation declared. */
  declaredSteps: { epoch: Epoch; size: Vector3 }[]
  /** When something is known to have happened, so that a step then needs less evidence. */
  hints: Epoch[]
}

/** How far a function of time stands out of the noise. */
export interface Test {
  /** By how much χ² falls with it, under the noise of its own time. */
  squares: number
  /** What it costs in the penalised likelihood. */
  penalty: number
  size: Vector3
  sigma: Vector3
}

export interface Step extends Test {
  kind: 'step'
  epoch: Epoch
  /** The search keeps it as it is, with the test that it came with. */
  pinned?: boolean
}

export interface Relaxation extends Test {
  kind: 'log'
  epoch: Epoch
  tauDays: number
}

export interface Stretch extends Test {
  kind: 'exclude'
  epoch: Epoch
  end: Epoch
  /** How the site strays: by a constant, more and more until it is back at once, or at once and then less and less. */
  shape: 'level' | 'growing' | 'fading'
}

export type Finding = Step | Relaxation | Stretch

/** The two points between which the series nearly shows a step. */
export interface NearStep {
  after: Epoch
  until: Epoch
}

/** Positive if the finding is worth its penalty. */
export const meritOf = ({ squares, penalty }: Test): number => squares - penalty

export function bestOf<Candidate extends Test>(candidates: readonly (Candidate | undefined)[]): Candidate | undefined {
  let best: Candidate | undefined
  for (const candidate of candidates) if (candidate && (!best || meritOf(candidate) > meritOf(best))) best = candidate
  return best
}

/** A finding before it is tested. */
export type Outline = Pick<Step, 'kind' | 'epoch'> | Omit<Relaxation, keyof Test> | Omit<Stretch, keyof Test>

/** The function of time by which a finding is tested. */
export function functionOf(finding: Outline, epochs: Float64Array): Float64Array {
  const values = new Float64Array(epochs.length)
  const first = firstFrom(epochs, finding.epoch)
  if (finding.kind === 'step') return values.fill(1, first)
  if (finding.kind === 'log') {
    for (let i = first; i < epochs.length; i++)
      values[i] = Math.log1p((epochs[i]! - finding.epoch) / (finding.tauDays * DAY_MS))
    return values
  }
  for (let i = first; epochs[i]! < finding.end; i++) {
    // Each shape has the mean 1.
    const passed = (epochs[i]! - finding.epoch) / (finding.end - finding.epoch)
    values[i] = finding.shape === 'level' ? 1 : 2 * (finding.shape === 'growing' ? passed : 1 - passed)
  }
  return values
}

/** The index of the first epoch that is not before this one; their number if there is none. */
export function firstFrom(epochs: ArrayLike<Epoch>, epoch: Epoch): number {
  let low = 0
  let high = epochs.length
  while (low < high) {
    const middle = (low + high) >> 1
    if (epochs[middle]! < epoch) low = middle + 1
    else high = middle
  }
  return low
}
