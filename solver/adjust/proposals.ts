/** Events that the result proposes, and that never enter the model unasked. */
import { asSeenByCampaign, changesIn, historyOf, withoutRetellings } from '../equipment.js'
import { compareText } from '../geodesy/site-code.js'
import { isoOf } from '../geodesy/time.js'
import type { Installation, Point, SiteEvent, Solution } from '../records.js'
import type { InputKind } from '../settings.js'
import type { Model } from './model.js'
import type { ProposedEvent } from './result.js'

/** Each point under its new code, with its place in the solution. */
type Selected = readonly { point: Point; index: number }[]

/** The equipment of these points, under their new codes. */
export function equipmentOf({ points, equipment = [] }: Solution, selected: Selected): Installation[] {
  if (equipment.length === 0) return []
  const codes = new Map<string, string>()
  for (const { point, index } of selected) {
    const { site, pointCode = '' } = points[index]!
    codes.set(`${site} ${pointCode}`, point.site).set(site, point.site)
  }
  return equipment.flatMap((entry) => {
    const site = entry.pointCode
      ? (codes.get(`${entry.site} ${entry.pointCode}`) ?? codes.get(`${entry.site} `))
      : codes.get(entry.site)
    return site === undefined ? [] : { ...entry, site, pointCode: undefined }
  })
}

/** What the headers of the solutions say stood at the selected sites. */
export class SeenEquipment {
  private seen: Installation[] = []
  private compactAt = 10_000

  add(solution: Solution, kind: InputKind, selected: Selected): void {
    const own = equipmentOf(solution, selected)
    for (const entry of kind === 'campaign' ? asSeenByCampaign(own) : own) this.seen.push(entry)
    if (this.seen.length < this.compactAt) return
    this.seen = historyOf(this.seen)
    this.compactAt = 2 * this.seen.length + 10_000
  }

  changes(): SiteEvent[] {
    return changesIn(historyOf(this.seen), 'solution')
  }
}

/** Those that fall within a site's data and that no event of the model tells already; by site and epoch. */
export function proposalsFor(
  model: Model,
  proposals: readonly SiteEvent[],
  modelled: readonly SiteEvent[],
): ProposedEvent[] {
  const within = proposals.filter((event) => {
    const epochs = model.sites.get(event.site)?.epochs
    return epochs && ('end' in event ? event.end : event.epoch) > epochs[0]! && event.epoch <= epochs.at(-1)!
  })
  return withoutRetellings(within, modelled)
    .sort((a, b) => compareText(a.site, b.site) || a.epoch - b.epoch)
    .map((event) => ({
      site: event.site,
      epoch: isoOf(Math.max(event.epoch, model.sites.get(event.site)!.epochs[0]!)),
      kind: event.kind,
      ...('end' in event && Number.isFinite(event.end) && { end: isoOf(event.end) }),
      cause: event.cause ?? '',
      origin: event.origin ?? 'declared',
    }))
}
