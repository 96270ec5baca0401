/** Marks that move together: the velocity of each, less that of the first, is observed as zero. */
import type { VelocityTie } from '../../domain/settings.js'
import { termIndex, type Model } from '../model/model.js'
import { singleTerm, type WeightedConstraint } from './constraint.js'

/** `ties` must be those that `usableTies` has left. */
export function velocityTies(ties: readonly VelocityTie[], { sites }: Model): WeightedConstraint[] {
  return ties.flatMap(({ sites: codes, sigmaMmPerYear }) => {
    const [first, ...others] = codes
      .map((code) => sites.get(code)!)
      .map((site) => singleTerm(site, termIndex(site, 'velocity')))
    const weight = differenceWeight((1000 / sigmaMmPerYear) ** 2)
    return others.map((other): WeightedConstraint => ({
      kind: 'weighted',
      over: [first!, other],
      weight,
      observations: 3,
    }))
  })
}

/** Over X, Y, Z of two velocities: [I −I; −I I] times the weight of each difference. */
function differenceWeight(weight: number): Float64Array {
  const matrix = new Float64Array(36)
  for (let i = 0; i < 6; i++) {
    matrix[7 * i] = weight
    matrix[6 * i + ((i + 3) % 6)] = -weight
  }
  return matrix
}
