/** Writes an archive's project, and never over what a user or the other archive has written. */
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { projectText, readBytes, sha256Of, writeWhole } from '../../solver/internal.js'
import type { Holdings } from './archive.js'
import type { Downloader } from './downloader.js'
import type { ArchiveName } from './fetch-record.js'

const USUAL_NAME = 'project.yaml'

/** Returns its path. */
export async function writeProject(
  folder: string,
  archive: ArchiveName,
  { content, comments }: NonNullable<Holdings['project']>,
  { record, warnings }: Downloader,
): Promise<string> {
  const origin = `Written by "epochframe fetch ${archive}". Once you edit this file, later fetches leave it as it is.`
  const text = projectText(content, { ...comments, heading: `${comments.heading}\n${origin}` })
  const sha256 = sha256Of(text)
  const hashOf = (name: string): string | undefined =>
    existsSync(join(folder, name)) ? sha256Of(readBytes(join(folder, name))) : undefined

  const earlier = record[archive].project
  const isClaimed = [record.ngl, record.epn].some(({ project }) => project?.name === USUAL_NAME)
  const isFree = !isClaimed && (hashOf(USUAL_NAME) ?? sha256) === sha256
  const name = earlier?.name ?? (isFree ? USUAL_NAME : `project-${archive}.yaml`)
  if (!earlier && !isFree) warnings.add({ reason: `The folder has another ${USUAL_NAME}, so this project is ${name}` })

  const present = hashOf(name)
  if (present === undefined || (present === earlier?.sha256 && present !== sha256)) {
    await writeWhole(join(folder, name), text)
  } else if (present !== sha256 && sha256 !== earlier?.sha256) {
    await writeWhole(join(folder, `${name}.new`), text)
    warnings.add({
      reason: `${name} was edited, and stays as it is. What this fetch would have written is in ${name}.new`,
      remedy: 'Take over what you need from there',
    })
  }
  record[archive].project = { name, sha256 }
  return join(folder, name)
}
