/** Adjustments as users see them: requested, listed, cancelled, pinned and deleted. */
import { isDeepStrictEqual } from 'node:util'
import { queueJob, queueStrandedJobs } from './adjustment-jobs.js'
import { removeArrayFile } from './array-file.js'
import type { Catalogue, Transaction } from './catalogue.js'
import { unlessBackingUp } from './file-lock.js'
import { followAdjustment } from './found-events.js'
import { setupOf } from './provenance.js'
import {
  checkedName,
  found,
  refuse,
  storable,
  toJson,
  type Adjustment,
  type AdjustmentStatus,
  type Page,
  type PageRequest,
} from './rows.js'
import { checkedSetup, defaultSetup, setupNamed, withFrame, type Setup } from './settings.js'
import { IN_USE } from './solutions.js'

/** An adjustment's id is sent on this channel whenever it changes. */
export const ADJUSTMENT_CHANNEL = 'epochframe_adjustment'

export const UNFINISHED: AdjustmentStatus[] = ['QUEUED', 'RUNNING']

export async function announce(tx: Transaction, id: number): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${ADJUSTMENT_CHANNEL}, ${String(id)})`
}

export const adjustmentsWithIds = ({ db }: Catalogue, ids: number[]): Promise<Adjustment[]> =>
  db.adjustment.findMany({ where: { id: { in: ids } } })

/** The pinned one, or else the newest that succeeded and is no trial. */
export const currentAdjustment = ({ db }: { db: Transaction }): Promise<Adjustment | null> =>
  db.adjustment.findFirst({
    where: { status: 'SUCCEEDED', trialOfId: null },
    orderBy: [{ pinned: { sort: 'desc', nulls: 'last' } }, { id: 'desc' }],
  })

/** After anything that can make another one current. */
export async function followCurrentAdjustment(tx: Transaction): Promise<void> {
  const current = await currentAdjustment({ db: tx })
  if (current) await followAdjustment(tx, current)
}

/** Newest first. */
export async function pageOfAdjustments(
  { db }: Catalogue,
  { statuses, withTrials }: { statuses?: AdjustmentStatus[]; withTrials: boolean },
  { first, after }: PageRequest<number>,
): Promise<Page<Adjustment>> {
  const where = { status: { in: statuses }, trialOfId: withTrials ? undefined : null }
  const rows = await db.adjustment.findMany({
    where: { ...where, id: { lt: after } },
    orderBy: { id: 'desc' },
    take: first + 1,
  })
  return { rows, count: () => db.adjustment.count({ where }) }
}

export interface AdjustmentRequest {
  label?: string | null
  /** Saved settings by name, or settings for this adjustment alone. With neither, the default ones. */
  settingsName?: string | null
  setup?: { values: unknown; referenceId: number | null }
  /** See `defaultSetup`. */
  recommendedIfFirst?: boolean | null
}

export function requestAdjustment(
  catalogue: Catalogue,
  { label, settingsName, setup, recommendedIfFirst }: AdjustmentRequest = {},
): Promise<Adjustment> {
  if (settingsName && setup)
    throw refuse('There are both saved settings and settings of its own', 'Give one or the other')
  return catalogue.write(async (tx) => {
    const origin = { label: label ? checkedName(label) : null, fromDefault: !setup && !settingsName }
    if (setup)
      return enqueue(tx, await checkedSetup(tx, setup.values, setup.referenceId), { ...origin, settingsName: null })
    const saved = settingsName
      ? found(await setupNamed(tx, settingsName), `set of settings named ${settingsName}`)
      : await defaultSetup(tx, recommendedIfFirst ?? false)
    return enqueue(tx, saved, { ...origin, settingsName: saved.name })
  })
}

/** Starts one if the default settings ask for it. One that still waits will see the new data too, and serves instead. */
export function adjustAfterImport(catalogue: Catalogue): Promise<Adjustment | null> {
  return catalogue.write(async (tx) => {
    const saved = await defaultSetup(tx)
    if (!saved.adjustAfterImport || (await tx.solution.count({ where: IN_USE, take: 1 })) === 0) return null
    const wanted = storable(await withFrame(tx, saved))
    await queueStrandedJobs(tx)
    const waiting = await tx.adjustment.findMany({ where: { status: 'QUEUED', fromDefault: true } })
    return (
      waiting.find((other) => isDeepStrictEqual(storable(setupOf(other)), wanted)) ??
      enqueue(tx, saved, { label: 'After import', fromDefault: true, settingsName: saved.name })
    )
  })
}

/** The row and its job are committed together. */
async function enqueue(
  tx: Transaction,
  setup: Setup,
  origin: Pick<Adjustment, 'label' | 'fromDefault' | 'settingsName'>,
): Promise<Adjustment> {
  const { values, referenceId } = await withFrame(tx, setup)
  const adjustment = await tx.adjustment.create({ data: { ...origin, settings: toJson(values), referenceId } })
  const { id } = adjustment
  await queueJob(tx, id)
  await announce(tx, id)
  return adjustment
}

const existing = async (tx: Transaction, id: number): Promise<Adjustment> =>
  found(await tx.adjustment.findUnique({ where: { id } }), `adjustment ${id}`)

/** Takes effect at once: its worker notices at the next heartbeat, and cannot store a result any more. */
export function cancelAdjustment({ db }: Catalogue, id: number): Promise<Adjustment> {
  return db.$transaction(async (tx) => {
    await tx.adjustment.updateMany({
      where: { id, status: { in: UNFINISHED } },
      data: { status: 'CANCELLED', finishedAt: new Date() },
    })
    const adjustment = await existing(tx, id)
    if (adjustment.status !== 'CANCELLED')
      throw refuse(`Adjustment ${id} has already ended`, 'Delete it if it is not wanted')
    await announce(tx, id)
    return adjustment
  })
}

export function pinAdjustment(catalogue: Catalogue, id: number, pinned: boolean): Promise<Adjustment> {
  return catalogue.write(async (tx) => {
    const { status, trialOfId } = await existing(tx, id)
    if (status !== 'SUCCEEDED') throw refuse(`Adjustment ${id} has no result`, 'Pin one that succeeded')
    if (trialOfId !== null) throw refuse(`Adjustment ${id} is a trial`, 'Exclude the campaign, and adjust again')
    if (pinned) await tx.adjustment.updateMany({ where: { pinned }, data: { pinned: null } })
    await announce(tx, id)
    const updated = await tx.adjustment.update({ where: { id }, data: { pinned: pinned || null } })
    await followCurrentAdjustment(tx)
    return updated
  })
}

/** An empty label removes it. */
export function labelAdjustment(catalogue: Catalogue, id: number, label: string | null): Promise<Adjustment> {
  return catalogue.write(async (tx) => {
    await existing(tx, id)
    return tx.adjustment.update({ where: { id }, data: { label: label?.trim() ? checkedName(label) : null } })
  })
}

export async function deleteAdjustment(catalogue: Catalogue, id: number): Promise<void> {
  const { arrayFile } = await catalogue.write(async (tx) => {
    const { status, pinned } = await existing(tx, id)
    if (UNFINISHED.includes(status)) throw refuse(`Adjustment ${id} has not ended`, 'Cancel it first')
    if (pinned) throw refuse(`Adjustment ${id} is pinned`, 'Unpin it first')
    await announce(tx, id)
    const deleted = await tx.adjustment.delete({ where: { id } })
    await followCurrentAdjustment(tx)
    return deleted
  })
  // A backup that is under way may still need the file, which is then left to `epochframe clear`.
  if (arrayFile) await unlessBackingUp(catalogue, () => removeArrayFile(catalogue.folder, arrayFile))
}
