/** The queue's jobs for adjustments. One that has not ended always has a job, and that job never waits for a later time. */
import type pg from 'pg'
import type { Catalogue, Transaction } from './catalogue.js'

/** The job's name in the queue. */
export const ADJUST_TASK = 'adjust'
/** A worker whose heartbeat is this old is taken to be dead. */
const SILENCE = "interval '20 seconds'"

// These speak of the adjustment `a`.
const KEY = "'adjustment ' || a.id"
/** It replaces an earlier job, and has the adjustment's own place in the queue. */
const ADD_JOB = `graphile_worker.add_job('${ADJUST_TASK}', json_build_object('id', a.id), job_key => ${KEY},
  run_at => least(a."requestedAt", now()))`
/** After a failure the queue delays a job, longer each time, and in the end gives it up. */
const IS_STRANDED = `
  (a.status = 'QUEUED' OR a.status = 'RUNNING' AND coalesce(a."heartbeatAt" < now() - ${SILENCE}, true))
  AND NOT EXISTS (SELECT FROM graphile_worker.jobs job WHERE job.key = ${KEY}
    AND (job.locked_at IS NOT NULL OR job.attempts < job.max_attempts AND job.run_at <= clock_timestamp()))`

/** In the transaction that makes the adjustment QUEUED. */
export async function queueJob(tx: Transaction, id: number): Promise<void> {
  await tx.$executeRawUnsafe(`SELECT ${ADD_JOB} FROM "Adjustment" a WHERE a.id = $1`, id)
}

/** A backup has the adjustments that had not ended, but not the queue. In the restore's transaction, of any version's tables. */
export async function queueRestoredJobs(client: pg.ClientBase): Promise<void> {
  await client.query(`UPDATE "Adjustment" SET status = 'QUEUED' WHERE status = 'RUNNING'`)
  await client.query(`SELECT ${ADD_JOB} FROM "Adjustment" a WHERE a.status = 'QUEUED'`)
}

/** Under the write lock, so that no two processes do it for the same adjustment. */
export async function queueStrandedJobs(tx: Transaction): Promise<void> {
  await tx.$executeRawUnsafe(`SELECT ${ADD_JOB} FROM "Adjustment" a WHERE ${IS_STRANDED}`)
}

/** Sets right what dead workers, a failing database and earlier versions have left in the queue. */
export async function sweepJobs(catalogue: Catalogue): Promise<void> {
  const { db } = catalogue
  // The queue would leave a dead worker's job locked for four hours.
  await db.$executeRawUnsafe(`
    SELECT graphile_worker.force_unlock_workers(array_agg(job.locked_by))
    FROM graphile_worker.jobs job LEFT JOIN "Adjustment" a ON job.key = ${KEY}
    WHERE job.task_identifier = '${ADJUST_TASK}' AND job.locked_at IS NOT NULL
      AND greatest(job.locked_at, a."heartbeatAt") < now() - ${SILENCE}
    HAVING count(*) > 0`)
  const stranded = await db.$queryRawUnsafe<unknown[]>(`SELECT a.id FROM "Adjustment" a WHERE ${IS_STRANDED}`)
  if (stranded.length > 0) await catalogue.write(queueStrandedJobs)
}
