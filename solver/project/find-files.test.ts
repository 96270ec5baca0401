import { mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, win32 } from 'node:path'
import { globSync } from 'tinyglobby'
import { afterAll, describe, expect, test } from 'vitest'
import { readBytes } from '../support/file-system.js'
import { findFiles, namedFile, type FileSystem } from './find-files.js'

const root = mkdtempSync(join(tmpdir(), 'epochframe-test-'))
afterAll(() => rmSync(root, { recursive: true }))
for (const name of ['top.snx', 'work/a.snx', 'work/days/b.snx', 'work/days/B.snx', 'other/c.snx']) {
  mkdirSync(dirname(join(root, name)), { recursive: true })
  writeFileSync(join(root, name), '')
}
const folder = join(root, 'work')
const elsewhere = mkdtempSync(join(tmpdir(), 'epochframe-test-'))
afterAll(() => rmSync(elsewhere, { recursive: true }))
for (const name of ['data (old)/[1].snx', 'data (old)/1.snx', 'data (old)/TWO.SNX']) {
  mkdirSync(dirname(join(elsewhere, name)), { recursive: true })
  writeFileSync(join(elsewhere, name), '')
}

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
  ['days\\*.snx', ['days/B.snx', 'days/b.snx']],
  ['..\\top.snx', ['../top.snx']],
])('%s is named from the folder of the project', (pattern, names) => {
  expect(findFiles(pattern, folder)).toEqual(names.map((name) => ({ name, path: join(folder, name) })))
})

test('an absolute pattern gives absolute names', () => {
  const paths = [join(root, 'other/c.snx'), join(root, 'work/a.snx')]
  expect(findFiles(join(root, '*/*.snx'), folder)).toEqual(paths.map((path) => ({ name: path, path })))
})

test('a folder that exists is no pattern, and a backslash escapes a sign where that finds files', () => {
  const names = (pattern: string) => findFiles(pattern, elsewhere).map(({ name }) => name)
  expect(names('data (old)/*.snx')).toEqual(['data (old)/1.snx', 'data (old)/[1].snx'])
  expect(names('data (old)/\\[*.snx')).toEqual(['data (old)/[1].snx'])
})

test('a pattern that no path can fit matches nothing', () => {
  for (const pattern of [`${'x'.repeat(70_000)}*`, 'a\0/*']) expect(findFiles(pattern, folder)).toEqual([])
})

test.runIf(process.platform === 'linux')('a name that cannot be opened is refused for what it is', () => {
  const latin = mkdtempSync(join(elsewhere, 'latin-'))
  writeFileSync(Buffer.concat([Buffer.from(latin), Buffer.from('/caf\xe9.snx', 'latin1')]), '')
  const [{ name, path }] = findFiles('*.snx', latin)
  expect(() => readBytes(path, name)).toThrow(/not written in UTF-8\. Rename the file/)
  expect(() => readBytes('a\0b')).toThrow(/The name holds a NUL/)
})

test('a single file may be named with backslashes too', () => {
  expect(namedFile('days\\b.snx', folder)).toEqual({ name: 'days/b.snx', path: join(folder, 'days/b.snx') })
})

describe('on Windows', () => {
  const DRIVES = { 'C:\\': root, 'D:\\': elsewhere, '\\\\server\\share\\': root }
  function here(path: string): string {
    const drive = win32.parse(path).root
    return join(DRIVES[drive] ?? join(root, 'no drive'), ...path.slice(drive.length).split('\\'))
  }
  const windows: FileSystem = {
    paths: win32,
    kindOf(path) {
      const state = statSync(here(path), { throwIfNoEntry: false })
      return state && (state.isDirectory() ? 'folder' : 'file')
    },
    glob: (pattern, options) => globSync(pattern, { ...options, cwd: here(options.cwd) }),
  }

  test.each([
    ['days\\*.snx', ['days/B.snx', 'days/b.snx']],
    ['.\\days\\', ['days/B.snx', 'days/b.snx']],
    ['days/*.snx', ['days/B.snx', 'days/b.snx']],
    ['..\\*\\*.snx', ['../other/c.snx', 'a.snx']],
    ['..\\**\\c.snx', ['../other/c.snx']],
    ['..\\top.snx', ['../top.snx']],
    ['C:\\other\\*.snx', ['C:/other/c.snx']],
    ['\\other\\*.snx', ['C:/other/c.snx']],
    ['C:*.snx', ['a.snx']],
    ['D:\\data (old)\\*.snx', ['D:/data (old)/1.snx', 'D:/data (old)/TWO.SNX', 'D:/data (old)/[1].snx']],
    ['\\\\server\\share\\other\\*.snx', ['//server/share/other/c.snx']],
    ['E:\\*.snx', []],
  ])('%s finds its files', (pattern, names) => {
    const expected = names.map((name) => ({ name, path: win32.resolve('C:\\work', name) }))
    expect(findFiles(pattern, 'C:\\work', windows)).toEqual(expected)
  })
})
