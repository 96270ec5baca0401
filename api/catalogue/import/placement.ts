/** Where a new solution belongs: its kind, its campaign or series, and the solutions that it replaces. */
import { CAMPAIGN_GAP_MS, dateOf, DAY_MS } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { checkedName, type Dataset, type DatasetKind, type Site, type Solution } from '../rows.js'
import type { Batch, Described, SolutionHeader } from './types.js'

/** This many SINEX files at once are a permanent series, if nothing else tells. */
const MANY_FILES = 20
/** Sessions of a campaign that are further apart than this are two sessions, and not two processings of one. */
const SESSION_MS = DAY_MS / 8

export type Stored = Solution & { dataset: Dataset }

export const codesOf = ({ sites }: SolutionHeader): string[] => [...new Set(sites.map(({ site }) => site))]

/** The share of the sites of both that they have in common. */
function likeness(header: SolutionHeader, { siteCodes }: Solution): number {
  const own = new Set(codesOf(header))
  const common = siteCodes.filter((code) => own.has(code)).length
  return common / (own.size + siteCodes.length - common)
}

/** Earlier imports of the same day, or series of the same days, with mostly the same sites. */
export async function findRivals(
  tx: Transaction,
  { content }: Described<SolutionHeader>,
  batch: Batch,
): Promise<Stored[]> {
  const day = Math.floor(content.epoch / DAY_MS) * DAY_MS
  const sameTime =
    content.layout === 'SERIES'
      ? { firstEpoch: { lte: new Date(content.lastEpoch) }, lastEpoch: { gte: new Date(content.firstEpoch) } }
      : { epoch: { gte: new Date(day), lt: new Date(day + DAY_MS) } }
  const rows = await tx.solution.findMany({
    where: { layout: content.layout, supersededById: null, siteCodes: { hasSome: codesOf(content) }, ...sameTime },
    include: { dataset: true },
  })
  return rows.filter((row) => !batch.solutionIds.has(row.id) && likeness(content, row) > 0.5)
}

/** The reason is empty where the user said it. */
export async function chooseKind(
  tx: Transaction,
  { name, content, options }: Described<SolutionHeader>,
  { known, rivals, batch }: { known: Map<string, Site>; rivals: Stored[]; batch: Batch },
): Promise<{ kind: DatasetKind; reason: string }> {
  if (options.kind) return { kind: options.kind, reason: '' }
  if (content.sparse) return { kind: 'CAMPAIGN', reason: 'it has few days for each site' }
  if (content.layout === 'SERIES') return { kind: 'PERMANENT', reason: 'it is a series' }
  const twin = rivals.find((rival) => likeness(content, rival) > 0.9)
  if (twin) return { kind: twin.dataset.kind, reason: 'so is the solution that it replaces' }
  const ownName = name.split('/').slice(-2).join('/')
  if (/campaign/i.test(ownName)) return { kind: 'CAMPAIGN', reason: 'its name says so' }
  if (/permanent|daily|weekly/i.test(ownName)) return { kind: 'PERMANENT', reason: 'its name says so' }

  const codes = codesOf(content)
  if (codes.some((code) => known.get(code)?.kind === 'EPOCH'))
    return { kind: 'CAMPAIGN', reason: 'it holds epoch sites' }
  if (
    known.size > 0 &&
    (await tx.solution.findFirst({ where: { layout: 'NETWORK', dataset: { kind: 'PERMANENT' } } }))
  ) {
    const mostlyKnown = known.size >= 0.85 * codes.length
    return mostlyKnown
      ? { kind: 'PERMANENT', reason: 'its sites are permanent' }
      : { kind: 'CAMPAIGN', reason: 'many of its sites are new' }
  }
  return batch.networks >= MANY_FILES
    ? { kind: 'PERMANENT', reason: 'it is one of many' }
    : { kind: 'CAMPAIGN', reason: 'it is one of few' }
}

/** A series that is named keeps to itself, so that two analysis centres can stand side by side. */
export const replacedAmong = (
  rivals: Stored[],
  { content, options }: Described<SolutionHeader>,
  kind: DatasetKind,
): Stored[] =>
  rivals.filter(({ dataset, epoch }) => {
    if (dataset.kind !== kind) return false
    if (kind === 'PERMANENT') return options.dataset === undefined || options.dataset.trim() === dataset.name
    return content.layout === 'SERIES' || Math.abs(epoch.getTime() - content.epoch) < SESSION_MS
  })

/** The dataset, made if need be, and the solution whose options the new one takes over where none are given. */
export async function chooseDataset(
  tx: Transaction,
  { content, options }: Described<SolutionHeader>,
  kind: DatasetKind,
  replaced: Stored | undefined,
): Promise<{ dataset: Dataset; model: Solution | null }> {
  const { layout, epoch } = content
  const latest = (dataset: { kind: DatasetKind; name?: string }, more = {}): Promise<Stored | null> =>
    tx.solution.findFirst({ where: { layout, dataset, ...more }, orderBy: { id: 'desc' }, include: { dataset: true } })
  const near = {
    epoch: { gt: new Date(epoch - CAMPAIGN_GAP_MS), lt: new Date(epoch + CAMPAIGN_GAP_MS) },
    siteCodes: { hasSome: codesOf(content) },
  }

  const given = options.dataset === undefined ? undefined : checkedName(options.dataset)
  const sibling = given
    ? await latest({ kind, name: given })
    : (replaced ?? (await latest({ kind }, kind === 'CAMPAIGN' ? near : {})))
  if (sibling) return { dataset: sibling.dataset, model: replaced ?? sibling }
  const name =
    given ??
    (kind === 'CAMPAIGN' ? `Campaign ${dateOf(epoch)}` : layout === 'SERIES' ? 'Station series' : 'Permanent network')
  const dataset = await tx.dataset.upsert({ where: { kind_name: { kind, name } }, create: { kind, name }, update: {} })
  return { dataset, model: replaced ?? (await latest({ kind })) }
}
