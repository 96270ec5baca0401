/** One history of equipment for each site, from all the files that tell one. */
import {
  changesIn,
  groupBy,
  historyOf,
  rankOf,
  SAME_CHANGE_MS,
  vectorAt,
  type Installation,
  type Origin,
} from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { inCapitals, inLowerCase, type Equipment } from '../rows.js'
import { insertRows } from './bulk-rows.js'

export interface Entry extends Installation {
  origin: Origin
  source: string
}

/** The server answers other requests after the histories of so many sites. */
const SITES_AT_ONCE = 100

const chainOf = ({ site, kind }: Installation): string => `${site} ${kind}`

const entryOf = (row: Equipment): Entry => ({
  model: row.model,
  source: row.source,
  origin: row.origin as Origin,
  site: row.siteCode,
  kind: inLowerCase(row.kind),
  serialNumber: row.serialNumber ?? undefined,
  firmware: row.firmware ?? undefined,
  radome: row.radome ?? undefined,
  eccentricity: row.eccentricity.length > 0 ? vectorAt(row.eccentricity, 0) : undefined,
  azimuth: row.azimuth ?? undefined,
  installed: row.installedAt.getTime(),
  removed: (row.lastSeenAt ?? row.removedAt)?.getTime() ?? null,
})

function rowOf(entry: Entry, next: Entry | undefined): Omit<Equipment, 'id'> {
  const { site: siteCode, model, serialNumber = null, firmware = null, radome = null, source, origin } = entry
  const seen = origin === 'solution'
  const removed = Math.min((seen ? null : entry.removed) ?? Infinity, next?.installed ?? Infinity)
  return {
    siteCode,
    model,
    serialNumber,
    firmware,
    radome,
    source,
    origin,
    azimuth: entry.azimuth ?? null,
    kind: inCapitals(entry.kind),
    eccentricity: entry.eccentricity ?? [],
    installedAt: new Date(entry.installed),
    removedAt: removed < Infinity ? new Date(removed) : null,
    lastSeenAt: seen ? new Date(entry.removed!) : null,
  }
}

/** The best source speaks for the years between its first and last entry, and the others for the rest. */
function merged(stored: Entry[], arriving: Entry[]): Entry[] {
  const typed = stored.filter(({ origin }) => origin === 'declared')
  const all = [...arriving, ...stored.filter(({ origin }) => origin !== 'declared')]
  const isArriving = new Set(arriving)
  const accounts = groupBy(
    all.sort((a, b) => rankOf(a.origin) - rankOf(b.origin)),
    (entry) => (entry.origin === 'solution' ? '' : `${isArriving.has(entry)} ${entry.source}`),
  )
  let told: Entry[] = []
  for (const [key, account] of accounts) {
    const first = told[0]?.installed ?? Infinity
    const last = told.at(-1)?.installed ?? -Infinity
    // Observed equipment counts at its start and at its end, so that another one between the two splits it.
    const entries =
      key === '' ? historyOf(account.flatMap((entry) => [entry, { ...entry, installed: entry.removed! }])) : account
    const outside = entries.filter(
      ({ installed }) => installed < first - SAME_CHANGE_MS || installed > last + SAME_CHANGE_MS,
    )
    told = [...told, ...outside].sort((a, b) => a.installed - b.installed)
  }
  const isNews = (entry: Entry, i: number): boolean =>
    entry.origin !== 'solution' || i === 0 || changesIn([told[i - 1]!, entry], 'solution').length > 0
  const isFree = ({ installed }: Entry): boolean =>
    typed.every((own) => Math.abs(own.installed - installed) > SAME_CHANGE_MS)
  return [...typed, ...told.filter((entry, i) => isNews(entry, i) && isFree(entry))].sort(
    (a, b) => a.installed - b.installed,
  )
}

/** One for each site and kind, in order of time. */
export async function historiesOf(tx: Transaction, codes: string[]): Promise<Entry[][]> {
  const rows = await tx.equipment.findMany({ where: { siteCode: { in: codes } }, orderBy: { installedAt: 'asc' } })
  return [...groupBy(rows.map(entryOf), chainOf).values()]
}

/** A row without its id. Its keys are named, so that the rows of the catalogue and new ones compare. */
function contentOf(row: Omit<Equipment, 'id'>): string {
  const { model, serialNumber, firmware, radome, eccentricity, azimuth, source, origin } = row
  const times = [row.installedAt, row.removedAt, row.lastSeenAt].map((time) => time?.getTime())
  return JSON.stringify([model, serialNumber, firmware, radome, eccentricity, azimuth, source, origin, times])
}

/** What the entries of one site and kind change in its rows. Of two entries for one moment, the first counts. */
function revisionOf(rows: readonly Equipment[], entries: readonly Entry[]) {
  const arriving = [...groupBy(entries, ({ installed }) => installed).values()].map(([first]) => ({
    ...first!,
    pointCode: undefined,
  }))
  const history = merged(rows.map(entryOf), arriving)
  const wanted = history.flatMap((entry, i) => (entry.origin === 'declared' ? [] : rowOf(entry, history[i + 1])))
  const present = rows.filter(({ origin }) => origin !== 'declared')
  const had = new Set(present.map(contentOf))
  const has = new Set(wanted.map(contentOf))
  const gone = present.filter((row) => !has.has(contentOf(row)))
  // An entry that was only seen again keeps its id.
  const idByStart = new Map(gone.map(({ installedAt, id }) => [+installedAt, id]))
  const added = wanted.filter((row) => !had.has(contentOf(row)))
  return {
    staleIds: gone.map(({ id }) => id),
    fresh: added.map((row) =>
      idByStart.has(+row.installedAt) ? { id: idByStart.get(+row.installedAt), ...row } : row,
    ),
  }
}

/** Returns the sites whose history changed. */
export async function storeEquipment(tx: Transaction, entries: readonly Entry[]): Promise<Set<string>> {
  const bySite = groupBy(entries, ({ site }) => site)
  const changed = new Set<string>()
  const store = async (codes: string[]): Promise<void> => {
    const rows = await tx.equipment.findMany({ where: { siteCode: { in: codes } }, orderBy: { id: 'asc' } })
    const stored = groupBy(rows, (row) => chainOf(entryOf(row)))
    const chains = groupBy(
      codes.flatMap((code) => bySite.get(code)!),
      chainOf,
    )
    const revisions = [...chains].map(([chain, own]) => {
      const revision = revisionOf(stored.get(chain) ?? [], own)
      if (revision.staleIds.length + revision.fresh.length > 0) changed.add(own[0]!.site)
      return revision
    })
    const staleIds = revisions.flatMap((revision) => revision.staleIds)
    if (staleIds.length > 0) await tx.$executeRaw`DELETE FROM "Equipment" WHERE id = ANY(${staleIds}::int[])`
    const fresh = revisions.flatMap((revision) => revision.fresh)
    await insertRows(
      tx,
      'Equipment',
      fresh.filter((row) => 'id' in row),
    )
    await insertRows(
      tx,
      'Equipment',
      fresh.filter((row) => !('id' in row)),
    )
  }
  const codes = [...bySite.keys()]
  for (let at = 0; at < codes.length; at += SITES_AT_ONCE) await store(codes.slice(at, at + SITES_AT_ONCE))
  return changed
}
