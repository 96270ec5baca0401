/** Adjustments as workers see them. Every write names its attempt, and is void if that is no longer the running one. */
import type { Progress, Result } from '../../solver/internal.js'
import { VERSION } from '../package-files.js'
import { queueJob } from './adjustment-jobs.js'
import { announce, followCurrentAdjustment, UNFINISHED } from './adjustments.js'
import type { SiteArrays } from './array-file.js'
import type { Catalogue, Transaction } from './catalogue.js'
import type { Prisma } from './generated/client.js'
import { gatherInputs, inputsOf, setupOf, type Inputs } from './provenance.js'
import type { Findings, Summary } from './results.js'
import { jsonText, storable, toJson, type Adjustment } from './rows.js'
import type { Setup } from './settings.js'

/** An adjustment that has killed this many workers is more likely the cause than the victim. */
const MOST_CRASHES = 3

export interface Attempt {
  id: number
  attempt: number
}

export interface RunProgress extends Progress {
  /** How often the stage has begun. */
  round: number
  /** Of the whole adjustment. It never falls. */
  fraction: number
}

/** A row that an earlier release wrote has neither round nor fraction. */
export function progressOf({ progress }: Adjustment): RunProgress | null {
  return progress === null ? null : { round: 1, fraction: 0, ...(progress as unknown as Progress) }
}

/** All that is needed to compute an adjustment, besides the data folder. */
export interface Run extends Attempt {
  inputs: Inputs
  settings: Setup['values']
  /** How far earlier attempts came. */
  fraction: number
}

export interface RunResult {
  /** Without its long lists, which are slow to pass between threads. */
  result: Omit<Result, 'solutions' | 'outliers'>
  outlierCount: number
  /** The result's solutions as JSON, which has no line break of its own, one on each line. */
  fitLines: string
  arrayFile: string
  /** For the log: what the cache and other workers spared. */
  effort: object
  /** In the order of the result's sites and solutions. */
  sites: { arrays: SiteArrays; velocityCovariance: number[] }[]
  solutionIds: number[]
}

/** Takes the inputs as they are now. Returns null if the adjustment is not to run (any more). */
export function beginRun(catalogue: Catalogue, id: number): Promise<Run | null> {
  return catalogue.write(async (tx) => {
    // A row that is still running at a start lost its worker.
    await tx.adjustment.updateMany({ where: { id, status: 'RUNNING' }, data: { crashes: { increment: 1 } } })
    const [adjustment] = await tx.adjustment.updateManyAndReturn({
      where: { id, status: { in: UNFINISHED } },
      data: {
        status: 'RUNNING',
        attempt: { increment: 1 },
        startedAt: new Date(),
        version: VERSION,
      },
    })
    if (!adjustment) return null
    const { attempt, crashes } = adjustment
    const setup = setupOf(adjustment)
    if (crashes >= MOST_CRASHES) {
      const error = `Its worker or the database died ${crashes} times, most likely for want of memory or of space on the disk. Give them more, or choose fewer sites.`
      await updateAttempt(tx, { id, attempt }, { status: 'FAILED', error, finishedAt: new Date() })
      return null
    }
    // A trial was given its inputs when it was asked for.
    const inputs = adjustment.trialOfId === null ? await gatherInputs(tx, setup) : (await inputsOf({ db: tx }, id))!
    // Prisma would take longer over thousands of solutions than the database does.
    await tx.$executeRaw`
      INSERT INTO "Provenance" ("adjustmentId", inputs) VALUES (${id}, ${jsonText(inputs)}::jsonb)
      ON CONFLICT ("adjustmentId") DO UPDATE SET inputs = excluded.inputs`
    await announce(tx, id)
    return {
      id,
      attempt,
      inputs,
      settings: setup.values,
      fraction: progressOf(adjustment)?.fraction ?? 0,
    }
  })
}

/** Says that the worker lives. By the database's clock, which is the one that all machines share. */
export async function heartbeat({ db }: Catalogue, id: number): Promise<void> {
  await db.$executeRaw`UPDATE "Adjustment" SET "heartbeatAt" = now() WHERE id = ${id} AND status IN ('QUEUED', 'RUNNING')`
}

/** Returns false once the attempt is cancelled or replaced. */
export async function reportProgress(
  { db }: Catalogue,
  { id, attempt }: Attempt,
  progress: RunProgress | undefined,
): Promise<boolean> {
  const where = { id, attempt, status: 'RUNNING' } as const
  if (!progress) return (await db.adjustment.count({ where })) > 0
  return updateAttempt(db, { id, attempt }, { progress: toJson(progress) })
}

async function updateAttempt(
  tx: Transaction,
  { id, attempt }: Attempt,
  data: Prisma.AdjustmentUpdateManyMutationInput,
): Promise<boolean> {
  const { count } = await tx.adjustment.updateMany({ where: { id, attempt, status: 'RUNNING' }, data })
  if (count > 0) await announce(tx, id)
  return count > 0
}

export const failRun = ({ db }: Catalogue, attempt: Attempt, error: string): Promise<boolean> =>
  updateAttempt(db, attempt, { status: 'FAILED', error: storable(error), finishedAt: new Date() })

/** For a worker that is told to stop: the adjustment waits for another, with a new job in place of the worker's. */
export const returnRun = ({ db }: Catalogue, attempt: Attempt): Promise<void> =>
  db.$transaction(async (tx) => {
    const wasRunning = await updateAttempt(tx, attempt, { status: 'QUEUED' })
    if (wasRunning) await queueJob(tx, attempt.id)
  })

/** One transaction, so that the result appears whole or not at all. */
export function completeRun(
  catalogue: Catalogue,
  attempt: Attempt,
  { result, outlierCount, fitLines, arrayFile, sites, solutionIds }: RunResult,
): Promise<boolean> {
  const { sites: estimates, varianceComponents, deformation, ...others } = result
  const { proposedEvents, pendingChanges, automaticEvents, commonSteps, ...remaining } = others
  const { campaigns, heightDoubts, suggestedTies, ...rest } = remaining
  const findings: Findings = {
    varianceComponents,
    deformation,
    proposedEvents,
    pendingChanges,
    automaticEvents,
    commonSteps,
    campaigns,
    heightDoubts,
    suggestedTies,
  }
  const summary: Summary = { ...rest, outlierCount }
  const adjustmentId = attempt.id
  return catalogue.write(async (tx) => {
    const data = { status: 'SUCCEEDED', finishedAt: new Date(), summary: toJson(summary), arrayFile } as const
    const stillWanted = await updateAttempt(tx, attempt, data)
    if (!stillWanted) return false
    await tx.findings.create({
      data: { adjustmentId, content: toJson(findings) },
    })
    // One statement for each table, since there can be tens of thousands of rows, over which Prisma would take far longer.
    await tx.$executeRaw`
      INSERT INTO "Estimate" ("adjustmentId", "siteCode", "values", "velocityCovariance", arrays)
      SELECT ${adjustmentId}, "values" ->> 'code', "values", "velocityCovariance", arrays
      FROM json_to_recordset(${jsonText(estimates.map((values, i) => ({ values, ...sites[i] })))}::json)
        AS sites("values" jsonb, "velocityCovariance" float8[], arrays jsonb)`
    await tx.$executeRaw`
      INSERT INTO "Fit" ("adjustmentId", "solutionId", position, "values")
      SELECT ${adjustmentId}, id, number - 1, fit::jsonb
      FROM unnest(${solutionIds}::int[], string_to_array(${fitLines}, chr(10)))
        WITH ORDINALITY AS fits(id, fit, number)`
    await followCurrentAdjustment(tx)
    return true
  })
}
