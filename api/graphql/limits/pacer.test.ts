import { setImmediate } from 'node:timers/promises'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Pacer } from './pacer.js'

/** A made-up clock, on which each step of work takes a millisecond. */
let steps = 0
const step = () => ++steps

beforeEach(() => {
  steps = 0
  vi.spyOn(performance, 'now').mockImplementation(() => steps)
})
afterEach(() => vi.restoreAllMocks())

/** The most steps between two turns of the event loop. */
async function longestStretch(start: () => unknown[]): Promise<number> {
  let isDone = false
  let longest = 0
  let seen = 0
  void Promise.all(start()).then(() => (isDone = true))
  while (!isDone) {
    await setImmediate()
    longest = Math.max(longest, steps - seen)
    seen = steps
  }
  return longest
}

const times = (count: number, make: () => unknown) => Array.from({ length: count }, make)

test('twenty operations together hold the event loop no longer than one', async () => {
  const pacers = Array.from({ length: 20 }, () => new Pacer())
  expect(await longestStretch(() => pacers.flatMap((pacer) => times(100, () => pacer.run(step))))).toBeLessThan(25)
  expect(steps).toBe(2000)
})

test('those who wait for the same read go on in slices', async () => {
  const pacer = new Pacer()
  const read = setImmediate()
  expect(await longestStretch(() => times(1000, () => pacer.shared(read).then(step)))).toBeLessThan(25)
  expect(steps).toBe(1000)
})

test('a pause holds work back until it ends, and a stop for good', async () => {
  const turns = async () => {
    for (let turn = 0; turn < 5; turn++) await setImmediate()
  }
  const pacer = new Pacer()
  let resume
  pacer.pauseUntil(new Promise((resolve) => (resume = resolve)))
  void pacer.run(step)
  await turns()
  expect(steps).toBe(0)
  resume()
  await pacer.idle()
  expect(steps).toBe(1)
  pacer.stop()
  void pacer.run(step)
  await turns()
  expect(steps).toBe(1)
})
