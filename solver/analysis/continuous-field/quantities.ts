/** What a collocation says of the velocity and the strain rate at a place, and of a site that it does not hold. */
import { distance, inner, minus } from '../../geodesy/vector.js'
import type { Collocation, Prediction, Quantity } from './collocation.js'
import { EARTH_RADIUS_M, type LocatedSite, type Location } from './component.js'

function velocityQuantity({ patch, signal }: Collocation, at: Location, axis: number): Quantity {
  const { component, rows } = patch
  return {
    covariances: rows.map(
      (row) => signal.at(distance(at.ground, row.site.ground)) * component.alignment(at, axis, row.site, row.axis),
    ),
    trend: component.trend(at, axis),
  }
}

/** Of the smooth field, along the component's axes. */
export function predictVelocity(collocation: Collocation, at: Location): Prediction {
  const quantities = collocation.patch.component.axes.map((axis) => velocityQuantity(collocation, at, axis))
  return collocation.predict(quantities, (i, j) => (i === j ? collocation.signal.variance : 0))
}

/** Of what was observed at a site, which holds its nugget and its error too. */
export function predictObservation(collocation: Collocation, site: LocatedSite): Prediction {
  const { patch, signal, parameters } = collocation
  const { component, rows } = patch
  const { axes } = component
  const quantities = axes.map((axis) => {
    const { covariances, trend } = velocityQuantity(collocation, site, axis)
    return {
      covariances: rows.map((row, i) => covariances[i]! + component.noise(site, axis, row.site, row.axis)),
      trend,
    }
  })
  const own = signal.variance + parameters.nuggetSigma ** 2
  return collocation.predict(
    quantities,
    (i, j) => (i === j ? own : 0) + component.noise(site, axes[i]!, site, axes[j]!),
  )
}

/**
 * The mean normal strain, half the difference north less east, and the shear east-north. They are derivatives of the signal
 * alone, since the trend is rigid. Taking the horizontal part of a field s adds −(s · up)/R to each normal strain.
 */
export function predictStrain(collocation: Collocation, at: Location): Prediction {
  const { patch, signal } = collocation
  const [east, north, up] = at.local.axes
  const byRow = patch.rows.map(({ site, axis }) => {
    const direction = site.local.axes[axis]!
    const offset = minus(at.ground, site.ground)
    const chord = distance(at.ground, site.ground)
    const slope = signal.slopeAt(chord)
    const byEast = slope * inner(offset, east)
    const byNorth = slope * inner(offset, north)
    const ofEast = inner(direction, east)
    const ofNorth = inner(direction, north)
    const curvature = (signal.at(chord) * inner(direction, up)) / EARTH_RADIUS_M
    return [
      (ofEast * byEast + ofNorth * byNorth) / 2 - curvature,
      (ofNorth * byNorth - ofEast * byEast) / 2,
      (ofEast * byNorth + ofNorth * byEast) / 2,
    ]
  })
  const quantities = [0, 1, 2].map((k) => ({ covariances: byRow.map((row) => row[k]!), trend: [0, 0, 0] }))
  const ofGradients = -signal.slopeAt(0) / 2
  const variances = [ofGradients + signal.variance / EARTH_RADIUS_M ** 2, ofGradients, ofGradients]
  return collocation.predict(quantities, (i, j) => (i === j ? variances[i]! : 0))
}
