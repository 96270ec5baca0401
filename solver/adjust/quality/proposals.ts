/** Events that the result proposes, and that never enter the model unasked. */
import { withoutDuplicateEvents } from '../../domain/duplicate-events.js'
import type { SiteEvent } from '../../domain/records.js'
import type { JumpEvidence, ProposedEvent } from '../../domain/result.js'
import { compareText } from '../../geodesy/site-code.js'
import { dateOf, DAY_MS, isoOf, type Epoch } from '../../geodesy/time.js'
import { groupBy } from '../../support/group-by.js'
import type { Warnings } from '../../support/warnings.js'
import type { Model } from '../model/model.js'
import type { Jump } from './jumps.js'

/** A jump and a change of equipment this near in time are taken to belong together. */
export const NEARBY_MS = 10 * DAY_MS

export const awayFromJump = (epoch: Epoch, jump: Epoch, { lastEpochBefore }: JumpEvidence): number =>
  Math.max(0, epoch - jump, Date.parse(lastEpochBefore) - epoch)

export interface Candidates {
  jumps: readonly Jump[]
  /** Changes of equipment, earthquakes and the like, which may or may not have moved their site. */
  suggested: readonly SiteEvent[]
  modelled: readonly SiteEvent[]
  dismissed: readonly SiteEvent[]
}

/** The jumps, and of the suggested events those within a site's data, unless they are modelled or dismissed. By site and epoch. */
export function proposalsFor(model: Model, candidates: Candidates, warnings: Warnings): ProposedEvent[] {
  const { suggested, modelled, dismissed } = candidates
  const within = suggested.filter((event) => {
    const epochs = model.sites.get(event.site)?.epochs
    return epochs && ('end' in event ? event.end : event.epoch) > epochs[0]! && event.epoch <= epochs.at(-1)!
  })
  const open = new Set(withoutDuplicateEvents(within, [...modelled, ...dismissed]))
  const openAt = groupBy([...open], ({ site }) => site)
  const dismissedAt = groupBy(dismissed, ({ site }) => site)

  const jumps: Jump[] = []
  for (const jump of candidates.jumps) {
    const untaken = openAt.get(jump.site)?.filter((event) => open.has(event))
    const near = nearestStep(jump, untaken)
    if (nearestStep(jump, dismissedAt.get(jump.site))) {
      warnOfDismissedStep(jump.site, jump.epoch, jump.evidence.significance, warnings)
    } else if (near) {
      open.delete(near)
      jumps.push({ ...jump, evidence: { ...jump.evidence, equipment: near.cause } })
    } else jumps.push(jump)
  }
  return [...jumps, ...open]
    .sort((a, b) => compareText(a.site, b.site) || a.epoch - b.epoch)
    .map((event) => described(event, model.sites.get(event.site)!.epochs[0]!))
}

export function warnOfDismissedStep(site: string, epoch: Epoch, significance: number, warnings: Warnings): void {
  const subject = `${site} (${dateOf(epoch)}, ${significance.toFixed(1)}σ)`
  warnings.add('A step was dismissed, but the data still show it, and it biases the velocity', subject)
}

function nearestStep(jump: Jump, events: readonly SiteEvent[] = []): SiteEvent | undefined {
  const away = ({ epoch }: SiteEvent): number => awayFromJump(epoch, jump.epoch, jump.evidence)
  const near = events.filter((event) => event.kind === 'step' && away(event) <= NEARBY_MS)
  return near.sort((a, b) => away(a) - away(b))[0]
}

function described(event: SiteEvent | Jump, firstEpoch: Epoch): ProposedEvent {
  const proposal: ProposedEvent = {
    site: event.site,
    epoch: isoOf(Math.max(event.epoch, firstEpoch)),
    kind: event.kind,
    cause: event.cause ?? '',
    origin: event.origin ?? 'declared',
  }
  if ('end' in event && Number.isFinite(event.end)) proposal.end = isoOf(event.end)
  if ('tauDays' in event) proposal.tauDays = event.tauDays
  if ('degree' in event) proposal.degree = event.degree
  if (event.setUpOnly) proposal.setUpOnly = true
  if ('evidence' in event) proposal.evidence = event.evidence
  return proposal
}
