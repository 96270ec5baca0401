/** Stores files many to a transaction, and yet each whole or not at all. Between two turns, other writers have theirs. */
import { InputError } from '../../../solver/internal.js'
import { rejectionOf } from '../../database/troubles.js'
import type { Transaction } from '../catalogue.js'
import type { Intake } from '../file-store.js'
import { refusal, type FileReport } from './file-report.js'
import { storeFile } from './store-file.js'
import { seemsRoutine, storeRoutine } from './store-routine.js'
import type { Batch, Described } from './types.js'

/** A turn ends once it has stored so many files or bytes, so that it holds the lock only briefly. */
const FILES_PER_TURN = 25
const BYTES_PER_TURN = 32e6
/** Routine files cost so little that a run of so many is not cut short by the end of the turn. */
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
  // After a run has failed, the files go one by one, which finds the one at fault.
  let hasRunFailed = false
  while (hasRoom()) {
    const last = reports.at(-1) ?? earlier.at(-1)
    if (last && seemsRoutine(last) && !hasRunFailed) {
      const run = await attempt(tx, () => storeRoutine(tx, runAt(rest, reports.length), batch, intake))
      if (run instanceof InputError) hasRunFailed = true
      else if (run.length > 0) {
        reports.push(...run)
        continue
      }
    }
    const file = rest[reports.length]!
    const outcome = await attempt(tx, () => storeFile(tx, file, batch, intake))
    reports.push(outcome instanceof InputError ? refusal(file.name, outcome) : outcome)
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

/** Work that fails for its input takes back what it has written, and nothing that came before it. Other errors end the import. */
async function attempt<Outcome>(tx: Transaction, work: () => Promise<Outcome>): Promise<Outcome | InputError> {
  await tx.$executeRaw`SAVEPOINT attempt`
  const outcome = await work().catch(async (error: unknown) => {
    const rejection = rejectionOf(error)
    const failure = rejection ? new InputError(rejection) : error
    if (!(failure instanceof InputError)) throw error
    await tx.$executeRaw`ROLLBACK TO SAVEPOINT attempt`
    return failure
  })
  await tx.$executeRaw`RELEASE SAVEPOINT attempt`
  return outcome
}
