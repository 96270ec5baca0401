/** A network from a few options: random sites, a regular permanent series, campaigns, frame changes and blunders. */
import { helmertOf, type Helmert } from '../geodesy/helmert.js'
import { dateOf, DAY_MS, YEAR_DAYS, type Epoch } from '../geodesy/time.js'
import { norm, scaled, vector3, type Vector3 } from '../geodesy/vector.js'
import type { NetworkNoise, Session, SimulatedNetwork, TrueSite } from './network.js'
import { resolveOptions, type FullSimulationOptions, type SimulationOptions } from './options.js'
import { addFlaws } from './random-flaws.js'
import { randomSites } from './random-sites.js'
import { Random } from './random.js'

const FRAME_CHANGE_MM = 10
/** A campaign ties to this many permanent stations, where there are as many. */
const TIES = 8

type Schedule = Pick<Session, 'name' | 'kind' | 'start' | 'end' | 'sites'>

export function simulateNetwork(given: SimulationOptions = {}): SimulatedNetwork {
  const options = resolveOptions(given)
  const { seed, intervalDays } = options
  const first = Math.floor(Date.parse(options.start) / DAY_MS) * DAY_MS
  const count = Math.max(1, Math.round((options.years * YEAR_DAYS) / intervalDays))
  const boundaries = Array.from({ length: count + 1 }, (_, i) => first + i * intervalDays * DAY_MS)
  const days = count * intervalDays

  const sites = randomSites(options, boundaries)
  const { log, earthquakes } = addFlaws(sites, boundaries, options)
  const schedule = [...permanentSchedule(sites, boundaries, options), ...campaignSchedule(sites, first, days, options)]

  const frames = new Random(seed, 'frames')
  const changes = Array.from({ length: options.frameChanges }, () => ({
    epoch: first + frames.uniform() * days * DAY_MS,
    values: randomParameters(frames, FRAME_CHANGE_MM),
  }))
  const transformationAt = (epoch: Epoch): Helmert => {
    const lasting = changes.filter((change) => change.epoch <= epoch)
    const own = randomParameters(frames, options.frameNoiseMm)
    return helmertOf(
      'TRS',
      own.map((value, i) => lasting.reduce((sum, { values }) => sum + values[i]!, value)),
    )
  }

  const blunders = new Random(seed, 'blunders')
  const blunderAt = (site: number): Session['blunders'] => {
    if (blunders.uniform() >= options.blunders) return []
    const direction = blunders.normalVector([1, 1, 1])
    return [{ site, offset: scaled(direction, options.blunderMm / 1000 / norm(direction)) }]
  }

  return {
    seed,
    referenceEpoch: first + Math.floor(days / 2) * DAY_MS,
    sites,
    sessions: schedule.map((session) => ({
      ...session,
      transformation: transformationAt(session.start),
      blunders: session.sites.flatMap(blunderAt),
    })),
    noise: noiseOf(options),
    log,
    earthquakes,
  }
}

function noiseOf(options: FullSimulationOptions): NetworkNoise {
  const metres = (mm: Vector3): Vector3 => vector3((axis) => mm[axis]! / 1000)
  const shared = { amplitudeEnu: metres(options.sharedNoiseMm), correlationLength: 1000 * options.sharedNoiseKm }
  return {
    white: metres(options.whiteNoiseMm),
    earlyFactor: options.earlyNoise,
    flicker: metres(options.flickerNoiseMm),
    intervalDays: options.intervalDays,
    shared: options.sharedNoiseMm.some(Boolean) ? shared : undefined,
    added: !options.noiseFree,
  }
}

/** Seven parameters that each move the Earth's surface by about this much: 1 mas is 31 mm there, and 1 ppb is 6.4 mm. */
export const randomParameters = (random: Random, mm: number): number[] =>
  [1000, 1000, 1000, 31, 31, 31, 6.4].map((perUnit) => (random.normal() * mm) / perUnit)

const indicesOf = (sites: readonly TrueSite[], kind: TrueSite['kind']): number[] =>
  sites.flatMap((site, i) => (site.kind === kind ? i : []))

function permanentSchedule(sites: TrueSite[], boundaries: Epoch[], { seed, gaps }: FullSimulationOptions): Schedule[] {
  const random = new Random(seed, 'gaps')
  const all = indicesOf(sites, 'permanent')
  return boundaries.slice(0, -1).map((start, i) => {
    const present = all.filter(() => random.uniform() >= gaps)
    const name = `permanent/sim-${dateOf(start)}.snx`
    return { name, kind: 'permanent', start, end: boundaries[i + 1]!, sites: present.length < 4 ? all : present }
  })
}

function campaignSchedule(sites: TrueSite[], first: Epoch, days: number, options: FullSimulationOptions): Schedule[] {
  const { seed, campaigns, campaignDays } = options
  const random = new Random(seed, 'campaigns')
  return Array.from({ length: campaigns }, (_, c) => {
    const ties = random.shuffled(indicesOf(sites, 'permanent')).slice(0, TIES)
    const observed = [...ties, ...indicesOf(sites, 'epoch')].sort((a, b) => a - b)
    const firstDay = Math.floor((days * (c + random.between(0.3, 0.7))) / campaigns)
    return Array.from({ length: campaignDays }, (_, day): Schedule => {
      const start = first + (firstDay + day) * DAY_MS
      return {
        name: `campaigns/campaign${c + 1}-${dateOf(start)}.snx`,
        kind: 'campaign',
        start,
        end: start + DAY_MS,
        sites: observed,
      }
    })
  }).flat()
}
