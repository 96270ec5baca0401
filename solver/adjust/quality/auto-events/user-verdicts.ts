/**
 * What the user has dismissed is never taken in. The search still models it, since it would otherwise put a step on the
 * next day in its place. It is struck from the findings at the end.
 */
import type { SiteEvent } from '../../../domain/records.js'
import { DAY_MS, type Epoch } from '../../../geodesy/time.js'
import { firstFrom, type Finding } from './series/findings.js'

/** A step is the dismissed one if it lies within this time of it, or if no more than one point lies between them. */
export const SAME_STEP_MS = 10 * DAY_MS

/** `dismissed` are the site's dismissed events, and `keptPoints` the epochs of the points that the user keeps. */
export function withoutDismissed(
  findings: readonly Finding[],
  epochs: Float64Array,
  dismissed: readonly SiteEvent[],
  keptPoints: readonly Epoch[],
): Finding[] {
  const isNear = (first: Epoch, second: Epoch): boolean =>
    Math.abs(first - second) <= SAME_STEP_MS || Math.abs(firstFrom(epochs, first) - firstFrom(epochs, second)) <= 1
  const isDismissed = (finding: Finding): boolean => {
    if (finding.kind === 'exclude') {
      const overlaps = (event: SiteEvent): boolean =>
        event.kind === 'exclude' && event.epoch < finding.end && event.end > finding.epoch
      return dismissed.some(overlaps) || keptPoints.some((epoch) => epoch >= finding.epoch && epoch < finding.end)
    }
    return dismissed.some(({ kind, epoch }) => kind === finding.kind && isNear(epoch, finding.epoch))
  }
  // A relaxation goes with its step.
  const struck = findings.filter(isDismissed)
  const isOrphan = ({ kind, epoch }: Finding): boolean =>
    kind === 'log' && struck.some((step) => step.kind === 'step' && step.epoch === epoch)
  return findings.filter((finding) => !struck.includes(finding) && !isOrphan(finding))
}
