/** Terrestrial reference frames, and the Eurasian plate as a frame. */
import { displacement, type Helmert } from './helmert.js'
import { LocalFrame } from './local-frame.js'
import { YEAR_MS, yearsBetween, type Epoch } from './time.js'
import { minus, plus, type Vector3 } from './vector.js'

/** Tx, Ty, Tz in mm, D in ppb, Rx, Ry, Rz in mas. */
type Parameters = readonly [number, number, number, number, number, number, number]

/** From ITRF2020, at 2015.0 and per year. EPSG dataset v13.101, position-vector convention. */
// prettier-ignore
const FROM_ITRF2020 = {
  ITRF2020: [[0, 0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0, 0]],
  ITRF2014: [[-1.4, -0.9, 1.4, -0.42, 0, 0, 0], [0, -0.1, 0.2, 0, 0, 0, 0]],
  ITRF2008: [[0.2, 1.0, 3.3, -0.29, 0, 0, 0], [0, -0.1, 0.1, 0.03, 0, 0, 0]],
  ITRF2005: [[2.7, 0.1, -1.4, 0.65, 0, 0, 0], [0.3, -0.1, 0.1, 0.03, 0, 0, 0]],
  ITRF2000: [[-0.2, 0.8, -34.2, 2.25, 0, 0, 0], [0.1, 0, -1.7, 0.11, 0, 0, 0]],
  ITRF97: [[6.5, -3.9, -77.9, 3.98, 0, 0, 0.36], [0.1, -0.6, -3.1, 0.12, 0, 0, 0.02]],
  ETRF2020: [[0, 0, 0, 0, 2.236, 13.494, -19.578], [0, 0, 0, 0, 0.086, 0.519, -0.753]],
  ETRF2014: [[-1.4, -0.9, 1.4, -0.42, 2.210, 13.806, -20.020], [0, -0.1, 0.2, 0, 0.085, 0.531, -0.770]],
  ETRF2000: [[53.8, 51.8, -82.2, 2.25, 2.106, 12.740, -20.592], [0.1, 0, -1.7, 0.11, 0.081, 0.490, -0.792]],
} as const satisfies Record<string, readonly [Parameters, Parameters]>

const PARAMETER_EPOCH = Date.UTC(2015, 0, 1)

export type FrameName = keyof typeof FROM_ITRF2020
export const FRAME_NAMES = Object.keys(FROM_ITRF2020) as FrameName[]

/** Eurasia in the plate motion models of ITRF2020 and ITRF2014: ω in mas/yr, and the origin rate bias in m/yr. */
const PLATES = {
  EURASIA: { frame: 'ITRF2020', rotation: [-0.085, -0.519, 0.753], bias: [0.00037, 0.00035, 0.00074] },
  EURASIA_ITRF2014: { frame: 'ITRF2014', rotation: [-0.085, -0.531, 0.77], bias: [0, 0, 0] },
} satisfies Record<string, { frame: FrameName; rotation: Vector3; bias: Vector3 }>

export type PlateName = keyof typeof PLATES

/** The frame that a name stands for. An IGS realisation shares the datum of its ITRF. */
export function frameNamed(name: string): FrameName | undefined {
  const [, system, year] = /^(ITRF|ETRF|IGS|IG[B-C])[ _-]?(?:20|19)?(\d\d)$/.exec(name.trim().toUpperCase()) ?? []
  const full = `${system === 'ETRF' ? 'ETRF' : 'ITRF'}${year === '97' ? '' : '20'}${year}`
  return FRAME_NAMES.find((frame) => frame === full)
}

/** The first frame that a text names, such as a title or a file name, in that spelling. */
export const frameIn = (text: string): string | undefined =>
  text.match(/(?<![A-Z])(?:ITRF|ETRF|IGS|IG[BC])[ _-]?(?:20|19)?\d\d(?![\dP])/gi)?.find(frameNamed)

/** As `frameNamed`, but velocities can also be relative to a plate. */
export function velocityFrameNamed(name: string): FrameName | PlateName | undefined {
  if (!/^(eurasia|eura$|eu$)/i.test(name.trim())) return frameNamed(name)
  return /^[^,]*2014/.test(name) ? 'EURASIA_ITRF2014' : 'EURASIA'
}

export const PLATE_LABELS: Record<PlateName, string> = {
  EURASIA: 'Eurasia (ITRF2020 plate motion model)',
  EURASIA_ITRF2014: 'Eurasia (ITRF2014 plate motion model)',
}

export const frameLabel = (name: FrameName | PlateName): string => (isPlate(name) ? PLATE_LABELS[name] : name)

/** In m/yr. The origin rate bias applies to the horizontal only. */
export function plateVelocity(plate: PlateName, position: Vector3): Vector3 {
  const { rotation, bias } = PLATES[plate]
  const local = new LocalFrame(position)
  const [east, north] = local.toEnu(bias)
  return plus(
    displacement({ translation: [0, 0, 0], rotationMas: rotation, scalePpb: 0 }, position),
    local.toXyz([east, north, 0]),
  )
}

const helmert = ([tx, ty, tz, scalePpb, ...rotationMas]: Parameters): Helmert => ({
  translation: [tx / 1000, ty / 1000, tz / 1000],
  rotationMas,
  scalePpb,
})

/** Both transformations are small, so their difference is the transformation between the two, to a few micrometres. */
const between = (from: FrameName, to: FrameName, which: 0 | 1, position: Vector3): Vector3 =>
  minus(
    displacement(helmert(FROM_ITRF2020[to][which]), position),
    displacement(helmert(FROM_ITRF2020[from][which]), position),
  )

const isPlate = (name: FrameName | PlateName): name is PlateName => name in PLATES

/** What to add to the velocity of a site at this position. */
export function velocityChange(from: FrameName | PlateName, to: FrameName | PlateName, position: Vector3): Vector3 {
  if (isPlate(from)) return plus(plateVelocity(from, position), velocityChange(PLATES[from].frame, to, position))
  if (!isPlate(to)) return between(from, to, 1, position)
  return minus(between(from, PLATES[to].frame, 1, position), plateVelocity(to, position))
}

/** What to add to a position that holds at `epoch`. A plate's frame coincides with its ITRF at `plateEpoch`. */
export function positionChange(
  from: FrameName,
  to: FrameName | PlateName,
  position: Vector3,
  epoch: Epoch,
  plateEpoch: Epoch,
): Vector3 {
  if (isPlate(to)) {
    const inItrf = positionChange(from, PLATES[to].frame, position, epoch, plateEpoch)
    return plus(inItrf, plateVelocity(to, position), -yearsBetween(plateEpoch, epoch))
  }
  return plus(between(from, to, 0, position), between(from, to, 1, position), (epoch - PARAMETER_EPOCH) / YEAR_MS)
}
