/** Imports what a fetch has brought. The first import sets the catalogue up, and later ones keep to what users made of it. */
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { listOf, readBytes, settingsSchema, sha256Of, type FullSettings } from '../../solver/internal.js'
import { requestAdjustment } from '../catalogue/adjustments.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { withdrawFiles } from '../catalogue/corrections/withdrawal.js'
import {
  awaitsFirstAdjustment,
  earlierImports,
  usesSolutionsOf,
  type EarlierImports,
} from '../catalogue/fetched-data.js'
import { isStored } from '../catalogue/import/file-report.js'
import { readingOptionsOf } from '../catalogue/import/solution-options.js'
import type { ImportOptions, Source } from '../catalogue/import/types.js'
import { saveSettings, storeProjectSettings } from '../catalogue/settings.js'
import { importFiles, type ImportControls, type ImportReport } from '../import/import-files.js'
import { storedReader } from '../import/read-stored.js'
import { planPaths, type ImportPlan } from '../import/sources.js'
import type { Threads } from '../threads/threads.js'
import { ARCHIVES, type Fetched } from './fetch-archive.js'
import { readRecord } from './fetch-record.js'

export interface FetchedImportControls extends Pick<ImportControls, 'signal' | 'onProgress'> {
  /** Turns that on in the default settings. */
  adjustAfterImport?: boolean
}

export async function importFetched(
  catalogue: Catalogue,
  threads: Threads,
  fetched: Fetched,
  { adjustAfterImport, signal, onProgress }: FetchedImportControls,
): Promise<ImportReport> {
  const { archive } = fetched
  const earlier = await earlierImports(catalogue, `${archive}/`)
  const warnings: string[] = []
  const whole = planOf(fetched)
  const takesSettings = earlier.isUnclaimed && whole.project !== undefined

  const other = archive === 'ngl' ? 'epn' : 'ngl'
  const isSecondArchive = !earlier.typical && (await usesSolutionsOf(catalogue, `${other}/`))
  if (isSecondArchive) {
    warnings.push(
      `The catalogue adjusts the solutions of ${other.toUpperCase()}, and the same observations would count twice. ` +
        `So those of ${archive.toUpperCase()} are stored as excluded. To use them instead, exclude and include under Campaigns`,
    )
  }
  const record = readRecord(fetched.folder)
  const isNew = ({ name, path }: Source): boolean =>
    !earlier.hashes.has(record.files[name]?.sha256 ?? sha256Of(readBytes(path, name)))
  const sources = whole.sources
    .filter((source) => !earlier.files.get(source.name)?.isWithdrawn && (takesSettings || isNew(source)))
    .map((source) => withDecisions(source, fetched, earlier, isSecondArchive))

  let project = takesSettings ? whole.project : undefined
  if (whole.project && !takesSettings) {
    if (earlier.files.size === 0 && !isSecondArchive)
      warnings.push(`The catalogue keeps its own settings. To take the project's, import ${whole.project.name}`)
    const settings = followedSettings(fetched, earlier, warnings)
    if (settings !== earlier.defaults.values)
      await storeProjectSettings(catalogue, settings, earlier.defaults.referenceId)
    const hasNewRelease = sources.some(({ name }) => name === whole.project?.reference)
    if (hasNewRelease && earlier.restsOnNewestReference) project = { ...whole.project, settings }
  }
  const turnOn = (): Promise<unknown> => saveSettings(catalogue, { adjustAfterImport })
  if (adjustAfterImport && !takesSettings) await turnOn()
  const plan = { sources, project, reports: whole.reports }
  const report = await importFiles(catalogue, threads, plan, { dryRun: false, signal, onProgress })
  if (adjustAfterImport && takesSettings) await turnOn()

  // Each week brings another table of velocities under the same name, which takes the place of the last.
  const field = report.files.find((file) => file.role === 'field' && isStored(file))
  const replaced = field?.outcome === 'STORED' ? earlier.files.get(field.name) : undefined
  if (replaced) await withdrawFiles(catalogue, storedReader({ catalogue, threads }), [replaced.sha256])

  const isFirst = await awaitsFirstAdjustment(catalogue)
  const adjustment = isFirst ? await requestAdjustment(catalogue, { label: 'After fetch' }) : report.adjustment
  return { ...report, adjustment, warnings: [...report.warnings, ...warnings] }
}

/** The project as it is on disk, with any edits, and the published velocities under their name in the archive. */
function planOf({ folder, projectPath, field }: Fetched): ImportPlan {
  const plan = planPaths(projectPath ? [projectPath] : [], {})
  if (!field) return plan
  const reference = plan.sources.find(({ name }) => name === field.path)
  const options: ImportOptions = reference?.options ?? { role: 'field' }
  const others = plan.sources.filter((source) => source !== reference)
  const sources = [...others, { name: field.name, path: join(folder, field.path), options }]
  const isDatum = plan.project?.reference === field.path
  return {
    ...plan,
    sources,
    project: plan.project && isDatum ? { ...plan.project, reference: field.name } : plan.project,
  }
}

const withoutExtension = (name: string): string => name.replace(/\.\w+$/, '')

/** A solution takes over the place and the options of the one that it replaces, or else of most of its kind. */
function withDecisions(
  source: Source,
  { archive }: Fetched,
  earlier: EarlierImports,
  isSecondArchive: boolean,
): Source {
  const { name, options } = source
  if (options.role !== 'solution' || !name.startsWith(`${archive}/`)) return source
  const replaced = earlier.solutions.findLast((old) => withoutExtension(old.name) === withoutExtension(name))
  const model = replaced ?? earlier.typical
  if (!model) return isSecondArchive ? { ...source, options: { ...options, excluded: 'with dataset' } } : source

  const stored = readingOptionsOf(model)
  // The new code of one station's series says nothing of another station.
  const sharesSites = replaced !== undefined || model.layout === 'NETWORK'
  const decided: ImportOptions = {
    kind: model.dataset.kind,
    dataset: model.dataset.name,
    helmert: model.helmert ?? undefined,
    frame: model.frame ?? undefined,
    removeConstraints: stored.removeConstraints,
    rename: sharesSites ? stored.rename : options.rename,
    excluded: model.excludedWithDataset ? 'with dataset' : replaced?.included === false ? 'alone' : undefined,
  }
  return { ...source, options: { ...options, ...decided } }
}

/**
 * The catalogue's own settings, with the archive's credit when its data first arrive, and with a new choice of the EPN's
 * sites if they have the last one. Where neither applies, they are the same object.
 */
function followedSettings(
  { archive, sites, earlierSites }: Fetched,
  { defaults, files }: EarlierImports,
  warnings: string[],
): FullSettings {
  let { values } = defaults
  const credit = [...new Set([...values.credit, ARCHIVES[archive].credit])]
  if (files.size === 0 && settingsSchema.safeParse({ credit }).success) values = { ...values, credit }
  if (isDeepStrictEqual(sites, earlierSites)) return values
  if (archive === 'epn' && isDeepStrictEqual(values.sites, earlierSites)) return { ...values, sites }

  const leftOut = sites.filter((code) => !earlierSites.includes(code) && values.sites?.includes(code) === false)
  if (leftOut.length > 0)
    warnings.push(`The default settings have a list of sites without ${listOf(leftOut)}. Add them under Settings`)
  return values
}
