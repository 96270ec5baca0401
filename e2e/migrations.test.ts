import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { ROOT } from './testing/command.js'

test('no migration is missing', () => {
  const { status, stdout, stderr } = spawnSync('npm', ['run', '--silent', 'migration', '--', '--check'], {
    cwd: ROOT,
    encoding: 'utf8',
  })
  expect([status, stdout + stderr]).toEqual([0, 'The migrations cover the schema.\n'])
})
