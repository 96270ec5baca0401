import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { refusal } from '../testing/problems.js'
import { newScratch, Scratch } from './scratch.js'

afterEach(() => vi.unstubAllEnvs())

test('arrays come back, from memory and from a file that has no name', () => {
  const folder = mkdtempSync(join(tmpdir(), 'scratch-'))
  vi.stubEnv('TMPDIR', folder)
  const scratch = new Scratch(newScratch(96))
  const arrays = [5, 1000, 3, 70_000].map((length, i) => new Float64Array(length).map((_, j) => i + Math.sin(j)))
  const addresses = arrays.map((values) => scratch.keep(values))
  const loaded = arrays.map(({ length }) => new Float64Array(length))
  addresses.forEach((at, i) => scratch.load(at, loaded[i]))
  expect(loaded).toEqual(arrays)
  expect(readdirSync(folder)).toEqual([])
  scratch.close()
  rmSync(folder, { recursive: true })
})

test('a temporary folder that cannot be written is named', async () => {
  vi.stubEnv('TMPDIR', join(tmpdir(), 'no-such-folder-here'))
  expect(await refusal(() => new Scratch(newScratch(0)).keep(new Float64Array(1)))).toMatch(
    /no-such-folder-here.*set TMPDIR/,
  )
})
