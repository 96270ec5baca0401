import { describe, expect, test } from 'vitest'
import { Random } from '../simulate/random.js'
import { plainKernels } from '../testing/plain-kernels.js'
import { expectNear } from '../testing/problems.js'
import { times } from './dense.js'
import { withWorkspace } from './workspace.js'
import { packedLength } from './symmetric.js'
import { blocksOf, inverseOf, marginalise, scaleWeight, spread, subtractProduct, unpacked, weighted } from './weight.js'

const random = new Random(1, 'weights')
const noise = (length: number) => new Float64Array(length).map(() => random.normal())
const square = (n: number, at: (i: number, j: number) => number) =>
  new Float64Array(n * n).map((_, e) => at(Math.floor(e / n), e % n))

function inverted(a: Float64Array) {
  const [copy, n] = [a.slice(), Math.sqrt(a.length)]
  plainKernels.cholesky(copy, n, 0)
  plainKernels.invertCholesky(copy, n)
  return copy
}

const CASES = [1, 2, 3, 5, 6, 11, 44].flatMap((points) => [false, true].map((inWorkspace) => ({ points, inWorkspace })))

describe.each(CASES)('a packed weight of $points points, in a workspace: $inWorkspace', ({ points, inWorkspace }) => {
  const n = 3 * points
  const [g, covariance] = [noise(3 * n * n), new Float64Array(n * n)]
  plainKernels.multiplyAdd(covariance, g, g, { m: n, n, k: 3 * n, transposeA: true, alpha: 1 / n })
  const full = inverted(covariance)
  let temporary: Float64Array | undefined
  const check = (name: string, body: () => void) =>
    test(name, () => {
      if (!inWorkspace) return body()
      withWorkspace({ weight: packedLength(n) }, ({ weight }) => {
        temporary = weight
        body()
      })
    })
  const weightOf = (): any => {
    const values = temporary ?? new Float64Array(packedLength(n))
    values.set(inverseOf({ form: 'full', values: covariance }).values)
    return { form: 'packed', values }
  }

  check('scales, and gives its diagonal blocks', () => {
    const weight = weightOf()
    scaleWeight(weight, 3)
    expectNear(
      unpacked(weight).values,
      full.map((value) => 3 * value),
      1e-12,
    )
    const blocks = Array.from(
      { length: 3 * n },
      (_, e) => 3 * full[Math.floor(e / 3) * n + 3 * Math.floor(e / 9) + (e % 3)],
    )
    expectNear(blocksOf(weight), blocks, 1e-12)
  })

  check('multiplies any number of vectors', () => {
    for (const count of [1, 2, 7, 8, 9, 17]) {
      const [rows, plain] = [noise(count * n), new Float64Array(count * n)]
      plainKernels.multiplyAdd(plain, rows, full, { m: count, n, k: n })
      expectNear(weighted(weightOf(), rows), plain, 1e-11)
    }
  })

  check('loses a product of any rank', () => {
    for (const k of [1, 3, 7, 8]) {
      const [weight, a, plain] = [weightOf(), noise(k * n), full.slice()]
      const b = a.map((value, e) => value * (1 + Math.floor(e / n)))
      subtractProduct(weight, a, b)
      plainKernels.multiplyAdd(plain, a, b, { m: n, n, k, transposeA: true, alpha: -1 })
      expectNear(unpacked(weight).values, plain, 1e-11)
    }
  })

  check('spreads over a larger one, in order or not', () => {
    const inOrder = new Int32Array(points).map((_, p) => p + (p > 0 ? 2 : 1))
    for (const slots of [inOrder, inOrder.toReversed()]) {
      const target: any = { form: 'packed', values: noise(packedLength(n + 9)) }
      spread(weightOf(), slots, target)
      const source = (i: number) => 3 * slots.indexOf(Math.floor(i / 3)) + (i % 3)
      const plain = square(n + 9, (i, j) => (source(i) < 0 || source(j) < 0 ? 0 : full[source(i) * n + source(j)]))
      expectNear(unpacked(target).values, plain, 1e-12)
    }
  })

  check('without a point is the inverse of the covariance of the others', () => {
    for (const p of [0, points >> 1, points - 1]) {
      const [weight, x] = [weightOf(), noise(n)]
      const product = times(full, x)
      expect(marginalise(weight, p, product)).toBe(true)
      const isOut = (i: number) => Math.floor(i / 3) === p
      const apart = inverted(square(n, (i, j) => (isOut(i) || isOut(j) ? +(i === j) : covariance[i * n + j])))
      const plain = square(n, (i, j) => (isOut(i) ? 0 : apart[i * n + j]))
      expectNear(unpacked(weight).values, plain, 1e-12)
      expectNear(product, times(plain, x), 1e-11)
    }
  })
})
