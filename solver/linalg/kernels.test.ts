import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Random } from '../simulate/random.js'
import { plainKernels } from '../testing/plain-kernels.js'
import { expectNear } from '../testing/problems.js'
import { packSymmetric, solveCholesky, times, unpackSymmetric } from './dense.js'
import { invertSemidefinite } from './semidefinite.js'
import { wasmKernels } from './wasm-kernels.js'

const random = new Random(1, 'kernels')
const noise = (length: number) => new Float64Array(length).map(() => random.normal())

/** GᵀG for a G with `rank` rows. */
function gram(n: number, rank: number) {
  const [g, a] = [noise(rank * n), new Float64Array(n * n)]
  plainKernels.multiplyAdd(a, g, g, { m: n, n, k: rank, transposeA: true, alpha: 1 / rank })
  return a
}

test('products equal the plain ones for every shape and transposition', () => {
  const size = fc.oneof(fc.nat(9), fc.constantFrom(191, 192, 193, 255, 256, 257, 390))
  fc.assert(
    fc.property(
      fc.record({ m: fc.nat(13), n: size, k: size, transposeA: fc.boolean(), transposeB: fc.boolean() }),
      (shape) => {
        const product = { ...shape, alpha: -1.5 }
        const [a, b, fast] = [noise(shape.m * shape.k), noise(shape.k * shape.n), noise(shape.m * shape.n)]
        const plain = fast.slice()
        wasmKernels.multiplyAdd(fast, a, b, product)
        plainKernels.multiplyAdd(plain, a, b, product)
        expectNear(fast, plain, 1e-11)
      },
    ),
    { seed: 1, numRuns: 200 },
  )
})

test.each([0, 1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 90, 199, 201, 403, 707])(
  'the factor and the inverse of order %i equal the plain ones',
  (n) => {
    const fast = gram(n, 2 * n + 3)
    const plain = fast.slice()
    // Only the upper triangle may be read.
    for (let i = 0; i < n; i++) fast.fill(NaN, i * n, i * n + i)
    expect([wasmKernels.cholesky(fast, n, 1e-12), plainKernels.cholesky(plain, n, 1e-12)]).toEqual([-1, -1])
    expectNear(fast, plain, 1e-12)
    wasmKernels.invertCholesky(fast, n)
    plainKernels.invertCholesky(plain, n)
    expectNear(fast, plain, 1e-11)
  },
)

test('a matrix too large for the kept instance is inverted too', () => {
  const n = 4001
  const a = new Float64Array(n * n).map((_, e) => 0.5 ** Math.min(60, Math.abs(Math.floor(e / n) - (e % n))))
  expect(wasmKernels.cholesky(a, n, 1e-12)).toBe(-1)
  wasmKernels.invertCholesky(a, n)
  // The inverse of an autoregressive covariance is tridiagonal.
  for (const i of [1, 2000, n - 2]) {
    expectNear(
      a.subarray(i * n, (i + 1) * n),
      new Float64Array(n).fill(-2 / 3, i - 1, i + 2).fill(5 / 3, i, i + 1),
      1e-12,
    )
  }
})

test.each([wasmKernels, plainKernels])(
  'the $name factorisation names the failing row and leaves the matrix alone',
  (kernels) => {
    const singular = gram(60, 41)
    const before = singular.slice()
    expect(kernels.cholesky(singular, 60, 1e-9)).toBe(41)
    expect(singular).toEqual(before)
    for (const bad of [-1, 0, NaN]) {
      const a = gram(30, 70)
      a[22 * 31] = bad
      expect(kernels.cholesky(a, 30, 1e-12)).toBe(22)
    }
  },
)

test('solving with the factor undoes the product, and packing loses nothing', () => {
  const [a, x] = [gram(25, 60), noise(25)]
  expectNear(unpackSymmetric(packSymmetric(a, 25), 25), a, 1e-15)
  const b = times(a, x)
  wasmKernels.cholesky(a, 25, 0)
  expectNear(solveCholesky(a, b), x, 1e-12)
})

test('a semidefinite matrix gives its null space and a generalised inverse, and an indefinite one nothing', () => {
  const a = gram(20, 17)
  const { inverse, nullSpace } = invertSemidefinite(
    a,
    new Float64Array(20).map((_, i) => a[21 * i]),
  )!
  expect(nullSpace).toHaveLength(3)
  for (const z of nullSpace) expectNear(times(a, z), new Float64Array(20), 1e-12)
  const b = times(a, noise(20))
  expectNear(times(a, times(inverse, b)), b, 1e-10)
  for (let i = 0; i < 20; i++) a[21 * i] -= 1e-4
  expect(invertSemidefinite(a, new Float64Array(20).fill(1))).toBeNull()
})
