import { expect, test } from 'vitest'
import { Random } from '../../simulate/random.js'
import { MatrixStore } from '../../storage/matrix-store.js'
import { packedLength, packedRow } from '../../linalg/symmetric.js'
import { effectiveWeight, type EffectiveWeightInput } from './effective-weight.js'
import { Transformation } from './transformation.js'

const N = 15

function transformationOf(seed: number) {
  const random = new Random(seed, 'solution')
  const noise = (length: number) => new Float64Array(length).map(() => random.normal())
  const packed = noise(packedLength(N))
  for (let i = 0; i < N; i++) packed[packedRow(i, N) + i] = 100
  const store = MatrixStore.from({})
  const input: EffectiveWeightInput = {
    name: 'a',
    helmert: 'TRS',
    nullSpace: [],
    weight: { form: 'packed', values: store.keep(packed) },
    coupled: true,
    aprioriPositions: noise(N).map((x) => 4e6 + 1e6 * x),
    factor: 2,
    rejected: [1],
    centring: undefined,
  }
  return new Transformation(input, effectiveWeight(input, store), noise(N))
}

const allOf = (transformation: Transformation) =>
  structuredClone([
    transformation.weightedVector,
    transformation.sigmas(),
    transformation.recover(new Float64Array(N).map((_, i) => i * i)),
    transformation.eliminate(),
  ])

test("working on a second solution leaves the first one's weight and transformation as they were", () => {
  const alone = allOf(transformationOf(1))
  const first = transformationOf(1)
  expect(allOf(transformationOf(2))).not.toEqual(alone)
  expect(allOf(first)).toEqual(alone)
})
