import { countOf, listOf } from '../../../solver/wording.js'
import type { Transaction } from '../catalogue.js'
import { identityOf, recordOf, type EventRecord } from '../event-records.js'
import { reportOn, type FileReport } from './types.js'

/** Adds the events that the catalogue does not know, as accepted. One that a user edited or dismissed stays so. */
export async function storeEvents(
  tx: Transaction,
  name: string,
  events: Omit<EventRecord, 'id'>[],
  warnings: string[],
): Promise<FileReport> {
  const codes = [...new Set(events.map(({ siteCode }) => siteCode))]
  const rows = await tx.event.findMany({ where: { OR: [{ siteCode: { in: codes } }, { source: name }] } })
  // Two monuments of one site can each have the event, so the point is part of what was imported.
  const importKey = (event: Omit<EventRecord, 'id'>): string => `${identityOf(event)}${event.pointCode ?? ''}`
  const known = new Set(rows.flatMap((row) => [row.importedAs, importKey(recordOf(row))]))
  const anyPoint = new Set(rows.map((row) => identityOf(recordOf(row))))
  const isKnown = (event: Omit<EventRecord, 'id'>): boolean =>
    known.has(importKey(event)) ||
    known.has(identityOf(event)) ||
    (event.pointCode === null && anyPoint.has(identityOf(event)))

  const { count } = await tx.event.createMany({
    data: events
      .filter((event) => !isKnown(event))
      .map((event) => ({
        ...event,
        epoch: event.epoch === null ? null : new Date(event.epoch),
        end: event.end === null ? null : new Date(event.end),
        source: name,
        state: 'ACCEPTED',
        importedAs: importKey(event),
      })),
    skipDuplicates: true,
  })

  const notes = [...warnings]
  const listed = new Set(events.map(importKey))
  const gone = rows.filter(
    (row) => row.source === name && row.state === 'ACCEPTED' && !listed.has(row.importedAs ?? ''),
  )
  if (gone.length > 0) {
    const where = listOf(gone.map(({ siteCode }) => siteCode))
    notes.push(
      `It lacks ${countOf(gone.length, 'event')} of an earlier file of this name (${where}), which stay accepted until dismissed`,
    )
  }
  const sites = new Set(
    (await tx.site.findMany({ where: { code: { in: codes } }, select: { code: true } })).map(({ code }) => code),
  )
  const strangers = events.filter(({ siteCode, fromGlobalList }) => !fromGlobalList && !sites.has(siteCode))
  if (strangers.length > 0)
    notes.push(
      `It has events of sites that are not in the catalogue: ${listOf(strangers.map(({ siteCode }) => siteCode))}`,
    )
  return reportOn(name, count > 0 ? 'STORED' : 'DUPLICATE', `${countOf(count, 'new event')} of ${events.length}`, {
    warnings: notes,
  })
}
