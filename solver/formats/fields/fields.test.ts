import { expect, test } from 'vitest'
import { expectNear, refusal } from '../../testing/problems.js'
import { inspect } from '../inspect.js'
import { readField } from '../read-field.js'

const bytesOf = (lines: string[]) => Buffer.from(`${lines.join('\n')}\n`)
const read = (...lines: string[]) => readField('field.txt', bytesOf(lines))

const globk = (name = 'TEST_GPS', east = '21.00') =>
  `  340.00000 49.00000 ${east} 15.00 0.10 0.20 0.30 0.20 0.500 -1.00 0.10 0.90 ${name}`
const TITLE = [
  ' SUMMARY VELOCITY ESTIMATES FROM GLOBK Ver 5.34',
  '  Long. Lat. E & N Rate E & N Adj. E & N +- RHO H Rate H adj. +- SITE',
]
const STATISTICS = 'VEL STATISTICS: For 4 RefSites WRMS ENU 0.31 0.27 1.10 mm/yr NRMS ENU 1.01 0.92 1.08 a.gdl'
const PARAMETERS = Array(600).fill(
  '    1. TEST_GPS X coordinate  (m)           4045073.05702      0.00100      0.00120',
)
const MIDAS =
  'TEST MIDAS5 2010.1 2020.3 10.2 3500 3400 6100 0.021 0.015 -0.001 0.0003 0.0002 0.0009 1 2 3 0.1 0.1 0.1 0.002 0.002 0.007 1 49.0 -20.0 300.0'
const pbo = (first: string, east = '0.02100') =>
  ` TEST Made up 20200101120000 58849.5 1 2 3 49.0 340.0 300.0 0 0 0 0.1 0.1 0.1 0 0 0 0.01500 ${east} -0.00100 0.0002 0.0003 0.0009 0.5 0.1 0.2 ${first} 20200101000000`
const PBO_TITLE = 'PBO Velocity file from a_IGS08.org Reference Frame : IGS14'

test.each([
  ['globk-vel', [...TITLE, globk(), STATISTICS], true],
  ['globk-vel', [...PARAMETERS, ...TITLE, globk(), STATISTICS, ...PARAMETERS], true],
  ['midas', [MIDAS], false],
  ['pbo-vel', [PBO_TITLE, pbo('20100101000000')], true],
  [
    'velocities-csv',
    [
      'Station;Lat;Lon;Vn (cm/yr);Ve (cm/yr);Vu (mm/a);σN [mm/yr];σE [mm/yr];σU [mm/yr];corr',
      'test;49;20 W;1,5;2,1;-1;0,2;0,3;0,9;0,5',
    ],
    true,
  ],
  [
    'velocities-csv',
    [
      'site,longitude_deg,latitude_deg,velocity_east_mm_yr,velocity_north_mm_yr,velocity_up_mm_yr,sigma_east_mm_yr,sigma_north_mm_yr,sigma_up_mm_yr,correlation_east_north,epoch,x_m,y_m,z_m,wrms_east_mm',
      'TEST,-20,49,21,15,-1,0.3,0.2,0.9,0.5,2010-01-01,1,2,3,4',
    ],
    true,
  ],
  [
    'velocities-text',
    ['# in m/yr', '# lat lon vn ve vu sn se su site', '49 -20 0.015 0.021 -0.001 0.0002 0.0003 0.0009 TEST'],
    false,
  ],
])('%s gives east, north and up in m/yr: %#', (format, lines, correlated) => {
  expect(inspect('field.txt', bytesOf(lines))).toMatchObject({
    format,
    content: 'velocities',
    records: 1,
    warnings: [],
  })
  const [{ code, latitude, longitude, enu, covarianceEnu: c }] = read(...lines).velocities
  expect([code, latitude, longitude]).toEqual(['TEST', 49, -20])
  expectNear([...enu, c[0], c[4], c[8], c[1]], [0.021, 0.015, -0.001, 9e-8, 4e-8, 81e-8, correlated ? 3e-8 : 0], 1e-15)
})

test('the unit of psvelo is stated, or assumed with a warning, or the file is refused', async () => {
  const assumed = read('340 49 21 15 0.3 0.2 0.5 TEST')
  expectNear([...assumed.velocities[0].enu, assumed.velocities[0].covarianceEnu[1]], [0.021, 0.015, 0, 3e-8], 1e-15)
  expect(assumed.warnings).toEqual([expect.stringMatching(/taken as mm\/yr/), expect.stringMatching(/no vertical/)])
  const inMetres = '340 49 0.021 0.015 0.0003 0.0002 0.5 TEST'
  expect(await refusal(() => read(inMetres))).toMatch(/no unit.*# m\/yr/)
  expect(read('# m/yr', inMetres).velocities[0].enu).toEqual([0.021, 0.015, 0])
})

test('headings go before the order of psvelo', () => {
  const [{ latitude, enu }] = read('lat lon vn ve sn se rho site', '49 20 15 21 0.2 0.3 0.5 TEST').velocities
  expectNear([latitude, ...enu], [49, 0.021, 0.015, 0], 1e-15)
})

test('bad rows of a GLOBK table are left out, and a cut one refuses it', async () => {
  const rows = [
    globk(),
    globk('STAR_GPS', '*******'),
    globk('NEGS_GPS').replace('0.30', '-0.30'),
    globk('MORE_GPS campaign'),
    globk('LAST_GPS *'),
  ]
  const { velocities, warnings } = read(...rows, 'Mean 21.0 15.0')
  expect(velocities.map(({ code }) => code)).toEqual(['TEST', 'MORE', 'LAST'])
  expect(warnings.map((warning) => /line \d/.exec(warning)![0]).sort()).toEqual([
    'line 2',
    'line 3',
    'line 4',
    'line 6',
  ])
  expect(await refusal(() => readField('a', bytesOf(rows).subarray(0, -40)))).toMatch(/line 5: .*cut off/)
})

test('of several tables with the same sites the last is read, with a warning', () => {
  const { velocities, warnings } = read(...TITLE, globk(), STATISTICS, ...TITLE, globk('TEST_GPS', '5.00'))
  expect([velocities.map(({ enu }) => enu[0]), warnings]).toEqual([
    [0.005],
    [expect.stringMatching(/2 velocity tables, from lines 3, 7/)],
  ])
})

test('the segments of a PBO file are in order of time, with all correlations', () => {
  const { velocities, frame } = read(PBO_TITLE, pbo('20150101000000', '0.03000'), pbo('20100101000000'))
  expect([frame, ...velocities.map(({ start, enu }) => [start, enu[0]])]).toEqual([
    'IGS14',
    [null, 0.021],
    [Date.UTC(2015, 0), 0.03],
  ])
  expectNear([velocities[0].covarianceEnu[2], velocities[0].covarianceEnu[5]], [0.2 * 27e-8, 0.1 * 18e-8], 1e-18)
})

test.each([
  ['midas.IGS20.txt', [MIDAS], 'IGS20'],
  ['midas.EU.txt', [MIDAS], 'EU-fixed (NGL)'],
  ['a.vel', ['* Frame: Eurasia ITRF14', globk()], 'Eurasia ITRF14'],
  ['a.vel', ['* Reference frame: ETRS89', globk()], 'ETRS89'],
  ['a.vel', ['* Velocities in ITRF2014', globk()], 'ITRF2014'],
  ['a.vel', ['* Rotated from ITRF2014', globk()], undefined],
])('the frame of %s, %j', (name, lines, frame) => {
  expect(readField(name, bytesOf(lines)).frame).toBe(frame)
})
