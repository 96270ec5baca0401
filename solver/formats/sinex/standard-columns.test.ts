import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputFile } from '../input-file.js'
import { Sinex } from './blocks.js'
import { readMatrixBytes } from './matrix-bytes.js'
import { readParameters } from './parameters.js'
import { readCoordinateLines, readStandardLines } from './standard-columns.js'

const SLOTS = Int32Array.of(-2, 0, 1, 2)

function blockOf(lines: string) {
  const sinex = new Sinex(new InputFile('a.snx', Buffer.from(`+M\n${lines}-M\n`)))
  return [sinex, sinex.block('M')!] as const
}
/** An unusual first line leaves everything to the general reader. */
function outcomes(line: string) {
  return ['*\n', '\n'].map((first) => {
    try {
      return readMatrixBytes(...blockOf(`${first}${line}\n`), SLOTS, 3, false)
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
      const [sinex, block] = blockOf(`${text}\n`)
      expect(readStandardLines(sinex.file.bytes, block, SLOTS, 3, false).rest).toBe(block.end)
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

const coordinate = fc
  .tuple(
    fc.constantFrom('X', 'Y', 'Z'),
    fc.stringMatching(/^([ -][1-8]\.\d{14}| [0-]\.\d{14}|[0 -]\.\d{15})[Ee]\+0[5-7] \d?\.\d{5,6}[Ee]-0[1-6]$/),
    fc.constantFrom('', '\r', '  '),
  )
  .map(([axis, numbers, end]) => `     2 STA${axis}   GOPE  A    1 04:183:43200 m    2 ${numbers}${end}`)
const ABOVE = '     1 STAX   GOPE  A    1 04:183:43200 m    2  3.97931613860000E+06 1.23456E-03'

/** One blank more at its start leaves a line to the general reader. */
function parameters(line: string) {
  return ['', ' '].map((indent) => {
    try {
      const [sinex] = blockOf(`${ABOVE}\n${/^\s/.test(line) ? indent : ''}${line}\n`)
      return readParameters(sinex, 'M').map((parameter) => ({ ...parameter, row: parameter.row.line }))
    } catch (error) {
      return (error as Error).message
    }
  })
}

test('a coordinate in the standard columns is read the fast way, to the same bits', () => {
  fc.assert(
    fc.property(coordinate, (text) => {
      const [sinex, block] = blockOf(`${text}\n`)
      expect(readCoordinateLines(sinex.file.bytes, block)[0]).toBe(2)
      const [fast, general] = parameters(text)
      expect(fast).toEqual(general)
    }),
    { seed: 1, numRuns: 1000 },
  )
})

test('a damaged coordinate has the same outcome either way', () => {
  fc.assert(
    fc.property(coordinate, fc.nat(80), fc.constantFrom(...' 019.-+eEDxWé*:\t', ''), (text, at, letter) => {
      const [fast, general] = parameters(text.slice(0, at) + letter + text.slice(at + 1))
      expect(fast).toEqual(general)
    }),
    { seed: 1, numRuns: 8000 },
  )
})
