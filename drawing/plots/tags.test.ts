import { expect, test } from 'vitest'
import { layOutTags } from './tags'

const layOut = (...places: number[]) =>
  layOutTags(
    places.map((at, i) => ({ tag: String(i + 1), at })),
    (text) => 8 * text.length,
  )

test('crowded tags are joined, and every tag stays over its own lines', () => {
  expect(layOut(10, 100, 102, 104, 106, 200, 203, 300)).toEqual([
    { text: '1', from: 10, to: 10 },
    { text: '2–5', from: 100, to: 106 },
    { text: '6,7', from: 200, to: 203 },
    { text: '8', from: 300, to: 300 },
  ])
})

test('a tag that has grown takes in the one before it', () => {
  expect(layOut(90, 100, 101)).toEqual([{ text: '1–3', from: 90, to: 101 }])
})
