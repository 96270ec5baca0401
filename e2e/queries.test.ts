import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { EXAMPLES } from '../api/graphql/examples.js'
import { LocalFrame } from '../solver/geodesy/local-frame.js'
import { YEAR_MS } from '../solver/geodesy/time.js'
import { minus } from '../solver/geodesy/vector.js'
import { writeSimulation } from '../solver/index.js'
import { folderWith } from '../solver/testing/folders.js'
import { expectNear, siteOf, smallNetwork } from '../solver/testing/problems.js'
import { epochframe } from './testing/command.js'
import { expectSameAsFiles } from './testing/same-numbers.js'
import { serve } from './testing/server.js'

const folder = folderWith()
const network = smallNetwork({ jumps: 3, epochSites: 3 })
let server, files

const ENU = '{ east north up }'
const estimate = async (code: string, fields: string, adjustment = 1) =>
  (await server.ask(`{ site(code: "${code}") { estimate(adjustment: ${adjustment}) { ${fields} } } }`)).site.estimate
const codes = async (filter: string) =>
  (await server.ask(`{ sites(${filter}) { nodes { code } } }`)).sites.nodes.map(({ code }) => code)
const values = (object): number[] => Object.values(object)
const mm = (metres: ArrayLike<number>) => Array.from(metres, (value) => 1000 * value)

beforeAll(async () => {
  for (const session of network.sessions.slice(0, -1))
    session.sites = session.sites.filter((s) => network.sites[s].code !== 'E002')
  await writeSimulation(network, join(folder, 'sim'))
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  server = await serve(folder)
  files = await expectSameAsFiles(server, await server.adjust(), join(folder, 'sim/project.json'))
})
afterAll(() => server.stop())

/** The 1σ of a linear function of the parameters, from the full covariance of `adjust`. */
function sigmaOf(...parts: [site: string, term: string, direction: number[], factor: number][]) {
  const { parameters, matrix } = files.covariance
  const entries = parts.flatMap(([site, term, direction, factor]) => {
    const first = parameters.findIndex((parameter) => parameter.site === site && parameter.term === term)
    return direction.map((value, axis) => [first + axis, factor * value])
  })
  return (
    1000 *
    Math.sqrt(
      entries
        .flatMap(([i, a]) => entries.map(([j, b]) => a * b * matrix[i * parameters.length + j]))
        .reduce((a, b) => a + b),
    )
  )
}
const axesOf = (code: string) => new LocalFrame(siteOf(files.result, code).position).axes

describe('sites', () => {
  test('are edited, and found by text, kind, country and box', async () => {
    const changes =
      '{ name: "p00200svk", description: "Skalnaté Pleso 100% <b>\'; --", country: "svk", domes: "11507M001" }'
    const { updateSite } = await server.ask(
      `mutation { updateSite(code: "P002", changes: ${changes}) { name description country latitude longitude } }`,
    )
    expect(updateSite).toMatchObject({ name: 'P00200SVK', country: 'SVK', description: "Skalnaté Pleso 100% <b>'; --" })
    for (const text of ['skalnaté', '0%', '11507', "'; --", '00svk'])
      expect(await codes(`text: "${text}"`), text).toEqual(['P002'])
    expect([await codes('text: "P_0"'), await codes('kind: EPOCH'), await codes('codes: ["e001", "NONE"]')]).toEqual([
      [],
      ['E000', 'E001', 'E002'],
      ['E001'],
    ])
    expect(await codes('country: "svk"')).toContain('P002')
    expect(await codes('country: "POL"')).not.toEqual([])

    const { latitude, longitude } = updateSite
    const box = (west: number, east: number) =>
      codes(`box: { west: ${west}, east: ${east}, south: ${latitude - 0.001}, north: ${latitude + 0.001} }`)
    expect([
      await box(longitude - 0.01, longitude + 0.01),
      await box(170, longitude + 0.01),
      await box(170, -170),
      await box(-200, 200),
    ]).toEqual([['P002'], ['P002'], [], ['P002']])
    expect(await server.refusal('mutation { updateSite(code: "P002", changes: { domes: "123" }) { code } }')).toMatch(
      /not a DOMES number/,
    )
    expect(await server.refusal('{ sites(text: "\\u0000") { totalCount } }')).toMatch(/NUL/)
  })

  test('keep an equipment history', async () => {
    const add = (entry: string) =>
      `mutation { createEquipment(site: "P001", equipment: { kind: ANTENNA, model: "A", ${entry} }) { id } }`
    const later = (await server.ask(add('installedAt: "2016-01-01", eccentricity: { east: 0, north: 1, up: 50.5 }')))
      .createEquipment.id
    const earlier = (await server.ask(add('installedAt: "2010-01-01"'))).createEquipment.id
    await server.ask(
      `mutation { updateEquipment(id: ${earlier}, equipment: { removedAt: "2016-01-01", radome: "DOME" }) { id } }`,
    )
    const history = async () =>
      (await server.ask(`{ site(code: "P001") { equipment { model radome removedAt eccentricity ${ENU} } } }`)).site
        .equipment
    expect(await history()).toEqual([
      { model: 'A', radome: 'DOME', removedAt: '2016-01-01T00:00:00Z', eccentricity: null },
      { model: 'A', radome: null, removedAt: null, eccentricity: { east: 0, north: 1, up: 50.5 } },
    ])
    expect(await server.refusal(add('installedAt: "2016-01-01"'))).toMatch(/another antenna/)
    expect(await server.refusal(add('installedAt: "2017-01-01", removedAt: "2016-01-01"'))).toMatch(/removed before/)
    await server.ask(`mutation { deleteEquipment(id: ${later}) }`)
    expect(await history()).toHaveLength(1)
  })
})

test.each([
  ['sites', 'code', (data) => data.it],
  ['solutions', 'name', (data) => data.it],
  ['events', 'id', (data) => data.it],
  ['fits', 'name', (data) => data.currentAdjustment.it],
])('pages of %s add up to the whole', async (list, key, pick) => {
  const page = async (first: number, after?: string) => {
    const field = `it: ${list}(first: ${first}, after: $after) { totalCount nodes { ${key} } pageInfo { hasNextPage endCursor } }`
    return pick(
      await server.ask(`query ($after: String) { ${list === 'fits' ? `currentAdjustment { ${field} }` : field} }`, {
        after,
      }),
    )
  }
  const whole = await page(1000)
  const pages = [await page(2)]
  while (pages.at(-1).pageInfo.hasNextPage) pages.push(await page(2, pages.at(-1).pageInfo.endCursor))
  expect(pages.flatMap(({ nodes }) => nodes)).toEqual(whole.nodes)
  expect([pages.length, pages.at(-1).totalCount]).toEqual([Math.ceil(whole.nodes.length / 2), whole.nodes.length])
})

test('campaigns are made, filled, renamed and emptied, and show their fit', async () => {
  const { campaigns } = await server.ask(
    '{ campaigns { id siteCodes solutions { nodes { id name fit { sigmaRatio transformation { translation { x y z } rotation { x y z } scale } } } } } }',
  )
  expect(campaigns).toHaveLength(3)
  const [{ id, name, fit }] = campaigns[0].solutions.nodes
  const { transformation, sigmaRatio } = files.result.solutions.find((solution) => solution.name === name)
  expectNear(
    [
      fit.sigmaRatio,
      ...values(fit.transformation.translation),
      ...values(fit.transformation.rotation),
      fit.transformation.scale,
    ],
    [sigmaRatio, ...mm(transformation.translation), ...transformation.rotationMas, transformation.scalePpb],
    1e-12,
  )

  const { createCampaign } = await server.ask(
    'mutation { createCampaign(name: "Tatra") { id solutionCount firstEpoch } }',
  )
  expect(createCampaign).toMatchObject({ solutionCount: 0, firstEpoch: null })
  expect(await server.refusal(`mutation { updateDataset(id: ${campaigns[1].id}, name: "Tatra") { id } }`)).toMatch(
    /taken/,
  )
  expect(await server.refusal(`mutation { deleteDataset(id: ${campaigns[0].id}) }`)).toMatch(/holds solutions/)
  await server.ask(
    `mutation { updateSolutions(ids: [${id}], moveTo: ${createCampaign.id}) { id } deleteDataset(id: ${campaigns[0].id}) }`,
  )
  expect(
    await server.ask('{ site(code: "E000") { campaigns { name } } currentAdjustment { outOfDate } }'),
  ).toMatchObject({ site: { campaigns: [{ name: 'Tatra' }, {}, {}] }, currentAdjustment: { outOfDate: false } })

  const series = (await server.ask('{ permanentSeries { id } }')).permanentSeries[0].id
  await server.ask(`mutation { updateSolutions(ids: [${id}], moveTo: ${series}) { id } }`)
  expect(await codes('kind: EPOCH')).toEqual(['E002'])
  await server.ask(`mutation { updateSolutions(ids: [${id}], moveTo: ${createCampaign.id}) { id } }`)
  expect(await codes('kind: EPOCH')).toHaveLength(3)
})

test("a series has the solver's columns, and the model, the curve and the position at an epoch agree", async () => {
  const site = files.result.sites.find(({ events }) => events.length > 0)
  const own = files.series.find((series) => series.site === site.code)
  const { series, flat, curve } = await estimate(
    site.code,
    `
    series { epochs times years fromCampaign observed { up } model { east up } residual { up } sigma { up } }
    flat: series(detrended: true) { model { east } } curve(samples: 2) { times model { up } }`,
  )
  const up = (column) => mm(column).filter((_, i) => i % 3 === 2)
  expect(series.times).toEqual([...own.epochs].map((epoch) => epoch / 1000))
  expect(series.fromCampaign.filter(Boolean)).toHaveLength(3)
  expectNear(
    [...series.model.up, ...series.residual.up, ...series.sigma.up],
    [...up(own.modelEnu), ...up(own.residualEnu), ...up(own.sigmaEnu)],
    1e-4,
  )
  expectNear(
    series.observed.up,
    series.model.up.map((model, i) => model + series.residual.up[i]),
    2e-4,
  )
  const trend = series.times.map(
    (time) => (1000 * site.velocityEnu[0] * (1000 * time - network.referenceEpoch)) / YEAR_MS,
  )
  expectNear(
    flat.model.east,
    series.model.east.map((model, i) => model - trend[i]),
    2e-4,
  )

  expectNear([curve.model.up[0], curve.model.up.at(-1)], [series.model.up[0], series.model.up.at(-1)], 1e-4)
  expect(curve.model.up[2] - curve.model.up[1]).toBeCloseTo(1000 * site.events[0].amplitudeEnu[2], 3)
  const { positionAt } = await estimate(site.code, `positionAt(epoch: "${series.epochs.at(-1)}") { x y z }`)
  expect(1000 * new LocalFrame(site.position).toEnu(minus(values(positionAt) as any, site.position))[2]).toBeCloseTo(
    series.model.up.at(-1),
    3,
  )
})

test('sigmas at another epoch and relative to a site come from the full covariance', async () => {
  const epoch = new Date(network.referenceEpoch + 10 * YEAR_MS).toISOString()
  const { alone, baseline, velocity } = await estimate(
    'E000',
    `
    alone: positionAt(epoch: "${epoch}") { sigma ${ENU} }
    baseline: positionAt(epoch: "${epoch}", seasonal: false, relativeTo: "P001") { x latitude sigma ${ENU} }
    velocity(relativeTo: "p001") { east north up sigma ${ENU} frame }`,
  )
  const [site, origin] = [siteOf(files.result, 'E000'), siteOf(files.result, 'P001')]
  const moved = (code: string, axis, sign: number): any => [
    [code, 'position', axis, sign],
    [code, 'velocity', axis, 10 * sign],
  ]
  expectNear(
    values(alone.sigma),
    axesOf('E000').map((axis) => sigmaOf(...moved('E000', axis, 1))),
    1e-9,
  )
  expectNear(
    values(baseline.sigma),
    axesOf('E000').map((axis) => sigmaOf(...moved('E000', axis, 1), ...moved('P001', axis, -1))),
    1e-9,
  )
  expect(baseline).toMatchObject({
    latitude: null,
    x: expect.closeTo(site.position[0] - origin.position[0] + 10 * (site.velocity[0] - origin.velocity[0]), 8),
  })

  expect(velocity.frame).toBe('ITRF2020, relative to P001')
  expectNear([velocity.east, velocity.north, velocity.up], mm(minus(site.velocityEnu, origin.velocityEnu)), 1e-9)
  expectNear(
    values(velocity.sigma),
    [0, 1, 2].map((i) =>
      sigmaOf(['E000', 'velocity', axesOf('E000')[i], 1], ['P001', 'velocity', axesOf('P001')[i], -1]),
    ),
    1e-9,
  )
  expect(await estimate('P001', 'velocity(relativeTo: "P001") { speed sigma { up } }')).toEqual({
    velocity: { speed: 0, sigma: { up: 0 } },
  })
})

test('a site occupied once has a position then, and nothing else', async () => {
  expect(
    await estimate('E002', 'velocity { east } position { height } positionAt(epoch: "2030-01-01") { x }'),
  ).toMatchObject({ velocity: null, position: { height: expect.any(Number) }, positionAt: null })
  expect(await server.refusal('{ velocityField(relativeTo: "E002") { vectors { code } } }')).toMatch(
    /E002 has no velocity/,
  )
})

test('the velocity field relative to Eurasia is the intraplate motion', async () => {
  const { velocityField } = await server.ask(
    `{ velocityField(frame: EURASIA, kind: PERMANENT) { frame frameIsAssumed vectors { code estimate { isDatumSite } velocity { speed } } } }`,
  )
  expect(velocityField).toMatchObject({ frame: expect.stringContaining('Eurasia'), frameIsAssumed: false })
  expect(velocityField.vectors.filter(({ estimate }) => estimate.isDatumSite).map(({ code }) => code)).toEqual([
    'P000',
    'P001',
    'P002',
  ])
  expect(velocityField.vectors.map(({ velocity }) => velocity.speed < 4)).toEqual(new Array(7).fill(true))
})

test.each(EXAMPLES)("the explorer's example %# runs", async (query) => {
  expect(Object.values(await server.ask(query))).not.toContain(null)
})

test('the worked example of EUREF Technical Note 1 holds through the API, once the frame is known', async () => {
  const rows = Array.from({ length: 9 }, (_, i) => {
    const years = (Date.UTC(2006 + i, 0, 1, 12) - Date.UTC(2010, 0, 1)) / YEAR_MS
    const xyz = [4027893.675 - 0.01361 * years, 307045.9069 + 0.01686 * years, 4919475.1721 + 0.01024 * years]
    return `TN01 ${String(6 + i).padStart(2, '0')}JAN01 ${2006 + i}.0014 ${xyz.join(' ')} 0.001 0.001 0.001 0 0 0 0\n`
  })
  writeFileSync(join(folder, 'TN01.txt'), rows.join(''))
  epochframe(folder, 'import', 'TN01.txt', '--data', 'data')
  const settings = 'sites: ["TN01"], seasonal: { periodsDays: [] }, referenceEpoch: "2012-03-04"'
  const [named, unnamed] = [
    await server.adjust(`settings: { ${settings}, frame: "IGS20" }`),
    await server.adjust(`settings: { ${settings} }`),
  ]
  const EXPECTED = {
    ITRF2020: [4027893.675, 307045.9069, 4919475.1721, -13.61, 16.86, 10.24],
    ETRF2020: [4027893.9585, 307045.555, 4919474.9619, -0.11, 0.11, 0.24],
    ITRF2014: [4027893.6719, 307045.9064, 4919475.1704, -13.61, 16.76, 10.44],
    ETRF2014: [4027893.962, 307045.548, 4919474.9553, 0.2, -0.3, 0.2],
    ITRF2000: [4027893.6812, 307045.9082, 4919475.1547, -13.07, 16.9, 9.08],
    ETRF2000: [4027894.0053, 307045.5939, 4919474.9083, -0.2, -0.5, -0.36],
  }
  for (const [frame, expected] of Object.entries(EXPECTED)) {
    const { positionAt, velocity } = await estimate(
      'TN01',
      `positionAt(epoch: "2010.0", frame: ${frame}) { x y z } velocity(frame: ${frame}) { x y z }`,
      named,
    )
    expectNear(values(positionAt), expected.slice(0, 3), 1e-4, frame)
    expectNear(values(velocity), expected.slice(3), 0.01, frame)
  }
  expect(await server.refusal(`{ velocityField(adjustment: ${unnamed}, frame: ETRF2000) { frame } }`)).toMatch(
    /no known ITRF.*`assume`/,
  )
  const { velocityField } = await server.ask(
    `{ velocityField(adjustment: ${unnamed}, frame: ETRF2000, assume: ITRF2020) { frame frameIsAssumed vectors { velocity { z } } } }`,
  )
  expect(velocityField).toEqual({
    frame: 'ETRF2000, taking the adjustment to be in ITRF2020',
    frameIsAssumed: true,
    vectors: [{ velocity: { z: expect.toSatisfy((z) => Math.abs(z + 0.36) <= 0.01) } }],
  })
})
