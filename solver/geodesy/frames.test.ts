import { expect, test } from 'vitest'
import { expectNear } from '../testing/problems.js'
import {
  FRAME_NAMES,
  frameLabel,
  frameNamed,
  PLATE_LABELS,
  plateVelocity,
  positionChange,
  velocityChange,
  velocityFrameNamed,
} from './frames.js'
import { frameInField, frameInFileName, frameInTitle } from './stated-frames.js'
import { toGeocentric } from './ellipsoid.js'
import { LocalFrame } from './local-frame.js'
import { YEAR_MS } from './time.js'
import { minus, plus } from './vector.js'

/** EUREF Technical Note 1: X, Y, Z at 2010.0 in m, and the velocity in mm/yr. */
// prettier-ignore
const EXAMPLE = {
  ITRF2020: [4027893.6750, 307045.9069, 4919475.1721, -13.61, 16.86, 10.24],
  ETRF2020: [4027893.9585, 307045.5550, 4919474.9619, -0.11, 0.11, 0.24],
  ITRF2014: [4027893.6719, 307045.9064, 4919475.1704, -13.61, 16.76, 10.44],
  ETRF2014: [4027893.9620, 307045.5480, 4919474.9553, 0.20, -0.30, 0.20],
  ITRF2000: [4027893.6812, 307045.9082, 4919475.1547, -13.07, 16.90, 9.08],
  ETRF2000: [4027894.0053, 307045.5939, 4919474.9083, -0.20, -0.50, -0.36],
}
const PLATE_NAMES: any[] = Object.keys(PLATE_LABELS)
const EPOCH = Date.UTC(2010, 0, 1)
const stateIn = (frame): any => [EXAMPLE[frame].slice(0, 3), EXAMPLE[frame].slice(3).map((value) => value / 1000)]
const [position, velocity] = stateIn('ITRF2020')

test.each<any>(Object.keys(EXAMPLE))('the worked example holds between ITRF2020 and %s, both ways', (frame) => {
  const [there, velocityThere] = stateIn(frame)
  expectNear(plus(position, positionChange('ITRF2020', frame, position, EPOCH, 0)), there, 1e-4)
  expectNear(plus(velocity, velocityChange('ITRF2020', frame, position)), velocityThere, 1e-5)
  expectNear(plus(there, positionChange(frame, 'ITRF2020', there, EPOCH, 0)), position, 1e-4)
  expectNear(plus(velocityThere, velocityChange(frame, 'ITRF2020', there)), velocity, 1e-5)
})

test.each<any>([...FRAME_NAMES, ...PLATE_NAMES])('velocities in %s are the rate of positions in it', (frame) => {
  const [now, later] = [EPOCH, EPOCH + YEAR_MS].map((epoch) =>
    positionChange('ITRF2008', frame, position, epoch, EPOCH),
  )
  expectNear(minus(later, now), velocityChange('ITRF2008', frame, position), 1e-12)
})

test('the ITRF2014 plate model is the rotation of ETRF2014, and the ITRF2020 one adds a horizontal bias', () => {
  expectNear(velocityChange('ETRF2014', 'EURASIA_ITRF2014', position), [0, 0, 0], 1e-12)
  const local = new LocalFrame(position)
  const beyondRotation = local.toEnu(
    plus(plateVelocity('EURASIA', position), velocityChange('ITRF2020', 'ETRF2020', position)),
  )
  expectNear(beyondRotation, [...local.toEnu([0.00037, 0.00035, 0.00074]).slice(0, 2), 0], 3e-5)
})

test('IGS realisations stand for their ITRF, and other names for nothing', () => {
  expect(['IGS20', 'igb14', 'IGb08', 'IGS05', 'itrf 2014', 'ITRF97', 'ETRF00'].map(frameNamed).join()).toBe(
    'ITRF2020,ITRF2014,ITRF2008,ITRF2005,ITRF2014,ITRF97,ETRF2000',
  )
  expect(
    ['ETRS89', 'ITRF93', 'ETRF2005', 'ours', '', 'ITRF2014 Eurasia', 'IGS14/ITRF2008', 'ITRF2014, relative to GOPE']
      .map(frameNamed)
      .filter(Boolean),
  ).toEqual([])
})

test.each([
  ['ITRF2020-u2023', 'ITRF2020'],
  ['ITRF2020u2024', 'ITRF2020'],
  ['IGc20', 'ITRF2020'],
  ['ETRF2000(R08)', 'ETRF2000'],
  ['ETRS89 (ETRF2014)', 'ETRF2014'],
  ['ETRS89/ETRF2000', 'ETRF2000'],
  ['IGS14 (ITRF2014)', 'ITRF2014'],
  ['IGS08_0', 'ITRF2008'],
  ['ITRF96', 'ITRF96'],
  ['ITRF1994', 'ITRF94'],
  ['IGb00', 'ITRF2000'],
  ['Eurasia', 'EURASIA'],
  ['EU', 'EURASIA'],
  ['Eurasia ITRF14', 'EURASIA_ITRF2014'],
  ['EURA_I14', 'EURASIA_ITRF2014'],
  ['IGS14, Eurasia-fixed', 'EURASIA_ITRF2014'],
  ['NOAM', 'NORTH_AMERICA'],
  ['stable South American plate', 'SOUTH_AMERICA'],
  ['Eurasia (ITRF2020 plate motion model), taking the adjustment to be in ITRF2014', 'EURASIA'],
  ['Eurasia ITRF2008', undefined],
  ['Pacific ITRF2014', undefined],
  ['Eurasia NNR-MORVEL56', undefined],
  ['EU-fixed (NGL)', undefined],
])('%s is %s', (name, frame) => {
  expect(velocityFrameNamed(name)).toBe(frame)
})

test('each plate is known by its name and by its label', () => {
  expect(PLATE_NAMES.map(velocityFrameNamed)).toEqual(PLATE_NAMES)
  expect(PLATE_NAMES.map(frameLabel).map(velocityFrameNamed)).toEqual(PLATE_NAMES)
})

test.each<any>([
  ['PACIFIC', 19.8, -155.46, -62.5, 35],
  ['AUSTRALIA', -23.67, 133.89, 32, 59],
  ['NORTH_AMERICA', 41.77, -91.57, -15.5, -1],
  ['NUBIA', -25.89, 27.69, 17.5, 18.5],
])('%s moves as its stations are known to, to 1.5 mm/yr', (plate, latitude, longitude, east, north) => {
  const place = toGeocentric({ latitude, longitude, height: 0 })
  expectNear(new LocalFrame(place).toEnu(plateVelocity(plate, place)).slice(0, 2), [east / 1000, north / 1000], 0.0015)
})

test.each([
  ['data/MPRA.IGS08.tenv.txt', 'IGS08'],
  ['IGS14/QAA1.tenv3', undefined],
  ['QBB2.EU.tenv3.gz', 'EU-fixed (NGL)'],
  ['midas.NA.txt', 'NA-fixed (NGL)'],
  ['P156.pbo.final_nam08.pos', 'nam08'],
  ['P157.cwu.igs14.pos', 'igs14'],
  ['igs20P2131.snx', undefined],
  ['igs2020.snx', undefined],
  ['igs20057.snx', undefined],
  ['points_ETRS89.csv', 'ETRS89'],
  ['EUR0OPSSNX_1996001_2026115_00U_SOL.SSC', 'IGS20'],
  ['EUR0OPSSNX_1996001_2026115_00U_SOL_ETRF2000.SSC', 'ETRF2000'],
  ['EUR0E03SNX_20100030000_07D_07D_SOL.SNX.gz', 'IGS20'],
  ['ITRF2020-u2023-IGS-TRF.SNX', 'ITRF2020-u2023'],
])('the name %s states %s', (name, frame) => {
  expect(frameInFileName(name)).toBe(frame)
})

test('a title states a frame whether or not it can be transformed, and "Unknown" states none', () => {
  const titles = [
    'ETRS89 POSITIONS',
    'ETRS89 in ETRF2014',
    'ITRF93 POSITIONS',
    'ITRF14 velocities relative to Eurasia',
    'A network',
  ]
  expect(titles.map(frameInTitle)).toEqual(['ETRS89', 'ETRF2014', 'ITRF93', 'Eurasia-fixed ITRF14', undefined])
  expect([' Unknown', '---', '', ' my  frame '].map(frameInField)).toEqual([
    undefined,
    undefined,
    undefined,
    'my frame',
  ])
})
