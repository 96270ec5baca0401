import { Command } from 'commander'
import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import {
  draftProject,
  groupBy,
  InputError,
  listOf,
  readBytes,
  wrapped,
  writeWhole,
  type Draft,
} from '../../solver/internal.js'
import { print, withProgress } from './terminal.js'

const WIDTH = 116
const NAMES_SHOWN = 6

interface Flags {
  force: boolean
  quiet: boolean
}

export const initCommand = (): Command =>
  new Command('init')
    .description('look through a folder of your own files, and write a project for them')
    .argument('<folder>', 'it is searched with its subfolders, and gets project.yaml')
    .option('--force', 'replace its project.yaml, and keep the old one under another name', false)
    .option('--quiet', 'show no progress', false)
    .action(async (folder: string, { force, quiet }: Flags) => {
      const path = join(folder, 'project.yaml')
      checkPlace(folder, path, force)
      const draft = await withProgress(quiet, (report) =>
        Promise.resolve(draftProject(folder, (done, total) => report('Reading files', done, total))),
      )
      print(describeDraft(draft))
      if (draft.text === undefined) {
        throw new InputError({
          file: folder,
          cause: 'The folder has no solution or series that can be used, so no project is written',
          remedy:
            'Put SINEX files, series or tables of coordinates into it, or get public data with "epochframe fetch"',
        })
      }
      if (existsSync(path)) print(`Kept the earlier project as ${await keepCopy(path, folder)}\n`)
      await writeWhole(path, draft.text)
      print(`Wrote ${path}. Read it, and then give it to "epochframe adjust" or to "epochframe import".\n`)
    })

function checkPlace(folder: string, path: string, force: boolean): void {
  if (!existsSync(folder) || !statSync(folder).isDirectory())
    throw new InputError({
      file: folder,
      cause: 'There is no such folder',
      remedy: 'Name the folder that holds your files',
    })
  if (existsSync(path) && !force) {
    const remedy = 'Run again with --force to write a new one, which keeps this one under another name'
    throw new InputError({ file: path, cause: 'The folder has a project already', remedy })
  }
}

async function keepCopy(path: string, folder: string): Promise<string> {
  const copyOf = (number: number): string => join(folder, `project.old-${number}.yaml`)
  let number = 1
  while (existsSync(copyOf(number))) number++
  await writeWhole(copyOf(number), readBytes(path))
  return copyOf(number)
}

const indented = (text: string): string => wrapped(text, WIDTH).replace(/^(?=.)/gm, '  ')
const section = (heading: string, text: string): string => `${wrapped(heading, WIDTH)}\n${indented(text)}\n\n`

function describeDraft({ uses, passedOver, advice }: Draft): string {
  const notUsed = [...groupBy(passedOver, ({ reason }) => reason)].map(([reason, files]) =>
    section(
      `Not used: ${listOf(
        files.map(({ name }) => name),
        NAMES_SHOWN,
      )}`,
      reason,
    ),
  )
  return [
    ...uses.map(({ heading, files, description }) => section(`${heading}: ${listOf(files, NAMES_SHOWN)}`, description)),
    ...notUsed,
    advice.length > 0 ? section('Missing, or to be checked', advice.join('\n\n')) : '',
  ].join('')
}
