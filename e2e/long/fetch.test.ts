/** From a stand-in for the archives to the map, through the built command. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { readField } from '../../solver/index.js'
import { LocalFrame } from '../../solver/internal.js'
import { folderWith } from '../../solver/testing/folders.js'
import { hasShared, shared } from '../../solver/testing/shared.js'
import { epochframeAsync } from '../testing/command.js'
import { serve } from '../testing/server.js'
import { EPN_PATHS, simulatedEpn } from '../testing/simulated-epn.js'
import { HOLDINGS_HEADER, holdingsRow, NGL_PATHS, simulatedNgl } from '../testing/simulated-ngl.js'
import { FAULTS, startStandIn, type ArchiveFiles } from '../testing/stand-in.js'

async function setUp(files: ArchiveFiles) {
  const standIn = await startStandIn(files)
  onTestFinished(async () => void (await standIn.stop()))
  const folder = folderWith()
  const fetch = (...args: string[]) =>
    epochframeAsync(folder, ['fetch', ...args, '--out', 'public', '--data', 'data', '--base-url', standIn.url])
  async function start() {
    const server = await serve(folder)
    onTestFinished(async () => void (await server.stop()))
    return server
  }
  return { ...standIn, folder, fetch, start }
}

const FIELD = '{ velocityField { vectors { code velocity { east north up } } } }'
const velocitiesIn = ({ velocityField }) =>
  Object.fromEntries(velocityField.vectors.map(({ code, velocity }) => [code, Object.values<number>(velocity)]))

test.skipIf(!hasShared)('real series lead to the map in two commands, with POTS as in ITRF2014', async () => {
  const text = (name: string) => readFileSync(shared('real', name), 'utf8')
  const series = ['AJAC', 'JOZE', 'POTS'].map((code) => text(`central-europe/permanent/${code}.txyz2`))
  series.push(text('series/KATO.txt'))
  const files: ArchiveFiles = new Map(series.map((rows) => [NGL_PATHS.txyz2(rows.slice(0, 4)), rows]))
  files.set(NGL_PATHS.stations, HOLDINGS_HEADER + series.map(holdingsRow).join(''))
  files.set(NGL_PATHS.steps, text('events/steps.txt'))
  const { fetch, start, sent } = await setUp(files)

  expect(await fetch('ngl', '--region', 'central-europe')).toMatchObject({ status: 0 })
  const server = await start()
  expect(await server.ended('1')).toMatchObject({ status: 'SUCCEEDED' })
  const velocities = velocitiesIn(await server.ask(FIELD))
  expect(Object.keys(velocities)).toEqual(['AJAC', 'JOZE', 'KATO', 'POTS'])
  const itrf = readField('ITRF2014', Buffer.from(text('reference/ITRF2014_GNSS.SSC.txt'))).velocities
  const { enu } = itrf.findLast(({ code }) => code === 'POTS')!
  const [east, north, up] = enu.map((rate, axis) => velocities.POTS[axis] - 1000 * rate)
  expect(Math.hypot(east, north)).toBeLessThan(0.3)
  // The series itself rises 0.8 mm/yr faster than ITRF2014 has it, also with that frame's own discontinuities.
  const { site } = await server.ask('{ site(code: "POTS") { estimate { velocity { sigma { up } } } } }')
  expect(Math.abs(up)).toBeLessThan(2 * site.estimate.velocity.sigma.up)

  // NGL has some stations in one format only.
  files.set(NGL_PATHS.tenv3('POTS'), text('series/POTS.tenv3')).delete(NGL_PATHS.txyz2('POTS'))
  sent.length = 0
  expect((await fetch('ngl')).stdout).toMatch(/Supersedes ngl\/series\/POTS.txyz2/)
  expect(sent).toEqual([NGL_PATHS.tenv3('POTS')])
})

test('a weekly fetch keeps the field current, and keeps to the decisions of its users', async () => {
  const { fetch, start, files, faults, sent } = await setUp(simulatedNgl(4, 1000).files)
  expect(await fetch('ngl', '--adjust-after-import')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Adjustment 1 is queued/),
  })
  const { ask, ended } = await start()
  expect(await ended('1')).toMatchObject({ status: 'SUCCEEDED' })
  expect(await ask('{ currentAdjustment { settings { frame noise credit } } }')).toMatchObject({
    currentAdjustment: { settings: { frame: 'IGS20', noise: 'POWER_LAW', credit: [expect.stringMatching(/Blewitt/)] } },
  })
  sent.length = 0
  expect((await fetch('ngl')).stdout).toMatch(/Nothing was new or changed[^]*has all of it already/)
  expect(sent).toEqual([])

  const [{ id, dataset }] = (await ask('{ solutions(site: "S001") { nodes { id dataset { id } } } }')).solutions.nodes
  await ask(`mutation { updateSolutions(ids: [${id}], included: false) { id } }`)
  await ask(`mutation { updateDataset(id: ${dataset.id}, name: "Renamed") { id } }`)
  await ask('mutation { saveSettings(settings: { frame: "IGS20", noise: WHITE }) { name } }')
  const grown = simulatedNgl(5, 1040)
  for (const [path, content] of grown.files) files.set(path, content)
  faults.set(NGL_PATHS.txyz2('S002'), FAULTS.page())
  expect(await fetch('ngl', '--region', 'central-europe')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/error: The series of S002 .*HTML/),
  })
  expect(await ended('2')).toMatchObject({ status: 'SUCCEEDED' })
  const { solutions, publishedFields, currentAdjustment } = await ask(`{
    solutions(inUse: true) { nodes { name dataset { name } } } publishedFields { name frame credit }
    currentAdjustment { settings { noise } } }`)
  expect(solutions.nodes.map(({ name, dataset }) => `${dataset.name} ${name.slice(11, 15)}`).sort()).toEqual(
    ['S000', 'S002', 'S003', 'S004'].map((code) => `Renamed ${code}`),
  )
  expect(publishedFields).toEqual([
    { name: 'ngl/midas.IGS20.txt', frame: 'IGS20', credit: expect.stringContaining('Nevada') },
  ])
  expect(currentAdjustment.settings.noise).toBe('WHITE')
})

test("the EPN's weeks are adjusted on its newest multi-year solution, and NGL's series do not join unasked", async () => {
  const { network, files: all } = await simulatedEpn(folderWith(), { firstWeek: 2160, weeks: 160 })
  const held = new Map([...all, ...simulatedNgl(2, 1000).files])
  held.delete(EPN_PATHS.weekly(2319))
  const { fetch, start, files, folder } = await setUp(held)
  const weeks = ['--from', '2021-05-30', '--to', '2024-06-22']
  expect(await fetch('epn', ...weeks, '--max-stations', '7', '--adjust-after-import')).toMatchObject({ status: 0 })
  const { ask, ended } = await start()
  expect(await ended('1')).toMatchObject({ status: 'SUCCEEDED' })
  const velocities = velocitiesIn(await ask(FIELD))
  expect(Object.keys(velocities)).toHaveLength(7)
  for (const { code, position, velocity } of network.sites.filter(({ code }) => code in velocities)) {
    const [east, north] = new LocalFrame(position).toEnu(velocity)
    expect(Math.hypot(velocities[code][0] - 1000 * east, velocities[code][1] - 1000 * north)).toBeLessThan(0.6)
  }
  expect(await epochframeAsync(folder, ['adjust', 'public/project.yaml', '--out', 'out'])).toMatchObject({ status: 0 })
  const result = JSON.parse(readFileSync(join(folder, 'out/result.json'), 'utf8'))
  expect(1000 * result.sites[0].velocityEnu[0]).toBeCloseTo(velocities[result.sites[0].code][0], 3)

  files.set(EPN_PATHS.weekly(2319), all.get(EPN_PATHS.weekly(2319))!)
  files.set(EPN_PATHS.multiYear('2026220'), `NEWER ${all.get(EPN_PATHS.multiYear())}`)
  expect((await fetch('epn', '--max-stations', '8')).stdout).toMatch(/Downloaded 3 files/)
  expect(await ended('2')).toMatchObject({ status: 'SUCCEEDED' })
  const { settings } = (await ask('{ currentAdjustment { settings { sites datum { reference { name } } } } }'))
    .currentAdjustment
  expect([settings.sites.length, settings.datum.reference.name]).toEqual([8, expect.stringContaining('2026220')])

  expect(await fetch('ngl')).toMatchObject({ status: 0, stdout: expect.stringMatching(/stored as excluded/) })
  expect(await ask('{ solutions(inUse: true, first: 0) { totalCount } }')).toEqual({ solutions: { totalCount: 160 } })
})
