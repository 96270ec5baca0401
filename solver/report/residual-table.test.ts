import fc from 'fast-check'
import { expect, test } from 'vitest'
import { writeMm } from './residual-table.js'
import { mm3 } from './tables.js'

test('numbers are written as the other tables print them', () => {
  const sized = fc.tuple(fc.integer(), fc.integer({ min: -17, max: 0 })).map(([digits, power]) => digits * 10 ** power)
  fc.assert(
    fc.property(sized, (metres) => {
      const bytes = Buffer.alloc(40)
      expect(bytes.toString('latin1', 0, writeMm(bytes, 0, metres))).toBe(`,${mm3([metres, 0, 0])[0]}`)
    }),
    { seed: 1, numRuns: 3000 },
  )
})
