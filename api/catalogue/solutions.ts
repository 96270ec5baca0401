import { siteCode } from '../../solver/internal.js'
import type { Catalogue } from './catalogue.js'
import { Prisma } from './generated/client.js'
import { found, type DatasetKind, type Page, type PageRequest, type Solution } from './rows.js'

/** The solutions that an adjustment takes. */
export const IN_USE = { included: true, supersededById: null } as const

/** What clears the stated sigmas, since a JSON column has two kinds of null. */
export const NO_SIGMAS = Prisma.DbNull

export interface SolutionFilter {
  datasetId?: number
  kind?: DatasetKind | null
  site?: string | null
  from?: Date | null
  to?: Date | null
  inUse?: boolean | null
}

/** By epoch, without the withdrawn ones. The key is an id. */
export async function pageOfSolutions(
  { db }: Catalogue,
  filter: SolutionFilter,
  { first, after }: PageRequest<number>,
): Promise<Page<Solution>> {
  const { datasetId, kind, site, from, to, inUse } = filter
  const where = {
    withdrawn: false,
    datasetId,
    dataset: kind ? { kind } : undefined,
    siteCodes: site ? { has: siteCode(site) } : undefined,
    lastEpoch: { gte: from ?? undefined },
    firstEpoch: { lte: to ?? undefined },
    ...(inUse ? IN_USE : inUse === false && { NOT: IN_USE }),
  }
  const last =
    after === undefined ? undefined : found(await db.solution.findUnique({ where: { id: after } }), 'such cursor')
  const later = last && { OR: [{ epoch: { gt: last.epoch } }, { epoch: last.epoch, id: { gt: last.id } }] }
  const rows = await db.solution.findMany({
    where: { ...where, ...later },
    orderBy: [{ epoch: 'asc' }, { id: 'asc' }],
    take: first + 1,
  })
  return { rows, count: () => db.solution.count({ where }) }
}

export const solutionsWithIds = ({ db }: Catalogue, ids: number[]): Promise<Solution[]> =>
  db.solution.findMany({ where: { id: { in: ids } } })
