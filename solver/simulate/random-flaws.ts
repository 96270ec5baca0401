/** What real stations have and nobody declares: noise of their own, snow, jumps of many sizes, and earthquakes. */
import { toGeocentric, toGeodetic } from '../geodesy/ellipsoid.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS, yearsBetween, type Epoch } from '../geodesy/time.js'
import { distance, scaled, type Vector3 } from '../geodesy/vector.js'
import type { Earthquake, LoggedChange, TrueSite } from './network.js'
import type { FullSimulationOptions } from './options.js'
import { Random } from './random.js'

/** Indices are kept between these, which are all but white noise and a random walk. */
const STEEPEST_INDEX = -2
const FLATTEST_INDEX = -0.05

const SNOWY_WINTER_SHARE = 0.6
const STRETCH_DAYS = { least: 15, most: 90 }
/** Of the logarithm of a jump's size: a tenth are under a third of the median, and a tenth over three times it. */
const JUMP_SIZE_SPREAD = 0.9
/** Displacement falls with distance as from a point source at this depth, and ends at the radius. */
const EARTHQUAKE_DEPTH_KM = 40
const EARTHQUAKE_RADIUS_KM = 300
const RELAXATION_DAYS = { least: 10, most: 100 }
/** The amplitude of the logarithm, as a share of the step. */
const RELAXATION_SHARE = 0.15

const permanentOf = (sites: readonly TrueSite[]): TrueSite[] => sites.filter(({ kind }) => kind === 'permanent')

/** Gives the sites their flaws. `boundaries` are the epochs between permanent solutions, on which all steps fall. */
export function addFlaws(
  sites: readonly TrueSite[],
  boundaries: readonly Epoch[],
  options: FullSimulationOptions,
): { log: LoggedChange[]; earthquakes: Earthquake[] } {
  addNoise(sites, options)
  addSnow(permanentOf(sites), boundaries, options)
  const inner = boundaries.slice(1, -1)
  const log = permanentOf(sites).flatMap((site) => addEquipmentChanges(site, inner, options))
  const earthquakes = addEarthquakes(sites, inner, options)
  for (const { events } of sites) events.sort((a, b) => a.event.epoch - b.event.epoch)
  return { log, earthquakes }
}

/** As near to this share of the sites as their number allows. */
const someOf = (sites: readonly TrueSite[], share: number, random: Random): TrueSite[] =>
  random.shuffled(sites).slice(0, Math.round(share * sites.length))

function addNoise(sites: readonly TrueSite[], options: FullSimulationOptions): void {
  const { seed, powerLawMm, randomWalkMm, spectralIndex, indexSpread, amplitudeSpread } = options
  if (![...powerLawMm, ...randomWalkMm].some(Boolean)) return
  const walking = someOf(sites, options.randomWalkShare, new Random(seed, 'random walks'))
  for (const site of sites) {
    const random = new Random(seed, `noise of ${site.code}`)
    const index = spectralIndex + random.between(-indexSpread, indexSpread)
    site.noise = {
      index: Math.max(STEEPEST_INDEX, Math.min(FLATTEST_INDEX, index)),
      amplitudeEnu: scaled(powerLawMm, Math.exp(amplitudeSpread * random.normal()) / 1000),
      walkEnu: scaled(randomWalkMm, walking.includes(site) ? 1 / 1000 : 0),
    }
  }
}

/** A snowy station strays the same way in each winter that it does, mostly in height. */
function addSnow(permanent: readonly TrueSite[], boundaries: readonly Epoch[], options: FullSimulationOptions): void {
  const first = boundaries[0]!
  const last = boundaries.at(-1)!
  const random = new Random(options.seed, 'snow')
  for (const site of someOf(permanent, options.snowShare, random)) {
    const direction: Vector3 = [0.3 * random.normal(), 0.3 * random.normal(), random.uniform() < 0.5 ? -1 : 1]
    site.stretches = []
    for (let year = new Date(first).getUTCFullYear() - 1; Date.UTC(year, 11) < last; year++) {
      const start = Date.UTC(year, 11, Math.floor(random.between(1, 60)))
      const end = start + Math.round(random.between(STRETCH_DAYS.least, STRETCH_DAYS.most)) * DAY_MS
      const offsetEnu = scaled(direction, (random.between(0.5, 1.5) * options.snowMm) / 1000)
      const snowy = random.uniform() < SNOWY_WINTER_SHARE
      if (snowy && end > first && start < last) site.stretches.push({ start, end, offsetEnu })
    }
  }
}

/** Adds the site's undeclared jumps, and returns its log: some of those, and changes that moved nothing. */
function addEquipmentChanges(site: TrueSite, epochs: readonly Epoch[], options: FullSimulationOptions): LoggedChange[] {
  const random = new Random(options.seed, `equipment of ${site.code}`)
  const interval = yearsBetween(0, options.intervalDays * DAY_MS)
  const log: LoggedChange[] = []
  for (const epoch of epochs) {
    const jumps = random.uniform() < options.jumpRate * interval
    const changesHarmlessly = random.uniform() < options.harmlessChangeRate * interval
    const logged = random.uniform() < options.loggedShare
    if (site.events.some(({ event }) => event.epoch === epoch)) continue
    if (jumps) {
      const size = (options.medianJumpMm / 1000) * Math.exp(JUMP_SIZE_SPREAD * random.normal())
      const azimuth = random.between(0, 2 * Math.PI)
      const enu: Vector3 = [size * Math.sin(azimuth), size * Math.cos(azimuth), 2 * size * random.normal()]
      const amplitude = new LocalFrame(site.position).toXyz(enu)
      site.events.push({ event: { site: site.code, epoch, kind: 'step' }, amplitude, declared: false, logged })
    }
    if (jumps ? logged : changesHarmlessly) log.push({ site: site.code, epoch, moved: jumps })
  }
  return log
}

/** Each strikes near a permanent station, and moves all sites within its radius one way, with a logarithmic relaxation. */
function addEarthquakes(sites: readonly TrueSite[], epochs: readonly Epoch[], options: FullSimulationOptions) {
  const random = new Random(options.seed, 'earthquakes')
  const middle = epochs.slice(Math.floor(0.15 * epochs.length), Math.ceil(0.85 * epochs.length))
  const chosen = random.shuffled(middle).slice(0, options.earthquakes)
  return chosen
    .sort((a, b) => a - b)
    .map((epoch): Earthquake => {
      const near = toGeodetic(random.shuffled(permanentOf(sites))[0]!.position)
      const latitude = near.latitude + random.between(-0.1, 0.1)
      const longitude = near.longitude + random.between(-0.1, 0.1)
      const tauDays = Math.round(random.between(RELAXATION_DAYS.least, RELAXATION_DAYS.most))
      const azimuth = random.between(0, 2 * Math.PI)
      const direction: Vector3 = [Math.sin(azimuth), Math.cos(azimuth), random.between(-0.4, 0.4)]
      for (const { code, position, events } of sites) {
        const km = distance(position, toGeocentric({ latitude, longitude, height: 0 })) / 1000
        if (km > EARTHQUAKE_RADIUS_KM) continue
        const size = options.earthquakeMm / 1000 / (1 + (km / EARTHQUAKE_DEPTH_KM) ** 2)
        const amplitude = new LocalFrame(position).toXyz(scaled(direction, size))
        events.push(
          { event: { site: code, epoch, kind: 'step', cause: 'earthquake' }, amplitude, declared: false },
          {
            event: { site: code, epoch, kind: 'log', tauDays, cause: 'earthquake' },
            amplitude: scaled(amplitude, RELAXATION_SHARE),
            declared: false,
          },
        )
      }
      return { epoch, latitude, longitude, radiusKm: EARTHQUAKE_RADIUS_KM, tauDays }
    })
}
