/** A solution's weight as it enters one round, from plain data that any thread can be given. */
import { invertPoints, marginalise, type PointMatrix } from '../linalg/blocks.js'
import { unpackSymmetric } from '../linalg/wasm-kernels.js'
import type { Shelf } from '../shelf/shelf.js'
import type { Weighed } from './weigh.js'

export interface Weighting extends Pick<Weighed, 'name' | 'helmert' | 'defect' | 'weight'> {
  /** The a priori X, Y, Z of each point's site. */
  places: Float64Array
  /** Multiplies its covariance. */
  factor: number
  /** The points without weight. */
  rejected: number[]
  /** The covariance of each point's centring error, where it has one. */
  centring: (Float64Array | undefined)[] | undefined
}

/** It is valid until the next call. */
export function loadWeight(weighting: Weighting, shelf: Shelf): PointMatrix {
  const { places, factor, rejected, centring } = weighting
  const { form, values: shelved } = weighting.weight
  const values =
    form === 'full'
      ? unpackSymmetric(places.length, 1 / factor, (packed) => shelf.load(shelved, packed))
      : shelf.load(shelved)
  if (form === 'blocks') for (let i = 0; i < values.length; i++) values[i]! /= factor
  const weight = { form, values }
  if (centring) addCentring(weight, centring)
  for (const p of rejected) marginalise(weight, p)
  return weight
}

function addCentring(weight: PointMatrix, centring: NonNullable<Weighting['centring']>): void {
  const stride = weight.form === 'full' ? 3 * centring.length : 3
  invertPoints(weight)
  centring.forEach((covariance, p) => {
    const corner = weight.form === 'full' ? 3 * p * (stride + 1) : 9 * p
    covariance?.forEach((variance, e) => (weight.values[corner + stride * Math.floor(e / 3) + (e % 3)]! += variance))
  })
  invertPoints(weight)
}
