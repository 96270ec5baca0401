/** Sorts the declared events to their sites. */
import { throwIfAny } from '../../support/errors.js'
import { eventIdentity, type ModelledEvent } from '../../domain/event-functions.js'
import { epicentreFault } from '../../domain/event-scope.js'
import { compareText, siteCode } from '../../geodesy/site-code.js'
import { EVENT_KINDS, type SiteEvent } from '../../domain/records.js'
import { concerns } from '../observations/selection.js'
import type { Site } from './sites.js'
import type { Warnings } from '../../support/warnings.js'

/** With their codes in the one spelling. Readers give valid events, but a program may build its own. */
export function checkEvents(events: readonly SiteEvent[]): SiteEvent[] {
  const isValid = (event: SiteEvent): boolean => {
    if (event.kind === 'exclude') return event.epoch <= event.end
    if (!EVENT_KINDS.includes(event.kind) || !Number.isFinite(event.epoch)) return false
    if (event.kind === 'pulse' || event.kind === 'ramp') return Number.isFinite(event.end) && event.end > event.epoch
    if (event.kind === 'log' || event.kind === 'exp') return event.tauDays > 0
    return event.kind !== 'polynomial' || event.degree > 0
  }
  throwIfAny(
    events
      .filter((event) => !isValid(event))
      .map(({ kind, site }) => ({
        cause: `The ${kind} event of ${site} lacks a valid kind, epoch, end, tauDays or degree`,
        remedy: 'Give epochs as milliseconds since 1970, and an end after the start',
      })),
  )
  throwIfAny(events.flatMap(({ site, epicentre }) => (epicentre && epicentreFault(siteCode(site), epicentre)) ?? []))
  return events.map((event) => ({ ...event, site: siteCode(event.site) }))
}

const SET_UP_ANEW =
  'An epoch site is set up anew at each occupation, so its logged changes of antenna height, number or azimuth are no steps. ' +
  'Declare a step in an events CSV if the mark moved'

/** Each site's events by epoch, each once. `seen` holds every code in the inputs, selected or not. */
export function eventsBySite(
  events: readonly SiteEvent[],
  sites: readonly Site[],
  seen: ReadonlySet<string>,
  warnings: Warnings,
): Map<string, ModelledEvent[]> {
  const bySite = new Map(sites.map((site) => [site.code, { site, own: [] as ModelledEvent[] }]))
  for (const event of events) {
    if (!seen.has(event.site) && !event.fromGlobalList) warnings.add('Has events, but is in no input', event.site)
    const entry = bySite.get(event.site)
    if (!entry || event.kind === 'exclude') continue
    if (event.setUpOnly && entry.site.kind === 'epoch') warnings.add(SET_UP_ANEW, event.site)
    else if (concerns(event, entry.site)) entry.own.push(event)
    else warnings.add('Events that are listed for another point code are not used', event.site)
  }
  return new Map(
    [...bySite].map(([code, { own }]) => {
      if (new Set(own.flatMap(({ pointCode }) => pointCode ?? [])).size > 1) {
        warnings.add('The data give no point code, so the events of all its points are used', code)
      }
      own.sort(
        (a, b) =>
          a.epoch - b.epoch ||
          EVENT_KINDS.indexOf(a.kind) - EVENT_KINDS.indexOf(b.kind) ||
          compareText(eventIdentity(a), eventIdentity(b)) ||
          compareText(b.cause ?? '', a.cause ?? ''),
      )
      return [code, own.filter((event, i) => i === 0 || eventIdentity(event) !== eventIdentity(own[i - 1]!))]
    }),
  )
}
