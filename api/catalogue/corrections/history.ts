/** Records the rows that a correction changes, so that it can be undone exactly. */
import { isDeepStrictEqual } from 'node:util'
import type { Catalogue, Transaction } from '../catalogue.js'
import { found, refuse, toJson, type Correction } from '../rows.js'
import { refreshSites } from '../sites.js'

/** The tables that corrections change, with their keys. Each comes after those that it refers to. */
const KEYS = {
  Dataset: 'id',
  Site: 'code',
  Solution: 'id',
  Event: 'id',
  Equipment: 'id',
  Override: 'id',
  OccupationOverride: 'id',
  SavedSettings: 'id',
} as const

export type Table = keyof typeof KEYS
export const ALL_TABLES = Object.keys(KEYS) as Table[]

/** Imports and adjustments change the other tables all the time. There, only what is still as it was left is put back. */
const MUST_BE_UNCHANGED: Table[] = ['Dataset', 'Solution', 'SavedSettings']

type Row = Record<string, unknown>

/** Null where the row did not exist. Of a row that was changed, only the columns that differ. */
interface RowChange {
  table: Table
  key: string
  before: Row | null
  after: Row | null
}

export type ListedCorrection = Omit<Correction, 'rows'>

const only = (row: Row, columns: string[]): Row => Object.fromEntries(columns.map((column) => [column, row[column]]))

async function changesIn(tx: Transaction, table: Table): Promise<RowChange[]> {
  const rows = await tx.$queryRawUnsafe<Omit<RowChange, 'table'>[]>(`
    SELECT coalesce(old.key, new.${KEYS[table]}::text) AS key, old.content AS before, to_jsonb(new) AS after
    FROM "before${table}" old FULL JOIN "${table}" new ON old.key = new.${KEYS[table]}::text
    WHERE old.content IS DISTINCT FROM to_jsonb(new)`)
  return rows.map(({ key, before, after }) => {
    if (!before || !after) return { table, key, before, after }
    const columns = Object.keys(after).filter((column) => !isDeepStrictEqual(before[column], after[column]))
    return { table, key, before: only(before, columns), after: only(after, columns) }
  })
}

/** Does a change of these tables in one transaction. One that changes nothing leaves no record. */
export function correct<Outcome>(
  catalogue: Catalogue,
  tables: readonly Table[],
  work: (tx: Transaction) => Promise<{ outcome: Outcome; description: string }>,
): Promise<Outcome> {
  return catalogue.write(async (tx) => {
    for (const table of tables) {
      await tx.$executeRawUnsafe(`
        CREATE TEMPORARY TABLE "before${table}" ON COMMIT DROP AS
        SELECT ${KEYS[table]}::text AS key, to_jsonb(t) AS content FROM "${table}" t`)
    }
    const { outcome, description } = await work(tx)
    let rows: RowChange[] = []
    for (const table of tables) rows = rows.concat(await changesIn(tx, table))
    if (rows.length > 0) await tx.correction.create({ data: { description, rows: toJson(rows) } })
    return outcome
  })
}

/** Newest first. */
export const allCorrections = ({ db }: Catalogue): Promise<ListedCorrection[]> =>
  db.correction.findMany({ omit: { rows: true }, orderBy: { id: 'desc' } })

const changedSince = (): Error =>
  refuse(
    'What this correction changed has been changed again',
    'Undo the later corrections and restore withdrawn files first, or make a new correction',
  )

/** PostgreSQL's codes for a taken unique key and for a missing row that another refers to. */
const BROKEN_CONSTRAINT = /\b2350[35]\b/

export function undoCorrection(catalogue: Catalogue, id: number): Promise<ListedCorrection> {
  return catalogue.write(async (tx) => {
    const { rows, ...correction } = found(await tx.correction.findUnique({ where: { id } }), `correction ${id}`)
    const changes = rows as unknown as RowChange[]
    const solutionIds = changes.flatMap(({ table, key }) => (table === 'Solution' ? Number(key) : []))
    const codesNow = async (): Promise<string[]> => {
      const held = await tx.$queryRaw<{ code: string }[]>`
        SELECT DISTINCT unnest("siteCodes") AS code FROM "Solution" WHERE id = ANY(${solutionIds}::int[])`
      return held.map(({ code }) => code)
    }
    const codes = await codesNow()
    // Solutions leave a new dataset before it goes, and a new entry of equipment goes before the old one is back in its place.
    const added = changes.filter(({ before }) => !before)
    try {
      for (const change of added) if (change.table !== 'Dataset') await removeAdded(tx, change)
      for (const change of changes) if (change.before) await putBack(tx, change, change.before)
      for (const change of added) if (change.table === 'Dataset') await removeAdded(tx, change)
    } catch (error) {
      throw BROKEN_CONSTRAINT.test(String(error)) ? changedSince() : error
    }
    await refreshSites(tx, [...codes, ...(await codesNow())])
    await tx.correction.delete({ where: { id } })
    return correction
  })
}

const isRow = (table: Table): string => `${KEYS[table]} = $1::text::${KEYS[table] === 'id' ? 'int' : 'text'}`

/** Past adjustments may refer to a site, and later imports to a dataset. */
async function removeAdded(tx: Transaction, { table, key }: RowChange): Promise<void> {
  if (table === 'Dataset') await tx.dataset.deleteMany({ where: { id: Number(key), solutions: { none: {} } } })
  else if (table !== 'Site') await tx.$executeRawUnsafe(`DELETE FROM "${table}" WHERE ${isRow(table)}`, key)
}

async function putBack(tx: Transaction, { table, key, after }: RowChange, before: Row): Promise<void> {
  const isStrict = MUST_BE_UNCHANGED.includes(table)
  const listed = (columns: string[]): string => columns.map((column) => `"${column.replaceAll('"', '""')}"`).join(', ')
  const values = (columns: string[], parameter: string): string =>
    `SELECT ${listed(columns)} FROM jsonb_populate_record(NULL::"${table}", ${parameter}::jsonb)`
  if (!after) {
    const columns = Object.keys(before)
    await tx.$executeRawUnsafe(
      `INSERT INTO "${table}" (${listed(columns)}) ${values(columns, '$1')} ${isStrict ? '' : 'ON CONFLICT DO NOTHING'}`,
      JSON.stringify(before),
    )
    return
  }
  const [current] = await tx.$queryRawUnsafe<{ content: Row }[]>(
    `SELECT to_jsonb(t) AS content FROM "${table}" t WHERE ${isRow(table)}`,
    key,
  )
  const columns = Object.keys(after).filter((column) => isDeepStrictEqual(current?.content[column], after[column]))
  // A withdrawn solution must not come to supersede another.
  const supersedesAgain = 'replacedIds' in after || 'datasetId' in after
  const isBlocked =
    columns.length < Object.keys(after).length || (supersedesAgain && current?.content.withdrawn === true)
  if (isStrict && isBlocked) throw changedSince()
  if (columns.length === 0) return
  await tx.$executeRawUnsafe(
    `UPDATE "${table}" SET (${listed(columns)}) = (${values(columns, '$2')}) WHERE ${isRow(table)}`,
    key,
    JSON.stringify(before),
  )
}
