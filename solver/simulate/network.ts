/** A simulated network: what is true of its sites, and when and in which frame they are observed. */
import { eventFunction, type ModelledEvent } from '../domain/event-functions.js'
import type { Helmert } from '../geodesy/helmert.js'
import { DAY_MS, yearsBetween, type Epoch } from '../geodesy/time.js'
import { plus, scaled, type Vector3 } from '../geodesy/vector.js'
import type { InputKind } from '../domain/settings.js'

export interface TrueSite {
  code: string
  /** For SITE/ID. Default: "Simulated". */
  description?: string
  kind: 'permanent' | 'epoch'
  /** Whether the reference holds it. */
  datum: boolean
  position: Vector3
  velocity: Vector3
  seasonal: { periodDays: number; sin: Vector3; cos: Vector3 }[]
  /** By epoch. `logged` tells of an undeclared jump whether the equipment log lists it. */
  events: { event: ModelledEvent; amplitude: Vector3; declared: boolean; logged?: boolean }[]
  /** Its own daily noise: a power law in m/yr^(−index/4), and a random walk in m/√yr. */
  noise?: { index: number; amplitudeEnu: Vector3; walkEnu: Vector3 }
  /** Times in which it strays by up to about this offset, and then returns. */
  stretches?: { start: Epoch; end: Epoch; offsetEnu: Vector3 }[]
}

/** An entry of the equipment log. */
export interface LoggedChange {
  site: string
  epoch: Epoch
  moved: boolean
}

/** Its steps and relaxations are among the events of the sites. */
export interface Earthquake {
  epoch: Epoch
  latitude: number
  longitude: number
  radiusKm: number
  tauDays: number
}

export interface NetworkNoise {
  /** East, north and up in m, as the covariances state it. */
  white: Vector3
  /** White noise starts at this multiple of what is stated, and falls towards that. Default: 1. */
  earlyFactor?: number
  /** East, north and up in m/yr^0.25, sampled at `intervalDays`. */
  flicker: Vector3
  intervalDays: number
  /** Daily flicker noise in m/yr^0.25, whose correlation between sites falls by 1/e over a length in m. */
  shared?: { amplitudeEnu: Vector3; correlationLength: number }
  added: boolean
}

/** One solution to be. */
export interface Session {
  name: string
  kind: InputKind
  start: Epoch
  end: Epoch
  /** Indices into the network's sites. */
  sites: number[]
  transformation: Helmert
  blunders: { site: number; offset: Vector3 }[]
}

export interface SimulatedNetwork {
  seed: number
  referenceEpoch: Epoch
  sites: TrueSite[]
  sessions: Session[]
  noise: NetworkNoise
  log?: LoggedChange[]
  earthquakes?: Earthquake[]
}

export const epochOf = ({ start, end }: Pick<Session, 'start' | 'end'>): Epoch => (start + end) / 2

/** Equation 1 without its noise. */
export function truePosition(site: TrueSite, referenceEpoch: Epoch, epoch: Epoch): Vector3 {
  // Summed apart from the position, so that only one addition rounds at the size of the Earth.
  let motion = scaled(site.velocity, yearsBetween(referenceEpoch, epoch))
  for (const { periodDays, sin, cos } of site.seasonal) {
    const angle = (2 * Math.PI * (epoch - referenceEpoch)) / (periodDays * DAY_MS)
    motion = plus(plus(motion, sin, Math.sin(angle)), cos, Math.cos(angle))
  }
  for (const { event, amplitude } of site.events) motion = plus(motion, amplitude, eventFunction(event, epoch))
  return plus(site.position, motion)
}
