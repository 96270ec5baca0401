/** Which solutions are processings of the same data, of which only one may be in use. */
import { DAY_MS } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import type { Dataset, DatasetKind, Solution } from '../rows.js'
import type { SolutionHeader } from './types.js'

/** Sessions of a campaign that are further apart than this are two sessions, and not two processings of one. */
const SESSION_MS = DAY_MS / 8
/** A reprocessed series may lose a few days at either end. */
const SLACK_MS = 30 * DAY_MS

export type Stored = Solution & { dataset: Dataset }

/** When and where a solution observed. */
export type Extent = Pick<Solution, 'layout' | 'epoch' | 'firstEpoch' | 'lastEpoch' | 'siteCodes'>

export const extentOf = ({ layout, epoch, firstEpoch, lastEpoch, sites }: SolutionHeader): Extent => ({
  layout,
  epoch: new Date(epoch),
  firstEpoch: new Date(firstEpoch),
  lastEpoch: new Date(lastEpoch),
  siteCodes: [...new Set(sites.map(({ site }) => site))],
})

/** The share of the sites of both that they have in common. */
export function likeness(one: Extent, other: Extent): number {
  const own = new Set(one.siteCodes)
  const common = other.siteCodes.filter((code) => own.has(code)).length
  return common / (own.size + other.siteCodes.length - common)
}

export const covers = (series: Extent, old: Extent): boolean =>
  +series.firstEpoch <= +old.firstEpoch + SLACK_MS && +series.lastEpoch >= +old.lastEpoch - SLACK_MS

/** The times at which a rival must have observed: the days of a series, or the UTC day of a network solution. */
function timeOf({ layout, epoch, firstEpoch, lastEpoch }: Extent): { first: number; last: number } {
  if (layout === 'SERIES') return { first: +firstEpoch, last: +lastEpoch }
  const day = Math.floor(+epoch / DAY_MS) * DAY_MS
  return { first: day, last: day + DAY_MS - 1 }
}

/** Finds the solutions of the same day, or the series of the same days, with mostly the same sites. */
export type RivalFinder = (extent: Extent, except: ReadonlySet<number>) => Stored[]

/** Reads the possible rivals of some solutions of one layout at once. */
export async function rivalFinder(tx: Transaction, extents: readonly Extent[]): Promise<RivalFinder> {
  const { layout } = extents[0]!
  const from = new Date(Math.min(...extents.map((extent) => timeOf(extent).first)))
  const to = new Date(Math.max(...extents.map((extent) => timeOf(extent).last)))
  const sameTime =
    layout === 'SERIES' ? { firstEpoch: { lte: to }, lastEpoch: { gte: from } } : { epoch: { gte: from, lte: to } }
  const codes = [...new Set(extents.flatMap(({ siteCodes }) => siteCodes))]
  const rows = await tx.solution.findMany({
    where: { layout, supersededById: null, withdrawn: false, siteCodes: { hasSome: codes }, ...sameTime },
    include: { dataset: true },
    orderBy: { id: 'asc' },
  })
  return (extent, except) => {
    const { first, last } = timeOf(extent)
    const overlapping = rows.filter((row) => timeOf(row).first <= last && timeOf(row).last >= first)
    return overlapping.filter((row) => !except.has(row.id) && likeness(extent, row) > 0.5)
  }
}

export const findRivals = async (tx: Transaction, extent: Extent, except: ReadonlySet<number>): Promise<Stored[]> =>
  (await rivalFinder(tx, [extent]))(extent, except)

/** A series that is named keeps to itself, so that two analysis centres can stand side by side. */
export const replacedAmong = (rivals: Stored[], extent: Extent, kind: DatasetKind, named?: string): Stored[] =>
  rivals.filter(({ dataset, epoch }) => {
    if (dataset.kind !== kind) return false
    if (kind === 'PERMANENT') return named === undefined || named.trim() === dataset.name
    return extent.layout === 'SERIES' || Math.abs(+epoch - +extent.epoch) < SESSION_MS
  })

/** Earlier processings all point at the newest, so that going back to any of them is one exchange. */
export async function supersede(tx: Transaction, id: number, oldIds: number[]): Promise<void> {
  if (oldIds.length === 0) return
  await tx.solution.updateMany({
    where: { id: { not: id }, OR: [{ id: { in: oldIds } }, { supersededById: { in: oldIds } }] },
    data: { supersededById: id },
  })
  await tx.solution.update({ where: { id }, data: { supersededById: null, replacedIds: oldIds } })
}

/** Brings back the latest of the solutions that one has superseded, and returns them. The earlier ones point at these. */
export async function releaseSuperseded(tx: Transaction, head: Solution, kind?: DatasetKind): Promise<Solution[]> {
  const superseded = await tx.solution.findMany({
    where: { supersededById: head.id, dataset: { kind } },
    orderBy: { id: 'desc' },
  })
  const released = superseded.filter(({ id, withdrawn }) => !withdrawn && head.replacedIds.includes(id))
  for (const old of superseded) {
    const isRival = (other: Solution): boolean =>
      likeness(old, other) > 0.5 && (old.layout === 'NETWORK' || covers(other, old))
    const successor = released.includes(old) ? undefined : released.find(isRival)
    if (!successor && !old.withdrawn && !released.includes(old)) released.push(old)
    await tx.solution.update({ where: { id: old.id }, data: { supersededById: successor?.id ?? null } })
  }
  return released
}

/** For a solution that comes among others late: the later import wins, as if it had been there all along. */
export async function settleAmongRivals(
  tx: Transaction,
  solution: Stored,
  { except, named }: { except: ReadonlySet<number>; named?: string },
): Promise<Stored[]> {
  const all = await findRivals(tx, solution, new Set([...except, solution.id]))
  const rivals = replacedAmong(all, solution, solution.dataset.kind, named)
  const successor = rivals.find((rival) => rival.id > solution.id && covers(rival, solution))
  if (successor) {
    await supersede(tx, successor.id, [solution.id])
    return []
  }
  const replaced = rivals.filter((rival) => covers(solution, rival))
  await supersede(
    tx,
    solution.id,
    replaced.map(({ id }) => id),
  )
  return replaced
}
