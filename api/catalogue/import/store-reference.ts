import { countOf, listOf } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { completes } from '../references.js'
import { checkedName } from '../rows.js'
import { reportOn, type FileReport } from './file-report.js'
import type { Batch, CompanionHeader, Described, ReferenceHeader } from './types.js'

const frameOf = ({ options }: Described): string | undefined =>
  options.frame === undefined ? undefined : checkedName(options.frame)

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
  // One that a datum may rest on stays so.
  const changes = {
    frame: stated ?? old?.frame ?? content.frame ?? null,
    fieldOnly: fieldOnly && (old?.fieldOnly ?? true),
  }
  const { id, frame } = await tx.referenceFrame.upsert({
    where: { fileSha256 },
    create: { name, fileSha256, siteCodes, ...changes },
    update: changes,
  })
  if (options.ofProject) batch.referenceId = id
  const outcome = !old ? 'STORED' : frame !== old.frame || changes.fieldOnly !== old.fieldOnly ? 'UPDATED' : 'DUPLICATE'
  const what = `${fieldOnly ? 'Velocity field' : 'Reference'} with ${countOf(siteCodes.length, 'site')}`
  const where =
    frame === null
      ? ', in a frame that is not stated'
      : `, in ${frame}${frame === content.frame && !stated ? ' by its title or name' : ''}`
  return reportOn(name, outcome, what + where, { warnings: file.warnings, referenceId: id })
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
  const references = await tx.referenceFrame.findMany({ include: { file: true } })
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
