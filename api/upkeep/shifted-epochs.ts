/**
 * Version 0.1.0 stored times as the local time of the database's server, if DATABASE_URL had `options`. It read them back
 * in the same way, so the shift shows only now. It is found by reading some of the solutions again.
 */
import { countOf, faultsOf, InputError } from '../../solver/internal.js'
import type { Catalogue, Transaction } from '../catalogue/catalogue.js'
import { readSolutionAgain } from '../catalogue/corrections/stored-files.js'
import { storedReader } from '../import/read-stored.js'
import { Threads } from '../threads/threads.js'

/** Spread over the order of import, with the first and the last. */
const SAMPLE_SIZE = 12
const MINUTE_MS = 60_000
/** Every time zone is a multiple of this away from UTC. */
const ZONE_STEP_MS = 15 * MINUTE_MS
const WIDEST_ZONE_MS = 14 * 60 * MINUTE_MS

/** The first epoch in the file, by the solution's id. Files that cannot be read are left out. */
async function sampledEpochs(catalogue: Catalogue): Promise<Map<number, number>> {
  const ids = await catalogue.db.solution.findMany({ select: { id: true }, orderBy: { id: 'asc' } })
  const stride = Math.ceil(ids.length / SAMPLE_SIZE)
  const chosen = ids.filter((_, i) => i % stride === 0 || i === ids.length - 1).map(({ id }) => id)
  const threads = new Threads(1)
  const epochs = new Map<number, number>()
  try {
    for (const solution of await catalogue.db.solution.findMany({ where: { id: { in: chosen } } })) {
      await readSolutionAgain(storedReader({ catalogue, threads }), solution).then(
        ({ content }) => epochs.set(solution.id, content.firstEpoch),
        faultsOf,
      )
    }
  } finally {
    await threads.close()
  }
  return epochs
}

/** In milliseconds. A difference that no time zone explains comes from a corrected reader. */
async function shiftsFrom(tx: Transaction, epochs: ReadonlyMap<number, number>): Promise<number[]> {
  const solutions = await tx.solution.findMany({ where: { id: { in: [...epochs.keys()] } } })
  return solutions
    .map(({ id, firstEpoch }) => firstEpoch.getTime() - Math.trunc(epochs.get(id)!))
    .filter((shift) => shift !== 0 && shift % ZONE_STEP_MS === 0 && Math.abs(shift) <= WIDEST_ZONE_MS)
}

/** A sentence with its remedy, if they are shifted. */
export async function epochProblems(catalogue: Catalogue): Promise<string[]> {
  const epochs = await sampledEpochs(catalogue)
  const shifts = await shiftsFrom(catalogue.db, epochs)
  if (shifts.length === 0) return []
  const minutes = Math.max(...shifts.map(Math.abs)) / MINUTE_MS
  return [
    `The stored epochs of ${shifts.length} of the ${countOf(epochs.size, 'solution')} checked are up to ${minutes} minutes ` +
      'away from those of their files. Version 0.1.0 stored all times so if DATABASE_URL had options and its server was not ' +
      'in UTC. Before you change anything else, back up and run "epochframe doctor --mend-epochs ZONE" with the time zone ' +
      'of that server, such as Europe/Prague.',
  ]
}

/** Takes every stored time back to UTC, but only if that makes the solutions agree with their files. */
export async function mendEpochs(catalogue: Catalogue, zone: string): Promise<void> {
  const epochs = await sampledEpochs(catalogue)
  await catalogue.write(async (tx) => {
    const before = await shiftsFrom(tx, epochs)
    if (before.length === 0) {
      throw new InputError({ cause: 'The stored epochs are not shifted', remedy: 'Leave --mend-epochs out' })
    }
    const known = await tx.$queryRaw<unknown[]>`SELECT name FROM pg_timezone_names WHERE name = ${zone}`
    if (known.length === 0) {
      throw new InputError({ cause: `There is no time zone ${zone}`, remedy: 'Write it like Europe/Prague' })
    }
    await shiftAllTimes(tx, zone)
    const after = await shiftsFrom(tx, epochs)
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
