import { chmodSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { describe, expect, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { installedBinaries } from './installed-binaries.js'
import { packagedBinaries } from './packaged-binaries.js'
import { RUN_AS } from './run-as.js'

function installation(version: string, { programs = ['initdb', 'pg_ctl', 'postgres'], mode = 0o755, status = 0 } = {}) {
  const folder = folderWith()
  const script = `#!/bin/sh\necho "postgres (PostgreSQL) ${version}"\nexit ${status}\n`
  for (const program of programs) writeFileSync(join(folder, program), script, { mode: 0o755 })
  chmodSync(folder, mode)
  return folder
}

describe.skipIf(process.platform === 'win32')("the system's PostgreSQL", () => {
  test('is the first of version 17', async () => {
    const folders = ['15.17', '18.1', '17beta2', '17.6 (Debian 17.6-0+deb13u1)', '17.10'].map((v) => installation(v))
    expect(await installedBinaries(['/no/such/folder', '', ...folders])).toBe(folders[3])
  })

  test('has the major version of the packaged one', async () => {
    const packaged = await packagedBinaries()
    expect(await installedBinaries([packaged])).toBe(packaged)
  })

  test.each([
    ['without a server', () => installation('17.10', { programs: ['initdb', 'pg_ctl'] })],
    ['without initdb', () => installation('17.10', { programs: ['postgres', 'pg_ctl'] })],
    ['that does not run', () => installation('17.10', { status: 127 })],
    ['under a relative path', () => relative('.', installation('17.10'))],
  ])('is not one %s', async (_, folder) => {
    expect(await installedBinaries([folder()])).toBeUndefined()
  })

  test.runIf(RUN_AS)('is not one that only root can run', async () => {
    expect(await installedBinaries([installation('17.10', { mode: 0o700 })])).toBeUndefined()
  })
})
