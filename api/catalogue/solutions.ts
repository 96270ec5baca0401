import { frameSetting, helmertSetting, keys, siteCode, validate } from '../../solver/internal.js'
import type { Catalogue } from './catalogue.js'
import { existingDataset } from './datasets.js'
import { Prisma } from './generated/client.js'
import { found, refuse, type DatasetKind, type Page, type PageRequest, type Solution } from './rows.js'
import { refreshSiteKinds } from './sites.js'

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

/** By epoch. The key is an id. */
export async function pageOfSolutions(
  { db }: Catalogue,
  filter: SolutionFilter,
  { first, after }: PageRequest<number>,
): Promise<Page<Solution>> {
  const { datasetId, kind, site, from, to, inUse } = filter
  const where = {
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

export interface SolutionChanges {
  included?: boolean | null
  /** Null goes back to the solver's default. */
  helmert?: string | null
  removeConstraints?: boolean | null
  /** Null goes back to what the file says. */
  frame?: string | null
  datasetId?: number
}

/** Changes the solutions with these ids, or all of a dataset that are not superseded. */
export function updateSolutions(
  catalogue: Catalogue,
  which: number[] | { datasetId: number },
  changes: SolutionChanges,
): Promise<Solution[]> {
  const { helmert, frame } = validate(keys({ helmert: helmertSetting.nullish(), frame: frameSetting.nullish() }), {
    helmert: changes.helmert,
    frame: changes.frame,
  })
  const { datasetId, included, removeConstraints } = changes
  return catalogue.write(async (tx) => {
    for (const id of [datasetId, Array.isArray(which) ? undefined : which.datasetId]) {
      if (id !== undefined) await existingDataset(tx, id)
    }
    const solutions = await tx.solution.findMany({
      where: Array.isArray(which) ? { id: { in: which } } : { ...which, supersededById: null },
    })
    if (Array.isArray(which))
      for (const id of which)
        found(
          solutions.find((solution) => solution.id === id),
          `solution ${id}`,
        )

    // To include a superseded solution is to go back to it: it and its successor change places.
    for (const { id } of included ? solutions : []) {
      const { supersededById } = await tx.solution.findUniqueOrThrow({ where: { id } })
      if (supersededById === null) continue
      await tx.solution.updateMany({
        where: { OR: [{ id: supersededById }, { supersededById }] },
        data: { supersededById: id },
      })
      await tx.solution.update({ where: { id }, data: { supersededById: null } })
    }
    const where = { id: { in: solutions.map(({ id }) => id) } }
    await tx.solution.updateMany({
      where,
      data: {
        datasetId,
        helmert,
        frame,
        included: included ?? undefined,
        removeConstraints: removeConstraints ?? undefined,
      },
    })
    await refreshSiteKinds(tx, [...new Set(solutions.flatMap(({ siteCodes }) => siteCodes))])
    return tx.solution.findMany({ where, orderBy: [{ epoch: 'asc' }, { id: 'asc' }] })
  })
}
