/** Stores files that have been read through: each in a transaction of its own, or for a dry run all in one that is undone. */
import type { Catalogue, Transaction } from '../catalogue.js'
import { storeOriginal } from '../file-store.js'
import { settleSetUpChanges } from '../set-up-changes.js'
import { refusal, type FileReport } from './file-report.js'
import { storeEvents } from './store-events.js'
import { storeCompanion, storeReference } from './store-reference.js'
import { storeObservedEquipment } from './store-observed-equipment.js'
import { storeSolution } from './store-solution.js'
import type { Batch, Described } from './types.js'

/** Solutions go first and in order of time, so that campaigns find their ties and events their sites. */
function rankOf({ content, options, name }: Described): number {
  if (content.role !== 'solution') return content.role === 'companion' ? 3 : 2
  return (options.kind ?? (content.sparse || /campaign/i.test(name) ? 'CAMPAIGN' : '')) === 'CAMPAIGN' ? 1 : 0
}
const epochOf = ({ content }: Described): number => (content.role === 'solution' ? content.epoch : 0)

class DryRunEnded extends Error {}

export async function storeBatch(
  catalogue: Catalogue,
  files: readonly Described[],
  {
    dryRun,
    onProgress,
    signal,
  }: { dryRun: boolean; signal?: AbortSignal; onProgress?: (done: number, total: number) => void },
): Promise<FileReport[]> {
  const networks = files.filter(({ content }) => content.role === 'solution' && content.layout === 'NETWORK').length
  const batch: Batch = { networks, solutionIds: new Set() }
  const reports: FileReport[] = []
  const storeAll = async (
    inTransaction: <Outcome>(work: (tx: Transaction) => Promise<Outcome>) => Promise<Outcome>,
  ): Promise<void> => {
    const solutions: Parameters<typeof storeObservedEquipment>[1][number][] = []
    for (const file of files.toSorted((a, b) => rankOf(a) - rankOf(b) || epochOf(a) - epochOf(b))) {
      signal?.throwIfAborted()
      const report = await inTransaction((tx) => storeFile(tx, file, batch, dryRun ? null : catalogue.folder)).catch(
        (error: unknown) => refusal(file.name, error),
      )
      reports.push({ ...report, role: file.content.role })
      if (file.content.role === 'solution' && report.dataset)
        solutions.push({ header: file.content, kind: report.dataset.kind })
      onProgress?.(reports.length, files.length)
    }
    // Once for all, and also for files that were there, so that an import that broke off is made good by the next.
    if (dryRun) return
    await inTransaction((tx) => storeObservedEquipment(tx, solutions))
    await inTransaction(settleSetUpChanges)
  }

  if (!dryRun) await storeAll((work) => catalogue.write(work))
  else {
    await catalogue
      .write(async (tx) => {
        await storeAll((work) => work(tx))
        throw new DryRunEnded()
      })
      .catch((error: unknown) => {
        if (!(error instanceof DryRunEnded)) throw error
      })
  }
  return reports
}

async function storeFile(
  tx: Transaction,
  file: Described,
  batch: Batch,
  dataFolder: string | null,
): Promise<FileReport> {
  const { name, content, sha256, contentSha256, bytes } = file
  const keepFile = async (): Promise<string> => {
    const kept = await tx.storedFile.findUnique({ where: { contentSha256 } })
    // The same bytes again mend a stored copy that was lost or damaged.
    if (dataFolder !== null && (!kept || kept.sha256 === sha256)) await storeOriginal(dataFolder, file)
    return (kept ?? (await tx.storedFile.create({ data: { sha256, contentSha256, name, bytes } }))).sha256
  }
  if (content.role === 'solution') return storeSolution(tx, { ...file, content }, batch, keepFile)

  if (content.role === 'companion') return storeCompanion(tx, { ...file, content }, batch, keepFile)
  if (content.role !== 'events') return storeReference(tx, { ...file, content }, batch, keepFile)
  await keepFile()
  return storeEvents(tx, { ...file, content })
}
