import { readdirSync, readFileSync } from 'node:fs'
import { rename } from 'node:fs/promises'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { folderWith } from '../testing/folders.js'
import { writeWhole } from './file-system.js'

vi.mock('node:fs/promises', async (original) => {
  const all: any = await original()
  return { ...all, rename: vi.fn(all.rename) }
})
afterEach(() => void vi.restoreAllMocks())

/** A simulated system, on which a file is held open while the next two renames are tried. */
function heldOpenOn(platform: NodeJS.Platform): string {
  const folder = folderWith({ file: 'old' })
  const denied = Object.assign(new Error('denied'), { code: 'EPERM' })
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform)
  vi.mocked(rename).mockReset().mockRejectedValueOnce(denied).mockRejectedValueOnce(denied)
  return folder
}

test('on simulated Windows, a file that another program holds for a moment is replaced all the same', async () => {
  const folder = heldOpenOn('win32')
  await writeWhole(join(folder, 'file'), 'new', { durable: true })
  expect([readdirSync(folder), readFileSync(join(folder, 'file'), 'utf8')]).toEqual([['file'], 'new'])
})

test('elsewhere a refused rename is final, and leaves the old file alone', async () => {
  const folder = heldOpenOn('linux')
  await expect(writeWhole(join(folder, 'file'), 'new')).rejects.toThrow(/Access is denied/)
  expect([readdirSync(folder), readFileSync(join(folder, 'file'), 'utf8')]).toEqual([['file'], 'old'])
})
