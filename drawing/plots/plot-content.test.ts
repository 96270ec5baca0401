import { expect, test } from 'vitest'
import { extent } from './plot-content'

const times = Array.from({ length: 2000 }, (_, i) => i)
const content = {
  label: '',
  times,
  sets: [{ name: '', values: times.map((i) => (i === 1000 ? 300 : Math.sin(i))) }],
}

test('a wild point does not flatten a long series, and is in range once zoomed in on', () => {
  expect(extent(content, 0, 2000)[1]).toBeLessThan(3)
  expect(extent(content, 950, 1050)[1]).toBeGreaterThan(300)
  expect(extent(content, 3000, 4000)).toEqual([-1, 1])
})

test('excluded points widen the range, but do not flatten the others', () => {
  const excluded = times.map((i) => i >= 1500)
  const shifted = (by: number) => ({
    ...content,
    sets: [{ name: '', excluded, values: times.map((i) => Math.sin(i) + (excluded[i] ? by : 0)) }],
  })
  expect(extent(shifted(3), 0, 2000)[1]).toBeGreaterThan(4)
  expect(extent(shifted(300), 0, 2000)[1]).toBeLessThan(6)
  expect(extent(shifted(300), 1600, 2000)[0]).toBeGreaterThan(298)
})
