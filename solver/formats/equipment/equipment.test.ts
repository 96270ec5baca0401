import { expect, test } from 'vitest'
import { isoOf } from '../../geodesy/time.js'
import { withoutDuplicateEvents } from '../../domain/duplicate-events.js'
import { refusal } from '../../testing/problems.js'
import { sample, SAMPLES } from '../../testing/samples.js'
import { readEvents } from '../read-events.js'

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

test.each([
  ['site-log', '2004-07-01T17:00Z', '01/07/2004', /line \d+: "01\/07\/2004" is not a date with one reading/],
  ['site-log', '2004-07-01T17:00Z', '', /line \d+: This antenna has no date of installation/],
  ['site-log', '0.1500 m', '15 cm', /"15 cm" is not a length in metres/],
  ['bernese-sta', '2004 07 02', '2004 13 02', /line 6: .* is not a date/],
  ['station-info', '2006  60 10  0  0  9999', '2006 400 10  0  0  9999', /line 4: .* is not a date/],
  ['ngl-steps', '06MAR01', '06FEB30', /line 3: "06FEB30" is not a date/],
])('a fault in a %s file is located', async (format, from, to, message) => {
  expect(await refusal(() => readEvents('a', Buffer.from(SAMPLES[format].replace(from, to))))).toMatch(message)
})
