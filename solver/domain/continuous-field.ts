/** Velocities and strain rates between the sites. Metres and years. */
import type { Vector3 } from '../geodesy/vector.js'
import type { Place, StrainTriangle } from './deformation.js'

export interface FieldSite {
  code: string
  position: Vector3
  enu: Vector3
  /** 3×3; zero where no sigmas are known. */
  covarianceEnu: Float64Array
  hasVertical: boolean
}

/** What is subtracted from interpolated velocities, as exact: a site's velocity, or a block's rotation in mas/yr. */
export type HeldFixed = { enu: Vector3 } | { rotation: Vector3 }

/** What a field is interpolated from. It is plain data, so that a thread can be given it. */
export interface FieldData {
  /** With nothing held fixed. */
  sites: FieldSite[]
  /** The geocentric 3×3 covariance of each site's velocity with that of each before it. Without it they are independent. */
  crossCovariance?: Float64Array
  heldFixed?: HeldFixed
  /** What the interpolated velocities are relative to, in words. */
  frame: string
  /** When the velocities hold. Null where each site has its latest. */
  epoch: string | null
  simulated: boolean
}

export type CorrelationName = 'matern-3/2' | 'matern-5/2' | 'gaussian'

export interface SignalParameters {
  correlation: CorrelationName
  /** The distance at which the correlation is one half. */
  correlationLength: number
  /** The standard deviation of the field about its trend, on each axis. */
  signalSigma: number
  /** That of the motion which a site shares with no neighbour, and which its sigmas do not hold. */
  nuggetSigma: number
}

/** Each site predicted from the others. The errors are lengths of vectors, over all sites, rejected ones included. */
export interface CrossValidation {
  rms: number
  /** Of taking the nearest site's velocity instead. */
  nearestNeighbourRms: number
  /** The RMS of errors over their sigmas, of the sites in use. */
  sigmaRatio: number
}

export interface RejectedSite {
  /** Among the sites of the data, since a published field may repeat a code. */
  index: number
  code: string
  /** How many sigmas it lies from what the others predict. */
  test: number
}

export interface ComponentModel extends SignalParameters {
  rejected: RejectedSite[]
  leaveOneOut: CrossValidation
}

/** All that is fitted to the data. */
export interface FieldModel {
  horizontal: ComponentModel
  /** Null where too few sites have a vertical velocity. */
  vertical: ComponentModel | null
}

export type PrincipalStrain = Omit<StrainTriangle, 'sites' | 'latitude' | 'longitude'>

/** The tensor's components are per year too; `eastNorth` is half the engineering shear. */
export interface StrainRate extends PrincipalStrain {
  eastEast: number
  eastEastSigma: number
  northNorth: number
  northNorthSigma: number
  eastNorth: number
  eastNorthSigma: number
}

export interface HorizontalVelocity {
  east: number
  north: number
  eastSigma: number
  northSigma: number
  correlation: number
}

/** A part is null where the data say nothing of it. */
export interface FieldValue extends Place {
  horizontal: HorizontalVelocity | null
  vertical: { up: number; upSigma: number } | null
  strain: StrainRate | null
  /** How far away the nearest site is. */
  siteDistance: number
}

/** In degrees. An area across the 180th meridian has `east` below `west`. */
export interface Area {
  west: number
  south: number
  east: number
  north: number
}

export interface GridOptions {
  /** Default: around the sites. */
  area?: Area
  /** In latitude and in longitude. Default: a round number that gives up to 2,500 nodes. */
  spacingDeg?: number
}

export interface FieldGrid {
  /** Of the outermost nodes. Here `east` is never below `west`, and may be above 180. */
  area: Area
  spacingDeg: number
  /** In rows from south to north, without the nodes that are masked altogether. */
  nodes: FieldValue[]
}
