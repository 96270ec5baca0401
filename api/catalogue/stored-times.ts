/**
 * Version 0.1.0 stored times as the local time of the database's server, if DATABASE_URL had `options`. It read them back
 * in the same way, so the shift shows only now.
 */
import { InputError } from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import type { Solution } from './rows.js'

const SAMPLE_SIZE = 12
/** Every time zone is a multiple of a quarter of an hour away from UTC. */
const ZONE_STEP_MS = 900_000
const WIDEST_ZONE_MS = 14 * 3_600_000

/** The first epoch in the file, by the solution's id. */
export type TrueEpochs = ReadonlyMap<number, number>

/** Spread over the order of import, with the first and the last. */
export async function sampleOfSolutions({ db }: Catalogue): Promise<Solution[]> {
  const all = await db.solution.findMany({ select: { id: true }, orderBy: { id: 'asc' } })
  const stride = Math.ceil(all.length / SAMPLE_SIZE)
  const chosen = all.filter((_, i) => i % stride === 0 || i === all.length - 1)
  return db.solution.findMany({ where: { id: { in: chosen.map(({ id }) => id) } } })
}

/** In milliseconds. A difference that no time zone explains comes from a corrected reader, and is left out. */
export async function shiftsFrom({ db }: { db: Transaction }, epochs: TrueEpochs): Promise<number[]> {
  const solutions = await db.solution.findMany({ where: { id: { in: [...epochs.keys()] } } })
  return solutions
    .map(({ id, firstEpoch }) => firstEpoch.getTime() - Math.trunc(epochs.get(id)!))
    .filter((shift) => shift !== 0 && shift % ZONE_STEP_MS === 0 && Math.abs(shift) <= WIDEST_ZONE_MS)
}

/** Takes every stored time from a zone back to UTC, but only if that makes the solutions agree with their files. */
export function undoShift(catalogue: Catalogue, zone: string, epochs: TrueEpochs): Promise<void> {
  return catalogue.write(async (tx) => {
    const before = await shiftsFrom({ db: tx }, epochs)
    if (before.length === 0) {
      throw new InputError({ cause: 'The stored epochs are not shifted', remedy: 'Leave --mend-epochs out' })
    }
    const known = await tx.$queryRaw<unknown[]>`SELECT name FROM pg_timezone_names WHERE name = ${zone}`
    if (known.length === 0) {
      throw new InputError({ cause: `There is no time zone ${zone}`, remedy: 'Write it like Europe/Prague' })
    }
    await shiftAllTimes(tx, zone)
    const after = await shiftsFrom({ db: tx }, epochs)
    if (after.length === 0) return
    throw new InputError({
      cause: `The time zone ${zone} does not make all epochs agree with their files, so nothing is changed`,
      remedy:
        'Give the zone that the server had. If only some were stored shifted, import the files into a new catalogue',
    })
  })
}

async function shiftAllTimes(tx: Transaction, zone: string): Promise<void> {
  // The heartbeat alone is taken from the database's own clock.
  const columns = await tx.$queryRaw<{ table: string; column: string }[]>`
    SELECT quote_ident(table_name) AS table, quote_ident(column_name) AS column FROM information_schema.columns
    WHERE table_schema = current_schema() AND table_name ~ '^[A-Z]' AND udt_name = 'timestamptz'
      AND column_name <> 'heartbeatAt'`
  for (const { table, column } of columns) {
    await tx.$executeRawUnsafe(`UPDATE ${table} SET ${column} = ${column} AT TIME ZONE $1 AT TIME ZONE 'UTC'`, zone)
  }
  // The record of a correction has its times as PostgreSQL wrote them: the right time of day, with the zone's offset.
  await tx.$executeRaw`
    UPDATE "Correction" SET rows = regexp_replace(rows::text, ${'(T[\\d:.]+)[+-]\\d\\d:\\d\\d"'}, ${'\\1+00:00"'}, 'g')::jsonb`
}
