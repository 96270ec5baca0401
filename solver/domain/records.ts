/** The plain records that readers produce and the adjustment consumes. Metres, years, geocentric axes. */
import type { Geodetic } from '../geodesy/ellipsoid.js'
import type { Epoch } from '../geodesy/time.js'
import type { Vector3 } from '../geodesy/vector.js'
import type { PointMatrix } from '../linalg/blocks.js'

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
  /** The frame that the file names, in its spelling. */
  frame?: string
  /** Set where the file has offsets from a point that it does not give. The positions are then off by one constant. */
  relative?: boolean
  /** What the file says stood at its sites. */
  equipment?: Installation[]
  simulated?: boolean
  warnings?: string[]
}

/**
 * Where knowledge of a change comes from, the most trusted first: an events table or discontinuity list, a site log,
 * a table of equipment, a list of days, the header of a solution, and the test for jumps.
 */
export const ORIGINS = ['declared', 'log', 'table', 'days', 'solution', 'detected'] as const
export type Origin = (typeof ORIGINS)[number]

/** One receiver, or one antenna on its mount, for as long as it stood. What the source does not know is left out. */
export interface Installation {
  site: string
  pointCode?: string
  kind: 'receiver' | 'antenna'
  model: string
  serialNumber?: string
  firmware?: string
  radome?: string
  /** From the marker to the antenna: east, north and up. */
  eccentricity?: Vector3
  /** Of an antenna's north mark, in degrees clockwise from north. */
  azimuth?: number
  installed: Epoch
  /** Null while it stands. From solutions: when it was last seen. */
  removed: Epoch | null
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

/** In degrees. The radius is measured along the Earth's surface. */
export interface Epicentre {
  latitude: number
  longitude: number
  radiusKm: number
}

export type SiteEvent = EventShape & {
  /** A code, or `*` for every site. */
  site: string
  /** Limits `*` to the sites around it. */
  epicentre?: Epicentre
  /** Limits the event to one monument of the site. */
  pointCode?: string
  epoch: Epoch
  cause?: string
  /** From a list that covers many networks, so that a site missing from the data is no surprise. */
  fromGlobalList?: boolean
  /**
   * A logged step with no new type of antenna or radome: another height, serial number or azimuth. An epoch site is set up
   * anew at each occupation, so it gets no such step.
   */
  setUpOnly?: boolean
  /** Default: declared. */
  origin?: Origin
  /** The name of its file. */
  source?: string
}

/** A site's position and velocity in a reference solution, between two of its discontinuities. */
export interface ReferenceSegment extends SiteLabel {
  /** When the segment's data begin; null where the file does not say. */
  start: Epoch | null
  epoch: Epoch
  position: Vector3
  velocity: Vector3 | null
  /** When they end; left out where that is open or unknown. */
  end?: Epoch
}

/** One term of a post-seismic model: amplitude × ln(1 + Δt/τ) or × (1 − exp(−Δt/τ)), along one local axis. */
export interface PostSeismicTerm {
  site: string
  pointCode?: string
  kind: 'log' | 'exp'
  epoch: Epoch
  tauDays: number
  amplitudeEnu: Vector3
}

/** One site of a published velocity field, in metres per year. */
export interface PublishedVelocity extends Geodetic {
  code: string
  /** When its data begin, where the site has several velocities. */
  start: Epoch | null
  enu: Vector3
  /** 3×3; zero where the file gives no sigmas. */
  covarianceEnu: Float64Array
}

export interface Reference {
  name: string
  segments: ReferenceSegment[]
  /** In (m/yr)², over the segments that have a velocity, in their order. */
  velocityCovariance: PointMatrix
  /** Over each segment's position and then its velocity. Only of a SINEX file, and only where it is asked for. */
  covariance?: PointMatrix
  /** Motion that comes on top of the segments'. */
  postSeismic?: PostSeismicTerm[]
  /** As the file or its name spells it. */
  frame?: string
  simulated?: boolean
  warnings?: string[]
}
