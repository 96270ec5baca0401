import { randomLcg, randomNormal } from 'd3-random'
import { PALETTES } from '../palette'
import { textWidth } from '../text'

export const overlaps = (a, b) => a.minX < b.maxX && b.minX < a.maxX && a.minY < b.maxY && b.minY < a.maxY

export const boundsOf = (points) => ({
  minX: Math.min(...points.map(([x]) => x)),
  minY: Math.min(...points.map(([, y]) => y)),
  maxX: Math.max(...points.map(([x]) => x)),
  maxY: Math.max(...points.map(([, y]) => y)),
})

/** What a drawing paints, in the pixels of the whole figure. `clip` is the inset that it was drawn in. */
export function record(draw) {
  const shapes: any[] = []
  const texts: any[] = []
  let points: number[][] = []
  let clip
  const at = (x, y) => [x + (clip?.minX ?? 0), y + (clip?.minY ?? 0)]
  const add = (x, y) => points.push(at(x, y))
  const paint = (style) => {
    if (points.length > 0) shapes.push({ ...style, points, clip })
    points = []
  }
  draw({
    moveTo: add,
    lineTo: add,
    closePath() {},
    ellipse(x, y, radius) {
      add(x - radius, y - radius)
      add(x + radius, y + radius)
    },
    paint,
    strips(strips, width, stroke) {
      for (const { x, top, bottom } of strips) shapes.push({ stroke, width, points: [at(x, top), at(x, bottom)], clip })
    },
    text(text, x, y, style) {
      const length = textWidth(text, style)
      const start = -length * { start: 0, center: 0.5, end: 1 }[style.align ?? 'start']
      const half = style.size / 2
      const corners = style.upright
        ? [at(x - half, y - start), at(x + half, y - start - length)]
        : [at(x + start, y - half), at(x + start + length, y + half)]
      texts.push({ ...style, text, box: boundsOf(corners), clip })
    },
    inset(box, inner) {
      clip = box
      inner()
      clip = undefined
    },
  })
  return { shapes, texts }
}

/** Simulated sites in Central Europe, with velocities of about 1 mm/yr. */
export function sceneOf(seed: number, count = 80): any {
  const random = randomLcg(seed)
  const normal = randomNormal.source(random)()
  const sites = Array.from({ length: count }, (_, i) => ({
    code: `S${100 + i}`,
    latitude: 45 + 8 * random(),
    longitude: 10 + 14 * random(),
    kind: i % 3 === 0 ? 'EPOCH' : 'PERMANENT',
    isDatum: i % 10 === 1,
    vector: { east: normal(), north: normal(), up: normal(), ellipse: { semiMajor: 0.2, semiMinor: 0.1, azimuth: 30 } },
  }))
  return {
    sites,
    title: 'Velocities',
    caption: 'Eurasia (ITRF2020 plate motion model), at 2015-01-01',
    simulated: true,
    credits: ['Data of an invented network'],
    pixelsPerMm: 30,
    verticalRange: 2,
    layers: { arrows: true, ellipses: true, vertical: true, labels: true, thin: true },
    selected: null,
    palette: PALETTES.light,
  }
}
