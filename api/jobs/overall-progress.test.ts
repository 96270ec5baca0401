import fc from 'fast-check'
import { expect, test } from 'vitest'
import { OverallProgress } from './overall-progress.js'

test('the fraction never falls and stays below 1, whatever the solver reports', () => {
  const stage = fc.constantFrom('reading', 'stacking', 'solving', 'residuals', 'noise', 'jumps', 'a later one')
  const reports = fc.array(fc.record({ stage, done: fc.nat(6), total: fc.nat(5) }), { maxLength: 300, size: 'max' })
  fc.assert(
    fc.property(reports, fc.constantFrom(0, 0.5, 0.99), (sequence: any[], start) => {
      const overall = new OverallProgress(start)
      const fractions = [start, ...sequence.map((report) => overall.advance(report).fraction)]
      expect(fractions).toEqual(fractions.toSorted((a, b) => a - b))
      expect(fractions.at(-1)).toBeLessThan(1)
    }),
    { seed: 1 },
  )
})

test('rounds are counted, each moves on, and ten of them leave a fifth for the later stages', () => {
  const overall = new OverallProgress()
  const pass = (stage) => [0, 5, 10].map((done) => overall.advance({ stage, done, total: 10 })).at(-1)
  let before = pass('reading')
  for (let round = 1; round <= 10; round++) {
    for (const stage of ['stacking', 'solving', 'residuals']) {
      const after = pass(stage)
      expect(after.round).toBe(round)
      expect(after.fraction).toBeGreaterThan(before.fraction)
      before = after
    }
  }
  expect(before.fraction).toBeLessThan(0.8)
})
