/** Horizontal strain rates in the Delaunay triangles of the sites. */
import type { PrincipalStrain } from '../domain/continuous-field.js'
import type { StrainTriangle } from '../domain/deformation.js'
import Delaunator from 'delaunator'
import { DEGREE, toGeodetic } from '../geodesy/ellipsoid.js'
import { sigmaOf } from '../geodesy/error-ellipse.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { cross, distance, inner, minus, plus, scaled, unit, vector3, type Vector3 } from '../geodesy/vector.js'
import { quadratic3 } from '../linalg/small.js'
import { covarianceOf, horizontalVariance, valueOf, type FieldPoint, type Linear } from './horizontal-field.js'

/** Across a thinner triangle strain is mostly noise. */
const SMALLEST_ANGLE_DEG = 10
/** A larger triangle is too curved. */
const LONGEST_SIDE_M = 2_000_000
/** Of sites this near to each other only the best known is a corner. */
const SAME_CORNER_M = 500

export function strainOf(points: readonly FieldPoint[]): StrainTriangle[] {
  const corners: FieldPoint[] = []
  const ranked = points
    .map((point) => ({ point, variance: horizontalVariance(point) }))
    .sort((a, b) => a.variance - b.variance)
  for (const { point } of ranked)
    if (corners.every(({ position }) => distance(position, point.position) > SAME_CORNER_M)) corners.push(point)
  if (corners.length < 3) return []
  corners.sort((a, b) => points.indexOf(a) - points.indexOf(b))

  // The stereographic projection keeps circles, so its Delaunay triangles are those of the sphere.
  const [east, north, up] = new LocalFrame(centroidOf(corners)).axes
  const { triangles } = Delaunator.from(
    corners
      .map(({ position }) => unit(position))
      .map((u) => [east, north].map((axis) => inner(u, axis) / (1 + inner(u, up))) as [number, number]),
  )
  const frames = corners.map(({ position }) => new LocalFrame(position))
  return Array.from({ length: triangles.length / 3 }, (_, t) =>
    [...triangles.subarray(3 * t, 3 * t + 3)].sort((a, b) => a - b),
  )
    .sort((a, b) => a[0]! - b[0]! || a[1]! - b[1]! || a[2]! - b[2]!)
    .flatMap(
      (triangle) =>
        strainIn(
          triangle.map((corner) => corners[corner]!),
          triangle.map((corner) => frames[corner]!),
        ) ?? [],
    )
}

const centroidOf = (points: readonly FieldPoint[]): Vector3 =>
  scaled(unit(points.reduce<Vector3>((total, { position }) => plus(total, position), [0, 0, 0])), 6.371e6)

/**
 * From how fast the three sides change their lengths: Δv · d = dᵀεd for each side d. No rigid motion changes a length, so
 * none leaks into the strain, on the curved Earth as in a plane.
 */
function strainIn(corners: FieldPoint[], frames: LocalFrame[]): StrainTriangle | null {
  const centroid = centroidOf(corners)
  const plane = new LocalFrame(centroid)
  const sides = corners.map(({ position }, i) => minus(corners[(i + 1) % 3]!.position, position))
  const flat = sides.map((side) => plane.toEnu(side))
  const lengths = flat.map(([e, n]) => Math.hypot(e, n)).sort((a, b) => b - a)
  const sine = Math.abs(cross(flat[0]!, flat[1]!)[2]) / (lengths[0]! * lengths[1]!)
  if (sine < Math.sin(SMALLEST_ANGLE_DEG * DEGREE) || lengths[0]! > LONGEST_SIDE_M) return null

  // The unknowns are the mean normal strain, half the difference north less east, and the shear east-north.
  const equations = flat.map(([e, n]): Vector3 => [e * e + n * n, n * n - e * e, 2 * e * n])
  const cofactors = equations.map((_, i) => cross(equations[(i + 1) % 3]!, equations[(i + 2) % 3]!))
  const determinant = inner(equations[0]!, cofactors[0]!)
  const unknowns = [0, 1, 2].map((u): Linear =>
    corners.map((point, i) => {
      const before = (i + 2) % 3
      const pull = plus(
        scaled(sides[before]!, cofactors[before]![u]! / determinant),
        sides[i]!,
        -cofactors[i]![u]! / determinant,
      )
      const local = frames[i]!
      const [e, n] = local.toEnu(pull)
      return { point, gradient: local.toXyz([e, n, 0]) }
    }),
  )
  const rates = vector3((u) => valueOf(unknowns[u]!))
  const { latitude, longitude } = toGeodetic(centroid)
  return {
    latitude,
    longitude,
    sites: corners.map(({ code }) => code),
    ...principalStrain(rates, covarianceOf(unknowns)),
  }
}

/** From the mean normal strain, half the difference north less east, and the shear east-north, with their covariance. */
export function principalStrain([mean, a, b]: Vector3, covariance: Float64Array): PrincipalStrain {
  const shear = Math.hypot(a, b)
  const angle = Math.atan2(b, a)
  const cos = Math.cos(angle)
  const sin = Math.sin(angle)
  const sigma = (...gradient: Vector3): number => sigmaOf(quadratic3(covariance, gradient))
  const turn = sigma(0, -sin, cos) / (2 * shear) / DEGREE
  return {
    shear,
    greatest: mean + shear,
    greatestSigma: sigma(1, cos, sin),
    least: mean - shear,
    leastSigma: sigma(1, -cos, -sin),
    azimuthDeg: (angle / 2 / DEGREE + 180) % 180,
    azimuthDegSigma: turn < 90 ? turn : 90,
    dilatation: 2 * mean,
    dilatationSigma: sigma(2, 0, 0),
    shearSigma: sigma(0, cos, sin),
  }
}
