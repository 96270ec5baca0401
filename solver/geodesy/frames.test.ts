import { expect, test } from 'vitest'
import { expectNear } from '../testing/problems.js'
import { FRAME_NAMES, frameNamed, plateVelocity, positionChange, velocityChange } from './frames.js'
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

test.each<any>([...FRAME_NAMES, 'EURASIA', 'EURASIA_ITRF2014'])(
  'velocities in %s are the rate of positions in it',
  (frame) => {
    const [now, later] = [EPOCH, EPOCH + YEAR_MS].map((epoch) =>
      positionChange('ITRF2008', frame, position, epoch, EPOCH),
    )
    expectNear(minus(later, now), velocityChange('ITRF2008', frame, position), 1e-12)
  },
)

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
  expect(['ETRS89', 'ITRF96', 'ETRF2005', 'ours', ''].map(frameNamed).filter(Boolean)).toEqual([])
})
