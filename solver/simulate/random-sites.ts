/** Sites at random places in Central Europe, with their true motion. */
import { InputError } from '../support/errors.js'
import { toGeocentric } from '../geodesy/ellipsoid.js'
import { plateVelocity } from '../geodesy/frames.js'
import { displacement, helmertBasis, helmertOf } from '../geodesy/helmert.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { YEAR_DAYS, type Epoch } from '../geodesy/time.js'
import { minus, plus, type Vector3 } from '../geodesy/vector.js'
import type { TrueSite } from './network.js'
import type { FullSimulationOptions } from './options.js'
import { Random } from './random.js'

const AREA = { south: 44, north: 54, west: 10, east: 24 }
/** The first datum sites stand near these corners, so that even three of them hold the network well. */
const CORNERS = [
  [0.1, 0.1],
  [0.9, 0.5],
  [0.1, 0.9],
] as const
const INTRAPLATE_M_PER_YEAR: Vector3 = [0.001, 0.001, 0.0007]

/** `boundaries` are the epochs between permanent solutions. */
export function randomSites(options: FullSimulationOptions, boundaries: readonly Epoch[]): TrueSite[] {
  const random = new Random(options.seed, 'sites')
  const datumSites = Math.max(3, Math.floor(options.permanentSites / 2))
  const makeSite = (kind: TrueSite['kind'], i: number): TrueSite => {
    const corner = kind === 'permanent' ? CORNERS[i] : undefined
    const along = (axis: 0 | 1): number => (corner ? corner[axis] + random.between(-0.1, 0.1) : random.uniform())
    const position = toGeocentric({
      latitude: AREA.south + (AREA.north - AREA.south) * along(0),
      longitude: AREA.west + (AREA.east - AREA.west) * along(1),
      height: random.between(100, 1500),
    })
    const local = (sigmas: Vector3): Vector3 => new LocalFrame(position).toXyz(random.normalVector(sigmas))
    const seasonal = [1, 2].map((harmonic) => {
      const up = options.seasonalMm / 1000 / harmonic
      return { periodDays: YEAR_DAYS / harmonic, sin: local([up / 3, up / 3, up]), cos: local([up / 3, up / 3, up]) }
    })
    return {
      code: `${kind === 'permanent' ? 'P' : 'E'}${String(i).padStart(3, '0')}`,
      kind,
      datum: kind === 'permanent' && i < datumSites,
      position,
      velocity: plus(plateVelocity('EURASIA', position), local(INTRAPLATE_M_PER_YEAR)),
      seasonal: kind === 'permanent' && options.seasonalMm > 0 ? seasonal : [],
      events: [],
    }
  }
  const permanent = Array.from({ length: options.permanentSites }, (_, i) => makeSite('permanent', i))
  const epoch = Array.from({ length: options.epochSites }, (_, i) => makeSite('epoch', i))
  meetSeasonalDatum(permanent)
  addJumps(permanent, boundaries, options)
  return [...permanent, ...epoch]
}

/** Takes out the seasonal motion of the network as a whole, which an adjustment leaves to the transformations. */
export function meetSeasonalDatum(permanent: readonly TrueSite[]): void {
  const datum = permanent.filter((site) => site.datum)
  const basis = helmertBasis(
    'TRS',
    datum.map(({ position }) => position),
  )
  datum[0]?.seasonal.forEach((_, period) => {
    for (const wave of ['sin', 'cos'] as const) {
      const amplitudes = Float64Array.from(datum.flatMap(({ seasonal }) => seasonal[period]![wave]))
      const common = helmertOf('TRS', basis.coefficients(basis.project(amplitudes).coordinates))
      for (const { seasonal, position } of permanent) {
        seasonal[period]![wave] = minus(seasonal[period]![wave], displacement(common, position))
      }
    }
  })
}

/** Datum sites get none, so that the reference needs no segments. Steps keep clear of the ends and of each other. */
function addJumps(permanent: readonly TrueSite[], boundaries: readonly Epoch[], options: FullSimulationOptions): void {
  const random = new Random(options.seed, 'jumps')
  const spacing = Math.max(3, Math.ceil(30 / options.intervalDays))
  const epochs = boundaries.filter((_, i) => i > 0 && i % spacing === 0 && i + spacing < boundaries.length)
  const slots = permanent.filter(({ datum }) => !datum).flatMap((site) => epochs.map((epoch) => ({ site, epoch })))
  const wanted = options.jumps + options.undeclaredJumps
  if (wanted > slots.length) {
    throw new InputError({
      cause: `There is room for ${slots.length} jumps, and ${wanted} are asked for`,
      remedy: 'Ask for fewer jumps, or for more years or sites',
    })
  }
  for (const [i, { site, epoch }] of random.shuffled(slots).slice(0, wanted).entries()) {
    const size = options.jumpMm / 1000
    const azimuth = random.between(0, 2 * Math.PI)
    const enu: Vector3 = [size * Math.sin(azimuth), size * Math.cos(azimuth), size * random.between(-2, 2)]
    site.events.push({
      event: { site: site.code, epoch, kind: 'step', cause: 'simulated' },
      amplitude: new LocalFrame(site.position).toXyz(enu),
      declared: i < options.jumps,
    })
  }
  for (const { events } of permanent) events.sort((a, b) => a.event.epoch - b.event.epoch)
}
