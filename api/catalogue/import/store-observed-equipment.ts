/** The equipment in the headers of solutions is recorded, and its changes are proposed. */
import { asSeenByCampaign, changesIn, historyOf, withoutDuplicateEvents } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { fromSiteEvent } from '../event-records.js'
import type { DatasetKind } from '../rows.js'
import { historiesOf, storeEquipment, type Entry } from './store-equipment.js'
import { importKey, mergeEvents } from './store-events.js'
import type { Arrival, SolutionHeader } from './types.js'

const SOURCE = 'solution headers'

export async function storeObservedEquipment(
  tx: Transaction,
  solutions: readonly { header: SolutionHeader; kind: DatasetKind }[],
): Promise<void> {
  const seen = solutions.flatMap(({ header, kind }) =>
    kind === 'CAMPAIGN' ? asSeenByCampaign(header.equipment) : header.equipment,
  )
  const entries = historyOf(seen).map((entry): Entry => ({ ...entry, origin: 'solution', source: SOURCE }))
  const codes = [...(await storeEquipment(tx, entries))]
  if (codes.length === 0) return

  const changes = (await historiesOf(tx, codes)).flatMap((history) =>
    changesIn(history, 'solution').filter(({ epoch }) =>
      history.some((entry) => entry.installed === epoch && entry.origin === 'solution'),
    ),
  )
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
  await tx.event.deleteMany({ where: { id: { in: stale.map(({ id }) => id) } } })
  await mergeEvents(tx, SOURCE, 'solution', proposals)
}
