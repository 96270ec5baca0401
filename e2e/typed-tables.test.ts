import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { PLACE, SAMPLES } from '../solver/testing/samples.js'
import { workbookOf } from '../solver/testing/workbooks.js'
import { epochframe } from './testing/command.js'
import { serve } from './testing/server.js'

const folder = folderWith()
let server

beforeAll(async () => {
  server = await serve(folder)
})
afterAll(() => server.stop())

/** Three occupations, four years apart, of a site that moves by 10 mm/yr in X. */
const campaigns = (site: string, shift: number) =>
  workbookOf({
    Coordinates: [
      ['site', 'date', 'x', 'y', 'z', 'sx (mm)', 'sy (mm)', 'sz (mm)'],
      ...[0, 1, 2].map((i) => [
        site,
        { date: 38169 + 1461 * i },
        PLACE[0] + 0.04 * i,
        PLACE[1] + shift,
        PLACE[2],
        2,
        1,
        3,
      ]),
      [site, { date: 43000 }, '*******', 0, 0, 2, 1, 3],
    ],
  })

function written(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

const IMPORT = 'mutation ($files: [UploadInput!]!) { importUploads(files: $files) { files { outcome kind warnings } } }'
const uploaded = async (name: string, content: string | Buffer) =>
  (await server.ask(IMPORT, { files: [await server.upload(written(name, content))] })).importUploads.files

test('a workbook is one campaign file, by the command and by upload, and its bad row is reported', async () => {
  const { status, stdout, stderr } = epochframe(
    folder,
    'import',
    written('a.xlsx', campaigns('AAAA', 0)),
    '--data',
    'data',
  )
  expect([status, stdout + stderr]).toEqual([0, expect.stringMatching(/1 row is left out/)])
  expect(await uploaded('b.xlsx', campaigns('BBBB', 100))).toEqual([
    { outcome: 'STORED', kind: 'CAMPAIGN', warnings: [expect.stringMatching(/row 5 of "Coordinates"/)] },
  ])
  await server.adjust()
  for (const code of ['AAAA', 'BBBB']) {
    const { site } = await server.ask(`{ site(code: "${code}") { estimate { velocity { x } } } }`)
    expect(site.estimate.velocity.x).toBeCloseTo(10, 3)
  }
})

test.each(['csv', 'psvelo', 'globk'])('the export %s comes back as a published field', async (format) => {
  const name = `field-${format}.txt`
  expect(epochframe(folder, 'export', format, '--out', name, '--data', 'data').status).toBe(0)
  expect(epochframe(folder, 'import', name, '--data', 'data').status).toBe(0)
  const { site, publishedFields } = await server.ask(`{
    site(code: "AAAA") { estimate { velocity { east north } } }
    publishedFields { name vectors { code velocity { east north } } } }`)
  const [{ code, velocity }] = publishedFields.find((field) => field.name.includes(`field-${format}`)).vectors
  expect(code).toBe('AAAA')
  expect(velocity.east).toBeCloseTo(site.estimate.velocity.east, 2)
  expect(velocity.north).toBeCloseTo(site.estimate.velocity.north, 2)
})

test('a stored series keeps the frame of its name', async () => {
  await uploaded('TEST.EU.tenv3', SAMPLES.tenv3)
  await uploaded('TES2.IGS14.txyz2', SAMPLES.txyz2.replaceAll('TEST', 'TES2'))
  await expect(server.adjust()).rejects.toThrow(/TEST.EU.tenv3.*EU-fixed/)
})
