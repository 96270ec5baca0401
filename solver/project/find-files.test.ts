import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { findFiles } from './find-files.js'

const root = mkdtempSync(join(tmpdir(), 'epochframe-test-'))
afterAll(() => rmSync(root, { recursive: true }))
for (const name of ['top.snx', 'work/a.snx', 'work/days/b.snx', 'work/days/B.snx', 'other/c.snx']) {
  mkdirSync(dirname(join(root, name)), { recursive: true })
  writeFileSync(join(root, name), '')
}
const folder = join(root, 'work')

test.each([
  ['*.snx', ['a.snx']],
  ['days', ['days/B.snx', 'days/b.snx']],
  ['../other', ['../other/c.snx']],
  ['../*.snx', ['../top.snx']],
  ['..', ['../other/c.snx', '../top.snx', 'a.snx', 'days/B.snx', 'days/b.snx']],
  ['../*/*.snx', ['../other/c.snx', 'a.snx']],
  ['../**/[ab].snx', ['a.snx', 'days/b.snx']],
  ['./{days/b,a}.snx', ['a.snx', 'days/b.snx']],
  ['none/', []],
  ['../top.snx', ['../top.snx']],
  ['none/*', []],
])('%s is named from the folder of the project', (pattern, names) => {
  expect(findFiles(pattern, folder)).toEqual(names.map((name) => ({ name, path: join(folder, name) })))
})

test('an absolute pattern gives absolute names', () => {
  const paths = [join(root, 'other/c.snx'), join(root, 'work/a.snx')]
  expect(findFiles(join(root, '*/*.snx'), folder)).toEqual(paths.map((path) => ({ name: path, path })))
})
