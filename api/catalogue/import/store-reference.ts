import { countOf, listOf, velocityFrameNamed } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { completes } from '../references.js'
import { checkedName } from '../rows.js'
import { reportOn, type FileReport } from './file-report.js'
import { frameWarnings } from './solution-options.js'
import type { Batch, CompanionHeader, Described, ReferenceHeader } from './types.js'

const frameOf = ({ options }: Described): string | undefined =>
  options.frame === undefined ? undefined : checkedName(options.frame)

const STAYS_REFERENCE = 'It stays a reference, because saved settings rest on it'

const carriesDatum = async (tx: Transaction, referenceId: number): Promise<boolean> =>
  (await tx.savedSettings.count({ where: { referenceId } })) > 0

export async function storeReference(
  tx: Transaction,
  file: Described<ReferenceHeader>,
  batch: Batch,
  keepFile: () => Promise<string>,
): Promise<FileReport> {
  const { name, content, options } = file
  const stated = frameOf(file)
  const fieldOnly = content.role === 'field'
  const { siteCodes } = content
  const fileSha256 = await keepFile()
  const old = await tx.referenceFrame.findUnique({ where: { fileSha256 } })
  // One on which saved settings rest stays a reference.
  const changes = {
    frame: stated ?? old?.frame ?? content.frame ?? null,
    fieldOnly: fieldOnly && !(old && (await carriesDatum(tx, old.id))),
    withdrawn: false,
  }
  const { id, frame } = await tx.referenceFrame.upsert({
    where: { fileSha256 },
    create: { name, fileSha256, siteCodes, ...changes },
    update: changes,
  })
  if (options.ofProject) batch.referenceId = id
  const isChanged = old && (old.withdrawn || frame !== old.frame || changes.fieldOnly !== old.fieldOnly)
  const outcome = !old ? 'STORED' : isChanged ? 'UPDATED' : 'DUPLICATE'
  const what = `${changes.fieldOnly ? 'Velocity field' : 'Reference'} with ${countOf(siteCodes.length, 'site')}`
  const where =
    frame === null
      ? ', in a frame that is not stated'
      : `, in ${frame}${frame === content.frame && !stated ? ' by its title or name' : ''}`
  const warnings = [...file.warnings, ...(frame !== null && velocityFrameNamed(frame) ? [] : frameWarnings(frame))]
  if (fieldOnly && !changes.fieldOnly) warnings.push(STAYS_REFERENCE)
  return reportOn(name, outcome, what + where, { warnings, referenceId: id })
}

/** A Bernese CRD file that turns out to be a campaign's is no reference. Returns what the user should know of that. */
export async function retractReference(tx: Transaction, fileSha256: string): Promise<string[]> {
  const reference = await tx.referenceFrame.findUnique({ where: { fileSha256, withdrawn: false } })
  if (!reference) return []
  if (await carriesDatum(tx, reference.id)) return [STAYS_REFERENCE]
  await tx.referenceFrame.update({ where: { fileSha256 }, data: { withdrawn: true } })
  return ['It was stored as a reference, and is that no longer']
}

export async function storeCompanion(
  tx: Transaction,
  file: Described<CompanionHeader>,
  batch: Batch,
  keepFile: () => Promise<string>,
): Promise<FileReport> {
  const { name, content, options, warnings } = file
  const stated = frameOf(file)
  const fileSha256 = await keepFile()
  const old = await tx.companion.findUnique({ where: { fileSha256 } })
  const linked = options.ofProject && batch.referenceId !== undefined ? [batch.referenceId] : []
  const changes = {
    frame: stated ?? old?.frame ?? content.frame ?? null,
    referenceIds: [...new Set([...(old?.referenceIds ?? []), ...linked])],
  }
  const companion = await tx.companion.upsert({
    where: { fileSha256 },
    create: { name, fileSha256, kind: content.kind, ...changes },
    update: changes,
  })
  const references = await tx.referenceFrame.findMany({ where: { withdrawn: false }, include: { file: true } })
  const completed = references.filter((reference) => completes(companion, reference)).map((reference) => reference.name)
  const waits =
    content.kind === 'VELOCITIES'
      ? 'the CRD file of the same name'
      : companion.frame === null
        ? 'its frame to be stated'
        : `a reference in ${companion.frame}`
  const what = `${content.kind === 'VELOCITIES' ? 'Velocities' : 'Post-seismic model'} of ${countOf(content.siteCount, 'site')}`
  const changed = old && (changes.frame !== old.frame || changes.referenceIds.length > old.referenceIds.length)
  const message = `${what}, ${completed.length > 0 ? `for ${listOf(completed)}` : `waiting for ${waits}`}`
  return reportOn(name, !old ? 'STORED' : changed ? 'UPDATED' : 'DUPLICATE', message, { warnings })
}
