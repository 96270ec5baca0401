import fc from 'fast-check'
import { expect, test } from 'vitest'
import { expectNear } from '../testing/problems.js'
import { toGeocentric, toGeodetic } from './ellipsoid.js'
import { errorEllipse } from './error-ellipse.js'
import { displacement, helmertOf, shortcoming } from './helmert.js'
import { LocalFrame } from './local-frame.js'
import { siteCode } from './site-code.js'

test('the equator and the poles lie on the axes of GRS 80', () => {
  expectNear(toGeocentric({ latitude: 0, longitude: 90, height: 10 }), [0, 6_378_147, 0], 1e-8)
  expectNear(toGeocentric({ latitude: -90, longitude: 0, height: 0 }), [0, 0, -6_356_752.3141], 1e-4)
  expectNear(Object.values(toGeodetic([0, 0, 6_356_852.3141])), [90, 0, 100], 1e-4)
})

test('geodetic coordinates go there and back within 10 nm', () =>
  fc.assert(
    fc.property(
      fc.integer({ min: -9000, max: 9000 }),
      fc.integer({ min: -18_000, max: 18_000 }),
      fc.integer({ min: -500, max: 9000 }),
      (lat, lon, height) => {
        const position = toGeocentric({ latitude: lat / 100, longitude: lon / 100, height })
        expectNear(toGeocentric(toGeodetic(position)), position, 1e-8)
      },
    ),
    { seed: 1 },
  ))

test('east, north and up are the directions in which longitude, latitude and height grow', () => {
  const place = { latitude: -33, longitude: 151, height: 50 }
  const frame = new LocalFrame(toGeocentric(place))
  for (const [axis, key] of ['longitude', 'latitude', 'height'].entries()) {
    const moved = toGeocentric({ ...place, [key]: place[key] + 1e-3 }).map((value, a) => value - toGeocentric(place)[a])
    const unit = frame.toEnu(moved as any).map((value) => value / Math.hypot(...moved))
    expectNear(unit, [0, 0, 0].fill(1, axis, axis + 1), 1e-4)
  }
  expectNear(frame.toEnu(frame.toXyz([1, 2, 3])), [1, 2, 3], 1e-14)
})

test('a transformation follows the position-vector convention (EUREF Technical Note 1, ITRF2020 to ETRF2020 at 2010.0)', () => {
  const position = [4027893.675, 307045.9069, 4919475.1721] as any
  const rotation = [2.236 - 5 * 0.086, 13.494 - 5 * 0.519, -19.578 + 5 * 0.753]
  const moved = displacement(helmertOf('R', rotation), position).map((value, a) => value + position[a])
  expectNear(moved, [4027893.9585, 307045.555, 4919474.9619], 1e-4)
})

test('the ellipse points along the larger variance', () => {
  expect(errorEllipse(4, 1, 0)).toEqual({ semiMajor: 2, semiMinor: 1, azimuthDeg: 90, correlation: 0 })
  expect(errorEllipse(1, 4, 0).azimuthDeg).toBe(0)
  expect(errorEllipse(2, 2, 1)).toMatchObject({ azimuthDeg: 45, semiMinor: 1, correlation: 0.5 })
  expect(errorEllipse(2, 2, -1).azimuthDeg).toBe(135)
  expect(errorEllipse(0, -1e-30, 0)).toMatchObject({ semiMinor: 0, correlation: 0 })
})

test('three sites on a line determine a translation and a scale, but no rotation', () => {
  const line = [0, 1e4, 3e4].map((along) => [4e6 + along, 1e6 - along, 4.8e6 + 2 * along]) as any
  expect([shortcoming('TS', line), shortcoming('TR', line), shortcoming('TRS', line.slice(1))]).toEqual([
    null,
    'collinear',
    'too few',
  ])
  line[1][0] += 2000
  expect(shortcoming('TRS', line)).toBeNull()
})

test('a site has one code', () => {
  expect(['gope', ' GOPE ', 'GOPE00CZE', 'gope00cze', 'TATRA12'].map(siteCode)).toEqual([
    'GOPE',
    'GOPE',
    'GOPE',
    'GOPE',
    'TATRA12',
  ])
})
