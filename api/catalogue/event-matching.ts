/** Tells which stored event an adjustment has found again, so that it keeps its id and the user's decision. */
import {
  awayFromJump,
  DAY_MS,
  NEARBY_MS,
  SAME_CHANGE_MS,
  type AutomaticEvidence,
  type JumpEvidence,
  type Vector3,
} from '../../solver/internal.js'
import { identityOf, recordOf, type EventRecord } from './event-records.js'
import type { Event } from './rows.js'

/** An automatic event has the further keys. */
export type Evidence = JumpEvidence & Partial<AutomaticEvidence>

/** One of a result's proposed or automatic events. */
export interface Finding extends Pick<EventRecord, 'siteCode' | 'kind' | 'end' | 'tauDays' | 'degree'> {
  epoch: number
  cause: string
  automatic: boolean
  /** Undefined for a proposal that was given to the adjustment, and that the data did not single out. */
  evidence: Evidence | undefined
  velocityEffect: Vector3 | undefined
}

/** With other data or other events around it, the best date of a small jump moves by some weeks. */
const DRIFT_MS = 30 * DAY_MS

/** Whether adjustments may still move it or withdraw it: one of them found it, and no user has decided on it or edited it. */
export const isProvisional = ({ origin, state }: Event): boolean => origin === 'detected' && state === 'PROPOSED'

/** For the findings and the stored events of one site. No event stands for two findings. */
export function matchFindings(findings: readonly Finding[], events: readonly Event[]): Map<Finding, Event> {
  const pairs = findings
    .flatMap((finding) => events.map((event) => ({ finding, event, distance: distanceBetween(finding, event) })))
    .filter(({ finding, event, distance }) => distance <= reachOf(finding, event))
    .sort((a, b) => precedenceOf(a.event) - precedenceOf(b.event) || a.distance - b.distance)
  const matches = new Map<Finding, Event>()
  const taken = new Set<Event>()
  for (const { finding, event } of pairs) {
    if (matches.has(finding) || taken.has(event)) continue
    matches.set(finding, event)
    taken.add(event)
  }
  return matches
}

/** A decision comes first, then a proposal with a known cause, and last what only an adjustment has found. */
function precedenceOf(event: Event): number {
  if (event.state !== 'PROPOSED') return 0
  return isProvisional(event) ? 2 : 1
}

/** Between the two in time. It is zero where no data part two steps, and where two stretches overlap. */
function distanceBetween(finding: Finding, event: Event): number {
  if (finding.kind !== event.kind) return Infinity
  const epoch = event.epoch?.getTime() ?? -Infinity
  if (finding.kind === 'EXCLUDE') {
    const end = event.end?.getTime() ?? Infinity
    return epoch < (finding.end ?? Infinity) && finding.epoch < end ? 0 : Infinity
  }
  return finding.evidence ? awayFromJump(epoch, finding.epoch, finding.evidence) : Math.abs(epoch - finding.epoch)
}

/** The greatest distance at which the two are one. It is negative where they never are. */
function reachOf(finding: Finding, event: Event): number {
  if (!finding.evidence) return event.state === 'PROPOSED' && !isProvisional(event) ? SAME_CHANGE_MS : -1
  if (isProvisional(event)) return DRIFT_MS
  // What is in the model must be shown as it is there, and never hide behind an event of another date.
  if (finding.automatic) return identityOf(finding) === identityOf(recordOf(event)) ? 0 : -1
  // A decided step can be found only if the decision came after the adjustment had started.
  return { ACCEPTED: 0, DISMISSED: NEARBY_MS, PROPOSED: SAME_CHANGE_MS }[event.state]
}
