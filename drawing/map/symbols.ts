import { interpolateRdBu } from 'd3-scale-chromatic'
import { KEY_FONT, type Block } from '../blocks'
import type { Palette } from '../palette'
import { polygon, rectangle, type Box, type Pen } from '../pen'
import type { Arrow, Shape } from './scene'

/** Red for rising and blue for sinking: ColorBrewer's RdBu, which colour-blind readers can tell apart. */
export const verticalColour = (share: number): string => interpolateRdBu(0.5 - 0.45 * Math.max(-1, Math.min(1, share)))

export function traceMarker(pen: Pen, shape: Shape, x: number, y: number, radius = 5): void {
  if (shape === 'permanent') pen.ellipse(x, y, radius, radius, 0)
  else if (shape === 'datum') rectangle(pen, x - radius, y - radius, 2 * radius, 2 * radius)
  else if (shape === 'published')
    polygon(pen, [x, y - 1.2 * radius], [x + 1.2 * radius, y], [x, y + 1.2 * radius], [x - 1.2 * radius, y])
  else polygon(pen, [x, y - 1.3 * radius], [x + 1.2 * radius, y + 0.8 * radius], [x - 1.2 * radius, y + 0.8 * radius])
}

const SHAFT_HALF_WIDTH = 0.8

/** The corners of an arrow, from one side of its tail to the other. The third to the fifth are those of its head. */
function cornersOf({ x, y, dx, dy }: Arrow): [number, number][] {
  const length = Math.hypot(dx, dy)
  if (length < 1) return []
  const at = (along: number, across: number): [number, number] => [
    x + (along * dx - across * dy) / length,
    y + (along * dy + across * dx) / length,
  ]
  const head = Math.min(8, 0.5 * length)
  const neck = length - head
  const shaft = SHAFT_HALF_WIDTH
  const barb = Math.max(shaft, 0.42 * head)
  return [
    at(0, shaft),
    at(neck, shaft),
    at(neck, barb),
    at(length, 0),
    at(neck, -barb),
    at(neck, -shaft),
    at(0, -shaft),
  ]
}

/** An outline to be filled, whose tip is exactly at the end of the vector. */
export function traceArrow(pen: Pen, arrow: Arrow): void {
  const corners = cornersOf(arrow)
  if (corners.length > 0) polygon(pen, ...corners)
}

/** Undefined for an arrow that is too short to be drawn. */
export function arrowheadOf(arrow: Arrow): Box | undefined {
  const corners = cornersOf(arrow).slice(2, 5)
  if (corners.length === 0) return undefined
  const xs = corners.map(([x]) => x)
  const ys = corners.map(([, y]) => y)
  return { minX: Math.min(...xs), minY: Math.min(...ys), maxX: Math.max(...xs), maxY: Math.max(...ys) }
}

/** The root of χ² for two degrees of freedom at 95 %. */
export const SIGMAS_FOR_95_PERCENT = 2.4477

const COLOUR_BAR_WIDTH = 200
const COLOUR_BAR_STEPS = 25

/** `colourAt` takes 0 at the left end and 1 at the right. `texts` stand below the ends and the middle. */
export function colourBar(
  colourAt: (share: number) => string,
  texts: [string, string, string],
  palette: Palette,
): Block {
  const step = COLOUR_BAR_WIDTH / COLOUR_BAR_STEPS
  return {
    width: COLOUR_BAR_WIDTH,
    height: 29,
    draw(pen, x, y) {
      for (let i = 0; i < COLOUR_BAR_STEPS; i++) {
        // Whole pixels leave no seams.
        rectangle(pen, Math.round(x) + i * step, y + 4, step, 9)
        pen.paint({ fill: colourAt(i / (COLOUR_BAR_STEPS - 1)) })
      }
      for (const [i, align] of (['start', 'center', 'end'] as const).entries())
        pen.text(texts[i]!, x + (i * COLOUR_BAR_WIDTH) / 2, y + 21, { ...KEY_FONT, fill: palette.ink, align })
    },
  }
}
