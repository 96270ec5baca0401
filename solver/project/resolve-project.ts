import { dirname, resolve } from 'node:path'
import { throwIfAny, type Fault } from '../support/errors.js'
import { readBytes } from '../support/file-system.js'
import type { Settings } from '../domain/settings.js'
import { quoted } from '../support/wording.js'
import { findFiles, isFile, namedFile, type FoundFile } from './find-files.js'
import { readProjectFile, type ProjectFile } from './project-file.js'

/** A project with its patterns replaced by the files that they match. */
export interface ResolvedProject {
  inputs: (Omit<ProjectFile['inputs'][number], 'files'> & { files: FoundFile[] })[]
  events: FoundFile[]
  dismissedEvents: FoundFile[]
  /** The file with the positions first, and then its companions. */
  reference: FoundFile[]
  referenceFrame: string | undefined
  settings: Settings
}

export function resolveProject(path: string): ResolvedProject {
  const { project, locate } = readProjectFile(path, readBytes(path))
  const { inputs, events, dismissedEvents, datum, ...settings } = project
  const { reference, frame: referenceFrame, ...datumSettings } = datum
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

  const severalNetworks = inputs.filter(({ kind }) => kind === 'permanent').length > 1
  const nameOf = ({ kind }: { kind: string }, i: number) =>
    kind === 'permanent' && severalNetworks ? `Input ${i + 1}` : undefined

  const resolved = {
    inputs: inputs.map((input, i) => ({
      ...input,
      name: input.name ?? nameOf(input, i),
      files: expand(input.files, ['inputs', i, 'files']),
    })),
    events: expand(events, ['events']),
    dismissedEvents: expand(dismissedEvents, ['dismissedEvents']),
    reference: withVelocityFile(reference.map((name) => namedFile(name, folder))),
    referenceFrame,
    settings: { ...settings, datum: datumSettings },
  }
  throwIfAny(faults)
  return resolved
}

/** A Bernese CRD file brings the VEL file of its name along, and comes before it however they are listed. */
function withVelocityFile(files: FoundFile[]): FoundFile[] {
  const crd = files.find(({ name }) => /\.crd(\.gz|\.Z)?$/i.test(name))
  if (!crd) return files
  const sibling = (text: string): string =>
    text.replace(/\.crd(?=(\.gz|\.Z)?$)/i, (crd) => (crd === '.crd' ? '.vel' : '.VEL'))
  const others = files.filter((file) => file !== crd)
  const found = !others.some(({ name }) => /\.vel(\.gz|\.Z)?$/i.test(name)) && isFile(sibling(crd.path))
  return [crd, ...(found ? [{ name: sibling(crd.name), path: sibling(crd.path) }] : []), ...others]
}
