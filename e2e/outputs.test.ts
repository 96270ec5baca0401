/** Every output of one adjustment gives the same sites, at the reference epoch and at chosen ones. */
import { parse } from 'csv-parse/sync'
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { postSeismicMotion } from '../solver/domain/event-functions.js'
import { toGeodetic } from '../solver/geodesy/ellipsoid.js'
import { velocityFrameNamed } from '../solver/geodesy/frames.js'
import { LocalFrame } from '../solver/geodesy/local-frame.js'
import { plus, scaled } from '../solver/geodesy/vector.js'
import { EXPORTS } from '../solver/export/export.js'
import { adjust, loadProject, readField, readReference } from '../solver/index.js'
import { folderWith } from '../solver/testing/folders.js'
import { expectNear } from '../solver/testing/problems.js'
import { expectCells, rowsIn, textIn } from '../solver/testing/report.js'
import { epochframe } from './testing/command.js'
import { CREEPING, EPOCHS, SHAKEN, stateOf, TURNING, writeMovingSites } from './testing/moving-sites.js'
import { serve } from './testing/server.js'

const FORMATS = ['csv', 'geojson', 'globk', 'psvelo', 'bernese-crd', 'bernese-vel', 'sinex']
const VELOCITY = '{ east north up sigma { east north up } }'
const folder = folderWith()
let server, result, covariance

beforeAll(async () => {
  await writeMovingSites(join(folder, 'sim'))
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  server = await serve(folder)
  await server.adjust()
  ;({ result, covariance } = await adjust(loadProject(join(folder, 'sim/project.json')), {
    covariance: true,
    threads: 1,
  }))
})
afterAll(() => server.stop())

const siteOf = (code: string) => result.sites.find((site) => site.code === code)
const enuOf = ({ east, north, up }) => [east, north, up]
const fetched = async (format: string, options = {}) =>
  (await fetch(`${server.url}/exports/${format}?${new URLSearchParams(options)}`)).text()

/** In mm/yr, through the full covariance: of a sum of velocities, each in its own east, north and up. */
function sigmasOf(epoch: string, ...parts: [site: any, sign: number][]) {
  const { parameters, matrix } = covariance
  return [0, 1, 2].map((axis) => {
    const gradient = new Array(parameters.length).fill(0)
    for (const [site, sign] of parts) {
      const factors = [0, 1, ...site.seasonal.flatMap(() => [0, 0]), ...stateOf(site, epoch).rates]
      const first = parameters.findIndex((one) => one.site === site.code)
      const direction = new LocalFrame(site.position).axes[axis]
      factors.forEach((f, k) => direction.forEach((d, a) => (gradient[first + 3 * k + a] += sign * f * d)))
    }
    const n = gradient.length
    return 1000 * Math.sqrt(matrix.reduce((sum, c, e) => sum + gradient[Math.floor(e / n)] * c * gradient[e % n], 0))
  })
}

function expectedAt(epoch: string) {
  return [SHAKEN, TURNING, CREEPING, 'E000'].map(siteOf).map((site) => {
    const { position, velocity, velocityEnu } = stateOf(site, epoch)
    return { code: site.code, position, velocity, enu: scaled(velocityEnu, 1000), sigmas: sigmasOf(epoch, [site, 1]) }
  })
}

function numbersOf(text: string, code: string): number[] {
  const line = text.split('\n').find((one) => one.includes(code) && /^[\s\d-]/.test(one))
  return line!.match(/-?\d+\.\d+/g)!.map(Number)
}

function expectFiles(files: Record<string, string>, epoch: string) {
  const records = [
    ...parse<any>(files.csv, { columns: true }),
    ...JSON.parse(files.geojson).features.map(({ properties }) => properties),
  ]
  const sinex = readReference('a.snx', Buffer.from(files.sinex))
  for (const text of Object.values(files)) expect(text).toContain(epoch.slice(0, 10))
  for (const { code, position, velocity, enu, sigmas } of expectedAt(epoch)) {
    const { longitude, latitude, height } = toGeodetic(position)
    const own = records.filter(({ site }) => site === code)
    expect(own.map((row) => [row.epoch, Number(row.velocities), row.nonlinear_motion])).toEqual(
      new Array(2).fill([epoch, [TURNING, CREEPING].includes(code) ? 3 : 1, code === SHAKEN ? 'yes' : 'no']),
    )
    for (const row of own) {
      const three = (name: string) => ['east', 'north', 'up'].map((axis) => Number(row[`${name}_${axis}_mm_yr`]))
      expectNear([row.x_m, row.y_m, row.z_m].map(Number), position, 1e-6, code)
      expectNear([Number(row.height_m)], [height], 6e-4, code)
      expectNear([...three('velocity'), ...three('sigma')], [...enu, ...sigmas], 1e-4, code)
    }
    const [lon, lat, e, n, , , se, sn, , u, , su] = numbersOf(files.globk, code)
    expectNear([lon, lat, e, n, u, se, sn, su], [longitude, latitude, ...enu, ...sigmas], 6e-4, code)
    expectNear(numbersOf(files.psvelo, code).slice(2, 6), [enu[0], enu[1], sigmas[0], sigmas[1]], 6e-4, code)
    expectNear(numbersOf(files['bernese-crd'], code), position, 6e-6, code)
    expectNear(numbersOf(files['bernese-vel'], code), velocity, 6e-6, code)

    const time = Date.parse(epoch)
    const segments = sinex.segments.filter(({ site }) => site === code)
    const segment = segments.findLast(({ start }) => start! <= time) ?? segments[0]
    const terms = sinex.postSeismic!.filter(({ site }) => site === code)
    const relaxed = new LocalFrame(position).toXyz(postSeismicMotion(terms, time))
    expect(segment.epoch).toBe(time)
    expectNear([...plus(segment.position, relaxed), ...segment.velocity!], [...position, ...velocity], 1e-6, code)
  }
  for (const format of ['globk', 'psvelo', 'bernese-crd', 'bernese-vel', 'sinex'])
    expect(files[format]).toMatch(new RegExp(`Several velocities.*: ${TURNING}, ${CREEPING}`))
}

describe.each([undefined, ...EPOCHS])('at the epoch %s', (chosen) => {
  const epoch = () => chosen ?? result.referenceEpoch

  test('the files and the summary of adjust', () => {
    const flags = ['--export', [...FORMATS.slice(1), 'pos'].join(), ...(chosen ? ['--epoch', chosen] : [])]
    const { stdout } = epochframe(folder, 'adjust', 'sim/project.json', '--out', 'out', ...flags)
    const read = (name: string) => readFileSync(join(folder, 'out', name), 'utf8')
    expectFiles(Object.fromEntries(FORMATS.map((format) => [format, read(EXPORTS[format].fileName)])), epoch())
    expect(stdout).toContain(`Velocities in mm/yr at ${epoch()}`)
    for (const { code, position, enu, sigmas } of expectedAt(epoch())) {
      const line = stdout.split('\n').find((one) => one.startsWith(code))!
      expectNear(
        line.match(/-?\d+\.\d+/g)!.map(Number),
        [0, 1, 2].flatMap((a) => [enu[a], sigmas[a]]),
        0.0051,
        code,
      )
      expect(line.endsWith('*')).toBe([TURNING, CREEPING].includes(code))
      expectNear(
        /XYZ Reference position :(.*)\(/
          .exec(read(`pos/${code}.pos`))![1]
          .trim()
          .split(/ +/)
          .map(Number),
        position,
        6e-6,
      )
    }
    const { position, velocity } = JSON.parse(read('result.json')).sites.find(({ code }) => code === TURNING)
    expectNear([...position, ...velocity], [...siteOf(TURNING).position, ...siteOf(TURNING).velocity], 1e-8)
  })

  test("the catalogue's files", async () => {
    const texts = await Promise.all(FORMATS.map((format) => fetched(format, chosen && { epoch: chosen })))
    expectFiles(Object.fromEntries(FORMATS.map((format, i) => [format, texts[i]])), epoch())
  })

  test('GraphQL, also relative to a site whose velocity changes', async () => {
    const { field, relative } = await server.ask(
      `query ($epoch: DateTime) {
        field: velocityField(epoch: $epoch) { epoch vectors { code position { x y z } velocity ${VELOCITY}
          estimate { velocityAt(epoch: $epoch) ${VELOCITY} positionAt(epoch: $epoch, seasonal: false) { x y z } } } }
        relative: velocityField(epoch: $epoch, relativeTo: "${TURNING}") { vectors { code velocity ${VELOCITY} } } }`,
      { epoch: chosen },
    )
    const table = await fetched('psvelo', { relativeTo: TURNING, epoch: epoch() })
    const origin = expectedAt(epoch())[1]
    expect(field.epoch).toBe(epoch())
    for (const { code, position, enu, sigmas } of expectedAt(epoch())) {
      const vector = field.vectors.find((one) => one.code === code)
      for (const place of [vector.position, vector.estimate.positionAt])
        expectNear(Object.values(place), position, 1e-7)
      for (const rate of [vector.velocity, vector.estimate.velocityAt])
        expectNear([...enuOf(rate), ...enuOf(rate.sigma)], [...enu, ...sigmas], 1e-5, code)
      const left = relative.vectors.find((one) => one.code === code).velocity
      const leftSigmas = sigmasOf(epoch(), [siteOf(code), 1], [siteOf(TURNING), -1])
      expectNear([...enuOf(left), ...enuOf(left.sigma)], [...plus(enu, origin.enu, -1), ...leftSigmas], 1e-5, code)
      expectNear(numbersOf(table, code).slice(2, 6), [left.east, left.north, left.sigma.east, left.sigma.north], 6e-4)
    }
  })

  test('poles and strain are those of an adjustment with that reference epoch', async () => {
    const problem = loadProject(join(folder, 'sim/project.json'))
    const settings = { ...problem.settings, referenceEpoch: epoch() }
    const { deformation } = (await adjust({ ...problem, settings }, { threads: 1 })).result
    const { velocityField } = await server.ask(
      `query ($epoch: DateTime, $sites: [String!]) { velocityField(epoch: $epoch, poleSites: $sites) {
        eulerPole { rms } strain { dilatation dilatationSigma } } }`,
      { epoch: chosen, sites: deformation.eulerPole!.sites },
    )
    expectNear([velocityField.eulerPole.rms], [1000 * deformation.eulerPole!.rms], 1e-3)
    for (const key of ['dilatation', 'dilatationSigma'])
      expectNear(
        velocityField.strain.map((one) => one[key]),
        deformation.strain.map((one) => 1e9 * one[key]),
        1e-3,
        key,
      )
  })
})

test('result.json and GraphQL have the segments, and `velocity` is the first', async () => {
  const site = siteOf(TURNING)
  const { estimate } = (
    await server.ask(`{ site(code: "${TURNING}") { estimate { velocityCount velocity ${VELOCITY}
      segments { start end position { x y z sigma { east north up } } velocity ${VELOCITY} } } } }`)
  ).site
  const edges = [null, ...site.events.map(({ epoch }) => epoch), null]
  expect([estimate.velocityCount, site.segments.length, estimate.segments.length]).toEqual([3, 4, 4])
  expectNear(enuOf(estimate.velocity), scaled(site.velocityEnu, 1000), 1e-5)
  site.segments.forEach((segment, i) => {
    const epoch = segment.start ?? site.firstEpoch
    const { position, velocityEnu } = stateOf(site, epoch)
    const years = (Date.parse(epoch) - Date.parse(site.epoch)) / (365.25 * 864e5)
    expect([segment.start, segment.end]).toEqual(edges.slice(i, i + 2))
    expectNear(
      [...plus(segment.position, segment.velocity, years), ...segment.velocityEnu],
      [...position, ...velocityEnu],
      1e-8,
    )
    expectNear(scaled(segment.velocityEnuSigma, 1000), sigmasOf(epoch, [site, 1]), 1e-8)
    const { start, end, position: place, velocity } = estimate.segments[i]
    expect([start, end]).toEqual([segment.start, segment.end])
    expectNear([place.x, place.y, place.z], segment.position, 1e-7)
    expectNear(
      [velocity, velocity.sigma, place.sigma].flatMap(enuOf),
      [segment.velocityEnu, segment.velocityEnuSigma, segment.positionEnuSigma].flat().map((value) => 1000 * value),
      1e-5,
    )
  })
})

test('export takes an epoch, and refuses what is none or what a format cannot hold', () => {
  const run = (...flags: string[]) => epochframe(folder, 'export', ...flags, '--data', 'data')
  expectNear(
    numbersOf(run('bernese-crd', '--epoch', EPOCHS[1]).stdout, SHAKEN),
    expectedAt(EPOCHS[1])[0].position,
    6e-6,
  )
  expect(run('csv', '--epoch', '3/4/2005').stderr).toMatch(/not a date with one reading/)
  expect(run('sinex', '--relative-to', SHAKEN).stderr).toMatch(/cannot be relative to a site/)
})

test('velocities that are relative to a site or a block, or differences, do not read back as being in a frame', async () => {
  await server.ask('mutation { updateReferenceFrame(id: 1, frame: "ITRF2020") { id } }')
  const views = [{ relativeTo: SHAKEN }, { poleSites: `${SHAKEN},${TURNING}` }].map((view) => ({
    ...view,
    frame: 'ITRF2014',
    assume: 'ITRF2020',
  }))
  for (const view of [...views, { lessField: '1', assume: 'ITRF2020' }]) {
    for (const format of ['globk', 'psvelo', 'field-csv']) {
      const { frame, velocities } = readField('a', Buffer.from(await fetched(format, view)))
      expect([velocityFrameNamed(frame ?? ''), velocities.length > 2], `${format}: ${frame}`).toEqual([undefined, true])
    }
  }
})

test('the reports of adjust and of the catalogue agree with each other and with result.json', async () => {
  const flags = ['--export', 'report,events-csv', '--epoch', EPOCHS[1]]
  expect(epochframe(folder, 'adjust', 'sim/project.json', '--out', 'paper', ...flags).stdout).toContain('report.html')
  const read = (name: string) => readFileSync(join(folder, name), 'utf8')
  const ofFiles = read('paper/report.html')
  const response = await fetch(`${server.url}/exports/report?epoch=${EPOCHS[1]}`)
  const stored = await response.text()
  expect(response.headers.get('content-disposition')).toMatch(/^attachment.*simulated-adjustment-1-report\.html/)
  expect(epochframe(folder, 'export', 'report', '--epoch', EPOCHS[1], '--data', 'data').stdout).toBe(stored)
  expect(await fetched('events-csv')).toBe(read('paper/estimated-events.csv'))

  for (const { code, position, enu, sigmas } of expectedAt(EPOCHS[1])) {
    const rowIn = (id: string) => rowsIn(stored, id).find(([site]) => site === code)!
    expectCells(rowIn('velocities').slice(3, 9), [...enu, ...sigmas], code)
    expectCells(rowIn('positions').slice(2, 5), position, code)
  }
  expect(textIn(stored, 'methods')).toBe(textIn(ofFiles, 'methods'))
  for (const id of ['velocities', 'positions', 'data', 'events', 'seasonal', 'datum', 'campaigns', 'occupations']) {
    expect(rowsIn(ofFiles, id), id).not.toEqual([])
    expect(rowsIn(stored, id), id).toEqual(rowsIn(ofFiles, id))
  }
  const figuresIn = (report: string) => report.match(/<svg[^]*?<\/figure>/g)
  expect(figuresIn(stored)).toEqual(figuresIn(ofFiles))
  const hashesIn = (report: string) =>
    rowsIn(report, 'files').flatMap(([, role, hash]) => (['project', 'events'].includes(role) ? [] : hash))
  expect(hashesIn(stored)).toEqual(hashesIn(ofFiles))
  expect(hashesIn(stored)[0]).toBe(createHash('sha256').update(read('sim/reference.ssc')).digest('hex'))
})

test('adjust writes its exports relative to a plate, as the catalogue does', async () => {
  const flags = ['--export', 'report,psvelo', '--export-frame', 'eurasia', '--assume', 'ITRF2020']
  epochframe(folder, 'adjust', 'sim/project.json', '--out', 'plate', ...flags)
  const read = (name: string) => readFileSync(join(folder, 'plate', name), 'utf8')
  const table = await fetched('psvelo', { frame: 'EURASIA', assume: 'ITRF2020' })
  expect(read('psvelo.txt')).toBe(table)
  const row = rowsIn(read('report.html'), 'velocities').find(([site]) => site === SHAKEN)!
  expectNear(row.slice(3, 5).map(Number), numbersOf(table, SHAKEN).slice(2, 4), 0.0056)
  expect(await fetched('report', { sites: 'NONE' })).toMatch(/There is no site NONE/)
})

test('export writes a pole, strain rates and a profile as the route does', async () => {
  const { latitude, longitude } = siteOf(SHAKEN)
  const [from, to] = [-1, 1].map((step) => `${latitude},${longitude + step}`)
  for (const [format, flags, options] of [
    ['pole', ['--pole-sites', `${SHAKEN},${TURNING}`], { poleSites: `${SHAKEN},${TURNING}` }],
    ['strain', [], {}],
    ['profile', ['--from', from, '--to', to, '--half-width-km', '900'], { from, to, halfWidthKm: '900' }],
  ] as const) {
    const { stdout } = epochframe(folder, 'export', format, ...flags, '--data', 'data')
    expect(parse(stdout, { columns: true }), format).not.toEqual([])
    expect(stdout).toBe(await fetched(format, options))
  }
})
