/** Reads each file of a folder once, and says what it is. */
import { EXPORTS } from '../export/export.js'
import { isDocument } from '../formats/archive.js'
import { InputFile } from '../formats/input-file.js'
import { findFiles, type FoundFile } from '../project/find-files.js'
import { isArchive, OpenedFiles } from '../project/opened-files.js'
import { faultsOf } from '../support/errors.js'
import { readBytes } from '../support/file-system.js'
import { findingOf, NOT_DATA, passOver, type Finding, type PassedOver } from './findings.js'

export type OnFile = (done: number, total: number) => void

export const MIXED_ARCHIVE =
  'An archive whose files cannot all be used in one way. Unpack it, remove it, and run "epochframe init" again.'
const OUTPUT = 'Written by epochframe. A result must not become its own input.'
const A_PROJECT = 'JSON or YAML, which holds no data that epochframe reads.'

export function surveyFolder(folder: string, onFile?: OnFile): Finding[] {
  const { files, output } = withoutOwnOutput(findFiles('.', folder))
  const velocityFiles = velocityFilesAmong(files)
  const paired = new Set(velocityFiles.values())
  const toRead = files.filter((file) => !paired.has(file))
  const findings = toRead.flatMap((file, i) => {
    const found = findingsIn(file, velocityFiles.get(file))
    onFile?.(i + 1, toRead.length)
    return found
  })
  return [...findings, ...output]
}

function findingsIn(file: FoundFile, velocityFile: FoundFile | undefined): Finding[] {
  if (isDocument(file.name)) return [passOver(file, NOT_DATA)]
  if (/\.(jsonc?|ya?ml)$/i.test(file.name)) return [passOver(file, A_PROJECT)]
  const open = ({ name, path }: FoundFile): InputFile => new InputFile(name, readBytes(path, name))
  try {
    return isArchive(file)
      ? findingsInArchive(file)
      : [findingOf(open(file), file.name, velocityFile && open(velocityFile))]
  } catch (error) {
    const { file: faulty = file.name, line, cause, remedy } = faultsOf(error)[0]!
    const place = [faulty !== file.name && `In ${faulty}: `, line !== undefined && `Line ${line}: `]
    return [{ ...passOver(file, `${place.filter(Boolean).join('')}${cause}. ${remedy}.`), isUnreadable: true }]
  }
}

/** A project names an archive as a whole, among its inputs or its events. */
function findingsInArchive(archive: FoundFile): Finding[] {
  const members = new OpenedFiles()
    .contentsOf(archive)
    .map((member) => findingOf(new InputFile(member.name, member.read()), archive.name))
  if (members.every(({ role }) => role === 'none')) return [passOver(archive, NOT_DATA)]
  const isUniform = ['solution', 'events'].some((wanted) => members.every(({ role }) => role === wanted))
  return isUniform ? members : [passOver(archive, MIXED_ARCHIVE)]
}

/** The VEL file of each Bernese CRD file that has one. */
function velocityFilesAmong(files: readonly FoundFile[]): Map<FoundFile, FoundFile> {
  const byStem = (ending: RegExp) =>
    new Map(files.filter(({ name }) => ending.test(name)).map((file) => [file.name.replace(ending, ''), file]))
  const velocities = byStem(/\.vel(\.gz|\.Z)?$/i)
  const pairs = new Map<FoundFile, FoundFile>()
  for (const [stem, coordinates] of byStem(/\.crd(\.gz|\.Z)?$/i)) {
    const velocityFile = velocities.get(stem)
    if (velocityFile) pairs.set(coordinates, velocityFile)
  }
  return pairs
}

/** The folder of a result, or of a catalogue with its stored files. */
const OUTPUT_FOLDER = /^(.+\/)(?:result\.json|files\/\w\w\/[0-9a-f]{64})$/

const isWrittenWithResult = (name: string): boolean =>
  /^(?:(?:residuals|covariance|repeatability|proposed-events|automatic-events)\.csv$|pos\/|mom\/)/.test(name) ||
  Object.values(EXPORTS).some(({ fileName }) => fileName === name)

/** An exported SINEX file would pass for a reference, and proposed events for declared ones. */
function withoutOwnOutput(all: readonly FoundFile[]): { files: FoundFile[]; output: PassedOver[] } {
  const folders = [...new Set(all.flatMap(({ name }) => OUTPUT_FOLDER.exec(name)?.[1] ?? []))]
  const others = all.filter(({ name }) => !folders.some((folder) => name.startsWith(folder)))
  const hasResult = others.some(({ name }) => name === 'result.json')
  const isOutput = ({ name }: FoundFile): boolean => hasResult && isWrittenWithResult(name)
  return {
    files: others.filter((file) => !isOutput(file)),
    output: [...folders.map((name) => ({ name })), ...others.filter(isOutput)].map((one) => passOver(one, OUTPUT)),
  }
}
