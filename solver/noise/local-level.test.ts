import fc from 'fast-check'
import { expect, test } from 'vitest'
import { median } from '../linalg/small.js'
import { expectNear } from '../testing/problems.js'
import { localLevels } from './local-level.js'

test('the levels are those of the medians of fifteen points on each side, with ties and at any length', () => {
  const value = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -5, max: 5, noNaN: true }))
  fc.assert(
    fc.property(fc.array(value, { maxLength: 70, size: 'max' }), (values) => {
      const sides = values.map((_, i) => {
        const known = [values.slice(Math.max(0, i - 15), i), values.slice(i + 1, i + 16)].filter(
          (side) => side.length >= 3,
        )
        return known.length > 0 ? [median(known[0]), median(known.at(-1))] : [0, 0]
      })
      const { level, middle } = localLevels(Float64Array.from(values))
      expectNear(
        level,
        sides.map(([a, b], i) => median([a, b, values[i]])),
        1e-15,
      )
      expectNear(middle, sides.map(median), 1e-15)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test('a jump stays sharp, and a blunder does not move the level', () => {
  const course = new Float64Array(80).fill(1, 40)
  expect(localLevels(course.with(10, 50)).level).toEqual(course)
})
