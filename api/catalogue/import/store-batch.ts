/** Stores files that have been read through: in turns, or for a dry run all in one transaction that is undone. */
import { isDeepStrictEqual } from 'node:util'
import { continuousSites } from '../../../solver/internal.js'
import type { Catalogue, Transaction } from '../catalogue.js'
import { NO_INTAKE, withIntake, type Intake } from '../file-store.js'
import type { Solution } from '../rows.js'
import { settleSetUpChanges } from '../set-up-changes.js'
import { defaultSetup } from '../settings.js'
import { warnOfDatum } from './datum-warnings.js'
import type { FileReport } from './file-report.js'
import { doubtfulStations } from './solution-kind.js'
import { renamesOf } from './solution-options.js'
import { storeTurn } from './store-in-turns.js'
import { storeObservedEquipment, type ObservedSolution } from './store-observed-equipment.js'
import { isSolution, type Batch, type Described } from './types.js'

export interface BatchControls {
  dryRun: boolean
  /** Of the project that is imported, whose settings are about to be the default ones. */
  datumMethod?: string
  signal?: AbortSignal
  onProgress?: (done: number, total: number) => void
}

type InTransaction = <Outcome>(work: (tx: Transaction, intake: Intake) => Promise<Outcome>) => Promise<Outcome>

/** Solutions go first and in order of time, so that campaigns find their ties and events their sites. */
function rankOf({ content, options, name }: Described): number {
  if (content.role !== 'solution') return content.role === 'companion' ? 3 : 2
  return (options.kind ?? (content.sparse || /campaign/i.test(name) ? 'CAMPAIGN' : '')) === 'CAMPAIGN' ? 1 : 0
}
const epochOf = ({ content }: Described): number => (content.role === 'solution' ? content.epoch : 0)

/** The solutions that have the content of these files, by its hash. */
async function storedSolutionsOf(tx: Transaction, files: readonly Described[]): Promise<Map<string, Solution>> {
  const hashes = files.filter(isSolution).map(({ contentSha256 }) => contentSha256)
  const rows = await tx.$queryRaw<(Solution & { contentSha256: string })[]>`
    SELECT s.*, f."contentSha256" FROM "Solution" s JOIN "StoredFile" f ON f.sha256 = s."fileSha256"
    WHERE f."contentSha256" = ANY(${hashes})`
  return new Map(rows.map((row) => [row.contentSha256, row]))
}

export const solutionsStoredFrom = ({ db }: Catalogue, files: readonly Described[]): Promise<Map<string, Solution>> =>
  storedSolutionsOf(db, files)

/** What the files of an import, and the catalogue before it, tell about each of them. */
async function batchOf(tx: Transaction, files: readonly Described[], datumMethod?: string): Promise<Batch> {
  const solutions = files.filter(isSolution)
  const networks = solutions.map(({ content }) => content).filter(({ layout }) => layout === 'NETWORK')
  const continuous = continuousSites(networks.flatMap(({ sites, epoch }) => sites.map(({ site }) => ({ site, epoch }))))
  const inRun = networks.filter(
    ({ sites }) => sites.filter(({ site }) => continuous.has(site)).length > sites.length / 2,
  )
  const codes = new Set(networks.flatMap(({ sites }) => sites.map(({ site }) => site)))

  const stored = await storedSolutionsOf(tx, solutions)
  const recoded = solutions.flatMap((file) => {
    const old = stored.get(file.contentSha256)
    return old && !isDeepStrictEqual(old.rename, renamesOf(file)) ? old.id : []
  })

  const { values, referenceId } = await defaultSetup(tx)
  const takesNewReference =
    files.some(({ content }) => content.role === 'reference') &&
    (await tx.savedSettings.count({ where: { isDefault: true } })) === 0
  const method = datumMethod ?? values.datum.method
  return {
    networks: networks.length,
    continuous,
    isLongRun: inRun.length > networks.length / 2,
    doubtful: await doubtfulStations(tx, [...codes]),
    hasDatum: method ? method !== 'none' : referenceId !== null || takesNewReference,
    recoded: new Set(recoded),
    solutionIds: new Set(),
  }
}

class DryRunEnded extends Error {}

export async function storeBatch(
  catalogue: Catalogue,
  files: readonly Described[],
  { dryRun, datumMethod, onProgress, signal }: BatchControls,
): Promise<FileReport[]> {
  const reports: FileReport[] = []
  const ordered = files.toSorted((a, b) => rankOf(a) - rankOf(b) || epochOf(a) - epochOf(b))

  async function storeAll(inTransaction: InTransaction): Promise<void> {
    const before = await inTransaction((tx) => defaultSetup(tx))
    const batch = await inTransaction((tx) => batchOf(tx, files, datumMethod))
    while (reports.length < ordered.length) {
      signal?.throwIfAborted()
      reports.push(...(await inTransaction((tx, intake) => storeTurn(tx, ordered, reports, { batch, intake }))))
      onProgress?.(reports.length, files.length)
    }
    await inTransaction((tx) => warnOfDatum(tx, reports, before, batch.referenceId))
    if (dryRun) return
    const solutions = ordered.flatMap((file, i): ObservedSolution[] => {
      const { dataset } = reports[i]!
      return isSolution(file) && dataset ? [{ header: file.content, kind: dataset.kind }] : []
    })
    // Once for all, and also for files that were there, so that an import that broke off is made good by the next.
    await inTransaction((tx) => storeObservedEquipment(tx, solutions))
    await inTransaction(settleSetUpChanges)
  }

  if (!dryRun)
    await storeAll((work) => catalogue.write((tx) => withIntake(catalogue.folder, (intake) => work(tx, intake))))
  else {
    await catalogue
      .write(async (tx) => {
        await storeAll((work) => work(tx, NO_INTAKE))
        throw new DryRunEnded()
      })
      .catch((error: unknown) => {
        if (!(error instanceof DryRunEnded)) throw error
      })
  }
  return reports
}
