/** The plain records that readers produce and the adjustment consumes. Metres, years, geocentric axes. */
import type { Epoch } from './geodesy/time.js'
import type { Vector3 } from './geodesy/vector.js'
import type { PointMatrix } from './linalg/blocks.js'

/** How a file names a monument. */
export interface SiteLabel {
  /** As `siteCode` spells it. */
  site: string
  /** The SINEX point code, where the file gives one. */
  pointCode?: string
  /** The DOMES number, where the file gives a complete one. */
  domes?: string
  /** Free text, such as the name of the place. */
  description?: string
}

/** One site's coordinates at one epoch. */
export interface Point extends SiteLabel {
  epoch: Epoch
  position: Vector3
}

/** Coordinates with their covariance, free of removable constraints. */
export interface Solution {
  /** The file name, for messages and results. */
  name: string
  /** `network`: one adjustment of several sites. `series`: rows that are each a solution of their own. */
  layout: 'network' | 'series'
  points: Point[]
  /** In m², over X, Y, Z of each point in turn. */
  covariance: PointMatrix
  /** Directions, each over all coordinates, in which the solution holds no information, whatever `covariance` says. */
  defect?: Float64Array[]
  simulated?: boolean
  warnings?: string[]
}

/** The kinds in the order in which events of one epoch are given a parameter. */
export const EVENT_KINDS = ['step', 'pulse', 'ramp', 'velocity', 'polynomial', 'log', 'exp', 'exclude'] as const

export type EventShape =
  | { kind: 'step' | 'velocity' }
  | { kind: 'pulse' | 'ramp'; end: Epoch }
  | { kind: 'polynomial'; degree: number }
  | { kind: 'log' | 'exp'; tauDays: number }
  /** An open start or end is -Infinity or Infinity. */
  | { kind: 'exclude'; end: Epoch }

export type SiteEvent = EventShape & {
  site: string
  /** Limits the event to one monument of the site. */
  pointCode?: string
  epoch: Epoch
  cause?: string
  /** From a list that covers many networks, so that a site missing from the data is no surprise. */
  fromGlobalList?: boolean
}

/** A site's position and velocity in a reference solution, between two of its discontinuities. */
export interface ReferenceSegment extends SiteLabel {
  /** When the segment's data begin; null where the file does not say. */
  start: Epoch | null
  epoch: Epoch
  position: Vector3
  velocity: Vector3 | null
}

export interface Reference {
  name: string
  segments: ReferenceSegment[]
  /** In (m/yr)², over the segments that have a velocity, in their order. */
  velocityCovariance: PointMatrix
  warnings?: string[]
}
