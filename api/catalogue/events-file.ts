import { asDeclared, compareText, eventOf, writeEventsCsv, type SiteEvent } from '../../solver/internal.js'
import { toSiteEvent, type EventRecord } from './event-records.js'
import type { Results } from './results.js'

/**
 * The events of an adjustment's model as an events CSV. Those with an amplitude are taken from the result, which has
 * settled which site and monument each concerns. Of exclusions it lists only the automatic ones, so `declared` adds the rest.
 */
export function eventsFileOf({ estimates, findings, summary }: Results, declared: readonly EventRecord[]): string {
  const estimated = [...estimates.values()].flatMap(({ code, events }) =>
    events.map((event) => ({ ...event, site: code })),
  )
  const events: SiteEvent[] = [
    ...[...estimated, ...summary.droppedEvents].map((event) => ({ ...eventOf(event.site, event), cause: event.cause })),
    ...declared.filter(({ kind }) => kind === 'EXCLUDE').map(toSiteEvent),
    ...(findings.automaticEvents ?? []).filter(({ kind }) => kind === 'exclude').map(asDeclared),
  ]
  events.sort((a, b) => compareText(a.site, b.site) || Math.sign(a.epoch - b.epoch) || 0)
  return writeEventsCsv(events)
}
