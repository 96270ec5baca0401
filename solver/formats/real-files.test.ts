import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { adjust } from '../adjust/adjust.js'
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { isoOf } from '../geodesy/time.js'
import { minus } from '../geodesy/vector.js'
import { expectNear, refusal } from '../testing/problems.js'
import { hasShared, shared } from '../testing/shared.js'
import { inspect } from './inspect.js'
import { readEvents } from './read-events.js'
import { readField } from './read-field.js'
import { readReference } from './read-reference.js'
import { readSolution } from './read-solution.js'

const bytesOf = (path: string) => readFileSync(shared('real', path))
const solutionOf = (name: string, options?) => readSolution(name, bytesOf(`sinex/${name}`), options)

describe.skipIf(!hasShared)("other producers' files in ../shared", () => {
  test.each([
    ['sinex/ESA0OPSFIN_20241850000_01D_01D_SOL.SNX', 150, /STD_DEV/],
    ['sinex/JAX0MGXFIN_20202440000_01D_000_SOL.SNX', 133, /STD_DEV/],
    ['sinex/F1_231600.SNX', 3, /STD_DEV/],
    ['sinex/F1_162080.SNX', 7, /as delivered.*negative eigenvalues/],
    ['sinex/STR1AUSPOS.SNX', 15, /^$/],
    ['series/KATO.txt', 1, /^$/],
    ['central-europe/soln.snx', 1524, /^$/],
    ['reference/EPN_A_IGb08_no_COVA.SNX', 257, /%ENDSNX/],
  ])('%s has %i sites', (path, count, warning) => {
    const { sites, warnings } = inspect(path, bytesOf(path))
    expect(sites).toHaveLength(count)
    expect(warnings.join()).toMatch(warning)
  })

  test('the L and U copies give the same solution', () => {
    const [lower, upper] = [solutionOf('testsnx1.in.snx'), solutionOf('testsnx2.in.snx')]
    expect({ ...lower, name: '' }).toEqual({ ...upper, name: '' })
  })

  test('taking the constraints out of STR1AUSPOS frees its translation', () => {
    const [free, delivered] = [solutionOf('STR1AUSPOS.SNX'), solutionOf('STR1AUSPOS.SNX', { removeConstraints: false })]
    expect(delivered.points[0]).toMatchObject({
      site: 'ALIC',
      position: [-4052052.96884358, 4212835.95074131, -2545104.26632942],
    })
    expect(delivered.covariance.values[0]).toBe(0.18313251758458e-5)
    expect(free.covariance.values[0]).toBeGreaterThan(20 * delivered.covariance.values[0])
  })

  test('a multi-year solution is a reference with segments, and not an input', async () => {
    const bytes = bytesOf('reference/EPN_A_IGb08_no_COVA.SNX')
    const { segments, velocityCovariance } = readReference('EPN', bytes)
    expect(segments[0]).toMatchObject({
      site: 'BOR1',
      domes: '12205M002',
      start: Date.UTC(1996, 0, 7),
      epoch: Date.UTC(2005, 0, 1),
    })
    expectNear(
      [segments[0].velocity![0], Math.sqrt(velocityCovariance.values[0])],
      [-0.0171898778404783, 0.2135e-4],
      1e-18,
    )
    expect(await refusal(() => readSolution('EPN', bytes))).toMatch(/multi-year solution/)
  })

  test('every file is read', () => {
    const paths = readdirSync(shared('real'), { recursive: true, encoding: 'utf8' }).filter(
      (path) => /\/.*[._]/.test(path) && !/\.json$/.test(path),
    )
    expect(paths).toHaveLength(40)
    for (const path of paths) expect(inspect(path, bytesOf(path)).sites.length, path).toBeGreaterThan(0)
  })

  const seriesOf = (path: string, place?) => readSolution(path, bytesOf(path), { placeOf: () => place })

  test('POTS has the same positions, and so the same velocity, in tenv3 and txyz2', async () => {
    const [local, geocentric] = ['series/POTS.tenv3', 'central-europe/permanent/POTS.txyz2'].map((path) =>
      seriesOf(path),
    )
    expectNear(
      local.points.flatMap(({ position }) => position),
      geocentric.points.flatMap(({ position }) => position),
      3e-6,
    )
    const [a, b] = await Promise.all(
      [local, geocentric].map((solution) => adjust({ inputs: [{ kind: 'permanent', read: () => solution }] })),
    )
    expectNear(a.result.sites[0].velocityEnu!, b.result.sites[0].velocityEnu!, 2e-5)
  })

  test('the series have the values of their rows', () => {
    const lhas = seriesOf('series/LHAS.tenv3').points[0].position
    const { latitude, longitude, height } = toGeodetic(lhas)
    expectNear([latitude, longitude, height / 1e5], [29.6573392384, 360 - 268.8960142076, 0.0362470788], 2e-10)
    const offsetOf = (point, origin) => new LocalFrame(origin).toEnu(minus(point.position, origin))

    const jpl = seriesOf('series/LHAS.series', lhas)
    expect([jpl.points.length, jpl.points[0].site, isoOf(jpl.points[0].epoch)]).toEqual([
      3762,
      'LHAS',
      '1995-05-19T13:20:00Z',
    ])
    expectNear(offsetOf(jpl.points[0], lhas), [-1.258996, -0.444594, -0.017237], 1e-8)
    expectNear(
      offsetOf(seriesOf('series/MPRA.IGS08.tenv.txt', lhas).points.at(-1), lhas),
      [0.347797, 0.291295, -0.006868],
      1e-8,
    )

    const pos = seriesOf('series/P156.pbo.final_igs08.pos')
    expect([pos.frame, pos.points[0].position]).toEqual(['ITRF08', [-2728552.75872, -4059578.6805, 4080378.65052]])
    expect(pos.covariance.values[2]).toBeCloseTo(-0.808 * 0.00524 * 0.00709, 15)

    const tms = seriesOf('series/sinex_tms_zimm')
    expectNear(offsetOf(tms.points.at(-1), [4331296.8563, 567556.1478, 4633134.1074]), [0.0817, 0.0667, 0.0023], 1e-8)
    expect([tms.frame, tms.equipment!.at(-1)!.model, tms.equipment![0].firmware]).toEqual([
      'IGb14',
      'TRM29659.00',
      '7.29',
    ])
  })

  test('the references and fields have the values of their rows', () => {
    const companions = [{ name: 'VEL', bytes: bytesOf('reference/ALP_NET_XYZ.VEL') }]
    const alps = readReference('CRD', bytesOf('reference/ALP_NET_XYZ.CRD'), { companions })
    expect([alps.frame, alps.segments.length, alps.segments[5]]).toMatchObject([
      'IGb08',
      297,
      {
        site: 'AIGL',
        start: Date.UTC(2008, 0, 6),
        position: [4578300.01605, 286538.83438, 4418911.73486],
        velocity: [-0.01196, 0.01884, 0.01209],
      },
    ])
    const psd = [{ name: 'psd', bytes: bytesOf('reference/ITRF2020-psd-gnss.snx') }]
    const itrf = readReference('SSC', bytesOf('reference/ITRF2014_GNSS.SSC.txt'), { companions: psd })
    expect([itrf.frame, itrf.segments[2], itrf.postSeismic!.length, itrf.postSeismic![1]]).toMatchObject([
      'ITRF2014',
      {
        site: 'GRAS',
        start: Date.UTC(1996, 9, 3),
        position: [4581690.8289, 556114.9237, 4389360.8441],
        velocity: [-0.01377, 0.01886, 0.01142],
      },
      290,
      { site: 'AB01', kind: 'exp', amplitudeEnu: [0, -1.31981162574364e-2, 0], tauDays: 1.02131561331021 * 365.25 },
    ])
    const { velocities } = readField('vel', bytesOf('velocities/euref_all.vel'))
    expect(velocities).toHaveLength(3047)
    expectNear(velocities.find(({ code }) => code === 'POTS')!.enu, [-0.000334, -0.00015, -0.000317], 1e-15)
  })

  test.each([
    ['equipment/pots_20210215.log', 'POTS', '1995-10-03T08:00 2009-04-15T13:15 2011-02-15T17:00 2018-07-17T10:00'],
    ['equipment/igs.snx', 'POTS', '1995-10-03T08:00 2009-04-15T13:15 2011-02-15T17:00 2018-07-17T10:00'],
    ['equipment/EUREF_FULL.STA', 'POTS', '2011-02-15T17:00 2018-07-17T10:00'],
    ['equipment/WTZR00DEU_20200602.log', 'WTZR', '2002-07-02T08:04 2009-01-19T09:48 2010-06-30T08:00'],
    ['events/steps.txt', 'WTZR', '2009-01-19T00:00 2010-06-30T00:00'],
  ])('%s gives the antenna changes of %s', (path, code, epochs) => {
    const steps = readEvents(path, bytesOf(path)).events.filter(({ site }) => site === code)
    expect(steps.map(({ epoch }) => isoOf(epoch).slice(0, 16)).join(' ')).toBe(epochs)
  })
})
