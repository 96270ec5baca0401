/** Turns what the user names (files, folders, globs, a project file) into the files to import. */
import { resolve } from 'node:path'
import { findFiles, isDocument, isFile, resolveProject, type Settings } from '../../solver/internal.js'
import { refusal, reportOn, type FileReport } from '../catalogue/import/file-report.js'
import type { ImportOptions, Source } from '../catalogue/import/types.js'
import { inCapitals } from '../catalogue/rows.js'

export interface ImportPlan {
  sources: Source[]
  /** What is settled without reading anything. */
  reports: FileReport[]
  /** A project's settings, and the name of its reference among the sources. */
  project?: { name: string; settings: Settings; reference: string | undefined }
}

const PROJECT = /\.(jsonc?|ya?ml)$/i

/** Files that arrive in bulk. A project among them is never followed, since it could name any file of this machine. */
export function planFiles(files: readonly Omit<Source, 'options'>[], options: ImportOptions): ImportPlan {
  const isData = ({ name }: { name: string }): boolean => !PROJECT.test(name) && !isDocument(name)
  const skipped = ({ name }: { name: string }): FileReport =>
    reportOn(
      name,
      'SKIPPED',
      PROJECT.test(name) ? 'If it is a project, name it by itself to "epochframe import"' : 'It is not a data file',
    )
  return {
    sources: files.filter(isData).map((file) => ({ ...file, options })),
    reports: files.filter((file) => !isData(file)).map(skipped),
  }
}

export function planPaths(paths: readonly string[], options: ImportOptions): ImportPlan {
  const plan: ImportPlan = { sources: [], reports: [] }
  for (const path of paths) {
    const part = PROJECT.test(path) && isFile(path) ? planProject(path, plan) : planPattern(path, options)
    plan.sources = plan.sources.concat(part.sources)
    plan.reports.push(...part.reports)
    plan.project ??= part.project
  }
  return plan
}

function planPattern(pattern: string, options: ImportOptions): ImportPlan {
  const files = findFiles(pattern, resolve())
  return files.length > 0
    ? planFiles(files, options)
    : { sources: [], reports: [reportOn(pattern, 'REFUSED', 'No file matches. Check the path')] }
}

function planProject(path: string, { project: earlier }: ImportPlan): ImportPlan {
  if (earlier)
    return {
      sources: [],
      reports: [reportOn(path, 'REFUSED', `${earlier.name} is imported with it. Import one project at a time`)],
    }
  try {
    const { inputs, events, dismissedEvents, reference, referenceFrame: frame, settings } = resolveProject(path)
    const project = { sites: settings.sites, excludeSites: settings.excludeSites ?? [] }
    const sources: Source[] = [
      ...inputs.flatMap(({ files, kind, name: dataset, ...given }) =>
        files.map((file): Source => ({
          ...file,
          options: {
            ...given,
            dataset,
            project,
            role: 'solution',
            kind: inCapitals(kind),
          },
        })),
      ),
      ...events.map((file): Source => ({ ...file, options: { role: 'events' } })),
      ...dismissedEvents.map((file): Source => ({ ...file, options: { role: 'events', dismissed: true } })),
      ...reference.map((file): Source => ({ ...file, options: { role: 'reference', ofProject: true, frame } })),
    ]
    return { sources, reports: [], project: { name: path, settings, reference: reference[0]?.name } }
  } catch (error) {
    return { sources: [], reports: [refusal(path, error)] }
  }
}
