/** The rigid rotation that best fits some sites' horizontal velocities. */
import type { EulerPole } from '../domain/deformation.js'
import { DEGREE } from '../geodesy/ellipsoid.js'
import { errorEllipse, sigmaOf } from '../geodesy/error-ellipse.js'
import { MAS } from '../geodesy/helmert.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { cross, inner, minus, norm, plus, scaled, unit, vector3, type Vector3 } from '../geodesy/vector.js'
import { inverse3, quadratic3, times3 } from '../linalg/small.js'
import { groupBy } from '../support/group-by.js'
import {
  covarianceOf,
  horizontalVariance,
  valueOf,
  velocityCovariance,
  type FieldPoint,
  type Linear,
  type SiteVelocity,
} from './horizontal-field.js'
import { covarianceOfDifference } from './propagation.js'
import type { VelocityState } from './site-state.js'

/** A datum can leave a velocity without variance, which must not give it all the weight. */
const SMALLEST_SIGMA = 1e-5

const AXES: Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
]

export class Rotation {
  /** In rad/yr. */
  private readonly omega: Vector3
  private readonly covariance: Float64Array
  /** Of its points. Only sites of one group are correlated. */
  private readonly indicesByGroup: Map<number, number[]>

  private constructor(
    private readonly points: readonly FieldPoint[],
    private readonly components: Linear[],
  ) {
    this.omega = vector3((axis) => valueOf(components[axis]!))
    this.covariance = covarianceOf(components)
    this.indicesByGroup = groupBy([...points.keys()], (i) => points[i]!.rows.group)
  }

  /**
   * Each site is weighted by its own horizontal variance, and the full covariance is then propagated. Weighting by the
   * full covariance would not do: minimum constraints make it singular in just these rotations. Null unless two sites
   * lie apart.
   */
  static fit(points: readonly FieldPoint[]): Rotation | null {
    const rows = points.map((point) => {
      const [east, north] = new LocalFrame(point.position).axes
      // The velocity along a direction d is ω · (X × d).
      return { weight: weightOf(point), directions: [east, north].map((d) => ({ d, lever: cross(point.position, d) })) }
    })
    const normal = new Float64Array(9).map((_, e) =>
      rows.reduce(
        (total, { weight, directions }) =>
          directions.reduce((sum, { lever }) => sum + weight * lever[Math.floor(e / 3)]! * lever[e % 3]!, total),
        0,
      ),
    )
    const cofactor = points.length > 1 && inverse3(normal)
    if (!cofactor) return null
    const gradientOf = (i: number, axis: number): Vector3 =>
      rows[i]!.directions.reduce<Vector3>(
        (sum, { d, lever }) => plus(sum, d, rows[i]!.weight * times3(cofactor, lever)[axis]!),
        [0, 0, 0],
      )
    return new Rotation(
      points,
      [0, 1, 2].map((axis) => points.map((point, i) => ({ point, gradient: gradientOf(i, axis) }))),
    )
  }

  /** A site's velocity less the rotation's. Its covariance holds that of the pole, and the correlation with it. */
  residualOf(site: SiteVelocity): VelocityState {
    const { position, velocity } = site
    const local = new LocalFrame(position)
    const levers = AXES.map((axis) => cross(position, axis))
    // Between ω and the site's velocity, a row for each axis of ω.
    const mixed = new Float64Array(9)
    this.indicesByGroup.get(site.terms.group)?.forEach((i) => {
      const block = velocityCovariance(this.points[i]!, site)
      for (let e = 0; e < 9; e++)
        mixed[e]! += inner(
          this.components[Math.floor(e / 3)]![i]!.gradient,
          vector3((a) => block[3 * a + (e % 3)]!),
        )
    })
    const ofRotation = new Float64Array(9).map((_, e) =>
      inner(levers[Math.floor(e / 3)]!, times3(this.covariance, levers[e % 3]!)),
    )
    const between = new Float64Array(9).map((_, e) =>
      inner(
        levers[Math.floor(e / 3)]!,
        vector3((axis) => mixed[3 * axis + (e % 3)]!),
      ),
    )
    const xyz = minus(velocity, cross(this.omega, position))
    return {
      xyz,
      enu: local.toEnu(xyz),
      covarianceEnu: local.covarianceToEnu(
        covarianceOfDifference(ofRotation, Float64Array.from(site.covariance), between),
      ),
    }
  }

  get pole(): EulerPole {
    const { omega, covariance, points } = this
    const rate = norm(omega)
    const axis: Vector3 = rate > 0 ? unit(omega) : [0, 0, 1]
    const longitude = Math.atan2(axis[1], axis[0])
    const east: Vector3 = [-Math.sin(longitude), Math.cos(longitude), 0]
    const across = (a: Vector3, b: Vector3): number => inner(a, times3(covariance, b)) / ((rate || MAS) * DEGREE) ** 2
    const north = cross(axis, east)
    const squares = points.map(({ position, velocity }) => {
      const [e, n] = new LocalFrame(position).toEnu(minus(velocity, cross(omega, position)))
      return e * e + n * n
    })
    const perMyr = 1e6 / DEGREE
    return {
      sites: points.map(({ code }) => code),
      rotation: scaled(omega, 1 / MAS),
      rotationSigma: vector3((a) => sigmaOf(covariance[4 * a]!) / MAS),
      covariance: Array.from(covariance, (value) => value / MAS ** 2),
      latitude: Math.asin(axis[2]) / DEGREE,
      longitude: longitude / DEGREE,
      ellipse: errorEllipse(across(east, east), across(north, north), across(east, north)),
      rateDegPerMyr: rate * perMyr,
      rateSigmaDegPerMyr: sigmaOf(quadratic3(covariance, axis)) * perMyr,
      rms: Math.sqrt(squares.reduce((total, value) => total + value, 0) / (2 * points.length)),
      sigmaRatio: Math.sqrt(
        squares.reduce((total, value, i) => total + value * weightOf(points[i]!), 0) / (2 * points.length - 3),
      ),
    }
  }
}

const weightOf = (point: FieldPoint): number => 1 / Math.max(horizontalVariance(point) / 2, SMALLEST_SIGMA ** 2)
