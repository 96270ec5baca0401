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
  /** By epoch. */
  events: { event: ModelledEvent; amplitude: Vector3; declared: boolean }[]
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
  /** East, north and up, in m and m/yr^0.25. Flicker noise is sampled at `intervalDays`. */
  noise: { white: Vector3; flicker: Vector3; intervalDays: number; added: boolean }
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
