/** Turns each event for many sites into one for each of them, so that all later steps see single sites only. */
import { ALL_SITES, covers } from '../../domain/event-scope.js'
import type { SiteEvent } from '../../domain/records.js'
import { dateOf } from '../../geodesy/time.js'
import { vectorAt, type Vector3 } from '../../geodesy/vector.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

/** Exclusions around an epicentre took their points when the inputs were read, perhaps all of a site's. */
export function forEachSite(
  events: readonly SiteEvent[],
  solutions: readonly WeightedSolution[],
  warnings?: Warnings,
): SiteEvent[] {
  if (!events.some(({ site }) => site === ALL_SITES)) return [...events]
  const places = [...firstPositions(solutions)]
  return events.flatMap((event) => {
    if (event.site !== ALL_SITES) return event
    const covered = places.filter(([code, position]) => covers(event, code, position))
    if (covered.length === 0 && event.kind !== 'exclude') {
      const subject = `The ${event.kind} of ${dateOf(event.epoch)}`
      warnings?.add('No site lies within the radius of its epicentre, so it has no effect', subject)
    }
    return covered.map(([site]) => ({ ...event, site, epicentre: undefined }))
  })
}

function firstPositions(solutions: readonly WeightedSolution[]): Map<string, Vector3> {
  const places = new Map<string, Vector3>()
  for (const { labels, positions } of solutions) {
    for (const [p, { site }] of labels.entries()) if (!places.has(site)) places.set(site, vectorAt(positions, p))
  }
  return places
}
