import { randomUUID } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { faultsOf, membersOf, readBytes, worded, type Fault, type FoundFile } from '../../solver/internal.js'

export interface UnpackOrder {
  archive: FoundFile
  folder: string
}

export type Unpacked = FoundFile | { name: string; faults: readonly Fault[] }

/** Each member gets a made-up file name, so that no name within the archive can lead out of the folder. */
export const unpackArchive = ({ archive, folder }: UnpackOrder): Unpacked[] =>
  membersOf(archive.name, readBytes(archive.path, archive.name)).map((member) => {
    const name = member.name.replaceAll('\0', '')
    const path = join(folder, randomUUID())
    try {
      writeFileSync(path, member.read())
      return { name, path }
    } catch (error) {
      return { name, faults: faultsOf(worded(error, name)) }
    }
  })
