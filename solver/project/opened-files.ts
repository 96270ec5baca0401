/** Files, with each archive among them standing for its members. */
import { readBytes, readStart } from '../support/file-system.js'
import { archiveKind, isDocument, membersOf, type Member } from '../formats/archive.js'
import { SAMPLE_BYTES } from '../formats/compression.js'
import type { FoundFile } from './find-files.js'

export const isArchive = ({ name, path }: FoundFile): boolean =>
  archiveKind(readStart(path, Buffer.allocUnsafe(SAMPLE_BYTES), name)) !== null

export class OpenedFiles {
  readonly passedOver: string[] = []
  /** Members are read in turn, so one archive at a time is in memory. */
  private open: { path: string; members: Member[] } | undefined

  contentsOf(file: FoundFile): (Member & { path?: string })[] {
    const { name, path } = file
    if (!isArchive(file)) return [{ name, path, read: () => readBytes(path, name) }]
    return this.membersIn(file).flatMap((member, index) => {
      if (!isDocument(member.name)) return { name: member.name, read: () => this.membersIn(file)[index]!.read() }
      this.passedOver.push(member.name)
      return []
    })
  }

  private membersIn({ name, path }: FoundFile): Member[] {
    if (this.open?.path !== path) this.open = { path, members: membersOf(name, readBytes(path, name)) }
    return this.open.members
  }
}
