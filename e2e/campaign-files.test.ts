/** Bernese coordinate files as campaigns, with a tripod's equipment, through the catalogue. The tests build on each other. */
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { folderWith } from '../solver/testing/folders.js'
import { epochframe } from './testing/command.js'
import { serve } from './testing/server.js'

const YEARS = [2008, 2012, 2016, 2020]
const crd = (year: number) =>
  `Invented\n-----\nLOCAL GEODETIC DATUM: IGS20   EPOCH: ${year}-07-01 12:00:00\n\nNUM  STATION NAME    X (M)   Y (M)   Z (M)  FLAG\n\n` +
  `  1  QAA1 99001M001    6378137.00000  ${(0.02 * (year - 2008)).toFixed(5)}  0.00000    A\n`
const stationInfo =
  '*SITE  Session Start      Ant Ht   Antenna Type\n' +
  YEARS.map((year, i) => ` QAA1  ${year} 180  0  0  0   1.${i}000  ALPHA1\n`).join('')
const files = YEARS.map((year) => `${year}.CRD`)
const folder = folderWith({
  ...Object.fromEntries(YEARS.map((year, i) => [files[i], crd(year)])),
  'station.info': stationInfo,
})
let server

const siteNow = async () => {
  await server.adjust()
  return (
    await server.ask('{ site(code: "QAA1") { events { id state } estimate { velocity { east sigma { east } } } } }')
  ).site
}
const importAgain = async (names: string[], args = '') => {
  const uploads = await Promise.all(names.map((name) => server.upload(join(folder, name))))
  const query = `mutation ($files: [UploadInput!]!) { importUploads(files: $files${args}) { files { outcome } } }`
  return (await server.ask(query, { files: uploads })).importUploads.files.map(({ outcome }) => outcome)
}
/** Of a line through four points that are four years apart. */
const sigmaFor = (mm: number) => mm / Math.sqrt(80)

beforeAll(async () => {
  epochframe(folder, 'import', 'station.info', '--data', 'data')
  epochframe(folder, 'import', ...files, '--kind', 'campaign', '--helmert', '', '--sigma', '3,9', '--data', 'data')
  server = await serve(folder)
})
afterAll(() => server.stop())

test('heights that came before their epoch site are proposals, and the stated sigmas count', async () => {
  const { events, estimate } = await siteNow()
  expect(events.map(({ state }) => state)).toEqual(['PROPOSED', 'PROPOSED', 'PROPOSED'])
  expect(estimate.velocity.east).toBeCloseTo(20, 4)
  expect(estimate.velocity.sigma.east).toBeCloseTo(sigmaFor(3), 4)
})

test('other sigmas replace them', async () => {
  expect(await importAgain(files, ', kind: CAMPAIGN, sigmaMm: { horizontal: 1, vertical: 2 }')).toEqual(
    files.map(() => 'UPDATED'),
  )
  expect((await siteNow()).estimate.velocity.sigma.east).toBeCloseTo(sigmaFor(1), 4)
})

test('a height that the user accepts stays accepted', async () => {
  const { events } = await siteNow()
  await server.ask(`mutation { updateEvent(id: ${events[1].id}, event: { state: ACCEPTED }) { id } }`)
  expect(await importAgain(['station.info'])).toEqual(['DUPLICATE'])
  expect((await siteNow()).events.map(({ state }) => state)).toEqual(['PROPOSED', 'ACCEPTED', 'PROPOSED'])
})
