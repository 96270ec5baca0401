/** Permanent series and campaigns. */
import type { Catalogue, Transaction } from './catalogue.js'
import { checkedName, found, refuse, type Changes, type Dataset, type DatasetKind } from './rows.js'

/** Over the dataset's solutions that are neither superseded nor withdrawn. */
export interface DatasetSummary extends Dataset {
  solutionCount: number
  firstEpoch: Date | null
  lastEpoch: Date | null
  siteCodes: string[]
  /** All its solutions are withdrawn. It is listed no more, but past adjustments know it. */
  withdrawn: boolean
}

/** All of them, by first epoch. There are as many as campaigns, so they need no pages. */
export const allDatasets = ({ db }: Catalogue): Promise<DatasetSummary[]> =>
  db.$queryRaw`
    SELECT d.id, d.kind::text, d.name, d.description, count(s.id)::int AS "solutionCount",
      min(s."firstEpoch") AS "firstEpoch", max(s."lastEpoch") AS "lastEpoch",
      ARRAY(
        SELECT DISTINCT code FROM (
          SELECT DISTINCT "siteCodes" FROM "Solution" WHERE "datasetId" = d.id AND "supersededById" IS NULL AND NOT withdrawn
        ) sets, unnest("siteCodes") code ORDER BY code
      ) AS "siteCodes",
      coalesce((SELECT bool_and(withdrawn) FROM "Solution" WHERE "datasetId" = d.id), false) AS withdrawn
    FROM "Dataset" d LEFT JOIN "Solution" s ON s."datasetId" = d.id AND s."supersededById" IS NULL AND NOT s.withdrawn
    GROUP BY d.id ORDER BY "firstEpoch", d.id`

export const existingDataset = async (tx: Transaction, id: number): Promise<Dataset> =>
  found(await tx.dataset.findUnique({ where: { id } }), `campaign or series ${id}`)

export function createDataset(
  catalogue: Catalogue,
  kind: DatasetKind,
  name: string,
  description?: string | null,
): Promise<Dataset> {
  return catalogue.write(async (tx) =>
    tx.dataset.create({ data: { kind, name: await freeName(tx, kind, name), description } }),
  )
}

export function updateDataset(
  catalogue: Catalogue,
  id: number,
  changes: Changes<Pick<Dataset, 'name' | 'description'>>,
): Promise<Dataset> {
  return catalogue.write(async (tx) => {
    const old = await existingDataset(tx, id)
    const name = await freeName(tx, old.kind, changes.name ?? old.name, id)
    return tx.dataset.update({ where: { id }, data: { name, description: changes.description } })
  })
}

export function deleteDataset(catalogue: Catalogue, id: number): Promise<Dataset> {
  return catalogue.write(async (tx) => {
    const { name } = await existingDataset(tx, id)
    if (await tx.solution.count({ where: { datasetId: id } })) {
      throw refuse(
        `${name} holds solutions, on which past adjustments may rest`,
        'Withdraw their files, or merge it into another',
      )
    }
    return tx.dataset.delete({ where: { id } })
  })
}

async function freeName(tx: Transaction, kind: DatasetKind, given: string, id?: number): Promise<string> {
  const name = checkedName(given)
  const holder = await tx.dataset.findFirst({ where: { kind, name, id: { not: id } } })
  if (!holder) return name
  const states = await tx.solution.groupBy({ by: ['withdrawn'], where: { datasetId: holder.id } })
  const isListed = states.length === 0 || states.some(({ withdrawn }) => !withdrawn)
  if (isListed) throw refuse(`The name ${name} is taken`, 'Choose another, or merge the two')
  await tx.dataset.update({ where: { id: holder.id }, data: { name: `${name} (withdrawn, ${holder.id})` } })
  return name
}
