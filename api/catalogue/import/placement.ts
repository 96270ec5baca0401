/** The campaign or series in which a solution belongs. */
import {
  CAMPAIGN_GAP_MS,
  dateOf,
  DAY_MS,
  LONGEST_CAMPAIGN_DAYS,
  outlastsCampaigns,
  runsOf,
} from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import type { Prisma } from '../generated/client.js'
import { checkedName, type Dataset, type DatasetKind } from '../rows.js'
import { refreshSites } from '../sites.js'
import { IN_USE } from '../solutions.js'
import { releaseSuperseded, settleAmongRivals, type Extent, type Stored } from './superseding.js'

export interface Wish {
  kind: DatasetKind
  name?: string
  /** A project's campaigns are grouped as its adjustment would group them, however long they last. */
  ofProject?: boolean
  /** The solution that it supersedes. */
  replaced?: Stored
}

/** The solution whose options a new one takes over where none are given. */
export type Model = Pick<Stored, 'dataset' | 'siteCodes' | 'helmert' | 'removeConstraints'>

export interface Placement {
  dataset: Dataset
  model: Model | null
  warnings: string[]
}

const TOO_LONG =
  `It continues campaign solutions without a break for over ${LONGEST_CAMPAIGN_DAYS} days, as a permanent network does. ` +
  'If it is one, give that as the kind of them all'

const latest = (tx: Transaction, where: Prisma.SolutionWhereInput): Promise<Stored | null> =>
  tx.solution.findFirst({ where: { ...where, withdrawn: false }, orderBy: { id: 'desc' }, include: { dataset: true } })

const around = (epoch: Date, ms: number) => ({ gt: new Date(+epoch - ms), lt: new Date(+epoch + ms) })

async function wouldOutlast(tx: Transaction, dataset: Dataset, { layout, epoch }: Extent): Promise<boolean> {
  if (dataset.kind !== 'CAMPAIGN' || layout !== 'NETWORK') return false
  const reach = LONGEST_CAMPAIGN_DAYS * DAY_MS + CAMPAIGN_GAP_MS
  const others = await tx.solution.findMany({
    where: { datasetId: dataset.id, withdrawn: false, epoch: around(epoch, reach) },
    select: { epoch: true },
  })
  const runs = runsOf([+epoch, ...others.map((other) => +other.epoch)], CAMPAIGN_GAP_MS)
  return runs.some((run) => run.includes(+epoch) && outlastsCampaigns(run))
}

function nameByDefault(kind: DatasetKind, { layout, epoch }: Extent): string {
  if (kind === 'CAMPAIGN') return `Campaign ${dateOf(+epoch)}`
  return layout === 'SERIES' ? 'Station series' : 'Permanent network'
}

/** Makes the dataset if need be. */
export async function chooseDataset(tx: Transaction, extent: Extent, wish: Wish): Promise<Placement> {
  const { layout, epoch, siteCodes } = extent
  const { kind, replaced } = wish
  const named = (name: string): Promise<Dataset> =>
    tx.dataset.upsert({ where: { kind_name: { kind, name } }, create: { kind, name }, update: {} })
  const near = kind === 'CAMPAIGN' ? { epoch: around(epoch, CAMPAIGN_GAP_MS), siteCodes: { hasSome: siteCodes } } : {}

  const joined =
    wish.name === undefined
      ? (replaced ?? (await latest(tx, { layout, dataset: { kind }, ...near })))?.dataset
      : await named(checkedName(wish.name))
  const tooLong = joined !== undefined && !wish.ofProject && !replaced && (await wouldOutlast(tx, joined, extent))
  const startsAnother = !joined || (tooLong && wish.name === undefined)
  const dataset = startsAnother ? await named(nameByDefault(kind, extent)) : joined

  // What a user has excluded may have been excluded for its options.
  const model = replaced?.included
    ? replaced
    : ((await latest(tx, { ...IN_USE, layout, datasetId: dataset.id })) ??
      (await latest(tx, { ...IN_USE, layout, dataset: { kind } })))
  return { dataset, model, warnings: tooLong ? [TOO_LONG] : [] }
}

/**
 * The last permanent network solution, of the series of that name or of any, if it is in use. A further one that replaces
 * none gets its dataset from `chooseDataset`, and has it as its model.
 */
export async function lastOfPermanentNetwork(tx: Transaction, name: string | undefined): Promise<Model | null> {
  const last = await latest(tx, { layout: 'NETWORK', dataset: { kind: 'PERMANENT', name } })
  return last?.included && last.supersededById === null ? last : null
}

/**
 * After solutions have been given another dataset; `moved` are as they were before. With another kind, each supersedes what
 * it would have superseded as that kind, and no longer what it did. Returns the names of those that it now supersedes.
 */
export async function settleAfterMove(
  tx: Transaction,
  moved: readonly Stored[],
  { together, named }: { together: ReadonlySet<number>; named?: string },
): Promise<string[]> {
  const affected = moved.flatMap(({ siteCodes }) => siteCodes)
  const replaced: Stored[] = []
  for (const old of moved) {
    const solution = await tx.solution.findUniqueOrThrow({ where: { id: old.id }, include: { dataset: true } })
    const { kind } = solution.dataset
    if (kind === old.dataset.kind || solution.withdrawn) continue
    const movedWithSuccessor = await tx.solution.count({ where: { id: old.id, supersededBy: { dataset: { kind } } } })
    if (movedWithSuccessor) continue
    const released = await releaseSuperseded(tx, solution, old.dataset.kind)
    await tx.solution.update({ where: { id: old.id }, data: { supersededById: null } })
    const own = await settleAmongRivals(tx, solution, { except: together, named })
    replaced.push(...own)
    affected.push(...[...released, ...own].flatMap(({ siteCodes }) => siteCodes))
  }
  await refreshSites(tx, affected)
  return replaced.map(({ name }) => name)
}

/** Of these datasets, those that a correction has left empty, and that hold no words of the user's. */
export async function dropEmptyDatasets(tx: Transaction, ids: number[]): Promise<void> {
  await tx.dataset.deleteMany({ where: { id: { in: ids }, description: null, solutions: { none: {} } } })
}
