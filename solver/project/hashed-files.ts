/** The files of a project with their SHA-256, by which a reader can tell that they have the same data. */
import { basename } from 'node:path'
import { readBytes, sha256Of } from '../support/file-system.js'
import type { FoundFile } from './find-files.js'
import { OpenedFiles } from './opened-files.js'
import { resolveProject } from './resolve-project.js'

export const FILE_ROLES = ['project', 'reference', 'events', 'dismissed events', 'permanent', 'campaign'] as const

export interface HashedFile {
  role: (typeof FILE_ROLES)[number]
  name: string
  sha256: string
}

/** An archive stands for its members, as it does in a catalogue. */
export function hashedFilesOf(path: string): HashedFile[] {
  const { inputs, events, dismissedEvents, reference } = resolveProject(path)
  const opened = new OpenedFiles()
  const hashed = (role: HashedFile['role'], files: FoundFile[]): HashedFile[] =>
    files
      .flatMap((file) => opened.contentsOf(file))
      .map((file) => ({ role, name: file.name, sha256: sha256Of(file.read()) }))
  return [
    { role: 'project', name: basename(path), sha256: sha256Of(readBytes(path)) },
    ...hashed('reference', reference),
    ...hashed('events', events),
    ...hashed('dismissed events', dismissedEvents),
    ...inputs.flatMap(({ kind, files }) => hashed(kind, files)),
  ]
}
