/** The errors of which the covariances say nothing: noise that is correlated in time, and stretches of bad data. */
import { DAY_MS, spanOf } from '../geodesy/time.js'
import { distance, plus, vector3, type Vector3 } from '../geodesy/vector.js'
import { kernels } from '../linalg/dense.js'
import { epochOf, type Session, type SimulatedNetwork, type TrueSite } from './network.js'
import { FLICKER_INDEX, powerLawNoise, randomWalk } from './power-law-noise.js'
import { Random } from './random.js'

/** The error of a site in a session, in east, north and up. */
type ErrorSource = (site: number, session: Session) => Vector3

/** One value a day, for each of east, north and up. */
type DailyEnu = Float64Array[]

/** Within a stretch, the offset scatters from day to day by this share of itself. */
const STRETCH_ROUGHNESS = 0.3

/** Campaigns sample the same errors as permanent solutions. */
export function unstatedErrors(network: SimulatedNetwork): ErrorSource {
  const flickerAt = sampledFlicker(network)
  const dailyAt = meanOfDailyErrors(network)
  return (site, session) => plus(flickerAt(site, session), dailyAt(site, session))
}

/** Each site's own flicker noise, with one value for each interval. */
function sampledFlicker({ seed, sites, sessions, noise }: SimulatedNetwork): ErrorSource {
  if (!noise.added || !noise.flicker.some(Boolean)) return () => [0, 0, 0]
  const { first, last } = spanOf(sessions.map(epochOf))
  const indexOf = (epoch: number): number => Math.round((epoch - first) / (noise.intervalDays * DAY_MS))
  const make = powerLawNoise(indexOf(last) + 1, FLICKER_INDEX, noise.intervalDays)
  const series = sites.map(({ code }) => {
    const { normal } = new Random(seed, `flicker ${code}`)
    return noise.flicker.map((amplitude) => make(normal).map((value) => amplitude * value))
  })
  return (site, session) => vector3((c) => series[site]![c]![indexOf(epochOf(session))]!)
}

/** What is made day by day. A solution of several days has the mean of those. */
function meanOfDailyErrors(network: SimulatedNetwork): ErrorSource {
  const { seed, sites, sessions, noise } = network
  if (!noise.shared && !sites.some((site) => site.noise ?? site.stretches)) return () => [0, 0, 0]
  const { first, last } = spanOf(sessions.flatMap(({ start, end }) => [start, end]))
  const days = Math.ceil((last - first) / DAY_MS)
  const errors = sites.map((): DailyEnu => [0, 1, 2].map(() => new Float64Array(days)))
  for (const [s, site] of sites.entries()) {
    if (noise.added) addOwnNoise(errors[s]!, site, seed)
    addStretches(errors[s]!, site, seed, first)
  }
  if (noise.added) addSharedNoise(errors, network)

  return (site, { start, end }) => {
    const from = Math.floor((start - first) / DAY_MS)
    const to = Math.ceil((end - first) / DAY_MS)
    return vector3((c) => errors[site]![c]!.subarray(from, to).reduce((sum, value) => sum + value) / (to - from))
  }
}

function addScaled(target: Float64Array, values: Float64Array, factor: number): void {
  for (let day = 0; day < target.length; day++) target[day]! += factor * values[day]!
}

function addOwnNoise(errors: DailyEnu, { code, noise }: TrueSite, seed: number): void {
  if (!noise) return
  const days = errors[0]!.length
  const make = powerLawNoise(days, noise.index)
  const lawDraws = new Random(seed, `power law ${code}`)
  const walkDraws = new Random(seed, `random walk ${code}`)
  for (const [c, component] of errors.entries()) {
    addScaled(component, make(lawDraws.normal), noise.amplitudeEnu[c]!)
    addScaled(component, randomWalk(days, walkDraws.normal), noise.walkEnu[c]!)
  }
}

/** Independent flicker series, mixed by the Cholesky factor of the sites' correlations. */
function addSharedNoise(errors: DailyEnu[], { seed, sites, noise: { shared } }: SimulatedNetwork): void {
  if (!shared) return
  const count = sites.length
  const factor = Float64Array.from(
    sites.flatMap((a) => sites.map((b) => Math.exp(-distance(a.position, b.position) / shared.correlationLength))),
  )
  kernels.cholesky(factor, count, 0)
  const make = powerLawNoise(errors[0]![0]!.length, FLICKER_INDEX)
  const { normal } = new Random(seed, 'shared noise')
  for (let source = 0; source < count; source++) {
    for (const [c, amplitude] of shared.amplitudeEnu.entries()) {
      const series = make(normal)
      for (let s = source; s < count; s++) addScaled(errors[s]![c]!, series, amplitude * factor[source * count + s]!)
    }
  }
}

/** The offset builds up quickly, is greatest in the middle, and goes as it came. */
function addStretches(errors: DailyEnu, { code, stretches = [] }: TrueSite, seed: number, first: number): void {
  const { normal } = new Random(seed, `stretches ${code}`)
  for (const { start, end, offsetEnu } of stretches) {
    for (let noon = start + DAY_MS / 2; noon < end; noon += DAY_MS) {
      const day = Math.floor((noon - first) / DAY_MS)
      const share = Math.sqrt(Math.sin((Math.PI * (noon - start)) / (end - start))) * (1 + STRETCH_ROUGHNESS * normal())
      if (day in errors[0]!) for (const [c, component] of errors.entries()) component[day]! += share * offsetEnu[c]!
    }
  }
}
