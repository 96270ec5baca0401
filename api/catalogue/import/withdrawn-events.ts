/** Takes an events file out of the catalogue, and keeps the user's decisions on its events for when it comes back. */
import type { Transaction } from '../catalogue.js'
import { identityOf } from '../event-records.js'
import { inChunks, storable, type Event } from '../rows.js'
import { settleSetUpChanges } from '../set-up-changes.js'
import { importKey, KnownEvents } from './known-events.js'
import { mergeEvents } from './merge-events.js'
import { storeEquipment } from './store-equipment.js'
import type { Arrival, Described, EventList } from './types.js'

/** The rows that were removed, as JSON. */
export type RemovedEvents = Record<keyof Event, unknown>[]

const keysOf = (event: Arrival): string[] => [importKey(event), identityOf(event)]

/** What `others`, the files that stay, tell as well stays too, or comes back in their words. */
export async function withdrawEvents(
  tx: Transaction,
  file: Described<EventList>,
  others: readonly Described<EventList>[],
): Promise<RemovedEvents> {
  const stateByKey = new Map(file.content.events.flatMap((event) => keysOf(event).map((key) => [key, event.state])))
  const imported = await tx.event.findMany({ where: { importedAs: { not: null }, origin: { not: 'solution' } } })
  const own = new Map(imported.flatMap((row) => (stateByKey.has(row.importedAs!) ? [[row.importedAs!, row]] : [])))
  for (const { name, content } of others) {
    const takenOver: number[] = []
    for (const event of content.events) {
      const row = own.get(importKey(event)) ?? own.get(identityOf(event))
      if (!row || (row.source !== name && stateByKey.get(row.importedAs!) !== event.state)) continue
      own.delete(row.importedAs!)
      if (row.source !== name) takenOver.push(row.id)
    }
    const data = { source: name, origin: content.origin }
    await inChunks(takenOver, (ids) => tx.event.updateMany({ where: { id: { in: ids } }, data }))
  }
  const removed = [...own.values()]
  await tx.$executeRaw`DELETE FROM "Event" WHERE id = ANY(${removed.map(({ id }) => id)}::int[])`

  for (const { name, content } of others) {
    const gone = new KnownEvents(content.origin)
    const codes = new Set(content.events.map(({ siteCode }) => siteCode))
    for (const row of removed) if (codes.has(row.siteCode)) gone.add(row)
    const wasHidden = (event: Arrival): boolean => own.has(importKey(event)) || gone.inOtherWords(event) !== undefined
    await mergeEvents(tx, name, content.origin, content.events.filter(wasHidden))
  }
  await withdrawEquipment(tx, file, others)
  await settleSetUpChanges(tx)
  return storable(removed)
}

async function withdrawEquipment(
  tx: Transaction,
  { content }: Described<EventList>,
  others: readonly Described<EventList>[],
): Promise<void> {
  const codes = new Set(content.equipment.map(({ site }) => site))
  const told = new Set(content.equipment.map(({ site, kind, installed }) => `${site} ${kind} ${installed}`))
  const rows = await tx.equipment.findMany({ where: { siteCode: { in: [...codes] }, origin: content.origin } })
  const own = rows.filter((row) => told.has(`${row.siteCode} ${row.kind.toLowerCase()} ${+row.installedAt}`))
  await tx.$executeRaw`DELETE FROM "Equipment" WHERE id = ANY(${own.map(({ id }) => id)}::int[])`
  for (const other of others) {
    const entries = other.content.equipment.filter(({ site }) => codes.has(site))
    const { origin } = other.content
    await storeEquipment(
      tx,
      entries.map((entry) => ({ ...entry, origin, source: other.name })),
    )
  }
}

/** For a withdrawn file whose events have been stored anew. */
export async function restoreDecisions(tx: Transaction, source: string, removed: RemovedEvents): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Event" SET ("siteCode", kind, epoch, "end", "tauDays", degree, cause, state, kept, "setUpOnly", latitude, longitude, "radiusKm")
      = (old."siteCode", old.kind, old.epoch, old."end", old."tauDays", old.degree, old.cause, old.state, old.kept, old."setUpOnly",
        old.latitude, old.longitude, old."radiusKm")
    FROM json_populate_recordset(NULL::"Event", ${JSON.stringify(removed)}::json) AS old
    WHERE "Event"."importedAs" = old."importedAs" AND "Event".source = ${source}`
}
