import { statSync, utimesSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { folderWith } from '../testing/folders.js'
import { Cache } from './cache.js'

vi.mock('node:fs', async (original) => {
  const all: any = await original()
  return { ...all, utimesSync: vi.fn(all.utimesSync) }
})

test('an old entry is marked as used, and serves even where the system refuses that', () => {
  const cache = new Cache({ folder: folderWith(), version: 'one' })
  const path = join(cache.settings.folder, 'ab/abcd')
  cache.put('abcd', () => 7)
  utimesSync(path, 1, 1)
  vi.mocked(utimesSync).mockImplementationOnce(() => {
    throw new Error('EPERM')
  })
  expect([cache.get('abcd'), statSync(path).mtimeMs]).toEqual([7, 1000])
  expect([cache.get('abcd'), statSync(path).mtimeMs > 1000]).toEqual([7, true])
  cache.close()
})
