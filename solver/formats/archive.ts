/** Zip and tar archives. They are read in memory, and a member's name is only ever a label, never a path. */
import type AdmZip from 'adm-zip'
import { createRequire } from 'node:module'
import type * as Tar from 'tar'
import { InputError } from '../support/errors.js'
import { compareText } from '../geodesy/site-code.js'
import { decompress, unpackedStart } from './compression.js'
import { MAX_ARCHIVE_MEMBERS, mostUnpackedBytes, TOO_LARGE } from './limits.js'

export interface Member {
  /** The archive's name, a slash, and the path within it. */
  name: string
  read(): Buffer
}

/** Few runs meet an archive, and every run would wait for these to load. */
const load = createRequire(import.meta.url)

const isZip = (start: Buffer): boolean =>
  start[0] === 0x50 && start[1] === 0x4b && [0x0304, 0x0506].includes(256 * start[2]! + start[3]!)

/** Spreadsheets and texts of Office and OpenDocument are zip files, but no archives. The first member's name tells them. */
export const isOfficeDocument = (start: Buffer): boolean =>
  isZip(start) &&
  /^(?:\[Content_Types\]\.xml|_rels\/|docProps\/|customXml\/|xl\/|word\/|mimetype)/.test(
    start.toString('latin1', 30, 60),
  )

/** The start of the file is enough. */
export function archiveKind(bytes: Buffer): 'zip' | 'tar' | null {
  const start = unpackedStart(bytes)
  if (isZip(start)) return isOfficeDocument(start) ? null : 'zip'
  // The oldest tar has no magic word, but every header has its checksum, in which the field itself counts as blanks.
  const stated = start.length < 512 ? NaN : parseInt(start.toString('latin1', 148, 156), 8)
  if (Number.isNaN(stated)) return null
  let sum = 8 * 32
  for (let at = 0; at < 512; at++) if (at < 148 || at >= 156) sum += start[at]!
  return stated === sum ? 'tar' : null
}

/** What archivers and file managers leave among the files. */
const LITTER = /(^|\/)(__MACOSX\/|\._[^/]*$|\.DS_Store$|Thumbs\.db$)/

/** What comes along with data in a folder or an archive, and is passed over with a remark. */
export const isDocument = (name: string): boolean =>
  /\.(md|pdf|png|jpe?g|html?|docx?|odt)$|(^|\/)~\$|(^|\/)(readme|licen[cs]e|(md5|sha\d+)sums?|desktop\.ini$|thumbs\.db$)[^/]*$/i.test(
    name,
  )

/** The files of an archive, by name. */
export function membersOf(archive: string, packed: Buffer): Member[] {
  const bytes = decompress(archive, packed)
  const members = (isZip(bytes) ? zipMembers(archive, bytes) : tarMembers(archive, bytes))
    .filter(({ name }) => !LITTER.test(name))
    .map((member) => ({ ...member, name: `${archive}/${member.name.replace(/^(\.?\/)+/, '')}` }))
  if (members.length > 0) return members.sort((a, b) => compareText(a.name, b.name))
  throw new InputError({ file: archive, cause: 'The archive holds no file', remedy: 'Check that it is the right one' })
}

const damaged = (file: string): InputError =>
  new InputError({ file, cause: 'The archive is cut off or damaged', remedy: 'Download or copy it again' })

function checkCount(file: string, count: number): void {
  if (count <= MAX_ARCHIVE_MEMBERS) return
  throw new InputError({ file, cause: `The archive has over ${MAX_ARCHIVE_MEMBERS} entries`, remedy: 'Split it' })
}

function zipMembers(archive: string, bytes: Buffer): Member[] {
  const orDamaged = <Value>(file: string, work: () => Value): Value => {
    try {
      return work()
    } catch {
      throw damaged(file)
    }
  }
  const zip = orDamaged(archive, () => new (load('adm-zip') as typeof AdmZip)(bytes))
  checkCount(archive, zip.getEntryCount())
  const entries = orDamaged(archive, () => zip.getEntries()).filter(({ isDirectory }) => !isDirectory)
  if (entries.reduce((sum, { header }) => sum + header.size, 0) > mostUnpackedBytes(bytes.length)) {
    throw new InputError({ file: archive, ...TOO_LARGE })
  }
  if (entries.some(({ header }) => header.encrypted || ![0, 8].includes(header.method))) {
    const cause = 'The archive is encrypted, or packed by another method than deflate'
    throw new InputError({ file: archive, cause, remedy: 'Unpack it first' })
  }
  return entries.map((entry) => ({
    // Some archivers of Windows part folders with backslashes.
    name: entry.entryName.replaceAll('\\', '/'),
    read: () => orDamaged(`${archive}/${entry.entryName}`, () => entry.getData()),
  }))
}

function tarMembers(archive: string, bytes: Buffer): Member[] {
  const members: Member[] = []
  const state = { sound: true, ended: false }
  const parser = new (load('tar') as typeof Tar).Parser({
    strict: true,
    onReadEntry(entry) {
      const chunks: Buffer[] = []
      entry.on('data', (chunk: Buffer) => chunks.push(chunk))
      checkCount(archive, members.length + 1)
      if (entry.type === 'Directory') return
      const read = (): Buffer => {
        if (/File$/.test(entry.type)) return Buffer.concat(chunks)
        const cause = 'This entry of the archive is a link or a device, and is not followed'
        throw new InputError({ file: `${archive}/${entry.path}`, cause, remedy: 'Pack the file itself (tar -h)' })
      }
      members.push({ name: entry.path, read })
    },
  })
  parser.on('error', () => (state.sound = false)).on('nullBlock', () => (state.ended = true))
  parser.end(bytes)
  // Without its closing block of zeros, an archive that was cut between two files would pass for a whole one.
  if (!state.sound || !state.ended) throw damaged(archive)
  return members
}
