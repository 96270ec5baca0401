/** What a result says of the deformation of its network. */
import type { Geodetic } from '../geodesy/ellipsoid.js'
import type { ErrorEllipse } from '../geodesy/error-ellipse.js'
import type { Vector3 } from '../geodesy/vector.js'

export interface EulerPole {
  sites: string[]
  /** About X, Y and Z, in mas/yr. */
  rotation: Vector3
  rotationSigma: Vector3
  /** 3×3, in (mas/yr)². */
  covariance: number[]
  /** Of the pole about which the turn is anticlockwise, in geocentric degrees. */
  latitude: number
  longitude: number
  /** Of the pole's place, in degrees of arc. */
  ellipse: ErrorEllipse
  rateDegPerMyr: number
  rateSigmaDegPerMyr: number
  /** Of the east and north velocities that the rotation leaves, in m/yr. */
  rms: number
  /** Those over their sigmas, per degree of freedom. Well above 1, the sites are not on one rigid block. */
  sigmaRatio: number
}

/** Rates are per year, and extension is positive. Sigmas are propagated to first order. */
export interface StrainTriangle {
  sites: string[]
  /** Of its centroid. */
  latitude: number
  longitude: number
  /** The principal rates. */
  greatest: number
  greatestSigma: number
  least: number
  leastSigma: number
  /** Of the greatest, clockwise from north, from 0 up to 180. A sigma of 90 means that it is unknown. */
  azimuthDeg: number
  azimuthDegSigma: number
  /** Their sum. */
  dilatation: number
  dilatationSigma: number
  /** Half their difference. */
  shear: number
  shearSigma: number
}

export type Place = Pick<Geodetic, 'latitude' | 'longitude'>

export interface Line {
  from: Place
  to: Place
  halfWidthKm: number
}

/** Velocities are in m/yr: along the line, across it to the right, and up. */
export interface ProfilePoint {
  code: string
  distanceKm: number
  /** To the right of the line. */
  offsetKm: number
  along: number
  alongSigma: number
  across: number
  acrossSigma: number
  up: number
  upSigma: number
}

export interface Profile extends Line {
  lengthKm: number
  /** By distance. */
  points: ProfilePoint[]
}
