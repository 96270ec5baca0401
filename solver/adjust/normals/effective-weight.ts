/** A solution's weight as it enters one round, from plain data that any thread can be given. */
import { invertPoints } from '../../linalg/blocks.js'
import { briefRoom } from '../../linalg/room.js'
import { packedLength } from '../../linalg/symmetric.js'
import { marginalise, packInto, scaleWeight, unpacked, type Weight } from '../../linalg/weight.js'
import type { MatrixStore } from '../../storage/matrix-store.js'
import type { Weighed } from '../observations/weight-matrix.js'

export interface EffectiveWeightInput extends Pick<Weighed, 'name' | 'helmert' | 'defect' | 'weight'> {
  coupled: boolean
  /** The a priori X, Y, Z of each point's site. */
  places: Float64Array
  /** Multiplies its covariance. */
  factor: number
  /** The points without weight. */
  rejected: number[]
  /** The covariance of each point's centring error, where it has one. */
  centring: (Float64Array | undefined)[] | undefined
}

/** How many numbers of room it takes to work on this solution: for its weight, and for a few dozen vectors. */
export const roomFor = ({ places: { length }, coupled }: EffectiveWeightInput): number =>
  (coupled ? packedLength(length) : 0) + 64 * length + 1000

/** A coupled solution's is packed. It is one of the brief arrays. */
export function loadWeight(weighting: EffectiveWeightInput, store: MatrixStore): Weight {
  const { places, factor, rejected, centring } = weighting
  const { form, values: shelved } = weighting.weight
  const weight: Weight = weighting.coupled
    ? { form: 'packed', values: briefRoom(packedLength(places.length)) }
    : { form, values: briefRoom(shelved.length) }
  if (weight.form === form) store.load(shelved, weight.values)
  else packInto(weight, { form: 'blocks', values: store.load(shelved) })
  if (factor !== 1) scaleWeight(weight, 1 / factor)
  if (centring) addCentring(weight, centring)
  for (const p of rejected) marginalise(weight, p)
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
