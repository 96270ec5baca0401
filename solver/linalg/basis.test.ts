import { expect, test } from 'vitest'
import { expectNear } from '../testing/problems.js'
import { Basis } from './basis.js'
import { dot } from './dense.js'

test.each([7, 3001])(
  'nearly dependent vectors of %i numbers come out orthonormal, and a dependent one is refused',
  (n) => {
    const over = (f: (t: number) => number) => Float64Array.from({ length: n }, (_, i) => f(100 + i / n))
    const basis = new Basis()
    for (const power of [0, 1, 2])
      expect(
        basis.add(
          over((t) => t ** power),
          1e-3,
        ),
      ).toBeGreaterThan(0)
    const mixed = over((t) => 3 - 2 * t + t * t)
    expect([basis.add(mixed, 1e-3), basis.vectors.length]).toEqual([0, 3])
    expectNear(
      basis.vectors.flatMap((a) => basis.vectors.map((b) => dot(a, b))),
      [1, 0, 0, 0, 1, 0, 0, 0, 1],
      1e-13,
    )
    expectNear(basis.coefficients(basis.project(mixed).coordinates), [3, -2, 1], 1e-5)

    const { rest, restNorm } = basis.project(over((t) => Math.sin(9 * t)))
    basis.project(mixed)
    expectNear([dot(rest, rest), ...basis.vectors.map((a) => dot(a, rest))], [restNorm ** 2, 0, 0, 0], 1e-10)
  },
)
