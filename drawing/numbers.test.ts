import fc from 'fast-check'
import { expect, test } from 'vitest'
import { ticksWithin } from './numbers'

test('an axis has two ticks at least, however low its plot', () => {
  expect(ticksWithin(-3.8, 3.8, 2)).toEqual([-2, 0, 2])
  const thousandths = (min: number) => fc.integer({ min, max: 1e6 }).map((value) => value / 1000)
  const property = fc.property(
    thousandths(-1e6),
    thousandths(10),
    fc.integer({ min: 0, max: 9 }),
    (from, span, count) => {
      expect(new Set(ticksWithin(from, from + span, count)).size).toBeGreaterThanOrEqual(2)
    },
  )
  fc.assert(property, { seed: 1, numRuns: 2000 })
})
