import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { beforeAll, describe, expect, test } from 'vitest'
import { sitesAtEpoch } from '../../analysis/sites-at-epoch.js'
import { toGeocentric } from '../../geodesy/ellipsoid.js'
import { velocityChange } from '../../geodesy/frames.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { isoOf, YEAR_MS } from '../../geodesy/time.js'
import { minus, plus, scaled } from '../../geodesy/vector.js'
import { caseOf, expectNear, refusal, siteOf, smallNetwork, solve } from '../../testing/problems.js'
import { expectCells, expectNumbersOf, rowsIn, textIn, textOf } from '../../testing/report.js'
import { reportOf } from '../report.js'
import { crowdsAmong } from './maps.js'
import { panelsOf } from './series-panels.js'

const network = smallNetwork({
  years: 4,
  intervalDays: 14,
  campaignDays: 2,
  undeclaredJumps: 1,
  jumpMm: 20,
  blunders: 0.01,
})
const at = (years: number) => network.referenceEpoch + years * YEAR_MS
const RECOMMENDED = {
  noise: 'power-law',
  autoEvents: true,
  screening: true,
  varianceComponents: true,
  detectJumps: true,
}
const OUTLINES = JSON.parse(
  readFileSync(createRequire(import.meta.url).resolve('world-atlas/countries-110m.json'), 'utf8'),
)

const sourceOf = ({ result, series, covarianceRows }, facts = {}) => ({
  name: 'a project',
  result: { ...result, outlierCount: result.outliers.length },
  events: [],
  files: [],
  versions: { adjustment: '1.2.3', report: '1.2.4' },
  seriesOf: (code) => series.find(({ site }) => site === code),
  covarianceRows,
  outlines: () => OUTLINES,
  ...facts,
})

const reported = (adjustment, options = {}, facts = {}) => reportOf(sourceOf(adjustment, facts), options)

let plain
let full
beforeAll(async () => {
  plain = await solve(caseOf(network, { frame: 'ITRF2014' }))
  full = await solve(caseOf(network, { ...RECOMMENDED, frame: 'IGS20', credit: ['The survey'] }))
})

test('its tables have the numbers of the result', async () => {
  for (const adjustment of [plain, full]) expectNumbersOf(await reported(adjustment), adjustment.result)
  const report = await reported(full)
  for (const id of ['velocities', 'events', 'seasonal', 'noise', 'datum', 'campaigns', 'occupations'])
    expect(rowsIn(report, id).length, id).toBeGreaterThan(2)
})

test('a position has the sigmas of its epoch', async () => {
  const site = full.result.sites.find(({ kind, events }) => kind === 'permanent' && events.length === 0)
  const rowAt = async (epoch?: number) => rowsIn(await reported(full, { epoch, sites: [site.code] }), 'positions')[0]
  expectCells((await rowAt()).slice(2), [...site.position, site.height, ...scaled(site.positionEnuSigma, 1000)])
  const later = (await rowAt(at(1000))).slice(6).map(Number)
  expectNear(
    later.map((sigma, axis) => sigma / (1e6 * site.velocityEnuSigma[axis])),
    [1, 1, 1],
    0.01,
  )
})

test('a formal sigma is not rounded to nothing', async () => {
  const tiny = structuredClone(plain.result)
  tiny.sites[0].velocityEnuSigma = [3e-6, 4e-6, 2e-5]
  const [first] = rowsIn(await reported({ ...plain, result: tiny }), 'velocities')
  expect(first.slice(6, 9)).toEqual(['0.003', '0.004', '0.020'])
})

test('it has a map and every series, says that they are simulated, and needs nothing outside itself', async () => {
  const report = await reported(full)
  const figures = report.match(/<figure[^]*?<\/figure>/g)!
  expect(figures).toHaveLength(1 + full.result.sites.length)
  for (const figure of figures) expect(figure).toMatch(/simulated/i)
  expect(figures[0]).toContain('The survey')
  expect(report).not.toMatch(/NaN|undefined|Infinity|<script|<link|src=|url\(/)
  const ids = [...report.matchAll(/ id="([^"]*)"/g)].map(([, id]) => id)
  expect(new Set(ids).size).toBe(ids.length)
  for (const [, target] of report.matchAll(/href="([^"]*)"/g)) expect(ids.map((id) => `#${id}`)).toContain(target)
  expect(await reported({ ...full, result: { ...full.result, simulated: false } })).not.toMatch(
    /simulated data|are simulated/i,
  )
})

test('it follows the frame, the epoch, the site held fixed and the choice of sites', async () => {
  const problem = caseOf(network, { frame: 'ITRF2020' })
  problem.events.push({ site: 'P003', kind: 'velocity', epoch: at(0.5) })
  const adjustment = await solve(problem)
  const site = siteOf(adjustment.result, 'P003')
  const later = site.segments.at(-1)
  const onPlate = await reported(adjustment, { frame: 'EURASIA', epoch: at(1), sites: ['P003'] })
  const expected = plus(later.velocity, velocityChange('ITRF2020', 'EURASIA', site.position))
  const [row, ...others] = rowsIn(onPlate, 'velocities')
  expectCells(
    row.slice(3, 9),
    [new LocalFrame(site.position).toEnu(expected), later.velocityEnuSigma].flatMap((enu) => scaled(enu, 1000)),
  )
  expect([row.at(-1), others]).toEqual([expect.stringContaining('*'), []])
  expect(textOf(onPlate)).toContain('of which this report shows 1')
  expect(textIn(onPlate, 'methods')).toMatch(/Eurasia plate in the ITRF2020 plate motion model.*we give that of/)
  expect(textIn(onPlate, 'references')).toContain('10.1029/2023GL106373')

  const relative = await reported(adjustment, { relativeTo: 'p001' })
  const difference = minus(site.velocityEnu, siteOf(adjustment.result, 'P001').velocityEnu)
  expectCells(
    rowsIn(relative, 'velocities')
      .find(([code]) => code === 'P003')!
      .slice(3, 6),
    scaled(difference, 1000),
  )
  expect(textIn(relative, 'methods')).toContain('less the east, north and up velocity of P001')
  expect(await refusal(() => reported(adjustment, { sites: ['NONE'] }))).toMatch(/no site NONE/)
})

test("a plot's points lie off its line by their residuals, and its trend is gone", async () => {
  const source = sourceOf(plain)
  const { field } = await sitesAtEpoch(plain)
  const site = plain.result.sites.find(({ kind, events }) => kind === 'permanent' && events.length === 0)
  const series = source.seriesOf(site.code)
  const [north, east] = panelsOf({ source, result: source.result, field } as any, site, series)
  expect([north.label, east.label]).toEqual(['North (mm)', 'East (mm)'])
  const offLine = ({ sets, line }) => [sets[0].values[0] - line.values[0], sets[0].values.at(-1) - line.values.at(-1)]
  expectNear(offLine(east), [1000 * series.residualEnu[0], 1000 * series.residualEnu.at(-3)], 1e-3)
  expectNear(offLine(north), [1000 * series.residualEnu[1], 1000 * series.residualEnu.at(-2)], 1e-3)
  expect(Math.max(...east.line!.values.map(Math.abs))).toBeLessThan(5)
})

test('a local network within a wide one gets a close-up', () => {
  const siteAt = (latitude: number, longitude: number): any => ({
    position: toGeocentric({ latitude, longitude, height: 0 }),
  })
  const local = [0, 1, 2, 3, 4].map((i) => siteAt(49 + 0.03 * i, 20))
  expect(crowdsAmong([siteAt(45, 10), ...local, siteAt(52, 25)])).toEqual([local])
  expect(crowdsAmong(local)).toEqual([])
})

test("users' text stays text", async () => {
  const text = `<b a="1">&amp; 'x'</b>`
  const result = JSON.parse(JSON.stringify(full.result).replaceAll('P001', JSON.stringify(text).slice(1, -1)))
  result.warnings = [text]
  result.frame = result.datum.reference = result.campaigns[0].name = result.varianceComponents[0].name = text
  result.settings.credit = [text]
  for (const site of result.sites) for (const event of site.events) event.cause = text
  const report = await reported(
    { ...full, result },
    {},
    {
      name: text,
      files: new Array(50).fill({ role: 'permanent', name: text, sha256: 'a' }),
      descriptions: new Map([['P002', text]]),
      seriesOf: (code) => full.series[result.sites.findIndex((site) => site.code === code)],
      covarianceRows: (code) => full.covarianceRows(code === text ? 'P001' : code),
    },
  )
  expect(report).not.toMatch(/<b a=|a="1"(?!&gt;)/)
  expect(textIn(report, 'warnings')).toContain(text)
  expect(rowsIn(report, 'velocities').map(([code]) => code)).toContain(text)
})

test('thousands of files get one row, and their hashes are all in a folded list', async () => {
  const sha256 = (text: string) => createHash('sha256').update(text).digest('hex')
  const daily = Array.from({ length: 3000 }, (_, i) => ({
    role: 'permanent',
    name: `${1000 + i}.snx`,
    sha256: sha256(`${i}`),
  }))
  const report = await reported(
    plain,
    {},
    { files: [...daily, { role: 'reference', name: 'a.ssc', sha256: sha256('a') }] },
  )
  const together = sha256(
    `${daily
      .map((file) => file.sha256)
      .sort()
      .join('\n')}\n`,
  )
  expect(rowsIn(report, 'files')).toEqual([
    ['a.ssc', 'reference', sha256('a')],
    ['3,000 files together, 1000.snx to 3999.snx', 'permanent', together],
  ])
  expect(/<details>[^]*?<\/details>/.exec(report)![0].match(/[\da-f]{64} {2}\d{4}\.snx/g)).toHaveLength(3000)
})

test('many warnings about files are folded, and those about the result are not', async () => {
  const files = Array.from({ length: 20 }, (_, i) => ({ role: 'permanent', name: `${i}.snx`, sha256: 'a' }))
  const warnings = [...files.map(({ name }) => `${name}: A row is left out.`), 'P001: It disagrees.']
  const report = await reported({ ...plain, result: { ...plain.result, warnings } }, {}, { files })
  expect(textIn(report, 'warnings')).toMatch(/^P001: It disagrees/)
  expect(textIn(report, 'file-warnings').match(/left out/g)).toHaveLength(20)
})

describe('the methods', () => {
  async function methodsFor(adjustment, options = {}) {
    const report = await reported(adjustment, options)
    const methods = textIn(report, 'methods')
    expect(methods).not.toMatch(/undefined|false|NaN|\( ?\)| [.,]/)
    // The references are those that the paragraph cites.
    const cited = new Set([...methods.matchAll(/\(([A-Z]\p{Ll}+)[^()]*, (\d{4})\)/gu)].map(([all]) => all))
    const listed = /id="references"[^]*?<\/ul>/.exec(report)![0].match(/<li>.*?\(\d{4}\)/g)!
    const authorAndYear = (text: string) => `${/[A-Z]\p{Ll}+/u.exec(text)} ${/\d{4}/.exec(text)}`
    expect(listed.map(authorAndYear).sort()).toEqual([...cited].map(authorAndYear).sort())
    return methods
  }
  const edited = async (settings, edit?) => {
    const problem = caseOf(network, settings)
    edit?.(problem)
    return methodsFor(await solve(problem))
  }

  test('of the plain model claim no check', async () => {
    const methods = await methodsFor(plain)
    for (const claim of [
      'positions and velocities of 7 permanent stations and 2 epoch sites',
      'with epochframe 1.2.3',
      'annual and semi-annual terms for each permanent station, and applied them',
      'For each solution we estimated three translations, three rotations and a scale',
      'no net translation, no net rotation and no net change of scale',
      'not screened for outliers.',
      'Uncertainties are formal',
      'ITRF2014 (Altamimi et al., 2016)',
    ])
      expect(methods).toContain(claim)
    expect(methods).not.toMatch(/variance component|flicker|power-law|MIDAS|automatic|centring|tied/)
  })

  test('of the recommended settings count what was found', async () => {
    const methods = await methodsFor(full)
    const { automaticEvents, outliers } = full.result
    const steps = automaticEvents.filter(({ kind }) => kind === 'step').length
    expect(methods).toContain(`by penalised likelihood, added ${steps} step`)
    expect(methods).toContain(`rejected ${outliers.filter(({ component }) => !component).length} of`)
    expect(methods).toMatch(
      /variance component.*power-law noise.*of 7 stations.*remaining 2 sites.*MIDAS.*IGS20, with the datum of ITRF2020/,
    )
    expect(methods).not.toMatch(/formal|flicker|did not model/)
  })

  test("of the paper's settings", async () => {
    const methods = await edited(
      {
        datum: { method: 'reference-velocities' },
        seasonal: { periodsDays: [365, 182.5], inCampaigns: false },
        noise: 'coloured',
        detectJumps: true,
      },
      ({ inputs }) => inputs.forEach((input) => (input.helmert = input.kind === 'campaign' ? 'T' : 'TR')),
    )
    expect(methods).toMatch(/365-day and 182.5-day terms.*did not apply them.*that we did not model/)
    expect(methods).toMatch(/each of \d+ permanent solutions we estimated three translations and three rotations\./)
    expect(methods).toMatch(/For each campaign solution we estimated three translations\./)
    expect(methods).toMatch(
      /earliest permanent solution.*as observations.*seasonal terms are relative.*white and flicker noise/,
    )
  })

  test("of the user's own decisions, and not of those that had no effect", async () => {
    const epoch = isoOf(network.sessions.find(({ kind }) => kind === 'campaign')!.start + 43_200_000)
    const methods = await edited({
      velocityTies: [{ sites: ['E000', 'E001'], sigmaMmPerYear: 5 }, { sites: ['P001', 'GONE'] }],
      overrides: [{ site: 'E000', epoch, verdict: 'reject' }],
      occupations: [{ site: 'E001', epoch, correctionMm: { up: 3 } }],
      centringErrorMm: { horizontal: 1 },
      seasonal: { periodsDays: [] },
    })
    expect(methods).toMatch(/1 group of sites, with a sigma of 5 mm.*No seasonal terms.*centring error of 1 mm/)
    expect(methods).toMatch(
      /corrected the coordinates of 1 occupation.*we rejected 1 of \d+ observed positions by hand/,
    )
  })

  test('of campaigns alone, whose noise no station can tell', async () => {
    const keepCampaigns = (problem) => {
      problem.inputs = problem.inputs.filter(({ kind }) => kind === 'campaign')
      problem.events = []
    }
    expect(await edited({ noise: 'coloured' }, keepCampaigns)).toMatch(/Uncertainties are formal/)
    const methods = await edited(RECOMMENDED, keepCampaigns)
    expect(methods).toContain('For all sites we assumed flicker noise of 3 (horizontal) and 10 (vertical)')
    expect(methods).not.toMatch(/permanent|automatic|maximum likelihood|MIDAS/)
  })

  test('of series with a daily transformation say where the solutions come from', async () => {
    const solutions = plain.result.solutions.map((one) => (one.kind === 'permanent' ? { ...one, file: 'a.csv' } : one))
    expect(await methodsFor({ ...plain, result: { ...plain.result, solutions } })).toMatch(
      /The data were \d+ daily solutions formed from permanent series and 6 campaign solutions/,
    )
  })

  test('of a single campaign have no velocity', async () => {
    const methods = await edited({}, (problem) => {
      problem.inputs = problem.inputs.filter(({ kind }) => kind === 'campaign').slice(0, 2)
      problem.events = []
    })
    expect(methods).toMatch(/We estimated positions of/)
    expect(methods).not.toMatch(/velocit/)
  })

  test('of an assumed frame say so', async () => {
    const unnamed = { ...plain, result: { ...plain.result, frame: 'that of a.ssc' } }
    expect(await methodsFor(unnamed, { frame: 'EURASIA', assume: 'ITRF2014' })).toMatch(
      /Taking the adjustment to be in ITRF2014 .*, we transformed the results to ITRF2020 and subtracted/,
    )
  })
})
