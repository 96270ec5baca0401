import { dirname, resolve } from 'node:path'
import { throwIfAny, type Fault } from '../errors.js'
import { readBytes } from '../file-system.js'
import type { Settings } from '../settings.js'
import { quoted } from '../wording.js'
import { findFiles, type FoundFile } from './find-files.js'
import { readProjectFile, type ProjectFile } from './project-file.js'

/** A project with its patterns replaced by the files that they match. */
export interface ResolvedProject {
  inputs: (Omit<ProjectFile['inputs'][number], 'files'> & { files: FoundFile[] })[]
  events: FoundFile[]
  reference: FoundFile | undefined
  settings: Settings
}

export function resolveProject(path: string): ResolvedProject {
  const { project, locate } = readProjectFile(path, readBytes(path))
  const { inputs, events, datum, ...settings } = project
  const { reference, ...datumSettings } = datum
  const folder = dirname(resolve(path))
  const faults: Fault[] = []

  /** Two patterns may match one file. */
  const expand = (patterns: string[], at: PropertyKey[]): FoundFile[] => {
    const files = patterns.flatMap((pattern, i) => {
      const found = findFiles(pattern, folder)
      if (found.length === 0) {
        const remedy = 'Check the path, which counts from the folder of the project file'
        faults.push({ ...locate([...at, i]), cause: `No file matches ${quoted(pattern)}`, remedy })
      }
      return found
    })
    return [...new Map(files.map((file) => [file.path, file])).values()]
  }

  const resolved = {
    inputs: inputs.map((input, i) => ({ ...input, files: expand(input.files, ['inputs', i, 'files']) })),
    events: expand(events, ['events']),
    reference: reference === undefined ? undefined : { name: reference, path: resolve(folder, reference) },
    settings: { ...settings, datum: datumSettings },
  }
  throwIfAny(faults)
  return resolved
}
