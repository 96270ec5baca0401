import { parse } from 'csv-parse/sync'
import { beforeAll, expect, test } from 'vitest'
import { Trajectory } from '../analysis/trajectory.js'
import { readEvents } from '../formats/read-events.js'
import { readField } from '../formats/read-field.js'
import { readReference } from '../formats/read-reference.js'
import { readSolution } from '../formats/read-solution.js'
import { postSeismicMotion } from '../domain/event-functions.js'
import { positionChange, velocityChange } from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS, toMjd, YEAR_MS, yearsBetween } from '../geodesy/time.js'
import { minus, plus, vectorAt } from '../geodesy/vector.js'
import { invert } from '../linalg/dense.js'
import { caseOf, expectNear, refusal, smallNetwork, solve } from '../testing/problems.js'
import { EXPORT_FORMATS, exportAdjustment } from './export.js'

const network = smallNetwork({ years: 5, intervalDays: 14 })
const t0 = network.referenceEpoch
let adjustment

beforeAll(async () => {
  const problem = caseOf(network, { frame: 'IGS20' })
  const at = (years: number) => t0 + years * YEAR_MS
  problem.events.push(
    { site: 'P001', kind: 'step', epoch: at(0.3), cause: '=1+1' },
    { site: 'P004', kind: 'pulse', epoch: at(-1), end: at(-0.5) },
    { site: 'P004', kind: 'velocity', epoch: at(1) },
    { site: 'P005', kind: 'ramp', epoch: at(-1), end: at(0.5), cause: 'Štrba' },
    { site: 'P006', kind: 'log', epoch: at(-1), tauDays: 30 },
  )
  adjustment = await solve(problem, { covariance: true })
})

async function written(format, options = {}, source = adjustment) {
  let text = ''
  for await (const piece of exportAdjustment(source, format, options)) text += piece
  return Buffer.from(text)
}

test.each(EXPORT_FORMATS)('%s names its frame and its epoch, and says that it is simulated', async (format) => {
  const text = (await written(format, { frame: 'ETRF2014', sites: ['P001'] })).toString()
  for (const word of ['ETRF2014', adjustment.result.referenceEpoch.slice(0, 10)]) expect(text).toContain(word)
  expect(text).toMatch(/SIMULATED|,yes[,\n]|"simulated":true/)
})

test("the SINEX file gives back each site's motion at any epoch, events and post-seismic terms included", async () => {
  const bytes = await written('sinex')
  expect(
    bytes
      .toString()
      .split('\n')
      .filter((line) => line.length > 80 || /[^ -~]/.test(line)),
  ).toEqual([])
  const { segments, postSeismic, frame, simulated, warnings } = readReference('a', bytes)
  expect([frame, simulated, warnings]).toEqual(['IGS20', true, []])
  expect(segments.filter(({ site }) => site === 'P004').length).toBeGreaterThanOrEqual(4)
  for (const { site: code, start, end, epoch, position, velocity } of segments) {
    const site = adjustment.result.sites.find((one) => one.code === code)
    const t = (start! + end!) / 2
    const curved = new LocalFrame(position).toXyz(
      postSeismicMotion(
        postSeismic!.filter((term) => term.site === code),
        t,
      ),
    )
    const model = plus(
      site.position,
      new Trajectory(site, t0).motion(t, { velocity: true, seasonal: false, events: true }),
    )
    expectNear(plus(plus(position, velocity!, yearsBetween(epoch, t)), curved), model, 2e-8, code)
  }
})

test('and the full covariance', async () => {
  const { segments, covariance } = readReference('a', await written('sinex'), { covariance: true })
  const { parameters, matrix } = adjustment.covariance
  const stepped = adjustment.result.sites.find(({ events }) => events.length === 1 && events[0].kind === 'step')
  const placeOf = (site, term) => parameters.findIndex((one) => one.site === site && one.term.startsWith(term))
  const firstOf = (code) => 6 * segments.findIndex(({ site }) => site === code)
  const ours = (i, j) => matrix[i * parameters.length + j]
  const theirs = (i, j) => covariance!.values[i * 6 * segments.length + j]
  const [x, step, v] = [
    placeOf(stepped.code, 'position'),
    placeOf(stepped.code, 'step'),
    placeOf('E000', 'velocity') + 1,
  ]
  const [first, other] = [firstOf(stepped.code), firstOf('E000') + 4]
  expect(theirs(first, other) / ours(x, v)).toBeCloseTo(1, 12)
  expect(theirs(first + 6, other) / (ours(x, v) + ours(step, v))).toBeCloseTo(1, 12)
  expect((theirs(first + 6, first + 6) - 1e-12) / (ours(x, x) + 2 * ours(x, step) + ours(step, step))).toBeCloseTo(
    1,
    12,
  )
})

test('the discontinuity list breaks where the segments do', async () => {
  const { events } = readEvents('a', await written('discontinuities'))
  const { segments } = readReference('a', await written('sinex'))
  const later = segments.filter(({ site }, i) => segments[i - 1]?.site === site)
  expect(events.filter(({ kind }) => kind === 'step').map(({ site, epoch }) => [site, epoch])).toEqual(
    later.map(({ site, start }) => [site, start]),
  )
  expect(events.filter(({ kind }) => kind === 'velocity').map(({ site }) => site)).toEqual(['P004', 'P005', 'P005'])
})

test('GLOBK, psvelo, Bernese and GeoJSON have the velocity in the frame that was asked for', async () => {
  const site = adjustment.result.sites.find(({ code }) => code === 'E000')
  const xyz = plus(site.velocity, velocityChange('ITRF2020', 'ETRF2000', site.position))
  const enu = new LocalFrame(site.position).toEnu(xyz)
  const inEtrf = (format) => written(format, { frame: 'ETRF2000', sites: ['e000'] })

  const field = readField('a', await inEtrf('globk'))
  expect([field.frame, field.velocities[0].code]).toEqual(['ETRF2000', 'E000'])
  expectNear(
    [...field.velocities[0].enu, Math.sqrt(field.velocities[0].covarianceEnu[8])],
    [...enu, site.velocityEnuSigma[2]],
    6e-7,
  )
  const row = (await inEtrf('psvelo')).toString().trim().split('\n').at(-1)!.trim().split(/\s+/)
  expectNear(
    row.slice(0, 6).map(Number),
    [site.longitude, site.latitude, ...[...enu.slice(0, 2), ...site.velocityEnuSigma.slice(0, 2)].map((v) => 1000 * v)],
    6e-4,
  )
  expect(JSON.parse((await inEtrf('geojson')).toString()).features[0].properties.velocity_north_mm_yr).toBeCloseTo(
    1000 * enu[1],
    3,
  )

  const { segments, frame } = readReference('a', await inEtrf('bernese-crd'), {
    companions: [{ name: 'b', bytes: await inEtrf('bernese-vel') }],
  })
  expect([frame, segments[0].epoch]).toEqual(['ETRF2000', t0])
  expectNear(
    [...segments[0].position, ...segments[0].velocity!],
    [...plus(site.position, positionChange('ITRF2020', 'ETRF2000', site.position, t0, t0)), ...xyz],
    6e-6,
  )
})

test.each(['pos', 'series-csv'])('a series as %s reads back', async (format) => {
  const [site, series] = [adjustment.result.sites.at(-1), adjustment.series.at(-1)]
  const { points, covariance, frame, simulated } = readSolution(
    'a',
    await written(format, { frame: 'ETRF2020', sites: [site.code] }),
  )
  expect([frame, simulated, points.map(({ epoch }) => epoch)]).toEqual(['ETRF2020', true, [...series.epochs]])
  const [local, { position, epoch }] = [new LocalFrame(site.position), points[3]]
  const back = plus(position, positionChange('ETRF2020', 'ITRF2020', position, epoch, epoch))
  expectNear(
    local.toEnu(minus(back, site.position)),
    plus(vectorAt(series.modelEnu, 3), vectorAt(series.residualEnu, 3)),
    1e-5,
  )
  expect(Math.sqrt(local.covarianceToEnu(covariance.values, 27)[8])).toBeCloseTo(series.sigmaEnu[11], 4)
})

test('a code never starts a formula, and is never cut to fit', async () => {
  const [first] = adjustment.result.sites
  const code = '=SUM(A1)'
  const odd = {
    ...adjustment,
    result: { ...adjustment.result, sites: [{ ...first, code }] },
    series: [{ ...adjustment.series[0], site: code }],
  }
  for (const format of ['csv', 'series-csv']) expect(parse(await written(format, {}, odd))[1][0]).toBe(`'${code}`)
  for (const format of ['sinex', 'globk', 'bernese-crd'])
    expect(await refusal(() => written(format, {}, odd))).toMatch(/takes codes of up to/)
  expect(await refusal(() => written('pos'))).toMatch(/holds one site/)
})

test('a result without segments, as version 0.1 stored it, gives the same files', async () => {
  const sites = adjustment.result.sites.map((site) => ({ ...site, segments: undefined }))
  const older = { ...adjustment, result: { ...adjustment.result, sites } }
  const options = { epoch: t0 + 1.5 * YEAR_MS }
  for (const format of ['csv', 'globk', 'sinex'])
    expect(String(await written(format, options, older))).toBe(String(await written(format, options)))
})

test('SINEX has no polynomials, and is right at its epoch all the same', async () => {
  const problem = caseOf(network)
  problem.events.push({ site: 'P004', kind: 'polynomial', degree: 2, epoch: t0 - YEAR_MS })
  const bent = await solve(problem)
  const options = { epoch: t0 + YEAR_MS, sites: ['P004'] }
  const { segments } = readReference('a', await written('sinex', options, bent))
  const [row] = parse<any>(await written('csv', options, bent), { columns: true })
  const { position } = segments.findLast(({ start }) => start! <= options.epoch)!
  expectNear(position, [row.x_m, row.y_m, row.z_m].map(Number), 1e-6)
})

const estimatesIn = (bytes) =>
  /\+SOLUTION.ESTIMATE\n([^]*)-SOLUTION.ESTIMATE/
    .exec(String(bytes))![1]
    .split('\n')
    .filter(Boolean)
    .map((line) => line.trim().split(/\s+/))
    .map(([, type, site, , segment, epoch, , , value, sigma]) => ({
      type,
      site,
      segment,
      epoch,
      value: +value,
      sigma: +sigma,
    }))

test('the SINEX matrix is regular, and serves as a reference for velocities', async () => {
  const bytes = await written('sinex')
  expect(estimatesIn(bytes).filter(({ sigma }) => !(sigma > 0))).toEqual([])
  const reference = readReference('a', bytes, { covariance: true })
  expect(invert(reference.covariance!.values, 6 * reference.segments.length)).toBe(-1)
  const problem = caseOf(network, { datum: { method: 'reference-velocities' } })
  const { sites } = (await solve({ ...problem, reference: readReference('a', bytes) })).result
  expectNear(sites.at(-1)!.velocity!, adjustment.result.sites.at(-1).velocity, 5e-4)
})

test('post-seismic terms have a file of their own, and count once where both files are read', async () => {
  const bytes = await written('post-seismic')
  expect(estimatesIn(bytes).map(({ type, segment }) => type + segment)).toEqual(
    ['E', 'N', 'U'].flatMap((axis) => [`ALOG_${axis}----`, `TLOG_${axis}----`]),
  )
  const solution = await written('sinex')
  expect(readReference('a', solution, { companions: [{ name: 'b', bytes }] }).postSeismic).toEqual(
    readReference('a', solution).postSeismic,
  )
})

test('seasonal terms count from 1 January, twelve for each segment', async () => {
  const site = adjustment.result.sites.find(({ code }) => code === 'P004')
  const terms = estimatesIn(await written('seasonal-sinex')).filter(
    (term) => term.site === 'P004' && term.segment === '2',
  )
  const year = new Date(t0).getUTCFullYear()
  expect(terms.map(({ epoch }) => epoch)).toEqual(Array(12).fill(`${String(year).slice(2)}:001:00000`))
  const t = t0 + 500 * DAY_MS
  const angle = (2 * Math.PI * (t - Date.UTC(year, 0, 1))) / YEAR_MS
  const motion = [0, 0, 0]
  for (const { type, value } of terms)
    motion['XYZ'.indexOf(type[5])] += value * Math[type.slice(2, 5).toLowerCase()](type[1] * angle)
  expectNear(motion, new Trajectory(site, t0).motion(t, { velocity: false, seasonal: true, events: false }), 1e-12)
})

test('Bernese files name a datum that Bernese knows, or are refused', async () => {
  const inFrame = (frame) => ({ ...adjustment, result: { ...adjustment.result, frame } })
  const datumOf = async (frame, options = {}) =>
    /DATUM: (.{16})/.exec(String(await written('bernese-crd', options, inFrame(frame))))![1].trim()
  expect(await datumOf('IGB14')).toBe('IGb14')
  expect(await datumOf('ITRF 2020-u2023')).toBe('ITRF2020')
  expect(await datumOf('that of the inputs', { frame: 'ITRF2014', assume: 'ITRF2020' })).toBe('ITRF2014')
  expect(await datumOf('that of the inputs')).toBe('WGS - 84')
  const unnamed = await written('bernese-crd', {}, inFrame('that of the inputs'))
  expect(readSolution('unnamed.CRD', unnamed).frame).toBe('that of the inputs')
  expect(await refusal(() => datumOf('ETRS89'))).toMatch(/State such a frame/)
  expect(await refusal(() => datumOf('IGS20', { frame: 'EURASIA' }))).toMatch(/Choose an ITRF/)
})

test('a mom file has one component on its sampling grid, with its offsets and relaxations', async () => {
  const linesOf = async (code) =>
    String(await written('mom', { sites: [code], component: 'up' }))
      .split('\n')
      .slice(0, -1)
  const lines = await linesOf('P004')
  const rows = lines.filter((line) => !line.startsWith('#')).map((line) => line.split(' ').map(Number))
  const period = Number(/^# sampling period (.*)/.exec(lines[0])![1])
  for (const [i, [mjd]] of rows.slice(1).entries()) {
    const steps = (mjd - rows[i][0]) / period
    expect(steps).toBeCloseTo(Math.max(1, Math.round(steps)), 6)
  }
  expect(lines).toContain(`# offset ${toMjd(t0 - YEAR_MS).toFixed(4)}`)
  expect(await linesOf('P006')).toContain(`# log ${toMjd(t0 - YEAR_MS).toFixed(4)} 30`)
  const table = parse<any>(await written('series-csv', { sites: ['P004'] }), { columns: true })
  expect(rows[0][1]).toBeCloseTo(Number(table[0].observed_up_mm), 3)
})

test('a grid has the same nodes as CSV and as GeoJSON, and says what they are', async () => {
  const options = { frame: 'EURASIA', spacingDeg: 2 }
  const rows = parse<any>(await written('grid-csv', options), { columns: true })
  const { features, simulated } = JSON.parse(String(await written('grid-geojson', options)))
  expect(rows.length).toBeGreaterThan(3)
  expect(rows.map((row) => +row.velocity_east_mm_yr)).toEqual(
    features.map((one) => one.properties.velocity_east_mm_yr ?? NaN),
  )
  expect([simulated, rows[0].simulated, rows[0].frame]).toEqual([true, 'yes', expect.stringContaining('Eurasia')])
})

const recordsOf = async (format, options = {}, source = adjustment) =>
  parse<any>(await written(format, options, source), { columns: true })
const three = (row, prefix: string, unit = '') =>
  ['east', 'north', 'up'].map((axis) => Number(row[`${prefix}_${axis}${unit}`]))
const inMm = (vector: number[]) => vector.map((metres) => 1000 * metres)

test('the table of events has each amplitude in its unit, and reads as an events file', async () => {
  const events = adjustment.result.sites.flatMap(({ code, events }) => events.map((event) => ({ code, ...event })))
  const rows = await recordsOf('events-csv', { frame: 'EURASIA' })
  expect(rows.map(({ site, epoch, unit }) => [site, epoch, unit])).toEqual(
    events.map(({ code, epoch, kind }) => [code, epoch, kind === 'velocity' ? 'mm/yr' : 'mm']),
  )
  events.forEach(({ amplitudeEnu, amplitudeEnuSigma }, i) =>
    expectNear(
      [...three(rows[i], 'amplitude'), ...three(rows[i], 'sigma')],
      inMm([...amplitudeEnu, ...amplitudeEnuSigma]),
      1e-4,
    ),
  )
  expect(rows.map(({ cause }) => cause)).toContain("'=1+1")
  expect(readEvents('a.csv', await written('events-csv')).events).toMatchObject(
    events.map(({ code, kind, epoch }) => ({ site: code, kind, epoch: Date.parse(epoch) })),
  )
})

test("the table of seasonal terms gives back each site's seasonal motion", async () => {
  const rows = await recordsOf('seasonal-csv', { sites: ['P002'], epoch: t0 + 100 * DAY_MS })
  const site = adjustment.result.sites.find(({ code }) => code === 'P002')
  const t = t0 + 500 * DAY_MS
  const motion = [0, 1, 2].map((axis) =>
    rows.reduce((sum, row) => {
      const turns = (t - Date.parse(row.reference_epoch)) / DAY_MS / row.period_days
      const phase = three(row, 'phase', '_deg')[axis] / 360
      return sum + three(row, 'amplitude', '_mm')[axis] * Math.cos(2 * Math.PI * (turns - phase))
    }, 0),
  )
  const expected = new Trajectory(site, t0).motion(t, { velocity: false, seasonal: true, events: false })
  expect(rows).toHaveLength(2)
  expectNear(motion, inMm(new LocalFrame(site.position).toEnu(expected)), 1e-3)
})

test('the table of noise has what the noise model estimated, and no more', async () => {
  expect((await recordsOf('noise-csv'))[0]).toMatchObject({ sigmas: 'formal', from: '', white_up_mm: '' })
  const coloured = await solve(caseOf(network, { noise: 'power-law' }))
  const rows = await recordsOf('noise-csv', {}, coloured)
  coloured.result.sites.forEach(({ code, noise }, i) => {
    expect([rows[i].site, rows[i].from]).toEqual([code, noise!.from])
    expectNear(
      ['white', 'power_law', 'random_walk'].flatMap((name) => three(rows[i], name, '_mm')),
      inMm([...noise!.whiteEnu, ...noise!.powerLawEnu!, ...noise!.randomWalkEnu!]),
      1e-4,
    )
    expectNear(three(rows[i], 'index'), noise!.indexEnu!, 1e-3)
  })
})
