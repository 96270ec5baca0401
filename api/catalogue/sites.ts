import { DOMES, LONG_NAME, siteCode } from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import type { Prisma } from './generated/client.js'
import { found, refuse, type Changes, type Page, type PageRequest, type Site, type SiteKind } from './rows.js'
import { settleSetUpChanges } from './set-up-changes.js'

/** Degrees. West beyond east means that the box crosses the antimeridian. */
export interface BoundingBox {
  west: number
  south: number
  east: number
  north: number
}

export interface SiteFilter {
  codes?: string[] | null
  text?: string | null
  kind?: SiteKind | null
  country?: string | null
  box?: BoundingBox | null
}

function whereSite({ codes, text, kind, country, box }: SiteFilter): Prisma.SiteWhereInput {
  // In a LIKE pattern these would be wildcards.
  const contains = { contains: text?.trim().replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' } as const
  return {
    AND: [
      {
        code: codes ? { in: codes.map(siteCode) } : undefined,
        kind: kind ?? undefined,
        country: country?.toUpperCase(),
      },
      text ? { OR: [{ code: contains }, { name: contains }, { description: contains }, { domes: contains }] } : {},
      box ? whereInBox(box) : {},
    ],
  }
}

function whereInBox({ west, south, east, north }: BoundingBox): Prisma.SiteWhereInput {
  if (south > north) throw refuse('The box has its south above its north', 'Swap the two')
  const latitude = { gte: south, lte: north }
  if (east - west >= 360) return { latitude }
  const [from, to] = [west, east].map((longitude) => longitude - 360 * Math.floor((longitude + 180) / 360)) as [
    number,
    number,
  ]
  return { latitude, [from <= to ? 'AND' : 'OR']: [{ longitude: { gte: from } }, { longitude: { lte: to } }] }
}

/** By code, without the retired ones. */
export async function pageOfSites(
  { db }: Catalogue,
  filter: SiteFilter,
  { first, after }: PageRequest<string>,
): Promise<Page<Site>> {
  const where = { ...whereSite(filter), retired: false }
  const rows = await db.site.findMany({
    where: { ...where, code: { gt: after } },
    orderBy: { code: 'asc' },
    take: first + 1,
  })
  return { rows, count: () => db.site.count({ where }) }
}

export const findSites = ({ db }: Catalogue, filter: SiteFilter): Promise<Site[]> =>
  db.site.findMany({ where: whereSite(filter), orderBy: { code: 'asc' } })

export const existingSite = async (tx: Transaction, name: string): Promise<Site> =>
  found(await tx.site.findUnique({ where: { code: siteCode(name) } }), `site ${name}`)

export function updateSite(
  catalogue: Catalogue,
  code: string,
  changes: Changes<Pick<Site, 'name' | 'description' | 'domes' | 'country'>>,
): Promise<Site> {
  const where = { code: siteCode(code) }
  const spelled = (text: string | null | undefined, pattern: RegExp, what: string, example: string) => {
    if (text === undefined) return undefined
    const value = text?.trim().toUpperCase()
    if (value && !pattern.test(value))
      throw refuse(`${JSON.stringify(text)} is not ${what}`, `Write it like ${example}`)
    return value === undefined || value === '' ? null : value
  }
  const data = {
    description: changes.description,
    name: spelled(changes.name, LONG_NAME, 'a nine-character name', 'GOPE00CZE'),
    domes: spelled(changes.domes, DOMES, 'a DOMES number', '11502M002'),
    country: spelled(changes.country, /^[A-Z]{3}$/, 'a three-letter country code', 'CZE'),
  }
  return catalogue.write(async (tx) => {
    await existingSite(tx, where.code)
    return tx.site.update({ where, data })
  })
}

/** A site is permanent while a solution in use of a permanent series holds it, and retired once only withdrawn ones do. */
export async function refreshSites(tx: Transaction, codes: readonly string[]): Promise<void> {
  if (codes.length === 0) return
  await tx.$executeRaw`
    UPDATE "Site" SET
      kind = (CASE WHEN EXISTS (
        SELECT FROM "Solution" s JOIN "Dataset" d ON d.id = s."datasetId"
        WHERE d.kind = 'PERMANENT' AND s.included AND s."supersededById" IS NULL AND s."siteCodes" @> ARRAY["Site".code]
      ) THEN 'PERMANENT' ELSE 'EPOCH' END)::"SiteKind",
      retired = NOT EXISTS (SELECT FROM "Solution" s WHERE NOT s.withdrawn AND s."siteCodes" @> ARRAY["Site".code])
    WHERE code = ANY(${[...new Set(codes)]})`
  await settleSetUpChanges(tx)
}
