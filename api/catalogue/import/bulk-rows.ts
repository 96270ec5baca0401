/** Many rows travel to PostgreSQL as one JSON text, since Prisma takes several times as long to send each value by itself. */
import type { Transaction } from '../catalogue.js'
import { Prisma } from '../generated/client.js'
import { inChunks } from '../rows.js'

const quotedName = (name: string): Prisma.Sql => Prisma.raw(`"${name}"`)

/** The keys of the first row, which all have. They come from this program, and never from a user. */
export const columnListOf = ([first = {}]: readonly object[]): Prisma.Sql =>
  Prisma.join(Object.keys(first).map(quotedName))

/** The rows as a table with the columns of `table`. */
export function rowSetOf(table: Prisma.ModelName, rows: readonly object[]): Prisma.Sql {
  const text = JSON.stringify(rows, (_, value: unknown) => (value === Prisma.DbNull ? null : value))
  return Prisma.sql`json_populate_recordset(NULL::${quotedName(table)}, ${text}::json)`
}

/** In their order. `ending` follows each statement, and what that returns is returned. */
export async function insertRows<Returned = never>(
  tx: Transaction,
  table: Prisma.ModelName,
  rows: readonly object[],
  ending = Prisma.empty,
): Promise<Returned[]> {
  const returned: Returned[] = []
  await inChunks(rows, async (some) => {
    const columns = columnListOf(some)
    const own = await tx.$queryRaw<Returned[]>`
      INSERT INTO ${quotedName(table)} (${columns}) SELECT ${columns} FROM ${rowSetOf(table, some)} ${ending}`
    returned.push(...own)
  })
  return returned
}
