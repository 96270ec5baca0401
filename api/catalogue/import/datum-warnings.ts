/** What an import does to the reference of the default settings. */
import type { Transaction } from '../catalogue.js'
import { defaultSetup, type Setup } from '../settings.js'
import { isStored, type FileReport } from './file-report.js'

/** Adds to the reports of references. `projectReferenceId` is about to become that of the default settings. */
export async function warnOfDatum(
  tx: Transaction,
  reports: readonly FileReport[],
  before: Setup,
  projectReferenceId: number | undefined,
): Promise<void> {
  const references = reports.filter((report) => report.role === 'reference' && isStored(report))
  if (references.length === 0) return
  const after = await defaultSetup(tx)
  const usedId = projectReferenceId ?? (after.values.datum.method === 'none' ? null : after.referenceId)
  const nameOf = async (id: number): Promise<string> =>
    (await tx.referenceFrame.findUniqueOrThrow({ where: { id } })).name
  const otherwise = 'If it is only to be compared with, import it as a velocity field'

  for (const { referenceId, warnings } of references) {
    if (referenceId !== usedId) {
      const datum = usedId === null ? 'have no datum' : `rest on ${await nameOf(usedId)}`
      warnings.push(`It stays unused, because the default settings ${datum}. To use it, choose it as "datum.reference"`)
    } else if (before.referenceId !== null && before.referenceId !== usedId) {
      warnings.push(
        `It replaces ${await nameOf(before.referenceId)} as the datum of the default settings. ${otherwise}`,
      )
    } else if (before.referenceId === null && (await tx.adjustment.count({ where: { status: 'SUCCEEDED' } })) > 0) {
      warnings.push(`It becomes the datum of the default settings, which had none. ${otherwise}`)
    }
  }
}
