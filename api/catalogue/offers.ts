/** The jobs by which a worker offers pieces of a large adjustment to the others. */
import type { Catalogue } from './catalogue.js'

export const HELP_TASK = 'help'

/** Each worker holds one connection that listens for jobs. */
export async function countWorkers({ db }: Catalogue): Promise<number> {
  const rows = await db.$queryRaw<unknown[]>`
    SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN "jobs:insert"%'`
  return rows.length
}

/** The last is taken first, and all after any adjustment that waits. None is tried twice: its own worker does what is left. */
export async function queueOffers({ db }: Catalogue, offers: readonly { board: string; key: string }[]): Promise<void> {
  await db.$executeRaw`
    SELECT FROM json_array_elements(${JSON.stringify(offers)}::json) WITH ORDINALITY AS offers(offer, number),
      graphile_worker.add_job(${HELP_TASK}, offer, max_attempts => 1, priority => 1,
        run_at => now() - number * interval '1 millisecond', job_key => (offer->>'board') || ' ' || (offer->>'key'))`
}

/** Of all attempts of an adjustment, and also those that a dead worker holds. */
export async function withdrawOffers({ db }: Catalogue, adjustmentId: number): Promise<void> {
  await db.$executeRaw`
    DELETE FROM graphile_worker._private_jobs WHERE id IN (
      SELECT id FROM graphile_worker.jobs WHERE task_identifier = ${HELP_TASK} AND key LIKE ${`${adjustmentId}-%`})`
}
