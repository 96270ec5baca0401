import { expect, test } from 'vitest'
import { joinStrips, SvgPath } from './svg-path'

test('the steps of a path are short, and their roundings do not add up', () => {
  const path = new SvgPath()
  path.moveTo(10, 0.52)
  for (let i = 1; i <= 5; i++) path.lineTo(10 + 0.14 * i, 0.52)
  path.lineTo(9, -1)
  path.close()
  path.moveTo(11, 0.5)
  expect(path.data).toBe('m10 .5h.1h.2h.1h.2h.1l-1.7-1.5zm1 0')
})

test('strips of one column are joined where they touch, and a lone point stays', () => {
  const strips = [
    { x: 1.2, top: 2, bottom: 4 },
    { x: 0.9, top: 0, bottom: 2 },
    { x: 1, top: 9, bottom: 9.2 },
    { x: 2, top: 0, bottom: 2 },
  ]
  expect(joinStrips(strips, 1)).toEqual([
    { x: 1, top: 0, bottom: 4 },
    { x: 1, top: 9, bottom: 10 },
    { x: 2, top: 0, bottom: 2 },
  ])
})
