/** Stores files many to a transaction, and yet each whole or not at all. Between two turns, other writers have theirs. */
import type { Transaction } from '../catalogue.js'
import type { Intake } from '../file-store.js'
import { refusal, type FileReport } from './file-report.js'
import { storeFile } from './store-file.js'
import { seemsRoutine, storeRoutine } from './store-routine.js'
import type { Batch, Described } from './types.js'

/** A turn ends once it has stored so many files or bytes, which takes well under a second. */
const FILES_PER_TURN = 25
const BYTES_PER_TURN = 32e6
/** A run of routine files counts as done when it is, and may be this long. */
const FILES_PER_RUN = 250

const bytesOf = (files: readonly Described[]): number => files.reduce((total, { bytes }) => total + bytes, 0)

/** Stores the next of `files` after those that have a report, and returns their reports. */
export async function storeTurn(
  tx: Transaction,
  files: readonly Described[],
  earlier: readonly FileReport[],
  { batch, intake }: { batch: Batch; intake: Intake },
): Promise<FileReport[]> {
  const rest = files.slice(earlier.length)
  const reports: FileReport[] = []
  const hasRoom = (): boolean =>
    reports.length < Math.min(rest.length, FILES_PER_TURN) && bytesOf(rest.slice(0, reports.length)) < BYTES_PER_TURN
  while (hasRoom()) {
    const last = reports.at(-1) ?? earlier.at(-1)
    const run = last && seemsRoutine(last) ? await storeRoutine(tx, runAt(rest, reports.length), batch, intake) : []
    if (run.length > 0) reports.push(...run)
    else reports.push(await storeOrRefuse(tx, rest[reports.length]!, batch, intake))
  }
  return reports.map((report, i) => ({ ...report, role: rest[i]!.content.role }))
}

function runAt(files: readonly Described[], start: number): Described[] {
  const run: Described[] = []
  let bytes = 0
  for (const file of files.slice(start, start + FILES_PER_RUN)) {
    if (bytes >= BYTES_PER_TURN) break
    run.push(file)
    bytes += file.bytes
  }
  return run
}

/** A file that fails takes back what it has written, and nothing of the files before it. */
async function storeOrRefuse(tx: Transaction, file: Described, batch: Batch, intake: Intake): Promise<FileReport> {
  await tx.$executeRaw`SAVEPOINT file`
  const report = await storeFile(tx, file, batch, intake).catch(async (error: unknown) => {
    const refused = refusal(file.name, error)
    await tx.$executeRaw`ROLLBACK TO SAVEPOINT file`
    return refused
  })
  await tx.$executeRaw`RELEASE SAVEPOINT file`
  return report
}
