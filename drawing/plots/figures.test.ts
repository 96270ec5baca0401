import { randomLcg, randomNormal } from 'd3-random'
import { expect, test } from 'vitest'
import { seriesSvg } from '../index'
import { PALETTES } from '../palette'
import { boundsOf, overlaps, record } from '../testing/recorder'
import { DAY } from './plot-content'
import { profileFigure } from './profile-figure'
import { seriesFigure } from './series-figure'
import { timeTicks } from './time-ticks'

const seconds = (date: string) => Date.parse(date) / 1000
const middleOf = ({ minX, minY, maxX, maxY }) => ({ x: (minX + maxX) / 2, y: (minY + maxY) / 2 })
const outsideOf = (texts, { width, height }) =>
  texts.filter(({ box }) => box.minX < 0 || box.minY < 0 || box.maxX > width || box.maxY > height)

test('a point stands where the axes say, and the legend names only what is drawn', () => {
  const times = ['2000-01-01', '2004-01-01', '2010-01-01'].map(seconds)
  const marks = [
    { time: seconds('2006-01-01'), tag: '1', style: 'event' as const, note: 'Step' },
    { time: seconds('1990-01-01'), tag: 'a', style: 'equipment' as const, note: 'Antenna' },
  ]
  const panel = {
    label: 'Up (mm)',
    times,
    marks,
    sets: [{ name: 'Up', values: [-20, 10, 20], emphasised: [false, true, false] }],
  }
  const figure = seriesFigure({ panels: [panel], simulated: false }, { width: 720 })
  const { shapes, texts } = record(figure.draw)
  const tick = (text) => middleOf(texts.find((one) => one.text === text).box)
  const campaign = middleOf(boundsOf(shapes.find(({ stroke }) => stroke === PALETTES.light.epoch).points))
  expect(campaign.x).toBeCloseTo(tick('2004').x, 6)
  expect(campaign.y).toBeCloseTo(tick('10').y, 6)
  expect(tick('1').x).toBeCloseTo(tick('2006').x, 6)
  expect(texts.map(({ text }) => text).filter((text) => /[a-z]/.test(text))).toEqual([
    'Up (mm)',
    'Permanent',
    'Campaign',
    'Event',
    '1: Step',
  ])
  expect(outsideOf(texts, figure)).toEqual([])
})

test.each([
  ['1995-06-01', '2024-01-01', ['2000', '2005', '2010', '2015', '2020']],
  ['2019-11-15', '2020-12-15', ['2020-01', '2020-04', '2020-07', '2020-10']],
  ['2020-02-27T12:00Z', '2020-03-02T01:00Z', ['2020-02-28', '2020-02-29', '2020-03-01', '2020-03-02']],
  ['2020-01-01T01:00Z', '2020-01-01T13:00Z', ['2020-01-01 06:00', '2020-01-01 12:00']],
])('from %s to %s the ticks are round dates', (from, to, expected) => {
  const ticks = timeTicks([seconds(from), seconds(to)], 330)
  expect(ticks.map(({ text }) => text)).toEqual(expected)
  expect(ticks.map(({ at }) => at)).toEqual(expected.map((text) => seconds(text.includes(' ') ? `${text}Z` : text)))
})

test('27 years of daily points make a small file, and no points at all a valid one', () => {
  const normal = randomNormal.source(randomLcg(1))(0, 2)
  const times = Array.from({ length: 10_000 }, (_, i) => 8e8 + DAY * i)
  const panels = ['North', 'East', 'Up'].map((name) => ({
    label: name,
    times,
    sets: [{ name, values: times.map(() => normal()), sigmas: times.map(() => 1.5) }],
    line: { times, values: times.map(() => 0) },
  }))
  expect(seriesSvg({ panels, simulated: true, width: 340, grain: 1 }).length).toBeLessThan(80_000)
  const empty = { label: 'Up', times: [], sets: [{ name: 'Up', values: [] }], line: { times: [], values: [] } }
  expect(seriesSvg({ panels: [empty], simulated: false, width: 340 })).not.toMatch(/NaN|Infinity/)
})

test.each([240, 720])(
  'a profile %i pixels wide has its points and bars to scale, and its codes clear of them',
  (width) => {
    const points = [0, 100, 101, 200].map((distanceKm, i) => ({
      code: `P00${i}`,
      distanceKm,
      along: 2 * i,
      across: 0,
      up: 0,
      alongSigma: 2,
      acrossSigma: 0.1,
      upSigma: 0.3,
    }))
    const figure = profileFigure({ points, lengthKm: 200, title: 'Profile', simulated: true }, { width })
    const { shapes, texts } = record(figure.draw)
    const bars = shapes.filter(({ stroke }) => stroke === PALETTES.light.point).map((shape) => boundsOf(shape.points))
    const tick = (text) => middleOf(texts.find((one) => one.text === text).box)
    expect(bars[1].minX).toBeCloseTo(tick('100').x, 6)
    // The second site has 2 ± 2 mm/yr along the line.
    expect(bars[1].maxY).toBeCloseTo(tick('0').y, 6)
    expect(bars[1].minY).toBeCloseTo(middleOf(bars[2]).y, 6)
    const codes = texts.filter(({ text }) => /^P\d/.test(text))
    expect(codes.length).toBeGreaterThan(5)
    expect(codes.filter(({ box }) => bars.some((bar) => overlaps(box, bar)))).toEqual([])
    expect(outsideOf(texts, figure)).toEqual([])
  },
)
