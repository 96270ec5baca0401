import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { SAMPLES } from '../solver/testing/samples.js'
import { epochframe } from './testing/command.js'

const folder = folderWith({
  'own/TEST.txyz2': SAMPLES.txyz2,
  'own/notes.txt': 'Bring the tripod',
  'none/notes.txt': '?',
})
const run = (...args: string[]) => epochframe(folder, ...args)
const text = (name: string) => readFileSync(join(folder, name), 'utf8')

test('init says what each file is, and replaces a project only when told, keeping the old one', () => {
  const first = run('init', 'own')
  expect(first.status).toBe(0)
  expect(first.stdout).toMatch(/solutions: TEST\.txyz2\n.*NGL txyz2 series[^]*Not used: notes\.txt[^]*Missing/)
  const drafted = text('own/project.yaml')
  const edited = `${drafted}frame: IGS20\n`
  writeFileSync(join(folder, 'own/project.yaml'), edited)

  expect(run('init', 'own')).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') })
  expect(text('own/project.yaml')).toBe(edited)
  expect(run('init', 'own', '--force').status).toBe(0)
  expect([text('own/project.yaml'), text('own/project.old-1.yaml')]).toEqual([drafted, edited])
})

test.each([
  ['none', /no solution or series/],
  ['missing', /no such folder/],
  ['own/notes.txt', /no such folder/],
  ['own/notes.txt/below', /no such folder/],
])('init refuses %s', (name, message) => {
  expect(run('init', name)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) })
  expect(existsSync(join(folder, name, 'project.yaml'))).toBe(false)
})
