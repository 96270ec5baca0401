import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputFile } from '../input-file.js'
import { Sinex } from './blocks.js'
import { readMatrixBytes } from './matrix-bytes.js'
import { readStandardLines } from './matrix-kernel.js'

const SLOTS = Int32Array.of(-2, 0, 1, 2)

/** An unusual first line leaves everything to the general reader. */
function outcomes(line: string): any[] {
  return ['*\n', '\n'].map((first) => {
    try {
      const sinex = new Sinex(new InputFile('a.snx', Buffer.from(`+M\n${first}${line}\n-M\n`)))
      return readMatrixBytes(sinex, sinex.block('M')!, SLOTS, 3).matrix
    } catch (error) {
      return (error as Error).message
    }
  })
}

const field = fc
  .tuple(fc.stringMatching(/^([ +-]\d\.|[ 0-]\.\d| [ -]\.)\d{14}$/), fc.stringMatching(/^[EeDd][+-][0-3]\d$/))
  .map((parts) => parts.join(''))
const line = fc
  .tuple(fc.array(field, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '\r', '   '))
  .map(([fields, end]) => `     3     1 ${fields.join(' ')}${end}`)

test('every standard spelling is read the fast way, to the same bits', () => {
  fc.assert(
    fc.property(line, (text) => {
      expect(readStandardLines(Buffer.from(`${text}\n`), SLOTS, 3, new Float64Array(9))).toBe(text.length + 1)
      const [fast, general] = outcomes(text)
      expect(fast).toEqual(general)
      const number = Number(text.slice(13, 34).replace(/d/i, 'e'))
      expect(Math.abs(Number(fast[6]) - number)).toBeLessThanOrEqual(1e-15 * Math.abs(number))
    }),
    { seed: 1, numRuns: 1000 },
  )
})

test('a damaged line has the same outcome either way', () => {
  fc.assert(
    fc.property(line, fc.nat(78), fc.constantFrom(...' 019.-+eEx*/:\t', ''), (text, at, letter) => {
      const [fast, general] = outcomes(text.slice(0, at) + letter + text.slice(at + 1))
      expect(fast).toEqual(general)
    }),
    { seed: 1, numRuns: 5000 },
  )
})
