/** The equipment in the headers of solutions is recorded, and its changes are proposed. */
import { asSeenByCampaign, changesIn, DAY_MS, historyOf, withoutDuplicateEvents } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { fromSiteEvent } from '../event-records.js'
import type { DatasetKind, Solution } from '../rows.js'
import { importKey } from './known-events.js'
import { mergeEvents } from './merge-events.js'
import { historiesOf, storeEquipment, type Entry } from './store-equipment.js'
import type { Arrival, SolutionHeader } from './types.js'

const SOURCE = 'solution headers'

/** The data of a weekly solution begin and end this far from its epoch. */
const HALF_SPAN_MS = 4 * DAY_MS

export interface ObservedSolution {
  header: SolutionHeader
  kind: DatasetKind
}

export async function storeObservedEquipment(tx: Transaction, solutions: readonly ObservedSolution[]): Promise<void> {
  const seen = solutions.flatMap(({ header, kind }) =>
    kind === 'CAMPAIGN' ? asSeenByCampaign(header.equipment) : header.equipment,
  )
  const entries = historyOf(seen).map((entry): Entry => ({ ...entry, origin: 'solution', source: SOURCE }))
  await proposeChanges(tx, [...(await storeEquipment(tx, entries))])
}

/** Drops what headers told of these sites, or only what was seen at no other time than that of one solution. */
export async function forgetObservedEquipment(
  tx: Transaction,
  codes: string[],
  span?: Pick<Solution, 'firstEpoch' | 'lastEpoch'>,
): Promise<void> {
  const within = span && {
    installedAt: { gte: new Date(+span.firstEpoch - HALF_SPAN_MS) },
    lastSeenAt: { lte: new Date(+span.lastEpoch + HALF_SPAN_MS) },
  }
  const { count } = await tx.equipment.deleteMany({ where: { siteCode: { in: codes }, origin: 'solution', ...within } })
  if (count > 0) await proposeChanges(tx, codes)
}

async function proposeChanges(tx: Transaction, codes: string[]): Promise<void> {
  if (codes.length === 0) return
  const changes = (await historiesOf(tx, codes)).flatMap((history) => {
    const observed = new Set(history.filter(({ origin }) => origin === 'solution').map(({ installed }) => installed))
    return changesIn(history, 'solution').filter(({ epoch }) => observed.has(epoch))
  })
  const proposals = withoutDuplicateEvents(changes).map((change): Arrival => ({
    ...fromSiteEvent(change),
    state: 'PROPOSED',
    notBefore: change.notBefore,
  }))
  // An earlier solution that arrives later moves a change forward.
  const outdated = { origin: 'solution', state: 'PROPOSED', siteCode: { in: codes } } as const
  const current = new Set(proposals.map(importKey))
  const stale = (await tx.event.findMany({ where: outdated })).filter(
    ({ importedAs }) => !current.has(importedAs ?? ''),
  )
  await tx.$executeRaw`DELETE FROM "Event" WHERE id = ANY(${stale.map(({ id }) => id)}::int[])`
  await mergeEvents(tx, SOURCE, 'solution', proposals)
}
