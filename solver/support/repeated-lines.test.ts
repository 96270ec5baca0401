import fc from 'fast-check'
import { expect, test } from 'vitest'
import { repeatedLines } from './repeated-lines.js'

test('each line gets its own value whatever came before, and is parsed once', () => {
  const texts = fc.array(fc.array(fc.constantFrom('', 'a', 'ab', 'b', 'Ž'), { minLength: 1 }))
  fc.assert(
    fc.property(texts, (all) => {
      const parsed = []
      const read = repeatedLines((line) => (parsed.push(line), { line }))
      for (const lines of all) expect(read(lines.join('\n'))).toEqual(lines.map((line) => ({ line })))
      expect(parsed).toEqual([...new Set(all.flat())])
    }),
    { seed: 1 },
  )
})
