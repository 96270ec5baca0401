/** Events that the result proposes, and that never enter the model unasked. */
import { compareText } from '../../geodesy/site-code.js'
import { DAY_MS, isoOf, type Epoch } from '../../geodesy/time.js'
import type { SiteEvent } from '../../domain/records.js'
import type { JumpEvidence, ProposedEvent } from '../../domain/result.js'
import { withoutDuplicateEvents } from '../../domain/duplicate-events.js'
import type { Jump } from './jumps.js'
import type { Model } from '../model/model.js'

/** A jump and a change of equipment this near in time are taken to belong together. */
export const NEARBY_MS = 10 * DAY_MS

export const awayFromJump = (epoch: Epoch, jump: Epoch, { lastEpochBefore }: JumpEvidence): number =>
  Math.max(0, epoch - jump, Date.parse(lastEpochBefore) - epoch)

/** The jumps, and of the other proposals those within a site's data that nothing tells already; by site and epoch. */
export function proposalsFor(
  model: Model,
  jumps: readonly Jump[],
  others: readonly SiteEvent[],
  modelled: readonly SiteEvent[],
): ProposedEvent[] {
  const within = others.filter((event) => {
    const epochs = model.sites.get(event.site)?.epochs
    return epochs && ('end' in event ? event.end : event.epoch) > epochs[0]! && event.epoch <= epochs.at(-1)!
  })
  const open = new Set(withoutDuplicateEvents(within, modelled))
  const explained = jumps.map((jump) => {
    const away = ({ epoch }: SiteEvent): number => awayFromJump(epoch, jump.epoch, jump.evidence)
    const [near] = [...open]
      .filter((other) => other.site === jump.site && other.kind === 'step' && away(other) <= NEARBY_MS)
      .sort((a, b) => away(a) - away(b))
    return near && open.delete(near) ? { ...jump, evidence: { ...jump.evidence, equipment: near.cause } } : jump
  })
  return [...explained, ...open]
    .sort((a, b) => compareText(a.site, b.site) || a.epoch - b.epoch)
    .map((event: SiteEvent | Jump) => ({
      site: event.site,
      epoch: isoOf(Math.max(event.epoch, model.sites.get(event.site)!.epochs[0]!)),
      kind: event.kind,
      ...('end' in event && Number.isFinite(event.end) && { end: isoOf(event.end) }),
      cause: event.cause ?? '',
      origin: event.origin ?? 'declared',
      ...('evidence' in event && { evidence: event.evidence }),
    }))
}
