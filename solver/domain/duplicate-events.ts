/** From several accounts of one change to one. */
import type { Epoch } from '../geodesy/time.js'
import { NearbySteps, SAME_CHANGE_MS } from './nearby-steps.js'
import { ORIGINS, type Origin, type SiteEvent } from './records.js'

export { SAME_CHANGE_MS }

export const rankOf = (origin: Origin | undefined): number => ORIGINS.indexOf(origin ?? 'declared')

type Account = Pick<SiteEvent, 'kind' | 'epoch' | 'pointCode' | 'origin' | 'source'> & { notBefore?: Epoch }

/** Whether two events of one site are one step as two files tell it. Two that the user declared are always two. */
export function sameChange(a: Account, b: Account): boolean {
  if (a.kind !== 'step' || b.kind !== 'step' || (a.pointCode ?? b.pointCode) !== (b.pointCode ?? a.pointCode))
    return false
  if (
    rankOf(a.origin) + rankOf(b.origin) === 0 ||
    (a.source !== undefined && a.source === b.source && a.epoch !== b.epoch)
  )
    return false
  return Math.max((a.notBefore ?? a.epoch) - b.epoch, (b.notBefore ?? b.epoch) - a.epoch) <= SAME_CHANGE_MS
}

/** The events that neither `taken` nor a more trusted one among themselves tells already. */
export function withoutDuplicateEvents<Event extends SiteEvent>(
  events: readonly Event[],
  taken: readonly SiteEvent[] = [],
): Event[] {
  const steps = new NearbySteps<SiteEvent>()
  for (const event of taken) steps.add(event.site, event, event)
  const kept = new Set<Event>()
  for (const event of events.toSorted((a, b) => rankOf(a.origin) - rankOf(b.origin) || a.epoch - b.epoch)) {
    if (steps.around(event.site, event).some((other) => sameChange(event, other))) continue
    steps.add(event.site, event, event)
    kept.add(event)
  }
  return events.filter((event) => kept.has(event))
}
