/** One import, from the command line or from uploads. */
import { rm } from 'node:fs/promises'
import { adjustAfterImport } from '../catalogue/adjustments.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { isStored, refusal, reportOn, type FileReport } from '../catalogue/import/file-report.js'
import { storeBatch } from '../catalogue/import/store-batch.js'
import { isSolution, type Described } from '../catalogue/import/types.js'
import type { Adjustment } from '../catalogue/rows.js'
import { storeProjectSettings } from '../catalogue/settings.js'
import { log } from '../log.js'
import type { OnProgress } from '../progress.js'
import type { Threads } from '../threads/threads.js'
import { withArchivesUnpacked } from './archives.js'
import { readSources } from './read-sources.js'
import type { ImportPlan } from './sources.js'
import { stagingFolder } from './uploads.js'

export interface ImportReport {
  dryRun: boolean
  files: FileReport[]
  /** What concerns no single file. */
  warnings: string[]
  /** Over the files that are stored. */
  newSites: string[]
  commonSites: string[]
  /** The re-adjustment that the import started, if the default settings ask for one. */
  adjustment: Adjustment | null
}

export interface ImportControls {
  dryRun: boolean
  /** The names of files to take out of the batch, as the report has them. */
  skip?: readonly string[]
  /** Stops it between two files. Those stored by then stay. */
  signal?: AbortSignal
  onProgress?: OnProgress
}

export async function importFiles(
  catalogue: Catalogue,
  threads: Threads,
  plan: ImportPlan,
  controls: ImportControls,
): Promise<ImportReport> {
  let staging: Promise<string> | undefined
  try {
    const { skip = [] } = controls
    const unpacked = await withArchivesUnpacked(
      without(plan, skip),
      threads,
      () => (staging ??= stagingFolder(catalogue.folder)),
    )
    return await importPlain(catalogue, threads, without(unpacked, skip), controls)
  } finally {
    await staging?.then((folder) => rm(folder, { recursive: true, force: true })).catch(() => undefined)
  }
}

function without(plan: ImportPlan, names: readonly string[]): ImportPlan {
  const skipped = new Set(names)
  const takenOut = ({ name }: { name: string }): FileReport =>
    reportOn(name, 'SKIPPED', 'It was taken out of this import')
  const reports = plan.reports.map((report) => (skipped.has(report.name) ? takenOut(report) : report))
  return {
    ...plan,
    sources: plan.sources.filter(({ name }) => !skipped.has(name)),
    reports: reports.concat(plan.sources.filter(({ name }) => skipped.has(name)).map(takenOut)),
  }
}

/** For new codes and skipped names that nothing in the import answers to. */
function unmatchedOptions(plan: ImportPlan, described: readonly Described[], skip: readonly string[]): string[] {
  const spelled = ([from, to]: [string, string]): string => `${from.trim().toUpperCase()}=${to}`
  const solutions = described.filter(isSolution)
  const used = new Set(solutions.flatMap(({ content }) => Object.entries(content.renamesUsed).map(spelled)))
  const takenBack = ([from, to]: [string, string]): boolean =>
    from.trim().toUpperCase() === to && solutions.some(({ content }) => content.sites.some(({ site }) => site === to))
  const given = [...new Set(plan.sources.map(({ options }) => options.rename))].flatMap((rename) =>
    Object.entries(rename ?? {}),
  )
  const unused = new Set(given.filter((entry) => !used.has(spelled(entry)) && !takenBack(entry)).map(spelled))
  return [
    ...[...unused].map(
      (pair) => `The rename ${pair} matches no site of these solutions. Give the old code as the files have it`,
    ),
    ...skip
      .filter((name) => !plan.reports.some((report) => report.name === name))
      .map((name) => `There is no file ${name} to take out. Give its name as this report does`),
  ]
}

function datumMethodOf({ project }: ImportPlan): string | undefined {
  if (!project) return undefined
  return project.settings.datum?.method ?? (project.reference === undefined ? 'none' : 'minimum-constraints')
}

async function importPlain(
  catalogue: Catalogue,
  threads: Threads,
  plan: ImportPlan,
  controls: ImportControls,
): Promise<ImportReport> {
  const { dryRun, onProgress, signal } = controls
  const outcomes = await readSources(catalogue, threads, plan.sources, controls)
  const described = outcomes.filter((outcome): outcome is Described => 'content' in outcome)
  const stored = await storeBatch(catalogue, described, {
    dryRun,
    datumMethod: datumMethodOf(plan),
    signal,
    onProgress: (done, total) => onProgress?.('Storing', done, total),
  })
  const files = [
    ...plan.reports,
    ...outcomes.filter((outcome): outcome is FileReport => 'outcome' in outcome),
    ...stored,
  ]
  if (plan.project) files.push(await importSettings(catalogue, plan.project, stored, dryRun))

  const newSites = new Set(files.filter(isStored).flatMap((file) => file.newSites))
  const commonSites = new Set(
    files.filter(isStored).flatMap((file) => file.commonSites.filter((code) => !newSites.has(code))),
  )
  const adjustment = !dryRun && files.some(isStored) ? await adjustAfterImport(catalogue) : null
  log.info({ dryRun, files: files.length, stored: files.filter(isStored).length }, 'Imported')
  const warnings = unmatchedOptions(plan, described, controls.skip ?? [])
  return { dryRun, files, warnings, newSites: [...newSites].sort(), commonSites: [...commonSites].sort(), adjustment }
}

async function importSettings(
  catalogue: Catalogue,
  project: NonNullable<ImportPlan['project']>,
  stored: FileReport[],
  dryRun: boolean,
): Promise<FileReport> {
  const { name, settings, reference } = project
  const referenceId = stored.find((file) => file.role === 'reference' && file.name === reference)?.referenceId ?? null
  if (reference !== undefined && referenceId === null) {
    return reportOn(
      name,
      'REFUSED',
      'Its settings are not saved, because its reference was refused. Mend that, and import it again',
    )
  }
  try {
    const changed = dryRun || (await storeProjectSettings(catalogue, settings, referenceId))
    return reportOn(name, changed ? 'STORED' : 'DUPLICATE', 'Its settings are the default')
  } catch (error) {
    return refusal(name, error)
  }
}
