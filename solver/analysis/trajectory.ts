/** Equation 1 of a site, from its result: where it is at any epoch. */
import { eventFunction, type ModelledEvent } from '../domain/event-functions.js'
import { seasonalAngle, yearsBetween, type Epoch } from '../geodesy/time.js'
import { plus, type Vector3 } from '../geodesy/vector.js'
import type { EventDescription, SiteResult } from '../domain/result.js'

/** Which terms count, besides the position. */
export interface TermChoice {
  velocity: boolean
  seasonal: boolean
  events: boolean
}

/** Where a site is, as tables and reference frames give it. */
export const WITHOUT_SEASONS: TermChoice = { velocity: true, seasonal: false, events: true }

export class Trajectory {
  private readonly terms: { group: keyof TermChoice; amplitude: Vector3; at: (epoch: Epoch) => number }[]

  constructor(site: SiteResult, referenceEpoch: Epoch) {
    const own = Date.parse(site.epoch)
    const angle = (epoch: Epoch, periodDays: number): number => seasonalAngle(referenceEpoch, epoch, periodDays)
    this.terms = [
      ...(site.velocity
        ? [{ group: 'velocity' as const, amplitude: site.velocity, at: (t: Epoch) => yearsBetween(own, t) }]
        : []),
      ...site.seasonal.flatMap(({ periodDays, sin, cos }) => [
        { group: 'seasonal' as const, amplitude: sin, at: (t: Epoch) => Math.sin(angle(t, periodDays)) },
        { group: 'seasonal' as const, amplitude: cos, at: (t: Epoch) => Math.cos(angle(t, periodDays)) },
      ]),
      ...site.events.map((description) => {
        const event = eventOf(site.code, description)
        return { group: 'events' as const, amplitude: description.amplitude, at: (t: Epoch) => eventFunction(event, t) }
      }),
    ]
  }

  /** The factor of each term, the position first, in the order of the site's covariance. */
  coefficients(epoch: Epoch, choice: TermChoice): number[] {
    return [1, ...this.terms.map(({ group, at }) => (choice[group] ? at(epoch) : 0))]
  }

  /** The displacement from the site's `position`. */
  motion(epoch: Epoch, choice: TermChoice): Vector3 {
    return this.terms.reduce<Vector3>(
      (sum, { group, amplitude, at }) => (choice[group] ? plus(sum, amplitude, at(epoch)) : sum),
      [0, 0, 0],
    )
  }
}

/** Where to draw a site's model: at so many even steps over its data, and on both sides of every event. */
export function curveEpochsOf({ firstEpoch, lastEpoch, events }: SiteResult, samples: number): Epoch[] {
  const first = Date.parse(firstEpoch)
  const last = Date.parse(lastEpoch)
  const edges = events
    .flatMap(({ epoch, end = epoch }) => [epoch, end])
    .flatMap((edge) => [Date.parse(edge) - 1000, Date.parse(edge)])
  const even = Array.from({ length: samples }, (_, i) => Math.round(first + ((last - first) * i) / (samples - 1)))
  return [...new Set([...even, ...edges.filter((edge) => edge > first && edge < last)])].sort((a, b) => a - b)
}

export const eventOf = (site: string, { epoch, end, kind, tauDays, degree }: EventDescription): ModelledEvent =>
  ({
    site,
    kind,
    tauDays,
    degree,
    epoch: Date.parse(epoch),
    end: end === undefined ? undefined : Date.parse(end),
  }) as ModelledEvent
