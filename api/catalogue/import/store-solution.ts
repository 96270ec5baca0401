import { isDeepStrictEqual } from 'node:util'
import { dateOf, DAY_MS, placesNeeded, type HelmertKinds } from '../../../solver/internal.js'
import type { Transaction } from '../catalogue.js'
import { checkedName } from '../rows.js'
import { refreshSiteKinds } from '../sites.js'
import { NO_SIGMAS } from '../solutions.js'
import { reportOn, type FileReport } from './file-report.js'
import { chooseDataset, chooseKind, codesOf, findRivals, replacedAmong, type Stored } from './placement.js'
import { matchSites, recordSites } from './site-matching.js'
import type { Batch, Described, SolutionHeader } from './types.js'

/** Refuses before it writes anything. `keepFile` stores the original and returns its key. */
export async function storeSolution(
  tx: Transaction,
  file: Described<SolutionHeader>,
  batch: Batch,
  keepFile: () => Promise<string>,
): Promise<FileReport> {
  const { name, content, options } = file
  const stored = await tx.solution.findFirst({
    where: { file: { contentSha256: file.contentSha256 } },
    include: { dataset: true },
  })
  if (stored && (!options.project || hasOptions(stored, file))) {
    await keepFile()
    batch.solutionIds.add(stored.id)
    const { frame } = options
    if (frame !== undefined && frame !== stored.frame) {
      await tx.solution.update({
        where: { id: stored.id },
        data: { frame: checkedName(frame), sigmaMm: options.sigmaMm },
      })
      return reportOn(name, 'UPDATED', `It is in the catalogue as ${stored.name}, and now in the frame ${frame}`)
    }
    const { sigmaMm } = options
    if (sigmaMm && !isDeepStrictEqual(sigmaMm, stored.sigmaMm)) {
      await tx.solution.update({ where: { id: stored.id }, data: { sigmaMm, warnings: file.warnings } })
      return reportOn(name, 'UPDATED', `It is in the catalogue as ${stored.name}, and now has the stated sigmas`)
    }
    const unused =
      stored.supersededById !== null ? ', where it is superseded' : stored.included ? '' : ', where it is excluded'
    return reportOn(name, 'DUPLICATE', `It is in the catalogue as ${stored.name}${unused}`, {
      dataset: stored.dataset,
      epoch: stored.epoch,
    })
  }
  if (stored) batch.solutionIds.add(stored.id)

  const match = await matchSites(tx, file)
  const siteCodes = codesOf(content)
  const commonSites = siteCodes.filter((code) => match.known.has(code))
  const found = {
    epoch: new Date(content.epoch),
    conflicts: match.conflicts.map(({ message }) => message),
    newSites: siteCodes.filter((code) => !match.known.has(code)),
    commonSites,
    ties: commonSites.filter((code) => match.known.get(code)!.kind === 'PERMANENT'),
  }
  const refused = (message: string): FileReport => reportOn(name, 'REFUSED', message, found)
  const fatal = match.conflicts.filter((conflict) => conflict.fatal).map(({ message }) => message)
  if (fatal.length > 0)
    return refused(`${fatal.join('; ')}. Import it with a new code for that site, such as the rename CODE=NEW1`)

  const rivals = await findRivals(tx, file, batch)
  const { kind, reason } = await chooseKind(tx, file, { known: match.known, rivals, batch })
  const replaced = replacedAmong(rivals, file, kind)
  const longer = replaced.find((old) => old.layout === 'SERIES' && !covers(content, old))
  if (longer) {
    const span = `${dateOf(longer.firstEpoch.getTime())} to ${dateOf(longer.lastEpoch.getTime())}`
    return refused(
      `It shares days with ${longer.name} (${span}) but does not cover it. Import the whole series, or only the new days`,
    )
  }

  const { dataset, model } = await chooseDataset(tx, file, kind, replaced[0])
  const inherited = options.project ? null : model
  // A station's series can have a transformation only together with the other stations of its dataset.
  const mayShareHelmert =
    siteCodes.length > 1 || (inherited?.datasetId === dataset.id && inherited.siteCodes.length === 1)
  const settings = {
    datasetId: dataset.id,
    siteCodes,
    helmert: options.helmert ?? (mayShareHelmert ? inherited?.helmert : null) ?? null,
    frame: options.frame === undefined ? null : checkedName(options.frame),
    positions: content.positions,
    sigmaMm: options.sigmaMm ?? NO_SIGMAS,
    removeConstraints: options.removeConstraints ?? inherited?.removeConstraints ?? true,
    rename: options.rename ?? {},
  }
  const { layout, points, simulated } = content
  const dates = { epoch: found.epoch, firstEpoch: new Date(content.firstEpoch), lastEpoch: new Date(content.lastEpoch) }
  const fileSha256 = await keepFile()
  const { id } = await tx.solution.upsert({
    where: { fileSha256 },
    create: { name, fileSha256, layout, points, simulated, warnings: file.warnings, ...dates, ...settings },
    update: { ...settings, warnings: file.warnings },
    select: { id: true },
  })
  batch.solutionIds.add(id)
  await recordSites(tx, content, match, kind)
  if (replaced.length > 0) {
    // Earlier processings point at the newest, so that going back to any of them is one exchange.
    const ids = replaced.map((old) => old.id)
    await tx.solution.updateMany({
      where: { OR: [{ id: { in: ids } }, { supersededById: { in: ids } }] },
      data: { supersededById: id },
    })
  }
  const affected = [...replaced, ...(stored ? [stored] : [])].flatMap((old) => old.siteCodes)
  if (affected.length > 0) await refreshSiteKinds(tx, affected)

  const warnings = [...file.warnings]
  const needed = placesNeeded((settings.helmert ?? (layout === 'SERIES' ? '' : 'TRS')) as HelmertKinds)
  if (
    kind === 'CAMPAIGN' &&
    (layout === 'NETWORK' || siteCodes.length > 1) &&
    commonSites.length < needed &&
    (await tx.solution.count({ where: { id: { not: id } }, take: 1 }))
  ) {
    warnings.push(`It has ${commonSites.length} of the ${needed} sites in common that its transformation needs`)
  }
  const message = `${kind === 'CAMPAIGN' ? 'Campaign' : 'Permanent'} solution in "${dataset.name}"${reason && `, because ${reason}`}`
  return reportOn(name, stored ? 'UPDATED' : 'STORED', message, {
    ...found,
    warnings,
    dataset,
    supersedes: replaced.map((old) => old.name),
  })
}

const hasOptions = (
  { dataset, helmert, removeConstraints, rename, frame, sigmaMm }: Stored,
  { options }: Described,
): boolean =>
  isDeepStrictEqual(
    [dataset.kind, helmert, removeConstraints, rename, frame, sigmaMm],
    [
      options.kind,
      options.helmert ?? null,
      options.removeConstraints,
      options.rename ?? {},
      options.frame ?? null,
      options.sigmaMm ?? null,
    ],
  )

/** A reprocessed series may lose a few days at either end. */
const SLACK_MS = 30 * DAY_MS

const covers = ({ firstEpoch, lastEpoch }: SolutionHeader, old: Stored): boolean =>
  firstEpoch <= old.firstEpoch.getTime() + SLACK_MS && lastEpoch >= old.lastEpoch.getTime() - SLACK_MS
