/** The jobs by which a worker offers pieces of a large adjustment to the others. */
import type { Catalogue } from './catalogue.js'

/** The job's name in the queue. */
export const OFFER_TASK = 'help'

/** The last is taken first, and all after any adjustment that waits. None is tried twice: its own worker does what is left. */
export async function queueOffers({ db }: Catalogue, offers: readonly { board: string; key: string }[]): Promise<void> {
  await db.$executeRaw`
    SELECT FROM json_array_elements(${JSON.stringify(offers)}::json) WITH ORDINALITY AS offers(offer, number),
      graphile_worker.add_job(${OFFER_TASK}, offer, max_attempts => 1, priority => 1,
        run_at => now() - number * interval '1 millisecond', job_key => (offer->>'board') || ' ' || (offer->>'key'))`
}

/**
 * Of all attempts of an adjustment. The queue spares those that a worker holds. If that worker has died, they are never
 * tried again, and the queue lets a later call remove them once their lock is four hours old.
 */
export async function withdrawOffers({ db }: Catalogue, adjustmentId: number): Promise<void> {
  await db.$executeRaw`
    SELECT FROM graphile_worker.complete_jobs(ARRAY(
      SELECT id FROM graphile_worker.jobs
      WHERE task_identifier = ${OFFER_TASK} AND (key LIKE ${`${adjustmentId}-%`} OR attempts >= max_attempts)))`
}
