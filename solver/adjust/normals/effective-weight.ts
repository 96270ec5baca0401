/** A solution's weight as it enters one round, from plain data that any thread can be given. */
import { invertPoints } from '../../linalg/blocks.js'
import { packedLength } from '../../linalg/symmetric.js'
import { addVariance, marginalise, packInto, scaleWeight, unpacked, type Weight } from '../../linalg/weight.js'
import type { MatrixStore } from '../../storage/matrix-store.js'
import type { StoredSolution } from '../observations/weight-matrix.js'
import type { Vector3 } from '../../geodesy/vector.js'

export interface EffectiveWeightInput extends Pick<StoredSolution, 'name' | 'helmert' | 'nullSpace' | 'weight'> {
  /** Whether the weight, once the transformation is eliminated, ties the points to each other. */
  coupled: boolean
  /** The a priori X, Y, Z of each point's site. */
  aprioriPositions: Float64Array
  /** Multiplies its covariance. */
  factor: number
  /** The points without weight. */
  rejected: number[]
  /** Directions in which other points have next to none. */
  rejectedDirections: { point: number; direction: Vector3 }[]
  /** The covariance of each point's centring error, where it has one. */
  centring: (Float64Array | undefined)[] | undefined
}

/**
 * A rejected component gets this sigma, which leaves it a millionth of its weight or less. With no weight at all, the point's
 * other components could not be tested, and a site could lose its vertical velocity and make the equations singular.
 */
const REJECTED_SIGMA_M = 10

/** A coupled solution's weight is packed, even if it is stored as blocks. */
const lengthOf = ({ coupled, aprioriPositions, weight }: EffectiveWeightInput): number =>
  coupled ? packedLength(aprioriPositions.length) : weight.values.length

/** How many numbers an array needs to hold the weight of any of these solutions. */
export const longestWeightOf = (inputs: readonly EffectiveWeightInput[]): number =>
  inputs.reduce((longest, input) => Math.max(longest, lengthOf(input)), 0)

/**
 * P = (factor·Σ + centring errors)⁻¹, with the rejected points marginalised. It is written to the start of `into`, which a
 * loop over many solutions can pass to save allocating a matrix for each.
 */
export function effectiveWeight(
  input: EffectiveWeightInput,
  store: MatrixStore,
  into: Float64Array = new Float64Array(lengthOf(input)),
): Weight {
  const { weight: stored, coupled, factor, rejected, centring } = input
  const weight: Weight = { form: coupled ? 'packed' : stored.form, values: into.subarray(0, lengthOf(input)) }
  if (weight.form === stored.form) store.load(stored.values, weight.values)
  else packInto(weight, { form: 'blocks', values: store.load(stored.values) })
  if (factor !== 1) scaleWeight(weight, 1 / factor)
  if (centring) addCentring(weight, centring)
  for (const p of rejected) marginalise(weight, p)
  for (const { point, direction } of input.rejectedDirections)
    addVariance(weight, point, direction, REJECTED_SIGMA_M ** 2)
  return weight
}

function addCentring(weight: Weight, centring: NonNullable<EffectiveWeightInput['centring']>): void {
  const matrix = unpacked(weight)
  const stride = matrix.form === 'full' ? 3 * centring.length : 3
  invertPoints(matrix)
  centring.forEach((covariance, p) => {
    const corner = matrix.form === 'full' ? 3 * p * (stride + 1) : 9 * p
    covariance?.forEach((variance, e) => (matrix.values[corner + stride * Math.floor(e / 3) + (e % 3)]! += variance))
  })
  invertPoints(matrix)
  packInto(weight, matrix)
}
