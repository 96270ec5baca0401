/** The δ(t − t_k) of equation 1. */
import type { PostSeismicTerm, SiteEvent } from './records.js'
import { DAY_MS, yearsBetween, type Epoch } from '../geodesy/time.js'
import { plus, type Vector3 } from '../geodesy/vector.js'

/** An event that has an amplitude. */
export type ModelledEvent = SiteEvent & { kind: Exclude<SiteEvent['kind'], 'exclude'> }

export const isModelled = (event: SiteEvent): event is ModelledEvent => event.kind !== 'exclude'

export function eventFunction(event: ModelledEvent, epoch: Epoch): number {
  if (epoch < event.epoch) return 0
  switch (event.kind) {
    case 'step':
      return 1
    case 'pulse':
      return epoch < event.end ? 1 : 0
    case 'ramp':
      return Math.min(1, (epoch - event.epoch) / (event.end - event.epoch))
    case 'velocity':
      return yearsBetween(event.epoch, epoch)
    case 'polynomial':
      return yearsBetween(event.epoch, epoch) ** event.degree
    case 'log':
      return Math.log1p((epoch - event.epoch) / (event.tauDays * DAY_MS))
    case 'exp':
      return -Math.expm1(-(epoch - event.epoch) / (event.tauDays * DAY_MS))
  }
}

/** The sum of one site's terms, in east, north and up. */
export const postSeismicMotion = (terms: readonly PostSeismicTerm[], epoch: Epoch): Vector3 =>
  terms.reduce<Vector3>((sum, term) => plus(sum, term.amplitudeEnu, eventFunction(term, epoch)), [0, 0, 0])

/** Equal for events that have the same function of time. */
export const eventIdentity = (event: ModelledEvent): string => JSON.stringify([event.epoch, event.kind, shapeOf(event)])

/** What an event has besides its epoch and kind. */
export const shapeOf = (event: ModelledEvent): { end?: Epoch; tauDays?: number; degree?: number } => ({
  ...('end' in event && { end: event.end }),
  ...('tauDays' in event && { tauDays: event.tauDays }),
  ...('degree' in event && { degree: event.degree }),
})
