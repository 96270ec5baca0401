/** Maps and plots are drawn through this interface, to the screen and to SVG alike. Units are CSS pixels. */
import type { Font } from './text'

export interface Style {
  fill?: string
  stroke?: string
  width?: number
  /** The lengths of dashes and gaps in turn. */
  dashes?: number[]
  /** Leaves a ring within another unfilled, whichever way it turns. */
  holes?: boolean
}

export interface TextStyle extends Font {
  fill: string
  align?: 'start' | 'center' | 'end'
  /** An outline that keeps the text readable over lines. */
  halo?: string
  /** Read from the bottom up. */
  upright?: boolean
}

export interface Box {
  minX: number
  minY: number
  maxX: number
  maxY: number
}

/** A vertical stroke, such as a point of a series or its error bar. */
export interface Strip {
  x: number
  top: number
  bottom: number
}

export interface Pen {
  moveTo(x: number, y: number): void
  lineTo(x: number, y: number): void
  closePath(): void
  /** The first radius points `angle` radians clockwise from the right. */
  ellipse(x: number, y: number, first: number, second: number, angle: number): void
  /** Paints what was traced since the last time. */
  paint(style: Style): void
  /** Paints tens of thousands of them quickly. */
  strips(strips: Strip[], width: number, colour: string): void
  /** `y` is the middle of the line. */
  text(text: string, x: number, y: number, style: TextStyle): void
  /** What `draw` draws counts from the top left corner of the box, and is cut off at its edges. */
  inset(box: Box, draw: () => void): void
}

export interface PicturePen extends Pen {
  /** `href` is a data URL. */
  image(href: string, box: Box): void
}

export const boxAt = (x: number, y: number, width: number, height: number): Box => ({
  minX: x,
  minY: y,
  maxX: x + width,
  maxY: y + height,
})

export const boxAround = (x: number, y: number, halfWidth: number, halfHeight = halfWidth): Box =>
  boxAt(x - halfWidth, y - halfHeight, 2 * halfWidth, 2 * halfHeight)

export function polyline(pen: Pen, ...corners: [number, number][]): void {
  corners.forEach(([x, y], i) => (i === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)))
}

export function polygon(pen: Pen, ...corners: [number, number][]): void {
  polyline(pen, ...corners)
  pen.closePath()
}

export const rectangle = (pen: Pen, x: number, y: number, width: number, height: number): void =>
  polygon(pen, [x, y], [x + width, y], [x + width, y + height], [x, y + height])

export const outline = (pen: Pen, { minX, minY, maxX, maxY }: Box): void =>
  rectangle(pen, minX, minY, maxX - minX, maxY - minY)
