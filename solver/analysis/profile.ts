/** Velocities along a line: the great circle between two places. */
import type { Line, Profile, ProfilePoint } from '../domain/deformation.js'
import { InputError } from '../support/errors.js'
import { toGeocentric } from '../geodesy/ellipsoid.js'
import { sigmaOf } from '../geodesy/error-ellipse.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { cross, inner, norm, unit, type Vector3 } from '../geodesy/vector.js'
import { quadratic3 } from '../linalg/small.js'
import type { VelocityState } from './site-state.js'

const MEAN_RADIUS_KM = 6371.009

export function profileOf(
  line: Line,
  sites: readonly { code: string; position: Vector3; state: VelocityState }[],
): Profile {
  const from = unit(toGeocentric({ ...line.from, height: 0 }))
  const to = unit(toGeocentric({ ...line.to, height: 0 }))
  if (!(norm(cross(from, to)) > 1e-7)) {
    throw new InputError({
      cause: 'The two ends of the profile are one place, or opposite ones',
      remedy: 'Move one of them',
    })
  }
  const left = unit(cross(from, to))
  const distanceOf = (u: Vector3): number => MEAN_RADIUS_KM * Math.atan2(inner(cross(from, u), left), inner(from, u))
  const lengthKm = distanceOf(to)
  const points = sites.flatMap(({ code, position, state: { enu, covarianceEnu } }): ProfilePoint[] => {
    const u = unit(position)
    const distanceKm = distanceOf(u)
    const offsetKm = -MEAN_RADIUS_KM * Math.asin(inner(u, left))
    // A line drawn from site to site holds both.
    if (distanceKm < -0.1 || distanceKm > lengthKm + 0.1 || Math.abs(offsetKm) > line.halfWidthKm) return []
    const [east, north] = new LocalFrame(position).toEnu(cross(left, u))
    const forward = unit([east, north, 0])
    const right = unit([north, -east, 0])
    const sigmaTowards = (direction: Vector3): number => sigmaOf(quadratic3(covarianceEnu, direction))
    return [
      {
        code,
        distanceKm,
        offsetKm,
        along: inner(enu, forward),
        alongSigma: sigmaTowards(forward),
        across: inner(enu, right),
        acrossSigma: sigmaTowards(right),
        up: enu[2],
        upSigma: sigmaTowards([0, 0, 1]),
      },
    ]
  })
  return { ...line, lengthKm, points: points.sort((a, b) => a.distanceKm - b.distanceKm) }
}
