/** A day of joined series is one fit but many stored solutions. This tells which of them a site's point came from. */
import { groupBy } from '../../solver/internal.js'
import type { Transaction } from './catalogue.js'

export type SeriesFinder = (site: string, epoch: number) => number | undefined

/** Among the single-station series that had a transformation in this adjustment. */
export async function joinedSeriesOf(tx: Transaction, adjustmentId: number): Promise<SeriesFinder> {
  const rows = await tx.$queryRaw<{ id: number; site: string; firstEpoch: Date; lastEpoch: Date }[]>`
    SELECT s.id, s."siteCodes"[1] AS site, s."firstEpoch", s."lastEpoch"
    FROM "Provenance" p, jsonb_array_elements(p.inputs -> 'solutions') AS used
      JOIN "Solution" s ON s.id = (used ->> 'id')::int
    WHERE p."adjustmentId" = ${adjustmentId} AND used ->> 'helmert' <> ''
      AND s.layout = 'SERIES' AND cardinality(s."siteCodes") = 1
    ORDER BY s.id`
  const bySite = groupBy(rows, ({ site }) => site)
  return (site, epoch) =>
    bySite.get(site)?.find(({ firstEpoch, lastEpoch }) => firstEpoch.getTime() <= epoch && epoch <= lastEpoch.getTime())
      ?.id
}
