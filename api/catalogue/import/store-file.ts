/** Stores one file by its role. One that was withdrawn is restored by that. */
import type { Transaction } from '../catalogue.js'
import type { Intake } from '../file-store.js'
import { Prisma } from '../generated/client.js'
import { reportOn, type FileReport } from './file-report.js'
import { storeEvents } from './store-events.js'
import { storeCompanion, storeReference } from './store-reference.js'
import { storeSolution } from './store-solution.js'
import type { Batch, Described } from './types.js'
import { restoreDecisions, type RemovedEvents } from './withdrawn-events.js'

/** What `StoredFile.withdrawal` holds. */
export interface Withdrawal {
  events?: RemovedEvents
  solution?: {
    included: boolean
    /** The solutions that it had superseded, and that came back. */
    releasedIds: number[]
    /** Solutions of its day that stood beside it. */
    besideIds: number[]
  }
  wasReference?: boolean
}

export const NOT_WITHDRAWN = { withdrawnAt: null, withdrawal: Prisma.DbNull }

export async function storeFile(tx: Transaction, file: Described, batch: Batch, intake: Intake): Promise<FileReport> {
  const { name, sha256, contentSha256, bytes } = file
  const kept = await tx.storedFile.findUnique({ where: { contentSha256 } })
  const keepFile = async (): Promise<string> => {
    // The same bytes again mend a stored copy that was lost or damaged.
    if (!kept || kept.sha256 === sha256) await intake.add(file)
    return (kept ?? (await tx.storedFile.create({ data: { sha256, contentSha256, name, bytes } }))).sha256
  }
  const report = await storeContent(tx, file, batch, keepFile)
  if (!kept?.withdrawnAt || report.outcome === 'REFUSED') return report

  const { events } = kept.withdrawal as Withdrawal
  if (events) await restoreDecisions(tx, name, events)
  await tx.storedFile.update({ where: { contentSha256 }, data: NOT_WITHDRAWN })
  return reportOn(name, 'UPDATED', report.message, {
    ...report,
    outcome: 'UPDATED',
    warnings: ['It was withdrawn, and this import brings it back', ...report.warnings],
  })
}

async function storeContent(
  tx: Transaction,
  file: Described,
  batch: Batch,
  keepFile: () => Promise<string>,
): Promise<FileReport> {
  const { content } = file
  if (content.role === 'solution') return storeSolution(tx, { ...file, content }, batch, keepFile)
  if (content.role === 'companion') return storeCompanion(tx, { ...file, content }, batch, keepFile)
  if (content.role !== 'events') return storeReference(tx, { ...file, content }, batch, keepFile)
  await keepFile()
  return storeEvents(tx, { ...file, content })
}
