import { parse } from 'csv-parse/sync'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { epochframe } from '../testing/command.js'
import { SHAKEN, writeMovingSites } from '../testing/moving-sites.js'
import { serve } from '../testing/server.js'

/** Invented: the northward velocity grows by 1 mm/yr with each degree of latitude, which is 9 nanostrain/yr. */
const stretched = Array.from({ length: 36 }, (_, i) => {
  const row = Math.floor(i / 6)
  return `${10 + (i % 6) / 2} ${row / 2} 0 ${row / 2} 0.05 0.05 0 S${100 + i}\n`
}).join('')

const folder = folderWith()
let server, published

beforeAll(async () => {
  await writeMovingSites(join(folder, 'sim'))
  writeFileSync(join(folder, 'stretched.gmt'), stretched)
  epochframe(folder, 'import', 'sim/project.json', 'stretched.gmt', '--data', 'data')
  server = await serve(folder)
  await server.adjust()
  const { publishedFields } = await server.ask('{ publishedFields { id name } }')
  published = publishedFields.find(({ name }) => name.includes('stretched')).id
})
afterAll(() => server.stop())

test('a published field gives its velocity and strain at any point, and nothing where it has no data', async () => {
  const { continuousField } = await server.ask(`{ continuousField(published: ${published}) {
    vertical { signalSigma }
    at(latitude: 1.2, longitude: 11.3) { horizontal { north } vertical { up } strain { northNorth } }
    atPlaces(places: [{ latitude: 40, longitude: 11 }]) { horizontal { north } } } }`)
  expect(continuousField).toEqual({
    vertical: null,
    at: { horizontal: { north: expect.closeTo(1.2, 1) }, vertical: null, strain: { northNorth: expect.closeTo(9, 0) } },
    atPlaces: [{ horizontal: null }],
  })
  const { stdout } = epochframe(
    folder,
    'export',
    'grid-csv',
    '--data',
    'data',
    '--field',
    published,
    '--box',
    '11,1,12,2',
    '--spacing',
    '0.5',
  )
  const rows = parse<any>(stdout, { columns: true })
  expect(rows.map((row) => [+row.velocity_north_mm_yr, row.velocity_up_mm_yr])).toEqual(
    [1, 1, 1, 1.5, 1.5, 1.5, 2, 2, 2].map((north) => [expect.closeTo(north, 1), 'NaN']),
  )
})

test("GraphQL, the route and the command give an adjustment's grid alike", async () => {
  const { nodes } = (await server.ask('{ continuousField { grid { nodes { horizontal { east } } } } }')).continuousField
    .grid
  expect(nodes.length).toBeGreaterThan(100)
  const { stdout } = epochframe(folder, 'adjust', 'sim/project.json', '--out', 'out', '--export', 'grid-csv,sinex,mom')
  expect(stdout).toContain('grid.csv, solution.snx, post-seismic.snx, seasonal.snx, mom/')
  expect(readdirSync(join(folder, 'out/mom'))).toContain(`${SHAKEN}_up.mom`)
  const files = [
    readFileSync(join(folder, 'out/grid.csv')),
    await (await fetch(`${server.url}/exports/grid-csv`)).text(),
  ]
  for (const file of files) {
    expect(parse<any>(file, { columns: true }).map((row) => +row.velocity_east_mm_yr)).toEqual(
      nodes.map(({ horizontal }) => (horizontal ? expect.closeTo(horizontal.east, 3) : NaN)),
    )
  }
})

test('a grid that is too fine is refused, and so are too many fields at once', async () => {
  const tooFine = await server.post('{ continuousField { grid(spacing: 0.0001) { spacing } } }')
  expect(tooFine.errors[0].message).toMatch(/at most 40000 nodes/)
  const fields = Array.from({ length: 12 }, (_, i) => `f${i}: continuousField { siteCount }`)
  expect((await server.post(`{ ${fields.join(' ')} }`)).errors[0].extensions.code).toBe('TOO_COSTLY')
})

test('a baseline has the rate of the relative velocity, and a series', async () => {
  const { site } = await server.ask(`{ site(code: "E000") { estimate {
    velocity(relativeTo: "${SHAKEN}") { east sigma { east } frame }
    baseline(from: "${SHAKEN}") { rate { east sigma { east } frame } epochs observed { length } fromCampaign } } } }`)
  const { velocity, baseline } = site.estimate
  expect(baseline.rate).toEqual({
    east: expect.closeTo(velocity.east, 9),
    sigma: { east: expect.closeTo(velocity.sigma.east, 9) },
    frame: velocity.frame,
  })
  expect(baseline.epochs.length).toBeGreaterThan(1)
  expect(baseline.fromCampaign).toEqual(baseline.observed.length.map(() => true))
})
