import { dateOf, placesNeeded } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { refreshSites } from '../sites.js'
import { columnsOf, reportOnAddition, rowOf } from './addition.js'
import { reportOn, sitesFound, type FileReport } from './file-report.js'
import { chooseDataset, dropEmptyDatasets } from './placement.js'
import { reviseSolution } from './revise-solution.js'
import { matchSites, siteRefusal } from './site-matching.js'
import { chooseKind, permanenceWarnings } from './solution-kind.js'
import { retractReference } from './store-reference.js'
import { recordSites } from './store-sites.js'
import { covers, extentOf, findRivals, replacedAmong, supersede, type Stored } from './superseding.js'
import type { Batch, Described, SolutionHeader } from './types.js'

/** Refuses before it writes anything. `keepFile` stores the original and returns its key. */
export async function storeSolution(
  tx: Transaction,
  file: Described<SolutionHeader>,
  batch: Batch,
  keepFile: () => Promise<string>,
): Promise<FileReport> {
  const stored = await tx.solution.findFirst({
    where: { file: { contentSha256: file.contentSha256 } },
    include: { dataset: true },
  })
  if (!stored || stored.withdrawn) return addSolution(tx, file, { batch, keepFile, withdrawn: stored })
  await keepFile()
  batch.solutionIds.add(stored.id)
  return reviseSolution(tx, file, stored, batch)
}

/** Of one that was withdrawn nothing stays but its id and its name, since its options may have been the mistake. */
async function addSolution(
  tx: Transaction,
  file: Described<SolutionHeader>,
  { batch, keepFile, withdrawn }: { batch: Batch; keepFile: () => Promise<string>; withdrawn: Stored | null },
): Promise<FileReport> {
  const { name, content, options } = file
  const extent = extentOf(content)
  const match = await matchSites(tx, file, batch.recoded)
  const found = sitesFound(extent, match)
  const rivals = await findRivals(tx, extent, batch.solutionIds)
  const { kind, reason } = await chooseKind(tx, file, { known: match.known, rivals, batch })
  const replaced = replacedAmong(rivals, extent, kind, options.dataset)
  const longer = replaced.find((old) => !covers(extent, old))
  const refusal = siteRefusal(match) ?? (longer && notCovered(longer))
  if (refusal) return reportOn(name, 'REFUSED', refusal, found)

  const ofProject = options.project !== undefined
  const ofKind = kind === 'PERMANENT' ? await permanenceWarnings(tx, extent, match.known, batch) : []
  const placement = await chooseDataset(tx, extent, { kind, name: options.dataset, ofProject, replaced: replaced[0] })
  const { dataset, model } = placement
  const warnings = [...ofKind, ...placement.warnings]
  const addition = { file, extent, match, reason, dataset, model, replaced, warnings }
  const fileSha256 = await keepFile()
  const { id } = await tx.solution.upsert({
    where: { fileSha256 },
    create: rowOf(addition, fileSha256),
    update: { ...columnsOf(addition), withdrawn: false, supersededById: null },
    select: { id: true },
  })
  batch.solutionIds.add(id)
  await recordSites(tx, content, match.known, kind)
  await supersede(
    tx,
    id,
    replaced.map((old) => old.id),
  )
  await refreshSites(
    tx,
    replaced.flatMap(({ siteCodes }) => siteCodes),
  )
  if (withdrawn) await dropEmptyDatasets(tx, [withdrawn.datasetId])

  const report = reportOnAddition(addition, batch)
  if (!ofProject && /\.crd\b/i.test(name)) report.warnings.push(...(await retractReference(tx, fileSha256)))
  const needed = placesNeeded(report.helmert!)
  const common = found.commonSites.length
  const isUntied =
    kind === 'CAMPAIGN' && (extent.layout === 'NETWORK' || extent.siteCodes.length > 1) && common < needed
  if (isUntied && (await tx.solution.count({ where: { id: { not: id }, withdrawn: false }, take: 1 })))
    report.warnings.push(`It has ${common} of the ${needed} sites in common that its transformation needs`)
  return report
}

function notCovered({ name, firstEpoch, lastEpoch }: Stored): string {
  const span = `${dateOf(+firstEpoch)} to ${dateOf(+lastEpoch)}`
  return `It shares days with ${name} (${span}) but does not cover it. Import the whole series, or only the new days`
}
