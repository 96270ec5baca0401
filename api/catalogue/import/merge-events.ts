/** Events from files. One that the catalogue knows in other words stays one, and a user's edit or dismissal stands. */
import { setImmediate } from 'node:timers/promises'
import { rankOf, type Origin } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { isProvisional } from '../event-matching.js'
import { epicentreColumns, recordOf } from '../event-records.js'
import { Prisma } from '../generated/client.js'
import { inChunks, type Event } from '../rows.js'
import { columnListOf, insertRows, rowSetOf } from './bulk-rows.js'
import { importKey, KnownEvents } from './known-events.js'
import type { Arrival } from './types.js'

export interface Merger {
  added: Arrival[]
  /** How many were told before by another file, and how many of those this one tells better. */
  duplicates: number
  improved: number
}

/** Whether the new account replaces the stored one: a certainty a proposal, and a better source a worse. */
function outranks(event: Arrival, origin: Origin, row: Event): boolean {
  if (isProvisional(row)) return true
  if (row.state === 'DISMISSED' || row.origin === 'declared' || row.importedAs !== importKey(recordOf(row)))
    return false
  if (row.state !== event.state) return row.state === 'PROPOSED'
  return (rankOf(origin) - rankOf(row.origin as Origin) || event.epoch! - row.epoch!.getTime()) < 0
}

/** Goes through many events in parts, between which the server answers other requests. */
export const inParts = <Item>(items: readonly Item[], work: (item: Item) => void): Promise<void> =>
  inChunks(items, (part) => {
    for (const item of part) work(item)
    return setImmediate()
  })

async function knownEventsOf(tx: Transaction, codes: string[], origin: Origin): Promise<KnownEvents> {
  const known = new KnownEvents(origin)
  const [{ ids }] = await tx.$queryRaw<[{ ids: number[] | null }]>`
    SELECT array_agg(id) AS ids FROM "Event" WHERE "siteCode" = ANY(${codes})`
  await inChunks(ids ?? [], async (some) => {
    for (const row of await tx.$queryRaw<Event[]>`SELECT * FROM "Event" WHERE id = ANY(${some}::int[])`) known.add(row)
  })
  return known
}

export async function mergeEvents(
  tx: Transaction,
  source: string,
  origin: Origin,
  events: readonly Arrival[],
): Promise<Merger> {
  const merger: Merger = { added: [], duplicates: 0, improved: 0 }
  if (events.length === 0) return merger
  const known = await knownEventsOf(tx, [...new Set(events.map(({ siteCode }) => siteCode))], origin)
  const exact = new Map<Arrival, Event | undefined>()
  await inParts(events, (event) => exact.set(event, known.exactly(event)))

  const claimed = new Set(exact.values())
  // What the user declares is not held back by a proposal that was once dismissed nearby.
  const isOpen = (row: Event): boolean => !claimed.has(row) && (origin !== 'declared' || row.state !== 'DISMISSED')
  const improvements = new Map<number, Arrival>()
  await inParts(events, (event) => {
    const twin = exact.get(event) ?? known.inOtherWords(event, isOpen)
    if (!twin) merger.added.push(event)
    else if (outranks(event, origin, twin)) {
      improvements.set(twin.id, event)
      claimed.add(twin)
      merger.improved++
    } else if (twin.source !== source) merger.duplicates++
  })

  const rowOf = (event: Arrival) => columnsOf(event, source, origin)
  await inChunks([...improvements], (some) =>
    update(
      tx,
      some.map(([id, event]) => ({ id, ...rowOf(event) })),
    ),
  )
  await inChunks(merger.added, (some) => insertRows(tx, 'Event', some.map(rowOf), Prisma.sql`ON CONFLICT DO NOTHING`))
  return merger
}

function columnsOf(event: Arrival, source: string, origin: Origin) {
  const { siteCode, pointCode, kind, epoch, end, tauDays, degree, cause, fromGlobalList, state } = event
  return {
    siteCode,
    ...epicentreColumns(event.epicentre),
    pointCode,
    kind,
    epoch: epoch === null ? null : new Date(epoch),
    end: end === null ? null : new Date(end),
    tauDays,
    degree,
    cause,
    fromGlobalList,
    state,
    source,
    origin,
    setUpOnly: event.setUpOnly ?? false,
    importedAs: importKey(event),
    lapsed: false,
  }
}

/** Where a file has an event twice, or a user has moved it to another site, its key has a row already. */
function update(tx: Transaction, rows: readonly (ReturnType<typeof columnsOf> & { id: number })[]): Promise<number> {
  const columns = columnListOf(rows)
  return tx.$executeRaw`
    UPDATE "Event" SET (${columns}) = (SELECT ${columns} FROM (SELECT told.*) AS own)
    FROM (SELECT DISTINCT ON ("importedAs") * FROM ${rowSetOf('Event', rows)} ORDER BY "importedAs", id) AS told
    WHERE "Event".id = told.id
      AND NOT EXISTS (SELECT FROM "Event" other WHERE other."importedAs" = told."importedAs" AND other.id <> told.id)`
}
