/** The demo's simulated network: weekly solutions from 1997 to 2005, five regional campaigns and eight in the Tatras. */
import {
  dateOf,
  DAY_MS,
  DEGREE,
  helmertOf,
  LocalFrame,
  meetSeasonalDatum,
  plateVelocity,
  plus,
  Random,
  randomParameters,
  scaled,
  toGeocentric,
  YEAR_DAYS,
  type Session,
  type SimulatedNetwork,
  type TrueSite,
  type Vector3,
} from '../../solver/internal.js'
import { DATUM_SITES, REGIONAL, STATIONS, TATRA, TATRA_TIES, type Place } from './places.js'
import { SNOW, STORY_EVENTS, STORY_SEASONS, STORY_SUBSIDENCE } from './stories.js'

const SEED = 2004
const FIRST_WEEK = Date.UTC(1997, 0, 5)
const WEEKS = 456
const WEEK_MS = 7 * DAY_MS
const FRAME_CHANGES = [Date.UTC(1998, 2, 1), Date.UTC(1999, 7, 1), Date.UTC(2001, 11, 2)]

/** Patches of intraplate motion: latitude, longitude, radius in km, and east, north and up in mm/yr at the centre. */
const PATCHES: [number, number, number, Vector3][] = [
  [44.0, 15.5, 260, [1.0, 3.4, 0]], // Adria pushes north
  [44.7, 11.5, 130, [0.8, 1.2, -2.2]], // the Po plain sinks
  [46.8, 11.0, 190, [0, 0.3, 1.7]], // the Alps rise
  [46.9, 16.8, 220, [1.3, 0, 0]], // and extrude east
  [46.6, 20.5, 170, [0.4, -0.2, -1.0]], // the Great Plain sinks
  [45.0, 26.0, 230, [0.2, -1.5, 0.3]], // the south-east Carpathians turn south
  [49.19, 20.1, 14, [0.3, 0.6, 1.5]], // the Tatras rise
]

function intraplateMm([, , , latitude, longitude]: Place): Vector3 {
  return PATCHES.reduce<Vector3>(
    (sum, [lat, lon, radius, motion]) => {
      const km = 111 * Math.hypot(latitude - lat, (longitude - lon) * Math.cos(lat * DEGREE))
      return plus(sum, motion, Math.exp(-((km / radius) ** 2)))
    },
    [0, 0, 0],
  )
}

function siteAt(place: Place, kind: TrueSite['kind']): TrueSite {
  const [code, , description, latitude, longitude, height] = place
  const random = new Random(SEED, code)
  const position = toGeocentric({ latitude, longitude, height })
  const fromMm = (enu: Vector3): Vector3 => new LocalFrame(position).toXyz(scaled(enu, 0.001))
  const own = plus(random.normalVector([0.15, 0.15, 0.25]), [0, 0, STORY_SUBSIDENCE[code] ?? 0])
  const swing = (size: number): Vector3 => fromMm(random.normalVector([0.3 * size, 0.3 * size, size]))
  const story = STORY_SEASONS[code]
  const seasonal = [
    { periodDays: YEAR_DAYS, sin: swing(1.2), cos: story ? fromMm(story) : swing(1.2) },
    { periodDays: YEAR_DAYS / 2, sin: swing(0.4), cos: swing(0.4) },
  ]
  return {
    code,
    kind,
    position,
    description,
    datum: DATUM_SITES.includes(code),
    velocity: plus(plateVelocity('EURASIA', position), fromMm(plus(intraplateMm(place), own))),
    seasonal: kind === 'permanent' ? seasonal : [],
    events: STORY_EVENTS.filter(({ event }) => event.site === code).map(({ event, mm, declared = true }) => ({
      event,
      amplitude: fromMm(mm),
      declared,
    })),
  }
}

export interface DemoCampaign {
  name: string
  /** Where its files are, within the network's folder. */
  folder: string
}

export function demoNetwork(): { network: SimulatedNetwork; campaigns: DemoCampaign[] } {
  const permanent = STATIONS.map((place) => siteAt(place, 'permanent'))
  meetSeasonalDatum(permanent)
  const sites = [...permanent, ...[...REGIONAL, ...TATRA].map((place) => siteAt(place, 'epoch'))]
  const indexOf = (code: string): number => sites.findIndex((site) => site.code === code)
  const random = new Random(SEED, 'sessions')
  const frames = FRAME_CHANGES.map((epoch) => ({ epoch, values: randomParameters(random, 8) }))

  const session = (name: string, kind: Session['kind'], start: number, days: number, codes: string[]): Session => {
    const lasting = frames.filter(({ epoch }) => epoch <= start)
    const values = randomParameters(random, 2).map((value, i) =>
      lasting.reduce((sum, frame) => sum + frame.values[i]!, value),
    )
    const snowy =
      kind === 'permanent' &&
      codes.includes(SNOW.site) &&
      (SNOW.months as readonly number[]).includes(new Date(start).getUTCMonth())
    const site = indexOf(SNOW.site)
    const offset = new LocalFrame(sites[site]!.position).toXyz([0, 0, random.between(...SNOW.upMm) / 1000])
    const blunders = snowy && random.uniform() < SNOW.share ? [{ site, offset }] : []
    return {
      name,
      kind,
      start,
      end: start + days * DAY_MS,
      sites: codes.map(indexOf),
      transformation: helmertOf('TRS', values),
      blunders,
    }
  }
  const some = (places: readonly Place[], missing: number): string[] =>
    places.filter(() => random.uniform() >= missing).map(([code]) => code)

  const sessions = Array.from({ length: WEEKS }, (_, week) => {
    const start = FIRST_WEEK + week * WEEK_MS
    return session(`permanent/sim-${dateOf(start)}.snx`, 'permanent', start, 7, some(STATIONS, 0.02))
  })
  const campaigns: DemoCampaign[] = []
  const campaign = (region: string, year: number): string => {
    const folder = `${region.toLowerCase()}-${year}`
    campaigns.push({ name: `${region} ${year}`, folder })
    return `${folder}/simulated-${folder}`
  }
  for (const year of [1997, 1999, 2001, 2003, 2005]) {
    const stem = campaign('Regional', year)
    const codes = [...DATUM_SITES, 'BOR1', 'MOPI', 'SRJV', 'PADO', ...some(REGIONAL, 0.05)]
    for (const day of [0, 1, 2])
      sessions.push(session(`${stem}-day${day + 1}.snx`, 'campaign', Date.UTC(year, 5, 16 + day), 1, codes))
  }
  for (let year = 1998; year <= 2005; year++) {
    const codes = [...TATRA_TIES, ...(year === 2005 ? some(TATRA, 0) : some(TATRA.slice(0, -1), 0.1))]
    sessions.push(session(`${campaign('Tatra', year)}.snx`, 'campaign', Date.UTC(year, 8, 6), 4, codes))
  }

  const noise = {
    white: [0.0008, 0.001, 0.0028],
    flicker: [0.0009, 0.001, 0.003],
    intervalDays: 7,
    added: true,
  } satisfies SimulatedNetwork['noise']
  return { network: { seed: SEED, referenceEpoch: Date.UTC(2001, 0, 1), sites, sessions, noise }, campaigns }
}
