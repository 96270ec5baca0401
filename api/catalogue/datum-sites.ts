import type { Transaction } from './catalogue.js'
import { found, type Site } from './rows.js'

/** The sites of a reference that a solution in use holds too, by code. Only these can carry a datum. */
export async function sharedSites(tx: Transaction, referenceId: number): Promise<Site[]> {
  const reference = await tx.referenceFrame.findUnique({ where: { id: referenceId } })
  const codes = await codesInData(tx, found(reference, `reference ${referenceId}`).siteCodes)
  return tx.site.findMany({ where: { code: { in: codes } }, orderBy: { code: 'asc' } })
}

/** Those of these codes that a solution in use holds. */
export async function codesInData(tx: Transaction, codes: string[]): Promise<string[]> {
  // With EXISTS the planner would search the solutions for every site, and not just for these.
  const rows = await tx.$queryRaw<{ code: string }[]>`
    SELECT code FROM unnest(${codes}::text[]) AS code
    WHERE (SELECT true FROM "Solution" WHERE included AND "supersededById" IS NULL AND "siteCodes" @> ARRAY[code] LIMIT 1)`
  return rows.map(({ code }) => code)
}
