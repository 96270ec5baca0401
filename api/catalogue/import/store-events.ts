/** Events from files. One that the catalogue knows in other words stays one, and a user's edit or dismissal stands. */
import { ALL_SITES, countOf, listOf, rankOf, sameChange, type Origin } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { isProvisional } from '../event-matching.js'
import { epicentreColumns, identityOf, recordOf, type EventRecord } from '../event-records.js'
import { inChunks, type Event } from '../rows.js'
import { reportOn, type FileReport } from './file-report.js'
import { storeEquipment } from './store-equipment.js'
import type { Arrival, Described, EventList } from './types.js'

/** Two monuments of one site can each have the event, so the point is part of what was imported. */
export const importKey = (event: Omit<EventRecord, 'id'>): string => `${identityOf(event)}${event.pointCode ?? ''}`

const isExactly = (row: Event, event: Arrival): boolean =>
  [row.importedAs, importKey(recordOf(row))].some((key) => key === importKey(event) || key === identityOf(event)) ||
  (event.pointCode === null && identityOf(recordOf(row)) === identityOf(event))

/** As it is now, or as it was before a user moved it. */
export function isDuplicate(row: Event, event: Arrival, origin: Origin): boolean {
  if (row.kind !== 'STEP' || event.kind !== 'STEP') return false
  const imported = /^\[.*?,"STEP",(-?\d+)/.exec(row.importedAs ?? '')?.[1]
  const told = {
    kind: 'step',
    epoch: event.epoch!,
    pointCode: event.pointCode ?? undefined,
    notBefore: event.notBefore,
    origin,
  } as const
  return [row.epoch!.getTime(), Number(imported)].some((epoch) =>
    sameChange(told, {
      kind: 'step',
      epoch,
      pointCode: row.pointCode ?? undefined,
      origin: row.origin as Origin,
      source: row.source,
    }),
  )
}

/** Whether the new account replaces the stored one: a certainty a proposal, and a better source a worse. */
function outranks(event: Arrival, origin: Origin, row: Event): boolean {
  if (isProvisional(row)) return true
  if (row.state === 'DISMISSED' || row.origin === 'declared' || row.importedAs !== importKey(recordOf(row)))
    return false
  if (row.state !== event.state) return row.state === 'PROPOSED'
  return (rankOf(origin) - rankOf(row.origin as Origin) || event.epoch! - row.epoch!.getTime()) < 0
}

/** Returns the events that are new, and how many others were told before by another file. */
export async function mergeEvents(
  tx: Transaction,
  source: string,
  origin: Origin,
  events: readonly Arrival[],
): Promise<{ added: Arrival[]; duplicates: number; improved: number }> {
  const codes = [...new Set(events.map(({ siteCode }) => siteCode))]
  const stored = new Map(codes.map((code): [string, Event[]] => [code, []]))
  for (const row of await tx.event.findMany({ where: { siteCode: { in: codes } } })) stored.get(row.siteCode)!.push(row)
  const dataOf = (event: Arrival) => {
    const { siteCode, pointCode, kind, epoch, end, tauDays, degree, cause, fromGlobalList, state } = event
    return {
      siteCode,
      ...epicentreColumns(event.epicentre),
      pointCode,
      kind,
      tauDays,
      degree,
      cause,
      fromGlobalList,
      state,
      source,
      origin,
      setUpOnly: event.setUpOnly ?? false,
      epoch: epoch === null ? null : new Date(epoch),
      end: end === null ? null : new Date(end),
      importedAs: importKey(event),
      lapsed: false,
    }
  }

  const exact = events.map((event) => stored.get(event.siteCode)!.find((row) => isExactly(row, event)))
  const claimed = new Set(exact)
  const outcome = { added: [] as Arrival[], duplicates: 0, improved: 0 }
  for (const [i, event] of events.entries()) {
    // What the user declares is not held back by a proposal that was once dismissed nearby.
    const isOpen = (row: Event): boolean => !claimed.has(row) && (origin !== 'declared' || row.state !== 'DISMISSED')
    const twin = exact[i] ?? stored.get(event.siteCode)!.find((row) => isOpen(row) && isDuplicate(row, event, origin))
    if (!twin) outcome.added.push(event)
    else if (outranks(event, origin, twin)) {
      await tx.event.update({ where: { id: twin.id }, data: dataOf(event) })
      claimed.add(twin)
      outcome.improved++
    } else if (twin.source !== source) outcome.duplicates++
  }
  await inChunks(outcome.added.map(dataOf), (data) => tx.event.createMany({ data, skipDuplicates: true }))
  return outcome
}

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
  const listed = new Set(events.map(importKey))
  const earlier = await tx.event.findMany({ where: { source: name, state: 'ACCEPTED' } })
  const gone = earlier.filter((row) => !listed.has(row.importedAs ?? ''))
  if (gone.length > 0) {
    const where = listOf(gone.map(({ siteCode }) => siteCode))
    notes.push(
      `It lacks ${countOf(gone.length, 'event')} of an earlier file of this name (${where}), which stay accepted until dismissed`,
    )
  }
  const own = [...new Set(events.flatMap(({ siteCode, fromGlobalList }) => (fromGlobalList ? [] : siteCode)))]
  const sites = new Set(
    (await tx.site.findMany({ where: { code: { in: own }, retired: false }, select: { code: true } })).map(
      ({ code }) => code,
    ),
  )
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
