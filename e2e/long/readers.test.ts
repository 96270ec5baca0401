import { expect, onTestFinished, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { serve } from '../testing/server.js'

const QUERIES = [
  '{ velocityField(frame: EURASIA, adjustment: 1) { vectors { code velocity { east north up ellipse { semiMajor } } site { description } } } }',
  '{ site(code: "BOR1") { events { epoch } estimate(adjustment: 1) { series { times residual { east north up } } } } }',
  '{ sites(first: 50) { totalCount nodes { code equipment { model } } } solutions(first: 20) { nodes { name } } }',
]

test('fifty readers get the same answers for a minute, while adjustments run', { timeout: 300_000 }, async () => {
  const server = await serve(folderWith(), [], {}, 'demo')
  onTestFinished(() => server.stop())
  const expected = await Promise.all(QUERIES.map(async (query) => JSON.stringify(await server.ask(query))))
  const end = Date.now() + 60_000
  async function read(reader: number) {
    let count = 0
    for (; Date.now() < end; count++) {
      const q = (reader + count) % QUERIES.length
      expect(JSON.stringify(await server.ask(QUERIES[q]))).toBe(expected[q])
    }
    return count
  }
  const adjusting = async () => {
    while (Date.now() < end) await server.adjust()
  }
  const [counts] = await Promise.all([Promise.all(Array.from({ length: 50 }, (_, i) => read(i))), adjusting()])
  console.log(`${counts.reduce((a, b) => a + b)} answers`)
  expect(Math.min(...counts)).toBeGreaterThan(QUERIES.length)
  expect(server.output.stderr).not.toMatch(/"level"/)
})
