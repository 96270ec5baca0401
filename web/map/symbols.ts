import { interpolateRdBu } from 'd3-scale-chromatic'
import { polygon, rectangle, type Pen } from './pen'
import type { Shape } from './scene'

/** Red for rising and blue for sinking: ColorBrewer's RdBu, which colour-blind readers can tell apart. */
export const verticalColour = (share: number): string => interpolateRdBu(0.5 - 0.45 * Math.max(-1, Math.min(1, share)))

export function traceMarker(pen: Pen, shape: Shape, x: number, y: number, radius = 5): void {
  if (shape === 'permanent') pen.ellipse(x, y, radius, radius, 0)
  else if (shape === 'datum') rectangle(pen, x - radius, y - radius, 2 * radius, 2 * radius)
  else if (shape === 'published')
    polygon(pen, [x, y - 1.2 * radius], [x + 1.2 * radius, y], [x, y + 1.2 * radius], [x - 1.2 * radius, y])
  else polygon(pen, [x, y - 1.3 * radius], [x + 1.2 * radius, y + 0.8 * radius], [x - 1.2 * radius, y + 0.8 * radius])
}

/** An outline to be filled, whose tip is exactly at the end of the vector. */
export function traceArrow(pen: Pen, x: number, y: number, dx: number, dy: number): void {
  const length = Math.hypot(dx, dy)
  if (length < 1) return
  const ux = dx / length
  const uy = dy / length
  const head = Math.min(8, 0.5 * length)
  const at = (along: number, across: number): [number, number] => [
    x + along * ux - across * uy,
    y + along * uy + across * ux,
  ]
  const neck = length - head
  const shaft = 0.8
  const barb = Math.max(0.8, 0.42 * head)
  polygon(
    pen,
    at(0, shaft),
    at(neck, shaft),
    at(neck, barb),
    at(length, 0),
    at(neck, -barb),
    at(neck, -shaft),
    at(0, -shaft),
  )
}

/** The root of χ² for two degrees of freedom at 95 %. */
export const SIGMAS_FOR_95_PERCENT = 2.4477
