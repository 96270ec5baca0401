import fc from 'fast-check'
import { expect, test } from 'vitest'
import { InputFile } from '../formats/input-file.js'
import { readAnyDocument, readDocument } from './document.js'

const fileOf = (text) => new InputFile('project.json', Buffer.from(text))

test('JSON means the same by the short way and by the general one', () => {
  const key = fc.oneof(fc.constantFrom('sites', 'rename', 'frame', 'inputs', '12'), fc.string())
  const settings = fc.dictionary(key, fc.jsonValue({ maxDepth: 2, stringUnit: 'grapheme' }))
  fc.assert(
    fc.property(settings, fc.nat(4), (value, indent) => {
      const file = fileOf(JSON.stringify(value, null, indent))
      expect(JSON.stringify(readDocument(file).content)).toBe(JSON.stringify(readAnyDocument(file).content))
    }),
    { seed: 1, numRuns: 500 },
  )
})

test.each([
  ['{ "sites": [1234, 5] }', { sites: ['1234', '5'] }],
  ['{ "sites": [1E10, 1.50] }', { sites: ['1E10', '1.50'] }],
  ['{ "rename": { "1234": 5678 }, "limit": 3 }', { rename: { 1234: '5678' }, limit: 3 }],
])('codes in %s stay as they are written', (text, content) => {
  expect(readDocument(fileOf(text)).content).toEqual(content)
})

test('a key that is given twice is refused, with its line', () => {
  expect(() => readDocument(fileOf('{\n"noise": "white",\n"noise": "white"\n}'))).toThrow(/project\.json.*3/)
})

test('a value that was read by the short way still knows its line', () => {
  const { locate } = readDocument(fileOf(JSON.stringify({ a: 1, inputs: [{ kind: 'x' }] }, null, 2)))
  expect(locate(['inputs', 0, 'kind'])).toEqual({ file: 'project.json', line: 5 })
})
