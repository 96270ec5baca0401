import { describe, expect, test } from 'vitest'
import { toGeocentric } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { isoOf } from '../../geodesy/time.js'
import { zipOf } from '../../testing/packing.js'
import { expectNear, refusal } from '../../testing/problems.js'
import { PLACE } from '../../testing/samples.js'
import { workbookOf } from '../../testing/workbooks.js'
import { inspect } from '../inspect.js'
import { readSolution } from '../read-solution.js'

const read = (...lines: string[]) => readSolution('a.csv', Buffer.from(`${lines.join('\n')}\n`))
const epochsOf = ({ points }) => points.map(({ epoch }) => isoOf(epoch).slice(0, 16))
const XYZ = 'x,y,z,sx,sy,sz'
const VALUES = `${PLACE.join()},0.002,0.001,0.003`

describe('latitude and longitude', () => {
  // 33° 30' 36" S, 0° 15' 18" W: the sign of the longitude hangs on a zero.
  const place = toGeocentric({ latitude: -33.51, longitude: -0.255, height: 500 })
  const table = (headings, cells) =>
    read(`site,date,${headings},h,se,sn,su`, `TEST,2004-07-01,${cells},500,0.001,0.002,0.003`)

  test.each([
    ['lat,lon', `"33°30'36.0""S","0°15'18""W"`],
    ['lat,lon', 'S 33 30 36,W 0 15 18.00'],
    ['lat,lon', '-33:30:36,-0:15:18'],
    ['lat,lon', '33d30m36sS,0d15m18s W'],
    ['lat,lon', '33° 30.6′ S,0.255 W'],
    ['lat,lon', '-3.351E+01,359.745'],
    ['lat,,,lon,,', '-33,30,36,-0,15,18'],
    ['lat,,,lon,,', '-33,-30,-36,0,-15,18'],
    ['lat,,,,lon,,,', '33,30,36,S,0,15,18,W'],
    ['lat (deg),lat (min),lat (sec),lon (deg),lon (min),lon (sec)', '-33,30,36,-0,15,18'],
    ['lat_d,lon_d,lat_m,lon_m,lat_s,lon_s,N/S,E/W', '33,0,30,15,36,18,S,W'],
    ['Latitude °,min,sec,hem,Longitude °,min,sec,hem', '33,30,36,South,0,15,18,West'],
    ['lat,min,lon,min', '-33,30.6,-0,15.3'],
    ['lat (°S),West longitude', '33.51,0.255'],
    ['lat,lat_dir,lon,lon_dir', '33.51,S,0.255,W'],
    ['lat (ddmmss),lon (dddmmss.ss)', '-333036,-1518.0'],
    ['lat (dd.mmss),lon (dd.mmss)', '-33.3036,-0.1518'],
    ['lat (rad),lon (rad)', `${(-33.51 * Math.PI) / 180},${(-0.255 * Math.PI) / 180}`],
  ])('%s as %s', (headings, cells) => {
    const { points, warnings } = table(headings, cells)
    expectNear(points[0].position, place, 1e-6)
    expect(warnings).toEqual([])
  })

  test.each([
    ['lat,lon', '33 70 00 S,0.255 W', /latitude has no single reading/],
    ['lat,lon', '-33.51 N,0.255 W', /latitude has no single reading/],
    ['lat,lon', '0.255 W,33.51 S', /latitude has no single reading/],
    ['lat (dms),lon (dms)', '33.3036,0.1518', /latitude has no single reading/],
    ['lat,minúty,lon,minúty', '33,30.6,0,15.3', /"minúty" may hold its minutes or seconds/],
    ['lat,lon,', '33.51,0.255,7', /numbers without a heading in column 5/],
    ['lat,lon,note,quadrant', '33.51,0.255,a,SW', /"quadrant" may be hemispheres/],
    ['lat,lon,unit', '33.51,0.255,gon', /may change what a row means.*"unit"/],
  ])('%s as %s is refused', async (headings, cells, message) => {
    expect(await refusal(() => table(headings, cells))).toMatch(message)
  })

  test('a header in two rows gives merged headings and units to their columns', () => {
    const { points, covariance, warnings } = read(
      'Site,Date,Latitude,,,Longitude,,,Height,Sigma (mm),,',
      ',,deg,min,sec,deg,min,sec,[m],N,E,U',
      'TEST,2004-07-01,-33,30,36,-0,15,18,500,0.2,0.1,0.3',
    )
    expectNear(points[0].position, place, 1e-6)
    expectNear(new LocalFrame(place).covarianceToEnu(covariance.values), [1e-8, 0, 0, 0, 4e-8, 0, 0, 0, 9e-8], 1e-16)
    expect(warnings).toEqual([])
  })

  test('sigmas in seconds of arc become lengths', () => {
    const { covariance } = read(
      'site,date,lat,lon,h,sig_lat (arcsec),sig_lon (arcsec),su',
      'TEST,2004-07-01,49,20,1000,0.0001,0.0001,0.005',
    )
    const local = new LocalFrame(PLACE).covarianceToEnu(covariance.values)
    expectNear([local[0], local[4]].map(Math.sqrt), [0.00203, 0.00309], 1e-5)
  })

  test('beside X, Y and Z they are a check', () => {
    const rows = ['49.00000000', '49.0', '49.00000050', '49.00100000'].map(
      (lat, i) => `TEST,200${i}-07-01,${VALUES},${lat},20.00000000`,
    )
    const { points, warnings } = read(`site,date,${XYZ},lat,lon`, ...rows)
    expect(points).toHaveLength(3)
    expect(warnings).toEqual([
      expect.stringMatching(/in doubt.*line 4 \(by 56 mm\)$/),
      expect.stringMatching(/left out.*line 5 \(by 111.2 m\)$/),
    ])
  })
})

describe('dates', () => {
  const table = (headings, ...rows) =>
    read(`site,${headings},${XYZ}`, ...rows.map((cells) => `TEST,${cells},${VALUES}`))

  test.each([
    ['year,doy', '2010,344', '12:00'],
    ['year,doy', '2010.0,344.0', '12:00'],
    ['year,month,day', '2010.0,12.0,10.0', '12:00'],
    ['year,doy', '2010.94,344', '12:00'],
    ['epoch,date', '2010.9,2010-12-10', '12:00'],
    ['year,day', '2010,344', '12:00'],
    ['Day,Month,Year', '10,Dec,2010', '12:00'],
    ['yy,mm,dd,hh,mm,ss', '10,12,10,9,30,0', '09:30'],
    ['epoch,day of year', '2010,344.25', '06:00'],
    ['yyyy.ddd', '2010.344', '12:00'],
    ['date (yyyy/doy)', '2010/344', '12:00'],
    ['GPS week,dow', '1613,5', '12:00'],
    ['date (dd/mm/yyyy)', '10/12/2010', '12:00'],
    ['Date [MM/DD/YY],Time (UTC)', '12/10/10,9:30 PM', '21:30'],
    ['mjd,hhmm', '55540,930', '09:30'],
    ['jd', '2455540.75', '06:00'],
    ['date,hour', '2010-12-10,9.5', '09:30'],
    ['Datum', '10. 12. 2010', '12:00'],
    ['time', '2010-12-10T09:30Z', '09:30'],
    ['year,doy,date', '2010,344,2010-12-10', '12:00'],
  ])('%s as %s', (headings, cells, time) => {
    const solution = table(headings, cells)
    expect([epochsOf(solution), solution.warnings]).toEqual([[`2010-12-10T${time}`], []])
  })

  test('a day of the year gets back the zero that a spreadsheet dropped', () => {
    expect(epochsOf(table('yyyy.ddd', '2010.34', '2012.036'))).toEqual(['2010-12-06T12:00', '2012-02-05T12:00'])
  })

  test('one day beyond 12 settles the order of day and month', () => {
    expect(epochsOf(table('date', '01/07/2004', '13/07/2005'))[0]).toBe('2004-07-01T12:00')
    expect(epochsOf(table('date', '01/07/2004', '07/13/2005'))[0]).toBe('2004-01-07T12:00')
  })

  test('decimal years that could be days of the year draw a warning', () => {
    expect(table('date', '2010.344', '2012.036').warnings.join()).toMatch(/read as decimal years.*yyyy.ddd/)
  })

  test.each([
    ['year,day', '2010,5', /a year and a day, but no month/],
    ['year,deň', '2010,344', /whole years, and "deň" may hold their day/],
    ['year,month,deň', '2010,12,10', /whole months, and "deň" may hold/],
    ['year,', '2010,344', /whole years, and column 3 may hold/],
    ['date,epoch', '2016-07-01,2010.0', /two dates differ/],
    ['date', '2110-01-01', /lies in the future/],
    ['date', '49JUL04', /future, so the day may come first/],
    ['date,time,zone', '2010-12-10,09:30,CET', /may change what a row means/],
  ])('%s as %s is refused', async (headings, cells, message) => {
    expect(await refusal(() => table(headings, cells))).toMatch(message)
  })
})

test('bad rows are left out or repaired, with one warning for each cause', () => {
  const solution = read(
    'Frame: ETRS89',
    `site,date,${XYZ}`,
    `TEST,2001-07-01,${VALUES}`,
    `,2002-07-01 (rain),${VALUES}`,
    `TEST,2003-07-01*,${VALUES},new mark`,
    `TEST,2004-07-01,${VALUES.replace('0.001', '*******')}`,
    `TEST,2005-07-01,${VALUES.replace('0.001', '-0.001')}`,
    `TEST,2006-07-01,${VALUES.replace('0.001', '0')}`,
    'TEST,not observed',
    `TEST,2008-07-01,${VALUES}`,
    `Mean,2004-07-01,${VALUES}`,
    'RMS,,0.01,0.01,0.01',
  )
  expect(epochsOf(solution).map((epoch) => epoch.slice(0, 4))).toEqual(['2001', '2002', '2003', '2008'])
  expect(solution.frame).toBe('ETRS89')
  expect(solution.warnings!.toSorted()).toEqual([
    '1 row is given the site above, because the site is empty and the place is the same: line 4 (TEST)',
    '1 row is left out, because a cell is not a number with one reading: line 6 (sy is "*******")',
    '1 row is left out, because a date or coordinates are missing: line 9 ("TEST")',
    '1 row is read without the last cells, because the header has no column for them: line 5 ("new mark")',
    '2 rows are left out, because a sigma is not positive: line 7 (TEST), line 8 (TEST)',
    '2 rows are left out, because statistics are no data: line 11 ("Mean"), line 12 ("RMS")',
    '2 rows are read without it, because a remark follows the date: line 4 ("2002-07-01 (rain)"), line 5 ("2003-07-01*")',
  ])
})

test('codes that look alike are one site, or draw a warning', () => {
  const codes = ['TEST', 'ＴＥＳＴ', 'TEST\0', 'TEST.']
  const { points, warnings } = read(`site,date,${XYZ}`, ...codes.map((code, i) => `${code},200${i}-07-01,${VALUES} m`))
  expect(points.map(({ site }) => site)).toEqual(['TEST', 'TEST', 'TEST', 'TEST.'])
  expect(warnings).toEqual([expect.stringMatching(/"TEST" and "TEST." are two sites/)])
})

test('a site that is named like a statistic stays', () => {
  const rows = ['TEST,2001', 'MAX,2001', 'MAX,2002'].map((start) => `${start}-07-01,${VALUES}`)
  expect(read(`site,date,${XYZ}`, ...rows).points).toHaveLength(3)
})

test.each([
  ['Sigmas in cm', `site,date,${XYZ}`],
  [`site,date,${XYZ}`, 'text,yyyy-mm-dd,m,m,m,cm,cm,cm'],
])('the unit of the sigmas may stand above or below the header: %s', (...header) => {
  const { covariance, warnings } = read(...header, `TEST,2004-07-01,${PLACE.join()},0.2,0.1,0.3`)
  expect([covariance.values[0], warnings]).toEqual([expect.closeTo(4e-6, 15), []])
})

test('a table that is mostly unusable is refused with every row', async () => {
  const rows = ['2001-07-01', '01/07/2002', '01/07/2003'].map((date) => `TEST,${date},${VALUES}`)
  expect(await refusal(() => read(`site,date,${XYZ}`, ...rows))).toMatch(/line 3: .*\n.*line 4: /)
})

test('a table without sigmas gets the stated ones, or assumed ones with a warning', () => {
  const bytes = Buffer.from(`site,date,x,y,z\nTEST,2004-07-01,${PLACE.join()}`)
  expect(readSolution('a', bytes).warnings.join()).toMatch(/are assumed/)
  const { covariance, warnings } = readSolution('a', bytes, { sigmaMm: { horizontal: 3, vertical: 7 } })
  expect(warnings).toEqual([])
  expect(new LocalFrame(PLACE).covarianceToEnu(covariance.values)[8]).toBeCloseTo(49e-6, 12)
})

describe('a workbook', () => {
  const header = ['site', 'date', 'time', 'x', 'y', 'z', 'sx (mm)', 'sy (mm)', 'sz (mm)']
  const row = (date, time = null, sigma: any = 2) => ['TEST', date, time, ...PLACE, sigma, 1, 3]

  test.each([false, true])('has dates, serial numbers and several sheets (1904: %s)', (from1904) => {
    const serial = from1904 ? 38169 - 1462 : 38169
    const sheets = {
      Notes: [['Measured by the institute']],
      First: [
        [],
        ['Coordinates in ITRF2014'],
        header,
        row({ date: serial }),
        row(serial + 1),
        row(serial + 5, null, 'n/a'),
      ],
      Second: [header, row({ date: serial + 2.25 }), row({ date: serial + 3 }, { date: 0.75 })],
    }
    const solution = readSolution('a.xlsx', workbookOf(sheets, { from1904 }))
    expect(epochsOf(solution)).toEqual(['2004-07-01T12:00', '2004-07-02T12:00', '2004-07-03T06:00', '2004-07-04T18:00'])
    expect([solution.points[0].position, solution.covariance.values[0], solution.frame]).toEqual([
      PLACE,
      4e-6,
      'ITRF2014',
    ])
    expect(solution.warnings).toEqual([
      expect.stringMatching(/not read: "Notes"/),
      expect.stringMatching(/row 6 of "First"/),
    ])
  })

  test('is one file, also within an archive, and a damaged one is refused', async () => {
    const bytes = workbookOf({ Sheet: [header, row({ date: 38169 })] })
    expect(inspect('a.bin', bytes)).toMatchObject({ format: 'xlsx', content: 'series', sites: ['TEST'] })
    expect(inspect('a.zip', zipOf({ 'a.xlsx': bytes }))).toMatchObject({ format: 'zip', records: 1, sites: ['TEST'] })
    expect(await refusal(() => inspect('a.xlsx', bytes.subarray(0, -40)))).toMatch(/cut off or damaged/)
  })
})
