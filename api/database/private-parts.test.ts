/** What is used of libraries beyond their documented interface. After an upgrade that fails here, adapt the file named. */
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { packageFile } from '../package-files.js'
import { packagedLayout } from './packaged-binaries.js'
import { HISTORY_COLUMNS } from './prisma-history.js'

test("prisma-history.ts makes the table that Prisma's engine makes", () => {
  const engine = readFileSync(packageFile('node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm'), 'latin1')
  const [, columns] = /CREATE TABLE _prisma_migrations \(([^;]*TIMESTAMPTZ[^;]*)\);/.exec(engine)
  const plain = (column) => column.trim().replace(/\s+/g, ' ').toLowerCase()
  expect(HISTORY_COLUMNS.map(plain)).toEqual(columns.split(',').map(plain))
})

test.skipIf(process.platform === 'win32')('packaged-binaries.ts finds its files in the package of PostgreSQL', () => {
  const { native, linkScript, manifest } = packagedLayout()
  const needed = [linkScript, manifest, ...['lib', 'bin/initdb', 'bin/pg_ctl'].map((path) => join(native, path))]
  expect(needed.filter((path) => !existsSync(path))).toEqual([])
})
