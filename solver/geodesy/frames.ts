/** Terrestrial reference frames and tectonic plates: their names, and the transformations between them. */
import { displacement, type Helmert } from './helmert.js'
import { LocalFrame } from './local-frame.js'
import { isPlate, PLATE_SPELLINGS, PLATES, type PlateName } from './plates.js'
import { YEAR_MS, yearsBetween, type Epoch } from './time.js'
import { minus, plus, type Vector3 } from './vector.js'

export type { PlateName }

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
  ITRF96: [[6.5, -3.9, -77.9, 3.98, 0, 0, 0.36], [0.1, -0.6, -3.1, 0.12, 0, 0, 0.02]],
  ITRF94: [[6.5, -3.9, -77.9, 3.98, 0, 0, 0.36], [0.1, -0.6, -3.1, 0.12, 0, 0, 0.02]],
  ETRF2020: [[0, 0, 0, 0, 2.236, 13.494, -19.578], [0, 0, 0, 0, 0.086, 0.519, -0.753]],
  ETRF2014: [[-1.4, -0.9, 1.4, -0.42, 2.210, 13.806, -20.020], [0, -0.1, 0.2, 0, 0.085, 0.531, -0.770]],
  ETRF2000: [[53.8, 51.8, -82.2, 2.25, 2.106, 12.740, -20.592], [0.1, 0, -1.7, 0.11, 0.081, 0.490, -0.792]],
} as const satisfies Record<string, readonly [Parameters, Parameters]>

const PARAMETER_EPOCH = Date.UTC(2015, 0, 1)

export type FrameName = keyof typeof FROM_ITRF2020
export const FRAME_NAMES = Object.keys(FROM_ITRF2020) as FrameName[]

/** ITRF2014, ITRF 14, ITR14, IGb08, ETRF2000, and the same after the name of its system, as in ETRS89/ETRF2000. */
const REALISATION = /^(?:(?:ETRS-?89|ITRS)[\s_/,(-]*)?(ITRF?|ETRF|IG[SBC])[\s_-]*(?:20|19)?(\d\d)(.*)$/
/** What may follow it without changing the datum: an update (-u2023), a release ((R08)) or Bernese's counter (_0). */
const SAME_DATUM = /^(?:[\s_(-]*(?:U[ _-]?(?:20)?\d\d|R\d\d)|_\d)?\)?$/
/** A second name for the first, as in IGS14 (ITRF2014) or ITRF2020/IGS20. */
const SECOND_NAME = /^(?:\s*[/(=]\s*)([A-Z].*?)\)?$/

/** The frame that a name stands for. An IGS realisation shares the datum of its ITRF. */
export function frameNamed(name: string): FrameName | undefined {
  const [, system, year = '', rest = ''] = REALISATION.exec(name.trim().toUpperCase()) ?? []
  const century = Number(year) > 50 ? '' : '20'
  const full = `${system === 'ETRF' ? 'ETRF' : 'ITRF'}${century}${year}`
  const frame = FRAME_NAMES.find((known) => known === full)
  if (!frame || SAME_DATUM.test(rest)) return frame
  const second = SECOND_NAME.exec(rest)?.[1] ?? ''
  const agrees = frameNamed(second) === frame || (system === 'ETRF' && /^ETRS-?89$/.test(second))
  return agrees ? frame : undefined
}

/** Words around a plate's name that say nothing more, as in "relative to the stable Eurasian plate". */
const PLATE_FILLERS =
  /\b(?:relative to|with respect to|w\.?r\.?t\b\.?|the|stable|fixed|plate|motion|model|pmm|frame|in)(?![a-z])|[()/,]/gi

/**
 * As `frameNamed`, but velocities can also be relative to a plate. A plate alone means its ITRF2020 model. One of another
 * model is known only if we have that model, because models differ by up to a millimetre a year.
 */
export function velocityFrameNamed(name: string): FrameName | PlateName | undefined {
  const frame = frameNamed(name)
  if (frame) return frame
  const words = name
    .replace(/, taking the adjustment.*/, '')
    .replace(/[_-]/g, ' ')
    .replace(PLATE_FILLERS, ' ')
  for (const [plate, spelling] of PLATE_SPELLINGS) {
    const pattern = new RegExp(`(?<![a-z])(?:${spelling})(?![a-z])`, 'i')
    if (!pattern.test(words)) continue
    const model = words.replace(pattern, '').trim()
    // GLOBK writes EURA_I14, and people write "Eurasia 2014".
    const modelFrame = model === '' ? 'ITRF2020' : frameNamed(model.replace(/^I?(?=\d)/i, 'ITRF'))
    if (modelFrame === PLATES[plate].frame) return plate
  }
  return undefined
}

export const PLATE_LABELS = Object.fromEntries(
  Object.entries(PLATES).map(([name, { title, frame }]) => [name, `${title} (${frame} plate motion model)`]),
) as Record<PlateName, string>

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
