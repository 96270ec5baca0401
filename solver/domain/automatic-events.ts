/** The events that an adjustment with `autoEvents` has found and taken in, as its result reports them. */
import type { Vector3 } from '../geodesy/vector.js'
import type { SiteEvent } from './records.js'

export interface AutomaticEvent {
  site: string
  epoch: string
  /** A step, the relaxation after a step of the same epoch, or a stretch that is left out. */
  kind: 'step' | 'log' | 'exclude'
  /** Of an exclusion. */
  end?: string
  /** Of a relaxation. */
  tauDays?: number
  /** In words. */
  cause: string
  evidence: AutomaticEvidence
  /** The site's velocity with this event less that without it. */
  velocityEffectEnu?: Vector3
}

/** What the search saw in the site's series. The final amplitudes are those among the site's `events`. */
export interface AutomaticEvidence {
  /** Of an exclusion: how far its points lie from the model on average. */
  amplitudeEnu: Vector3
  amplitudeEnuSigma: Vector3
  /** The root of the χ² by which the fit is worse without the event. */
  significance: number
  /** The significance that it needed. That is lower for a logged change than for an unknown day. */
  limit: number
  /** Of the site's last point before the event. */
  lastEpochBefore: string
  /** The logged change of equipment, or the earthquake, that the event is dated by. */
  equipment?: string
  /** Of an exclusion: how many points it leaves out. */
  points?: number
  /** Of a step that many sites have: the epoch of its entry in `commonSteps`. */
  commonStep?: string
}

/** Automatic steps at many sites within a few days, which have one cause: an earthquake, or a change in the processing. */
export interface CommonStep {
  epoch: string
  sites: string[]
  cause: string
}

/** The event as a user would declare it. */
export function asDeclared({ site, epoch, kind, end, tauDays, cause }: AutomaticEvent): SiteEvent {
  const dated = { site, epoch: Date.parse(epoch), cause }
  if (kind === 'exclude') return { ...dated, kind, end: Date.parse(end!) }
  return kind === 'log' ? { ...dated, kind, tauDays: tauDays! } : { ...dated, kind }
}
