import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { solverHash } from '../scripts/freshness.js'
import { folderWith } from '../solver/testing/folders.js'

test.each([
  ['solver/adjust/adjust.ts', true],
  ['solver/adjust/quality/hypothesis-testing.ts', true],
  ['solver/noise/testing/steps.ts', true],
  ['solver/geodesy/generated-frames.ts', true],
  ['solver/linalg/assembly/tile.ts', true],
  ['api/threads/compute-run.ts', true],
  ['scripts/assemble.js', true],
  ['package.json', true],
  ['solver/adjust/adjust.test.ts', false],
  ['solver/testing/problems.ts', false],
  ['api/graphql/schema.ts', false],
  ['drawing/map/draw.ts', false],
])('a change of %s changes the key of the cache: %s', (changed, counts) => {
  const root = folderWith()
  const write = (file, text) => {
    mkdirSync(dirname(join(root, file)), { recursive: true })
    writeFileSync(join(root, file), text)
  }
  for (const file of ['solver/index.ts', 'api/threads/thread.ts', 'scripts/assemble.js', 'package.json', changed])
    write(file, 'before')
  const before = solverHash(root)
  write(changed, 'after')
  expect(solverHash(root) !== before).toBe(counts)
})
