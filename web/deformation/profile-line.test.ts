import { expect, test } from 'vitest'
import { parseHalfWidth, parsePlace, placeText } from './profile-line'

test.each([
  ['44.1,15.3', '44.1,15.3'],
  ['44.1 15.3', '44.1,15.3'],
  ['44,15', '44,15'],
  [' 44,1  15,3 ', '44.1,15.3'],
  ['44,1; −15,3', '44.1,-15.3'],
  ['44,1, 15,3', '44.1,15.3'],
  ['44°N, 15°W', '44,-15'],
  ['44, 15°W', '44,-15'],
  ['15°w 44.5°s', '-44.5,-15'],
  ['15W 44', '44,-15'],
  ['44N15E', '44,15'],
  ['S 44.1 W 15.3', '-44.1,-15.3'],
  [`44°06′N 15°18'36"W`, '44.1,-15.31'],
  [`-0°30' 350`, '-0.5,-10'],
])('%s is the place %s', (typed, place) => expect(placeText(parsePlace(typed)!)).toBe(place))

test.each([
  '',
  '44.1',
  '4415',
  '44 06 15 18',
  '44N 15S',
  '95, 15',
  '44, -15W',
  "44°61' 15",
  '44,1,15,3',
  '44x, 15',
  'Graz',
])('"%s" is no place', (typed) => expect(parsePlace(typed)).toBeUndefined())

test('a half width is a positive number of kilometres', () => {
  expect(['50', '12,5', '80 km'].map(parseHalfWidth)).toEqual([50, 12.5, 80])
  for (const typed of ['0', '-5', 'wide', '500 m', '1,000', '']) expect(parseHalfWidth(typed)).toBeUndefined()
})
