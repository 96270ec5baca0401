import { describe, expect, test } from 'vitest'
import { adjust } from '../../adjust/adjust.js'
import { isoOf } from '../../geodesy/time.js'
import { withoutDuplicateEvents } from '../../domain/duplicate-events.js'
import { sample, SAMPLES } from '../../testing/samples.js'
import { block } from '../../testing/sinex-text.js'
import { inspect } from '../inspect.js'
import { readEvents } from '../read-events.js'
import { readSolution } from '../read-solution.js'

const read = (format) => readEvents(format, sample(format))
const told = (events) => events.map(({ kind, epoch, cause }) => `${kind} ${isoOf(epoch)} ${cause}`)
const NEW_ANTENNA = 'step 2004-07-01T17:00:00Z antenna TRM29659.00 to LEIAR25, radome NONE to LEIT'
const RAISED = 'step 2009-05-06T00:00:00Z eccentricity 0.0000/0.0010/0.1000 to 0.0000/0.0010/0.1500 m'
const FIRMWARE = 'step 2006-03-01T10:00:00Z firmware 1.30 to 1.41'

test('a site log is sorted by date, skips its templates, and closes each entry at the next', () => {
  const { events, proposals, equipment, sites, warnings } = read('site-log')
  expect([sites, warnings, told(events)]).toEqual([['TEST'], [], [NEW_ANTENNA, RAISED]])
  expect(told(proposals)).toEqual([FIRMWARE, 'exclude 2005-01-01T00:00:00Z Snow on the antenna'])
  expect(equipment.map(({ model, removed }) => [model, removed && isoOf(removed)])).toEqual([
    ['TRM29659.00', '2004-07-01T17:00:00Z'],
    ['LEIAR25', '2009-05-06T00:00:00Z'],
    ['LEIAR25', null],
    ['TRIMBLE 4700', '2006-03-01T10:00:00Z'],
    ['TRIMBLE 4700', null],
  ])
})

test('in SINEX an eccentricity can change under one antenna', () => {
  const { events, proposals } = read('sinex-equipment')
  expect([told(events), told(proposals)]).toEqual([[NEW_ANTENNA, RAISED], [FIRMWARE]])
})

test('in station.info an unknown radome and a comment are no change', () => {
  const { events, proposals } = read('station-info')
  expect([told(events), told(proposals)]).toEqual([[NEW_ANTENNA], [FIRMWARE]])
})

test('a STA file gives its columns by the line of stars, and proposes its bad periods', () => {
  const { events, proposals, equipment } = read('bernese-sta')
  expect(told(events)).toEqual([NEW_ANTENNA.replace('01T17', '02T00')])
  expect(proposals).toMatchObject([{ kind: 'exclude', epoch: Date.UTC(2005, 0, 1), end: Date.UTC(2005, 1, 1) }])
  expect(equipment[1]).toMatchObject({
    model: 'LEIAR25',
    eccentricity: [0, 0.001, 0.1],
    serialNumber: undefined,
    removed: null,
  })
})

test("of NGL's steps only those of antennas enter the model", () => {
  const { events, proposals } = read('ngl-steps')
  expect(told(events)).toEqual(['step 2004-07-01T00:00:00Z antenna type changed, receiver make and model changed'])
  expect(proposals.map(({ cause }) => cause)).toEqual([
    'elevation cutoff changed',
    'earthquake of magnitude 5.9, 92.892 km away (us1234)',
  ])
})

test('the same change from several files is one event, at the epoch of the most trusted', () => {
  const merged = (...formats) => told(withoutDuplicateEvents(formats.flatMap((format) => read(format).events)))
  expect(merged('ngl-steps', 'bernese-sta', 'station-info', 'sinex-equipment', 'site-log')).toEqual([
    NEW_ANTENNA,
    RAISED,
  ])
  expect(merged('site-log', 'discontinuities')).toEqual([RAISED, 'step 2004-07-02T00:00:00Z antenna change'])
  expect(merged('events-csv', 'discontinuities')).toHaveLength(3)
})

const edited = (format, from, to) => readEvents('a', Buffer.from(SAMPLES[format].replace(from, to)))

test.each<any>([
  ['bernese-sta', '2004 07 02', '2004 13 02', /LEFT OUT.* TEST: line 6 .* is not a date/],
  ['station-info', '2006  60 10  0  0  9999', '2006 400 10  0  0  9999', /LEFT OUT.* TEST: line 4 .* is not a date/],
  ['ngl-steps', '06MAR01', '06FEB30', /LEFT OUT.* TEST: line 3 \("06FEB30" is not a date/],
  ['events-csv', /$/, '\nQAA1,01/02/2004,step\n', /LEFT OUT.* QAA1: line \d+ \(The epoch "01\/02\/2004".* Write it as/],
  ['discontinuities', '\n-SOLUTION/DISC', '\n QAA1  A    1 P 04:183 P\n-SOLUTION/DISC', /LEFT OUT.* QAA1: line \d+/],
  ['sinex-equipment', '0.1500', '******', /1 row is left out, because an eccentricity is not/],
])('a bad row of a %s file is left out and named', (format, from, to, message) => {
  const { warnings, sites } = edited(format, from, to)
  expect(warnings).toEqual([expect.stringMatching(message)])
  expect(sites).toContain('TEST')
})

const antenna = (number: number, items: Record<string, string>) =>
  `4.${number}  Antenna Type : ALPHA1          NONE\n` +
  Object.entries(items)
    .map(([key, value]) => `     ${key} : ${value}\n`)
    .join('')
const logOf = (...antennas: Record<string, string>[]) =>
  readEvents(
    'a',
    Buffer.from(
      `1.   Site\n     Four Character ID : QAA1\n${antennas.map((items, i) => antenna(i + 1, items)).join('')}5.   Ties\n`,
    ),
  )
const changing = (key: string, from: string, to: string) =>
  logOf({ [key]: from, 'Date Installed': '2010-01-01' }, { [key]: to, 'Date Installed': '2013-05-06' }).events.map(
    ({ cause }) => cause,
  )

test('a serial number is the same only where a format would have shortened it so', () => {
  for (const [a, b] of [
    ['214', '30214077'],
    ['1234', '12345'],
    ['30214077', '30214078'],
  ])
    expect(changing('Serial Number', a, b)).toEqual([`antenna number ${a} to ${b}`])
  for (const [a, b] of [
    ['30214', '30214077'],
    ['14077', '30214077'],
    ['CR6200-214', '00214'],
    ['0220', '220'],
  ])
    expect(changing('Serial Number', a, b)).toEqual([])
})

test('a turned antenna is a step in every format that tells its azimuth', () => {
  const turned = ['antenna turned from 0° to 180°']
  expect(changing('Alignment from True N', '0 deg', '180')).toEqual(turned)
  expect([changing('Alignment from True N', '0', '360'), changing('Alignment from True N', '(deg)', '90')]).toEqual([
    [],
    [],
  ])
  const files = [
    '*SITE  Session Start      Antenna Type     AntDAZ\n QAA1  2010   1  0  0  0  ALPHA1              0.\n QAA1  2013   1  0  0  0  ALPHA1            180.\n',
    block('SITE/ANTENNA', [
      ' QAA1  A    1 P 10:001:00000 13:001:00000 ALPHA1          NONE 70011    0',
      ' QAA1  A    1 P 13:001:00000 00:000:00000 ALPHA1          NONE 70011  180',
    ]),
    [
      'TYPE 002: STATION INFORMATION',
      'STATION NAME             FROM            UP        AZIMUTH',
      '****************  YYYY MM DD HH MM SS  ***.****  ******.*',
      'QAA1 99001M001    2010 01 01 00 00 00    0.0000       0.0',
      'QAA1 99001M001    2013 01 01 00 00 00    0.0000     180.0\n',
    ].join('\n'),
  ]
  for (const text of files) expect(readEvents('a', Buffer.from(text)).events.map(({ cause }) => cause)).toEqual(turned)
})

test("a log's antenna without a date starts when the one before ends, and a remark does not cost a date", () => {
  const first = { 'Serial Number': '1', 'Date Installed': '2010-01-01', 'Date Removed': '2013-05-06' }
  const second = (date: string) => ({ 'Serial Number': '2', 'Date Installed': date })
  for (const date of ['', '06/05/2013', '2013-05-06 (approx.)']) {
    const { events, warnings } = logOf(first, second(date))
    expect([told(events), warnings.length]).toEqual([['step 2013-05-06T00:00:00Z antenna number 1 to 2'], 1])
  }
  expect(logOf({ ...first, 'Date Removed': '' }, second('')).warnings).toEqual([
    expect.stringMatching(/LEFT OUT.*no date of installation/),
  ])
  expect(changing('Marker->ARP Up Ecc. (m)', '0.1500 m', '15 cm')).toEqual([])
})

test.each(['Žiar Štôla    ', 'Žiar Štôla       '])(
  'the columns of station.info count in bytes or in letters',
  (name) => {
    const rows = ['2010  40 13  0  0  ALPHA1', '2014 302 13 32  0  BETA2'].map((rest) => ` QAA1  ${name} ${rest}\n`)
    const { events, warnings } = readEvents(
      'a',
      Buffer.from(`*SITE  Station Name      Session Start      Antenna Type\n${rows.join('')}`),
    )
    expect([told(events), warnings]).toEqual([['step 2014-10-29T13:32:00Z antenna ALPHA1 to BETA2'], []])
  },
)

test('a whole SINEX file of equipment is one, whatever count its first line has', () => {
  const text = `%=SNX 2.01 QQQ 20:010:00000 QQQ 10:001:00000 20:001:00000 P 00015 1 S\n${block('SITE/ANTENNA', [' QAA1  A    1 P 10:001:00000 00:000:00000 ALPHA1          NONE 7001'])}`
  expect(inspect('a', Buffer.from(`${text}%ENDSNX\n`))).toMatchObject({ content: 'equipment', sites: ['QAA1'] })
  expect(() => inspect('a', Buffer.from(text))).toThrow(/cut off/)
})

describe('a tripod', () => {
  const YEARS = [2008, 2011, 2014, 2017, 2020]
  const table = YEARS.flatMap((year) =>
    [1, 2].map(
      (day) =>
        `QEE5,${year}-07-0${day},${3957567 + 0.02 * (year - 2008) + 0.001 * day},1385920.2,4791464.3,0.002,0.002,0.002`,
    ),
  )
  const heights = (stop: (year: number) => string) =>
    readEvents(
      'a',
      Buffer.from(
        '*SITE  Session Start      Session Stop       Ant Ht   Antenna Type\n' +
          YEARS.map((year, i) => ` QEE5  ${year} 180  0  0  0  ${stop(year)}  0  0  0   1.${i}000  ALPHA1\n`).join(''),
      ),
    )
  const adjusted = async (kind, { events }) => {
    const read = () => readSolution('c.csv', Buffer.from(`site,date,x,y,z,sx,sy,sz\n${table.join('\n')}\n`))
    return (await adjust({ inputs: [{ kind, read }], events, settings: { noise: 'white', detectJumps: false } })).result
  }

  test('is told by its short occupations, whose heights are only proposed', () => {
    const { events, proposals } = heights((year) => `${year} 186`)
    expect([events.length, proposals.length]).toEqual([0, 4])
  })

  test('or by being at an epoch site, while a permanent site keeps its steps', async () => {
    const open = heights(() => '9999 999')
    const { sites, warnings } = await adjusted('campaign', open)
    expect(sites[0].events).toEqual([])
    expect(sites[0].velocity![0]).toBeCloseTo(0.02, 4)
    expect(warnings.join()).toMatch(/QEE5: An epoch site is set up anew/)
    expect((await adjusted('permanent', { events: open.events.slice(0, 1) })).sites[0].events).toHaveLength(1)
  })
})
