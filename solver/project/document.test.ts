import { expect, test } from 'vitest'
import { InputFile } from '../formats/input-file.js'
import { readDocument } from './document.js'

const fileOf = (text) => new InputFile('project.json', Buffer.from(text))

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

test('a value in JSON knows its line', () => {
  const { locate } = readDocument(fileOf(JSON.stringify({ a: 1, inputs: [{ kind: 'x' }] }, null, 2)))
  expect(locate(['inputs', 0, 'kind'])).toEqual({ file: 'project.json', line: 5 })
})
