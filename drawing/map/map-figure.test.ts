import { geoDistance } from 'd3-geo'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'
import { FigureTooLow, toSvg } from '../figure'
import { mapSvg, needsDetail, readBasemap } from '../index'
import { PALETTES } from '../palette'
import { boundsOf, overlaps, record, sceneOf } from '../testing/recorder'
import { croppedToSites, viewOfBounds } from './fit'
import { mapFigure, planMap } from './map-figure'
import { networkFigure } from './network-figure'
import { drawOnScreen } from './screen'
import { latitudeAt, longitudeAt, onScreen } from './viewport'

const VIEW = viewOfBounds({ west: 8, south: 44, east: 26, north: 54 }, 860)
const LAYOUTS = [
  { width: 240 },
  { width: 340 },
  { width: 720 },
  { width: 760, height: 1108 },
  { width: 1108, height: 500 },
]

function drawn(scene, layout, view = VIEW) {
  const plan = planMap({ scene, view }, layout)
  return { plan, ...record(mapFigure(plan, {}).draw) }
}

const arrowsOf = (shapes) => shapes.filter(({ points, fill }) => fill && points.length === 7)
const isCode = ({ text }) => /^S\d{3}/.test(text)

test.each([1, 2, 3, 4])(
  'no label covers an arrowhead or another label, in a figure or on the screen (seed %i)',
  (seed) => {
    const scene = { ...sceneOf(seed), backdrop: { name: 'Other', sites: sceneOf(seed + 50, 30).sites } }
    const screen = record((pen) =>
      drawOnScreen(pen, scene, VIEW, { basemap: undefined, overTiles: false, legend: false, footer: 0 }),
    )
    for (const { shapes, texts } of [screen, ...LAYOUTS.map((layout) => drawn(scene, layout))]) {
      const heads = arrowsOf(shapes).map(({ points }) => boundsOf(points.slice(2, 5)))
      const labels = texts.filter(isCode)
      expect(heads.length).toBeGreaterThan(40)
      expect(labels.length).toBeGreaterThan(8)
      expect(labels.filter(({ box }) => heads.some((head) => overlaps(box, head)))).toEqual([])
      expect(
        labels.filter((label) => labels.some((other) => other !== label && overlaps(label.box, other.box))),
      ).toEqual([])
    }
    expect(screen.texts.filter(isCode).length).toBeGreaterThan(65)
  },
)

test.each(LAYOUTS)(
  'at %o the legend lies outside the frame, within the figure, and no text covers another',
  (layout) => {
    const { plan, shapes, texts } = drawn(sceneOf(1), layout)
    expect([plan.width, plan.height]).toEqual([layout.width, layout.height ?? plan.height])
    const around = texts.filter(({ clip }) => !clip)
    // The first shape outside the map is its frame.
    const symbols = shapes.filter(({ clip }) => !clip).slice(1)
    const boxes = [...around.map(({ box }) => box), ...symbols.map(({ points }) => boundsOf(points))]
    expect(symbols.length).toBeGreaterThan(25)
    expect(boxes.filter((box) => overlaps(box, plan.frame))).toEqual([])
    expect(
      boxes.filter((box) => box.minX < 0 || box.minY < 0 || box.maxX > plan.width || box.maxY > plan.height),
    ).toEqual([])
    expect(around.filter((one) => around.some((other) => other !== one && overlaps(one.box, other.box)))).toEqual([])
  },
)

test.each([
  [{ west: 8, south: 44, east: 26, north: 54 }, /^200 km at 49°N$/],
  [{ west: 19.7, south: 49, east: 20.5, north: 49.3 }, /^5 km$/],
  [{ west: 20, south: 49, east: 20.01, north: 49.005 }, /^200 m$/],
  [{ west: -80, south: -55, east: -40, north: -20 }, /^500 km at 40°S$/],
  [{ west: 10, south: 76, east: 30, north: 81 }, /^50 km at 79°N$/],
])('the scale bar of %o is as long as it says', (bounds, expected) => {
  const { plan, shapes, texts } = drawn(sceneOf(1), { width: 720 }, viewOfBounds(bounds, 860))
  const { text } = texts.find((one) => /^\d+ k?m( at|$)/.test(one.text))
  expect(text).toMatch(expected)
  const bar = boundsOf(shapes.find(({ points, width, clip }) => !clip && points.length === 4 && width === 1.2).points)
  const [, number, unit, degrees, side] = /(\d+) (k?m)(?: at (\d+)°(.))?/.exec(text)!
  const latitude = degrees ? Number(degrees) * (side === 'S' ? -1 : 1) : latitudeAt(plan.view, plan.view.height / 2)
  const ends = [0, bar.maxX - bar.minX].map((x): [number, number] => [longitudeAt(plan.view, x), latitude])
  // On a sphere, which differs from the ellipsoid by under 0.5 %.
  const metres = 6_378_137 * geoDistance(ends[0]!, ends[1]!)
  expect(Math.abs(metres / (Number(number) * (unit === 'km' ? 1000 : 1)) - 1)).toBeLessThan(0.005)
})

test.each(LAYOUTS)('at %o the arrow of the legend has the scale of those on the map', (layout) => {
  const scene = sceneOf(1, 1)
  const { shapes, texts } = drawn(scene, layout)
  const [onMap, inLegend] = arrowsOf(shapes).map(({ points }) =>
    Math.hypot(points[3][0] - (points[0][0] + points[6][0]) / 2, points[3][1] - (points[0][1] + points[6][1]) / 2),
  )
  const rate = parseFloat(texts.find(({ text }) => text.endsWith('95 % ellipse')).text)
  expect((rate * onMap) / inLegend).toBeCloseTo(Math.hypot(scene.sites[0].vector.east, scene.sites[0].vector.north), 9)
})

test('a figure is the same whatever the theme and the selection, and has no hint', () => {
  const svgOf = (changes) =>
    toSvg(mapFigure(planMap({ scene: { ...sceneOf(1), ...changes }, view: VIEW }, { width: 340 }), {}))
  expect(svgOf({ palette: PALETTES.dark, selected: 'S105' })).toBe(svgOf({}))
  expect(svgOf({})).not.toMatch(/zoom|click/i)
})

test('without its legend a figure keeps its scales, its credit and the word that it is simulated', () => {
  const { texts } = drawn(sceneOf(1), { width: 720, legend: false })
  expect(texts.filter(({ clip, text }) => !clip && !/^[\d.]+°.$/.test(text)).map(({ text }) => text)).toEqual([
    '200 km at 49°N',
    '2 mm/yr, 95 % ellipse',
    'SIMULATED DATA',
    'Data of an invented network',
  ])
})

test('a height that leaves no room for the map is refused, and the height that it names will do', () => {
  const source = { scene: sceneOf(1), view: VIEW }
  let refusal
  try {
    planMap(source, { width: 340, height: 120 })
  } catch (error) {
    refusal = error
  }
  expect(refusal).toBeInstanceOf(FigureTooLow)
  expect(planMap(source, { width: 340, height: Math.ceil(refusal.leastHeight) }).view.height).toBeGreaterThanOrEqual(80)
})

test.each([0, 1, 2, 80])('a network of %i sites is fitted with all its arrows', (count) => {
  const { shapes } = record(networkFigure({ ...sceneOf(5, count), layers: { thin: false } }, { width: 720 }).draw)
  const arrows = arrowsOf(shapes).filter(({ clip }) => clip)
  // An arrow of under a pixel is not drawn.
  expect(arrows.length).toBeGreaterThanOrEqual(0.95 * count)
  for (const { points, clip } of arrows)
    expect(boundsOf([...points, [clip.minX, clip.minY], [clip.maxX, clip.maxY]])).toEqual(clip)
})

test('cropping keeps every site that was in view', () => {
  const scene = sceneOf(2)
  const wide = viewOfBounds({ west: 0, south: 40, east: 34, north: 58 }, 860)
  const cropped = croppedToSites(wide, scene)
  expect(cropped.width).toBeLessThan(0.7 * wide.width)
  const { minX, minY, maxX, maxY } = boundsOf(scene.sites.map((site) => onScreen(cropped, site)))
  expect(Math.min(minX, minY, cropped.width - maxX, cropped.height - maxY)).toBeGreaterThan(20)
})

test('a map holds only the outlines that it shows, and names stay text', () => {
  const outlines = readFileSync(createRequire(import.meta.url).resolve('world-atlas/countries-50m.json'), 'utf8')
  const scene = sceneOf(1, 20)
  scene.sites[0].code = '<a>&"\u0000'
  const svg = mapSvg({ ...scene, title: '</svg>', basemap: readBasemap(JSON.parse(outlines)), width: 720 })
  expect(svg).toContain(PALETTES.light.coast)
  expect(svg.length).toBeLessThan(50_000)
  expect(svg).toContain('>&lt;a&gt;&amp;&quot;<')
  expect(svg.match(/<\/svg>/g)).toHaveLength(2)
  expect(svg).not.toMatch(/NaN|Infinity| id=/)
  expect([needsDetail(scene.sites), needsDetail(scene.sites.slice(0, 1))]).toEqual([false, true])
})
