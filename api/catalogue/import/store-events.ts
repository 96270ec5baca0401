/** A file of events or equipment, and what its report says. */
import { ALL_SITES, countOf, listOf } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { reportOn, type FileReport } from './file-report.js'
import { importKey } from './known-events.js'
import { inParts, mergeEvents } from './merge-events.js'
import { sitesWithCodes } from './site-matching.js'
import { storeEquipment } from './store-equipment.js'
import type { Arrival, Described, EventList } from './types.js'

/** At the sites that are known to be epoch sites. `settleSetUpChanges` sees to those that arrive later. */
async function withSetUpsProposed(tx: Transaction, events: readonly Arrival[]): Promise<Arrival[]> {
  const sites = await tx.site.findMany({ where: { kind: 'EPOCH' }, select: { code: true } })
  const codes = new Set(sites.map(({ code }) => code))
  return events.map((event) => (event.setUpOnly && codes.has(event.siteCode) ? { ...event, state: 'PROPOSED' } : event))
}

export async function storeEvents(
  tx: Transaction,
  { name, content, warnings }: Described<EventList>,
): Promise<FileReport> {
  const { equipment, origin } = content
  const events = await withSetUpsProposed(tx, content.events)
  const { added, duplicates, improved } = await mergeEvents(tx, name, origin, events)
  const changedSites = await storeEquipment(
    tx,
    equipment.map((entry) => ({ ...entry, origin, source: name })),
  )

  const notes = [...warnings]
  const listed = new Set<string>()
  await inParts(events, (event) => listed.add(importKey(event)))
  const earlier = await tx.event.findMany({
    where: { source: name, state: 'ACCEPTED' },
    select: { siteCode: true, importedAs: true },
    orderBy: { id: 'asc' },
  })
  const gone = earlier.filter((row) => !listed.has(row.importedAs ?? ''))
  if (gone.length > 0) {
    const where = listOf(gone.map(({ siteCode }) => siteCode))
    notes.push(
      `It lacks ${countOf(gone.length, 'event')} of an earlier file of this name (${where}), which stay accepted until dismissed`,
    )
  }
  const own = [...new Set(events.flatMap(({ siteCode, fromGlobalList }) => (fromGlobalList ? [] : siteCode)))]
  const sites = await sitesWithCodes(tx, own)
  const strangers = own.filter((code) => code !== ALL_SITES && !sites.has(code))
  if (strangers.length > 0) notes.push(`It has events of sites that are not in the catalogue: ${listOf(strangers)}`)

  const proposed = added.filter(({ state }) => state === 'PROPOSED').length
  const message = [
    `${countOf(added.length, 'new event')} of ${events.length}`,
    ...(proposed > 0 ? [`${proposed} of them only proposed`] : []),
    ...(duplicates + improved > 0 ? [`${duplicates + improved} known from other files`] : []),
    ...(equipment.length > 0
      ? [`the equipment of ${countOf(new Set(equipment.map(({ site }) => site)).size, 'site')}`]
      : []),
  ].join(', ')
  return reportOn(name, added.length + improved + changedSites.size > 0 ? 'STORED' : 'DUPLICATE', message, {
    warnings: notes,
  })
}
