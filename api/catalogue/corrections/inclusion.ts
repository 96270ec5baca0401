/** Which solutions new adjustments take. */
import type { Transaction } from '../catalogue.js'
import { supersede } from '../import/superseding.js'
import type { Solution } from '../rows.js'
import { refreshSites } from '../sites.js'

/** Including a whole dataset brings back what was excluded with it, and not what was excluded by hand. */
export async function setIncluded(
  tx: Transaction,
  solutions: readonly Solution[],
  { included, asDataset }: { included: boolean; asDataset: boolean },
): Promise<void> {
  const affected = solutions.flatMap(({ siteCodes }) => siteCodes)
  // To include a superseded solution is to go back to it: it and its successor change places.
  for (const { id } of included && !asDataset ? solutions : []) {
    const { supersededBy } = await tx.solution.findUniqueOrThrow({ where: { id }, select: { supersededBy: true } })
    if (!supersededBy) continue
    await supersede(tx, id, [supersededBy.id])
    affected.push(...supersededBy.siteCodes)
  }
  const changing = solutions.filter((row) => !asDataset || (included ? row.excludedWithDataset : row.included))
  await tx.solution.updateMany({
    where: { id: { in: changing.map(({ id }) => id) } },
    data: { included, excludedWithDataset: asDataset && !included },
  })
  await refreshSites(tx, affected)
}
