import { expect, test } from 'vitest'
import { expectNear, refusal } from '../../testing/problems.js'
import { PLACE, sample, SAMPLES } from '../../testing/samples.js'
import { readEvents } from '../read-events.js'
import { readField } from '../read-field.js'
import { readReference } from '../read-reference.js'
import { readSolution } from '../read-solution.js'

const companion = (format, name = format) => ({ companions: [{ name, bytes: sample(format) }] })

test('an SSC table gives segments, and a row its own epoch', () => {
  const { segments, velocityCovariance, frame } = readReference('a', sample('ssc'))
  const common = {
    site: 'TEST',
    domes: '11500M001',
    description: 'Skalnate Pleso',
    position: PLACE,
    epoch: Date.UTC(2005, 0),
  }
  expect([frame, ...segments]).toEqual([
    'IGb14',
    { ...common, start: -Infinity, end: Date.UTC(2004, 6, 1, 17), velocity: [-0.013, 0.0175, 0.0106] },
    { ...common, start: Date.UTC(2004, 6, 1, 17), velocity: [-0.0131, 0.0175, 0.0106] },
  ])
  expect(velocityCovariance.values[8]).toBeCloseTo(9e-8, 20)
})

test('a CRD file takes its velocities from a VEL file, and says who has none', () => {
  const { segments, frame, warnings } = readReference(
    'a',
    Buffer.from(SAMPLES['bernese-crd'].replace(/(TES2.*\d)$/m, '$1    A')),
    companion('bernese-vel'),
  )
  expect(segments).toMatchObject([
    { site: 'TEST', domes: '11500M001', epoch: Date.UTC(2010, 0), position: PLACE, velocity: [-0.013, 0.0175, 0.0106] },
    { site: 'TES2', velocity: null },
  ])
  expect([frame, warnings]).toEqual(['IGS14', ['The VEL file has no velocity for TES2']])
})

test('a post-seismic model has its times in years, and as events gives its shapes', () => {
  const { postSeismic } = readReference('a', sample('ssc'), companion('post-seismic'))
  expect(postSeismic).toMatchObject([
    { kind: 'log', epoch: Date.UTC(2004, 6, 1), tauDays: 182.625, amplitudeEnu: [0.01, 0, 0] },
    { kind: 'exp', tauDays: 730.5, amplitudeEnu: [0, 0, -0.02] },
  ])
  expect(readEvents('a', sample('post-seismic')).events).toMatchObject([
    { kind: 'log', tauDays: 182.625 },
    { kind: 'exp' },
  ])
})

test('a GLOBK table is in mm/yr, with longitudes up to 360 and marked names', () => {
  const [east, west] = readField('a', sample('globk-vel')).velocities
  expect([east.code, west.code, west.longitude]).toEqual(['TEST', 'WEST', -10])
  expectNear([...east.enu, east.covarianceEnu[1]], [0.0011, 0.0022, 0.0033, 1e-8], 1e-15)
})

test.each([
  [
    () => readReference('a', sample('ssc'), companion('post-seismic', 'ITRF2020-psd.snx')),
    /belongs to ITRF2020, and .* to ITRF2014/,
  ],
  [() => readReference('a', sample('ssc'), companion('bernese-vel')), /neither a post-seismic model nor the VEL file/],
  [() => readReference('a', sample('globk-vel')), /is a GLOBK velocity table, not a reference.*Import it/],
  [() => readSolution('a', sample('site-log')), /is a site log, not .* under "events"/],
  [
    () => readReference('a', Buffer.from(SAMPLES.ssc.slice(0, -16))),
    /line 7: The row lacks three values and their three sigmas/,
  ],
])('what does not fit is refused: %#', async (work, message) => {
  expect(await refusal(work)).toMatch(message)
})
