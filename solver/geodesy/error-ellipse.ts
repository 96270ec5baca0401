import { DEGREE } from './ellipsoid.js'

/** The one-sigma ellipse. Multiply its axes by 2.448 for 95 %. */
export interface ErrorEllipse {
  semiMajor: number
  semiMinor: number
  /** Of the major axis, clockwise from north, from 0 up to 180. */
  azimuthDeg: number
  /** Between east and north. */
  correlation: number
}

export function errorEllipse(eastVariance: number, northVariance: number, covariance: number): ErrorEllipse {
  const mean = (eastVariance + northVariance) / 2
  const radius = Math.hypot((northVariance - eastVariance) / 2, covariance)
  const product = eastVariance * northVariance
  return {
    semiMajor: sigmaOf(mean + radius),
    semiMinor: sigmaOf(mean - radius),
    azimuthDeg: (Math.atan2(2 * covariance, northVariance - eastVariance) / 2 / DEGREE + 180) % 180,
    correlation: product > 0 ? Math.max(-1, Math.min(1, covariance / Math.sqrt(product))) : 0,
  }
}

/** A variance that the datum makes exactly zero can round to just below it. */
export const sigmaOf = (variance: number): number => Math.sqrt(Math.max(0, variance))
