import { expect, test } from 'vitest'
import { textWidth, wrap } from './text'

const FONT = { size: 10 }

test('accents add no width, and square scripts take a whole em', () => {
  expect(textWidth('Gánovce', FONT)).toBe(textWidth('Ganovce', FONT))
  expect(textWidth('2020', FONT)).toBeCloseTo(22.24, 9)
  expect(textWidth('筑波', FONT)).toBe(20)
})

test('lines break at spaces, and within a word only if it is too long', () => {
  expect(wrap(' 11 22  33\n44', FONT, 26)).toEqual(['11 22', '33 44'])
  expect(wrap('1 234567890 1', FONT, 26)).toEqual(['1 234', '5678', '90 1'])
  expect(wrap('', FONT, 26)).toEqual([])
})
