/** What a result says of its campaigns. Metres; epochs in ISO 8601. */
import type { Vector3 } from '../geodesy/vector.js'

export const LOCAL_AXES = ['east', 'north', 'up'] as const
export type LocalAxis = (typeof LOCAL_AXES)[number]

export interface CampaignResult {
  /** As its variance component and its solutions name it. */
  name: string
  firstEpoch: string
  lastEpoch: string
  solutions: number
  /** By which its covariances had to be multiplied to fit its residuals. Null where it has too little redundancy to tell. */
  varianceFactor: number | null
  wrmsEnu: Vector3
  points: number
  /** Wholly, or in a component. */
  rejectedPoints: number
  /** By site and epoch. */
  occupations: OccupationResult[]
}

export interface OccupationResult {
  site: string
  firstEpoch: string
  lastEpoch: string
  /** Its points, and those of them that were rejected wholly or in a component. */
  days: number
  rejectedDays: number
  /** The mean over its days in use, or over all if none is. */
  residualEnu: Vector3
  /** The standard deviation of those days about that mean. Null with a single day. */
  repeatabilityEnu: Vector3 | null
}

/** An occupation whose height does not fit the site's other occupations and the rates around it. */
export interface HeightDoubt {
  site: string
  firstEpoch: string
  lastEpoch: string
  /** By how much it is too high, if it is the wrong one. */
  error: number
  errorSigma: number
  /** `undecided`: another occupation could as well be the wrong one, or the site may truly move so. */
  status: 'rejected' | 'doubtful' | 'undecided'
}

/** Marks so close together that they probably move alike, and that no velocity tie joins yet. */
export interface SuggestedTie {
  /** The one with the best velocity comes first. */
  sites: string[]
  /** From the first to the furthest. */
  distance: number
}
