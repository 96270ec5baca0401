import { expect, test } from 'vitest'
import { foreignness } from './access.js'

const rules = { token: 't', private: false, origins: ['https://gnss.test'] }

test.each([
  [{ host: 'localhost:4000', origin: 'http://localhost:4000' }, true],
  [{ host: '[::1]:4000' }, true],
  [{ host: 'gnss.test', origin: 'https://gnss.test' }, true],
  [{ host: '127.0.0.1:4000', origin: 'https://gnss.test' }, true],
  [{ host: 'gnss.test.other.test' }, false],
  [{ host: 'gnss.test', origin: 'https://gnss.test:8443' }, false],
  [{}, false],
])('a request with %o is let in: %s', (headers, expected) => {
  expect(foreignness(rules, { headers } as any) === null).toBe(expected)
})
