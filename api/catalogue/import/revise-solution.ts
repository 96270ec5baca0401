/** A stored solution that is imported again takes the options that are given, and keeps the others. */
import { isDeepStrictEqual } from 'node:util'
import type { Transaction } from '../catalogue.js'
import { checkedName, type Site } from '../rows.js'
import { NO_SIGMAS } from '../solutions.js'
import { reportOn, sitesFound, type FileReport } from './file-report.js'
import { chooseDataset, dropEmptyDatasets, settleAfterMove, type Placement } from './placement.js'
import { matchSites, siteRefusal, type SiteMatch } from './site-matching.js'
import { kindOfName, permanenceWarnings } from './solution-kind.js'
import { frameWarnings, helmertInWords, inheritedHelmert, renamesOf, transformationOf } from './solution-options.js'
import { forgetObservedEquipment } from './store-observed-equipment.js'
import { recordSites } from './store-sites.js'
import { extentOf, type Stored } from './superseding.js'
import type { Batch, Described, SolutionHeader } from './types.js'

/** The report of a file that leaves its stored solution as it is, where that can be told without the catalogue. */
export function reportIfUnchanged(file: Described<SolutionHeader>, old: Stored, batch: Batch): FileReport | undefined {
  if (old.withdrawn || hasOtherCodes(file, old, batch) || !staysInDataset(file, old)) return undefined
  const wanted = wantedOptions(file, old, { isRecoded: false, helmert: old.helmert })
  return describeChanges(old, { ...old, ...wanted }).length === 0 ? reportOnDuplicate(file, old) : undefined
}

const hasOtherCodes = ({ content }: Described<SolutionHeader>, old: Stored, batch: Batch): boolean =>
  !isDeepStrictEqual(extentOf(content).siteCodes.sort(), old.siteCodes.toSorted()) || batch.recoded.has(old.id)

const staysInDataset = ({ options }: Described, { dataset }: Stored): boolean =>
  (options.kind ?? dataset.kind) === dataset.kind && (options.dataset?.trim() ?? dataset.name) === dataset.name

/** `helmert` is what it gets where none is stated. */
function wantedOptions(
  file: Described<SolutionHeader>,
  old: Stored,
  { isRecoded, helmert }: { isRecoded: boolean; helmert: string | null },
) {
  const { options } = file
  // A project says all there is to say, so what it leaves out goes back to the default.
  const kept = options.project ? undefined : old
  return {
    helmert: options.helmert ?? (kept ? helmert : null),
    removeConstraints: options.removeConstraints ?? kept?.removeConstraints ?? true,
    frame: options.frame === undefined ? (kept?.frame ?? null) : checkedName(options.frame),
    sigmaMm: options.sigmaMm ?? null,
    rename: isRecoded || options.project ? renamesOf(file) : (old.rename as Record<string, string>),
  }
}

const placeOf = ({ name }: Described, old: Stored): string =>
  `It is in the catalogue ${old.name === name ? 'already' : `as ${old.name}`}${whyUnused(old)}`

const reportOnDuplicate = (file: Described, old: Stored): FileReport =>
  reportOn(file.name, 'DUPLICATE', placeOf(file, old), { dataset: old.dataset, epoch: old.epoch })

/** Refuses before it writes anything. */
export async function reviseSolution(
  tx: Transaction,
  file: Described<SolutionHeader>,
  old: Stored,
  batch: Batch,
): Promise<FileReport> {
  const { name, content, options } = file
  const extent = extentOf(content)
  const isRecoded = hasOtherCodes(file, old, batch)
  const match = isRecoded ? await matchSites(tx, file, new Set([...batch.recoded, old.id])) : await ownSites(tx, old)
  const found = sitesFound(extent, match)
  const refusal = siteRefusal(match)
  batch.recoded.delete(old.id)
  if (refusal) return reportOn(name, 'REFUSED', refusal, found)

  const { dataset, model, warnings: ofPlace } = await placementOf(tx, file, old)
  const hasOtherKind = dataset.kind !== old.dataset.kind
  const inherits = options.helmert === undefined && hasOtherKind && !options.project && old.helmertInherited
  const helmert = inherits ? inheritedHelmert(extent, dataset.id, model) : old.helmert
  const wanted = wantedOptions(file, old, { isRecoded, helmert })
  const changes = describeChanges(old, { ...old, ...wanted, dataset })
  if (changes.length === 0) return reportOnDuplicate(file, old)

  const becomesPermanent = hasOtherKind && dataset.kind === 'PERMANENT'
  const warnings = [
    ...file.warnings,
    ...match.warnings,
    ...ofPlace,
    ...frameWarnings(wanted.frame ?? content.frame),
    ...(becomesPermanent ? await permanenceWarnings(tx, extent, match.known, batch) : []),
  ]
  await tx.solution.update({
    where: { id: old.id },
    data: {
      ...wanted,
      sigmaMm: wanted.sigmaMm ?? NO_SIGMAS,
      datasetId: dataset.id,
      siteCodes: extent.siteCodes,
      positions: content.positions,
      warnings: file.warnings,
      helmertInherited: options.helmert === undefined && old.helmertInherited,
    },
  })
  if (isRecoded || hasOtherKind) await forgetObservedEquipment(tx, old.siteCodes, old)
  if (isRecoded) await recordSites(tx, content, match.known, dataset.kind)
  const before = { ...old, siteCodes: [...old.siteCodes, ...extent.siteCodes] }
  const supersedes = await settleAfterMove(tx, [before], { together: batch.solutionIds, named: options.dataset })
  await dropEmptyDatasets(tx, [old.datasetId])

  const inherited = model && inherits ? `as in "${model.dataset.name}"` : 'as before'
  const source = options.helmert === undefined ? inherited : 'as stated'
  return reportOn(name, 'UPDATED', `${placeOf(file, old)}, and now ${changes.join(', and ')}`, {
    ...found,
    ...transformationOf({ ...extent, helmert: wanted.helmert }, source, batch.hasDatum),
    warnings,
    dataset,
    supersedes,
  })
}

async function ownSites(tx: Transaction, { siteCodes }: Stored): Promise<SiteMatch> {
  const sites = await tx.site.findMany({ where: { code: { in: siteCodes } } })
  return { known: new Map(sites.map((site): [string, Site] => [site.code, site])), conflicts: [], warnings: [] }
}

async function placementOf(tx: Transaction, file: Described<SolutionHeader>, old: Stored): Promise<Placement> {
  if (staysInDataset(file, old)) return { dataset: old.dataset, model: null, warnings: [] }
  const { dataset: name, project } = file.options
  const ofName = name === undefined ? undefined : await kindOfName(tx, name, old.dataset.kind)
  const kind = file.options.kind ?? ofName ?? old.dataset.kind
  return chooseDataset(tx, extentOf(file.content), { kind, name, ofProject: project !== undefined })
}

function whyUnused({ supersededById, included }: Stored): string {
  if (supersededById !== null) return ', where it is superseded'
  return included ? '' : ', where it is excluded'
}

const datasetInWords = ({ dataset }: Stored): string =>
  `the ${dataset.kind === 'CAMPAIGN' ? 'campaign' : 'permanent series'} "${dataset.name}"`

function renamesInWords({ rename }: Stored): string {
  const pairs = Object.entries(rename as Record<string, string>).map(([from, to]) => `${from}=${to}`)
  return pairs.length === 0 ? 'the codes of its file' : `the new codes ${pairs.sort().join(' ')}`
}

/** Each says what it was too, so that the user can go back. */
function describeChanges(old: Stored, now: Stored): string[] {
  const aspects: [string, (solution: Stored) => string][] = [
    ['is in', datasetInWords],
    ['has the transformation', ({ helmert }) => helmertInWords(helmert)],
    ['has its constraints', ({ removeConstraints }) => (removeConstraints ? 'removed' : 'kept')],
    ['is in', ({ frame }) => (frame === null ? 'the frame of its file' : `the frame ${frame}`)],
    ['has', renamesInWords],
  ]
  const changes = aspects
    .filter(([, wordsFor]) => wordsFor(old) !== wordsFor(now))
    .map(([verb, wordsFor]) => `${verb} ${wordsFor(now)} instead of ${wordsFor(old)}`)
  if (!isDeepStrictEqual(old.sigmaMm, now.sigmaMm)) changes.push(`has the ${now.sigmaMm ? 'stated' : 'assumed'} sigmas`)
  return changes
}
