import { buildSchema, findBreakingChanges } from 'graphql'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { extract } from 'tar'
import { expect, onTestFinished, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { expectNear, expectSameResult } from '../solver/testing/problems.js'
import { expectCells, rowsIn, textIn } from '../solver/testing/report.js'
import { answersOf } from './testing/answers.js'
import { epochframe, ROOT } from './testing/command.js'
import { resultOf, serve } from './testing/server.js'

// Never write a fixture again: it stands for what users have stored. A release that changes a format adds its own.
const VERSIONS = ['0.1.0', '0.2.0']

test.each(VERSIONS)('the simulated catalogue of version %s opens whole, and adjusts as it did', async (version) => {
  const folder = folderWith()
  await extract({ file: join(ROOT, `e2e/fixtures/simulated-catalogue-${version}.tgz`), cwd: folder })
  expect(epochframe(folder, 'restore', version, '--data', 'data', '--quiet')).toMatchObject({ status: 0, stderr: '' })
  const old = await serve(folder)
  onTestFinished(() => old.stop())
  const expected = JSON.parse(readFileSync(join(folder, version, 'answers.json'), 'utf8'))
  expectSameResult(await answersOf(old), expected)
  const report = await (await fetch(`${old.url}/exports/report`)).text()
  expect(report).not.toMatch(/undefined|NaN/)
  expect(textIn(report, 'section-campaigns').includes('kept no repeatability')).toBe(version === '0.1.0')
  for (const { code, velocityEnu, velocityEnuSigma } of expected.result.sites.filter(({ velocity }) => velocity)) {
    const row = rowsIn(report, 'velocities').find(([site]) => site === code)!
    expectCells(
      row.slice(3, 9),
      [...velocityEnu, ...velocityEnuSigma].map((rate) => 1000 * rate),
      code,
    )
  }
  expectSameResult(await resultOf(old, await old.adjust()), expected.result)
  expect(epochframe(folder, 'doctor', '--data', 'data').status).toBe(0)
})

test('tripod heights that version 0.1.0 stored as steps become proposals, and all else stands', async () => {
  const folder = folderWith()
  await extract({ file: join(ROOT, 'e2e/fixtures/simulated-tripods-0.1.0.tgz'), cwd: folder })
  expect(epochframe(folder, 'restore', 'tripods-0.1.0', '--data', 'data', '--quiet').status).toBe(0)
  const old = await serve(folder)
  onTestFinished(() => old.stop())
  const fields = '{ events { state } estimate { rejectedPoints velocity { east north } } }'
  const sites = () =>
    old.ask(
      `{ tripod: site(code: "QTRI") ${fields} station: site(code: "QSTA") ${fields} dropped: site(code: "QOUT") ${fields} }`,
    )
  expect((await sites()).tripod.estimate.velocity.east).toBeCloseTo(-522.862, 3)

  await old.adjust()
  const { tripod, station, dropped } = await sites()
  expect(tripod.events.map(({ state }) => state)).toEqual(['PROPOSED', 'PROPOSED', 'PROPOSED'])
  expectNear(Object.values(tripod.estimate.velocity), [20, 15], 0.5)
  expect(station).toMatchObject({ events: [{ state: 'ACCEPTED' }], estimate: { rejectedPoints: 1 } })
  expect(dropped.estimate).toBeNull()

  await old.ask('mutation { updateSolutions(dataset: 3, included: true) { id } }')
  await old.adjust()
  expect((await sites()).dropped.estimate).not.toBeNull()
})

test.each(VERSIONS)('every GraphQL operation of version %s is still valid', (version) => {
  const schemaIn = (path: string) => buildSchema(readFileSync(join(ROOT, path), 'utf8'))
  const released = schemaIn(`e2e/fixtures/schema-${version}.graphql`)
  expect(findBreakingChanges(released, schemaIn('api/graphql/schema.graphql'))).toEqual([])
})
