/** The horizontal or the vertical velocities of the sites, which are interpolated apart. */
import type { FieldData, FieldSite } from '../../domain/continuous-field.js'
import { toGeocentric, toGeodetic } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { cross, inner, scaled, type Vector3 } from '../../geodesy/vector.js'
import { times3 } from '../../linalg/small.js'

export const EARTH_RADIUS_M = 6_371_000

export interface Location {
  position: Vector3
  /** The point of the ellipsoid below it. Distances are chords between those. */
  ground: Vector3
  local: LocalFrame
}

export interface LocatedSite extends FieldSite, Location {
  /** Among the sites of the data. */
  index: number
}

export const locationOf = (position: Vector3): Location => ({
  position,
  ground: toGeocentric({ ...toGeodetic(position), height: 0 }),
  local: new LocalFrame(position),
})

export interface Component {
  /** 0 for east, 1 for north and 2 for up. */
  axes: readonly number[]
  sites: readonly LocatedSite[]
  /** The factors of the trend's parameters in a velocity. */
  trend(at: Location, axis: number): number[]
  /** The factor on the signal's covariance between two velocities. */
  alignment(first: Location, firstAxis: number, second: Location, secondAxis: number): number
  /** The covariance of the errors of two sites' velocities. */
  noise(first: LocatedSite, firstAxis: number, second: LocatedSite, secondAxis: number): number
}

/** Where the covariance of a site with an earlier one begins in `crossCovariance`. */
export const crossBlockAt = (later: number, earlier: number): number => 9 * ((later * (later - 1)) / 2 + earlier)

export function componentsOf({
  sites: given,
  crossCovariance,
}: FieldData): Record<'horizontal' | 'vertical', Component> {
  const sites = given.map((site, index) => ({ ...site, ...locationOf(site.position), index }))

  const noise: Component['noise'] = (first, firstAxis, second, secondAxis) => {
    if (first === second) return first.covarianceEnu[3 * firstAxis + secondAxis]!
    if (!crossCovariance) return 0
    if (first.index < second.index) return noise(second, secondAxis, first, firstAxis)
    const column = times3(crossCovariance, second.local.axes[secondAxis]!, crossBlockAt(first.index, second.index))
    return inner(first.local.axes[firstAxis]!, column)
  }

  return {
    // The trend is a rigid rotation. The signal is the horizontal part of a field in space, so the poles are no special case.
    horizontal: {
      axes: [0, 1],
      sites,
      trend: ({ position, local }, axis) => scaled(cross(position, local.axes[axis]!), 1 / EARTH_RADIUS_M),
      alignment: (first, firstAxis, second, secondAxis) =>
        inner(first.local.axes[firstAxis]!, second.local.axes[secondAxis]!),
      noise,
    },
    vertical: {
      axes: [2],
      sites: sites.filter(({ hasVertical }) => hasVertical),
      trend: () => [1],
      alignment: () => 1,
      noise,
    },
  }
}
