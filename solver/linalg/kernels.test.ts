import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { Random } from '../simulate/random.js'
import { plainKernels } from '../testing/plain-kernels.js'
import { expectNear } from '../testing/problems.js'
import { addUpperProduct, solveCholesky, times } from './dense.js'
import { invertPiece, solveAndInvert } from './large-inverse.js'
import { loadOpenBlas } from './openblas-kernels.js'
import { invertSemidefinite } from './semidefinite.js'
import { mirrorUpper, packedLength, packSymmetric, unpackUpper } from './symmetric.js'
import { wasmKernels } from './back-ends/wasm-kernels.js'

const openBlas = loadOpenBlas()
const BACK_ENDS = openBlas ? [wasmKernels, openBlas] : [wasmKernels]

test.runIf(process.env.CI)('CI has OpenBLAS, so that both back ends are tested', () => {
  expect(openBlas?.name).toBe('OpenBLAS')
})

const random = new Random(1, 'kernels')
const noise = (length: number) => new Float64Array(length).map(() => random.normal())

/** GᵀG for a G with `rank` rows. */
function gram(n: number, rank: number) {
  const [g, a] = [noise(rank * n), new Float64Array(n * n)]
  plainKernels.multiplyAdd(a, g, g, { m: n, n, k: rank, transposeA: true, alpha: 1 / rank })
  return a
}

test.each(BACK_ENDS)('$name: products equal the plain ones for every shape and transposition', (kernels) => {
  const size = fc.oneof(fc.nat(9), fc.constantFrom(191, 192, 193, 255, 256, 257, 390))
  fc.assert(
    fc.property(
      fc.record({ m: fc.nat(13), n: size, k: size, transposeA: fc.boolean(), transposeB: fc.boolean() }),
      (shape) => {
        const product = { ...shape, alpha: -1.5 }
        const [a, b, fast] = [noise(shape.m * shape.k), noise(shape.k * shape.n), noise(shape.m * shape.n)]
        const plain = fast.slice()
        kernels.multiplyAdd(fast, a, b, product)
        plainKernels.multiplyAdd(plain, a, b, product)
        expectNear(fast, plain, 1e-11)
      },
    ),
    { seed: 1, numRuns: 200 },
  )
})

test.each([
  [5, 0],
  [7, 3],
  [256, 2],
  [601, 42],
])('a product into the upper triangle of order %i, of %i rows, is the plain one there', (n, k) => {
  const [a, b, fast] = [noise(k * n), noise(k * n), noise(n * n)]
  const plain = fast.slice()
  addUpperProduct(fast, n, -2, a, b)
  plainKernels.multiplyAdd(plain, a, b, { m: n, n, k, alpha: -2, transposeA: true })
  expectNear(mirrorUpper(fast, n), mirrorUpper(plain, n), 1e-11)
})

test.each(BACK_ENDS)('$name: a large product of parts of matrices leaves the rest alone', (kernels) => {
  for (const [m, n, k, transposeA, transposeB] of [
    [501, 403, 7, true, false],
    [5, 610, 430, false, true],
    [450, 3, 620, true, true],
  ] as const) {
    const product = { m, n, k, transposeA, transposeB, rowLengths: [640, 630, 625] }
    const [a, b, fast] = [noise(640 * 620), noise(630 * 620), noise(625 * m)]
    const plain = fast.slice()
    kernels.multiplyAdd(fast, a, b, product)
    plainKernels.multiplyAdd(plain, a, b, product)
    expectNear(fast, plain, 1e-11)
  }
})

const ORDERS = [0, 1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 90, 199, 201, 256, 259, 403, 530]

test.each(BACK_ENDS.flatMap((kernels) => ORDERS.map((n) => ({ kernels, n }))))(
  '$kernels.name: the factor and the inverse of order $n equal the plain ones',
  ({ kernels, n }) => {
    const fast = gram(n, 2 * n + 3)
    const plain = fast.slice()
    // Only the upper triangle may be read.
    for (let i = 0; i < n; i++) fast.fill(NaN, i * n, i * n + i)
    const packed = kernels.packedInverse(fast, n, 1e-12).slice()
    expect([kernels.cholesky(fast, n, 1e-12), plainKernels.cholesky(plain, n, 1e-12)]).toEqual([-1, -1])
    expectNear(fast, plain, 1e-12)
    kernels.invertCholesky(fast, n)
    plainKernels.invertCholesky(plain, n)
    expectNear(fast, plain, 1e-11)
    expectNear(packed, packSymmetric(plain, n, new Float64Array(packedLength(n))), 1e-11)
  },
)

test.runIf(process.execArgv.some((flag) => flag.includes('relaxed-simd')))('the engine takes the fused kernels', () => {
  expect(WebAssembly.validate(readFileSync(new URL('../kernels-fused.wasm', import.meta.url)))).toBe(true)
})

test('a matrix too large for the kept instance is inverted too', () => {
  const n = 4601
  const [a, byLag] = [
    new Float64Array(n * n),
    new Float64Array(2 * n).map((_, e) => 0.5 ** Math.min(60, Math.abs(e - n))),
  ]
  for (let i = 0; i < n; i++) a.set(byLag.subarray(n - i, 2 * n - i), i * n)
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

test.each([...BACK_ENDS, plainKernels])(
  'the $name factorisation names the failing row and leaves the matrix alone',
  (kernels) => {
    const singular = gram(60, 41)
    const before = singular.slice()
    expect([kernels.cholesky(singular, 60, 1e-9), kernels.packedInverse(singular, 60, 1e-9)]).toEqual([41, 41])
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
  const packed = packSymmetric(a, 25, new Float64Array(packedLength(25)))
  expectNear(mirrorUpper(unpackUpper(packed, 25, new Float64Array(625)), 25), a, 1e-15)
  const b = times(a, x)
  wasmKernels.cholesky(a, 25, 0)
  expectNear(solveCholesky(a, b), x, 1e-12)
})

test('a semidefinite matrix gives its null space and a generalised inverse, and an indefinite one nothing', () => {
  const a = gram(20, 17)
  const { inverse, nullSpace } = invertSemidefinite(
    a.slice(),
    new Float64Array(20).map((_, i) => a[21 * i]),
  )!
  expect(nullSpace).toHaveLength(3)
  for (const z of nullSpace) expectNear(times(a, z), new Float64Array(20), 1e-12)
  const b = times(a, noise(20))
  expectNear(times(a, times(inverse, b)), b, 1e-10)
  for (let i = 0; i < 20; i++) a[21 * i] -= 1e-4
  expect(invertSemidefinite(a, new Float64Array(20).fill(1))).toBeNull()
})

test.each([800, 1091])(
  'a large inverse of order %i, in pieces of any order, is right, and a singular one refused',
  async (n) => {
    const [g, a, x] = [noise(2 * n * n), new Float64Array(n * n), noise(n)]
    wasmKernels.multiplyAdd(a, g, g, { m: n, n, k: 2 * n, transposeA: true, alpha: 1 / n })
    const backwards = { threads: 2, share: async (pieces) => pieces.toReversed().forEach(invertPiece) }
    const inverse = new Float64Array(n * n)
    // The second round finds the first one's memory.
    for (let round = 0; round < 2; round++) {
      inverse.set(a)
      expectNear((await solveAndInvert(inverse, times(a, x), 1e-10, backwards))!, x, 1e-11)
      const product = new Float64Array(n * n)
      wasmKernels.multiplyAdd(product, inverse, a, { m: n, n, k: n })
      expectNear(
        product,
        product.map((_, e) => +(e % (n + 1) === 0)),
        1e-12,
      )
    }
    wasmKernels.multiplyAdd(a.fill(0), g, g, { m: n, n, k: n - 1, transposeA: true })
    expect(await solveAndInvert(a, x, 1e-10, backwards)).toBeNull()
  },
)
