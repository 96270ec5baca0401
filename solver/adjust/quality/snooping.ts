/** Baarda's data snooping within one solution: the covariance decides who is to blame, and the worst point goes first. */
import { minus, vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { quadratic3 } from '../../linalg/small.js'
import { blocksOf, marginalise, weighted } from '../../linalg/weight.js'
import { observationEquationsOf } from '../normals/solution-weighting.js'
import { blunderOf } from '../residuals/fit.js'
import { removeLeverage } from '../residuals/leverage.js'
import type { ResidualSeries } from '../residuals/residual-series.js'
import { misfitOf, type Round } from '../residuals/residuals.js'
import type { Expectation } from './expectations.js'

/** In any of east, north and up. Under normal noise that takes one good point in 50,000. */
export const LIMIT = 4.5
/** No deviation below this is an outlier, however smooth the data. */
const SMALLEST_M = 0.001

export interface Suspect {
  solution: number
  point: number
  residuals: ResidualSeries
  row: number
  /** The largest normalised component. */
  test: number
  /** Whether east and north are in order, so that only its height is wrong. */
  isVertical: boolean
}

export const largest = (z: Vector3): number => Math.max(Math.abs(z[0]), Math.abs(z[1]), Math.abs(z[2]))

/** East and north are in order within this many sigmas. */
const HORIZONTAL_LIMIT = 3.5

export const isVertical = (z: Vector3): boolean => Math.max(Math.abs(z[0]), Math.abs(z[1])) <= HORIZONTAL_LIMIT

export const normalised = (deviation: number, sigma: number, scale: number): number =>
  sigma === 0 ? 0 : deviation / Math.max(sigma * scale, SMALLEST_M / LIMIT)

/** Rejects the points of one solution in turn. Each is a rank-3 update of the cofactor and the weighted residuals. */
export function snoop(
  { model, weightings, estimates, fits }: Round,
  s: number,
  seriesOfPoints: ResidualSeries[],
  expectations: Map<ResidualSeries, Expectation>,
  open: (p: number) => boolean,
): Suspect[] {
  const { solution } = fits[s]!
  const rows = model.rows[s]!
  const equations = observationEquationsOf(solution, model, weightings[s]!)
  const cofactor = equations.transformation.eliminate()
  const own = blocksOf(cofactor)
  // The level of a blunder estimate holds what leaks in from other sites, and so is wrong once one of those is out.
  const offCourse = seriesOfPoints.flatMap((residuals, p) =>
    residuals.frame.toXyz(
      minus(
        vectorAt(residuals.series.residualEnu, rows[p]!),
        vectorAt(expectations.get(residuals)!.courseEnu, rows[p]!),
      ),
    ),
  )
  const vector = weighted(
    cofactor,
    solution.kind === 'campaign'
      ? misfitOf(solution, weightings[s]!, seriesOfPoints, rows)
      : Float64Array.from(offCourse),
  )
  if (solution.kind === 'campaign') removeLeverage(cofactor, equations.design, estimates)
  // Nobody is blamed for a point that the user keeps.
  for (const p of seriesOfPoints.keys()) if (!open(p)) marginalise(cofactor, p, vector)

  const found: Suspect[] = []
  // Some redundancy must remain to bear the verdict out, and the majority must be right.
  const { used, size } = equations.transformation
  const most = Math.min(
    (used - size - (size > 0 ? 3 : 0)) / 3,
    Math.ceil(seriesOfPoints.length / 2) - weightings[s]!.rejected.size,
  )
  while (found.length + 1 <= most) {
    const blocks = blocksOf(cofactor)
    let worst: (Suspect & { squares: number }) | undefined
    for (const [point, residuals] of seriesOfPoints.entries()) {
      const estimate = open(point) ? blunderOf(blocks, own, vector, point) : null
      if (!estimate) continue
      const { frame } = residuals
      const row = rows[point]!
      const blunder = frame.toEnu(estimate.blunder)
      const { scaleEnu } = expectations.get(residuals)!
      const z = vector3((a) =>
        normalised(blunder[a]!, Math.sqrt(frame.covariance(estimate.cofactor, a, a)), scaleEnu[3 * row + a]!),
      )
      if (largest(z) <= LIMIT) continue
      // Ranked without the sites' scatter, which a gross blunder inflates most at its own site.
      const squares = quadratic3(blocks.subarray(9 * point), estimate.blunder)
      if (!worst || squares > worst.squares)
        worst = { solution: s, point, residuals, row, test: largest(z), isVertical: isVertical(z), squares }
    }
    if (!worst || !marginalise(cofactor, worst.point, vector)) break
    found.push(worst)
  }
  return found
}
