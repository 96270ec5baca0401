import { describe, expect, test } from 'vitest'
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { minus } from '../../geodesy/vector.js'
import { expectNear, refusal } from '../../testing/problems.js'
import { PLACE, sample, SAMPLES } from '../../testing/samples.js'
import { inspect } from '../inspect.js'
import { readSolution } from '../read-solution.js'

const read = (text: string | Buffer) => readSolution('TEST.txt', Buffer.from(text), { placeOf: () => PLACE })
const local = new LocalFrame(PLACE)
const NOON = Date.UTC(2004, 6, 1, 12)
const tenv17 = SAMPLES.tenv.replaceAll(
  / (\d) 0\.0(\d)0000 0\.0(\d)0000 0\.0(\d)0000/g,
  (_, day, e, n, u) => ` ${day} 20.0 0.0${e} 5429627.6${3 + +n}2120 1000.0${u}`,
)

test.each(['txyz2', 'tenv', 'tenv3', 'jpl-series', 'pbo-pos', 'sinex-tms', 'coordinates-csv'])(
  '%s is told by its content',
  (format) => {
    expect(inspect('TEST.snx', sample(format))).toMatchObject({ format, content: 'series', records: 2 })
  },
)

test.each([
  ['tenv', SAMPLES.tenv, true],
  ['tenv with a meridian', tenv17, undefined],
  ['JPL', SAMPLES['jpl-series'], true],
  ['SINEX-TMS', SAMPLES['sinex-tms'], false],
])('%s has east, north and up, and the correlations en, eu and nu', (_, text, relative) => {
  const { points, covariance, ...solution } = read(text)
  expect([points[0].site, points[0].epoch, solution.relative]).toEqual(['TEST', NOON, relative])
  expectNear(points[0].position, PLACE, 2e-5)
  expectNear(local.toEnu(minus(points[1].position, points[0].position)), [0.01, 0.02, 0.03], 1e-5)
  expectNear(
    local.covarianceToEnu(covariance.values),
    [1, 0.2, 0.6, 0.2, 4, 1.8, 0.6, 1.8, 9].map((value) => value * 1e-6),
    1e-15,
  )
})

test('a change of the reference meridian does not move a tenv3 site', () => {
  for (const { position } of read(SAMPLES.tenv3).points) expectNear(position, PLACE, 2e-5)
})

test('a pos file has its own time, its frame, and the correlations xy, xz and yz', () => {
  const { points, covariance, frame } = read(SAMPLES['pbo-pos'])
  expect([points[0], frame]).toEqual([
    { site: 'TEST', description: 'Skalnaté Pleso', epoch: NOON - 60_000, position: PLACE },
    'IGS08',
  ])
  expect(covariance).toEqual(read(SAMPLES.txyz2).covariance)
})

test('the meridian of a tenv file is that of single precision, and that of tenv3 is as printed', () => {
  const longitudeOf = (text: string) => toGeodetic(read(text).points[0].position).longitude
  expect(longitudeOf(tenv17.replaceAll(' 20.0 ', ' 16.7 '))).toBeCloseTo(16.70000076, 8)
  expect(longitudeOf(SAMPLES.tenv3.replace(' 20.0 ', ' 16.7 '))).toBeCloseTo(16.7, 10)
})

test('a printed longitude that disagrees with the coordinates draws a warning', () => {
  const tenv3 = (longitude: string) => SAMPLES.tenv3.replace(/0\.3$/gm, `0.3 49.0000000000 ${longitude} 1000.00000`)
  expect(read(tenv3('-340.0000000000')).warnings).toEqual([])
  expect(read(tenv3('20.0000007600')).warnings.join()).toMatch(/^2 rows are in doubt.*line 2 \(by 56 mm\)/)
  expect(read(SAMPLES['pbo-pos'].replace('49.0 20.0', '49.0000000000 20.0000007600')).warnings.join()).toMatch(
    /line 5 \(by 56 mm/,
  )
})

test.each([
  ['TEST.IGS08.tenv3', SAMPLES.tenv3, 'IGS08'],
  ['TEST.EU.tenv3', SAMPLES.tenv3, 'EU-fixed (NGL)'],
  ['TEST.pos', SAMPLES['pbo-pos'].replace('IGS08', 'Unknown'), undefined],
  ['TEST.igs14.pos', SAMPLES['pbo-pos'].replace('IGS08', 'Unknown'), 'igs14'],
  ['TEST.csv', SAMPLES['coordinates-csv'].replace(',x,', ',X (ETRF2000),'), 'ETRF2000'],
])('the frame of %s is what its content or its name states', (name, text, frame) => {
  expect(readSolution(name, Buffer.from(text)).frame).toBe(frame)
})

test('a pos file of version 2 has ISO dates', () => {
  const text = SAMPLES['pbo-pos'].replace(/200407(\d\d) 115900 [\d.]+/g, '2004-07-$1T11:59:00.000 2004.5')
  expect(read(text)).toEqual(read(SAMPLES['pbo-pos']))
})

test("EarthScope's CSV has north before east, counted from its first day", () => {
  const { points, covariance, frame, relative } = read(
    [
      'PBO Station Position Time Series.',
      'Reference Frame, NAM14',
      '4-character ID, TEST',
      'Offset from source file, 5.00 mm North, -7.00 mm East, 1.00 mm Vertical',
      'Reference position, 49.0000000000 North Latitude, 20.0000000000 East Longitude, 1000.00000 meters elevation',
      'Date, North (mm), East (mm), Vertical (mm), North Std. Deviation (mm), East Std. Deviation (mm), Vertical Std. Deviation (mm), Quality,',
      '2004-07-01,25.00, 3.00, 31.00, 2.00, 1.00, 3.00, final,',
    ].join('\n'),
  )
  expect([points[0].site, points[0].epoch, frame, relative]).toEqual(['TEST', NOON, 'NAM14', false])
  expectNear(local.toEnu(minus(points[0].position, PLACE)), [0.01, 0.02, 0.03], 1e-5)
  expect(local.covarianceToEnu(covariance.values)[4]).toBeCloseTo(4e-6, 15)
})

test('offsets without a position ask for it by name', async () => {
  expect(await refusal(() => readSolution('a.tenv', sample('tenv')))).toMatch(
    /position of TEST is not known.*"positions"/,
  )
  expect(await refusal(() => readSolution('download.txt', sample('jpl-series')))).toMatch(/does not name its site/)
})

test('one impossible correlation discredits all of a JPL series', () => {
  const { covariance, warnings } = read(SAMPLES['jpl-series'].replace('0.1 0.2 0.3 142', '0.1 1.4 0.3 142'))
  expect(local.covarianceToEnu(covariance.values)[1]).toBeCloseTo(0, 18)
  expect(warnings.join()).toMatch(/1 row are impossible \(first on line 2\)/)
})

describe('a CSV of coordinates', () => {
  const clean = SAMPLES['coordinates-csv']
  const european = clean.replaceAll(',', ';').replaceAll('.', ',')
  const cp1250 = Buffer.from(clean.replace('Š', '\x8a').replace('ľ', '\xbe'), 'latin1')

  test.each([
    ['a byte-order mark and CRLF', `\ufeff${clean.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['Windows-1250', cp1250],
    [
      'one line in Windows-1250 and one in UTF-8',
      Buffer.concat([Buffer.from(clean.slice(0, clean.indexOf('TES2'))), cp1250.subarray(cp1250.indexOf('TES2'))]),
    ],
    ['semicolons and decimal commas', european],
    ['a title and empty rows', `Tatra 2004;;\n\n${european.replace('\nTES2', '\n;;;;\n\nTES2')}`],
    [
      'other headings and letter case',
      clean.replace(/^.*sz/, 'Station,EPOCH,X [m],Y [m],Z [m],Sigma X,σY,z_std').replace('TEST', 'test00svk'),
    ],
    [
      'sigmas in millimetres',
      clean.replace('sx,sy,sz', 'sx (mm),sy (mm),sz_mm').replaceAll('0.002,0.001,0.003', '2,1,3'),
    ],
    ['digits in groups', european.replace('3940100,5', '3 940 100,5').replace('1434000,25', '1.434.000,25')],
    ...[
      '1.7.2004',
      '2004:183:43200',
      '04:183',
      '53187',
      '53187.5',
      '2004-07-01 00:00:00',
      '2004-07-01T14:00+02:00',
      '2004.49863388',
    ].map((date) => [`the date ${date}`, clean.replaceAll('2004-07-01', date)]),
  ])('reads the same with %s', (_, text) => {
    expect({ ...read(text), warnings: [] }).toEqual(read(clean))
    expect(read(text).points[1]).toMatchObject({ epoch: NOON, description: 'Štrbské Pleso ľad' })
  })

  test('a letter that two code pages spell differently draws a warning', () => {
    expect(read(cp1250).warnings).toEqual([expect.stringMatching(/Windows-1250. If "ľad" looks wrong/)])
    const western = read(Buffer.from(clean.replace(/Štr.*/, 'Tromsø'), 'latin1'))
    expect([western.points[1].description, western.warnings]).toEqual([
      'Tromsø',
      [expect.stringMatching(/Windows-1252/)],
    ])
  })

  test('it may give latitude, longitude and height, with local sigmas', () => {
    const { points, covariance } = read(
      'site,date,time,lat,lon,h,se,sn,su\nTEST,2004-07-01,09:30,49,20,1000,0.001,0.002,0.003',
    )
    expect(points[0].epoch).toBe(Date.UTC(2004, 6, 1, 9, 30))
    expectNear(points[0].position, PLACE, 1e-5)
    expect(local.covarianceToEnu(covariance.values)[4]).toBeCloseTo(4e-6, 15)
  })

  test.each([
    [clean.replaceAll('0.002,0.001,0.003', '2,1,3'), /line 1: The sigmas are too large for metres/],
    [clean.replaceAll('2004-07-01', '01/07/2004'), /line 2: The date has no single reading \("01\/07\/2004"\)/],
    [clean.replace(',sx,', ',ax,'), /line 1: There are no three columns of sigmas/],
    [clean.replaceAll('0.002', '0,002'), /line 3: The row has more cells than the header/],
    [clean.slice(0, clean.lastIndexOf(',0.001')), /line 3: .*may be cut off/],
  ])('what is ambiguous or missing is named: %#', async (text, message) => {
    expect(await refusal(() => read(text))).toMatch(message)
  })
})
