import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { extract } from 'tar'
import { expect, onTestFinished, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { expectSameResult } from '../solver/testing/problems.js'
import { answersOf } from './testing/answers.js'
import { epochframe, ROOT } from './testing/command.js'
import { resultOf, serve } from './testing/server.js'

// Never write a fixture again: it stands for what users have stored. A release that changes a format adds its own.
test.each(['0.1.0'])('the simulated catalogue of version %s opens whole, and adjusts as it did', async (version) => {
  const folder = folderWith()
  await extract({ file: join(ROOT, `e2e/fixtures/simulated-catalogue-${version}.tgz`), cwd: folder })
  expect(epochframe(folder, 'restore', version, '--data', 'data', '--quiet')).toMatchObject({ status: 0, stderr: '' })
  const old = await serve(folder)
  onTestFinished(() => old.stop())
  const expected = JSON.parse(readFileSync(join(folder, version, 'answers.json'), 'utf8'))
  expectSameResult(await answersOf(old), expected)
  expectSameResult(await resultOf(old, await old.adjust()), expected.result)
  expect(epochframe(folder, 'doctor', '--data', 'data').status).toBe(0)
})
