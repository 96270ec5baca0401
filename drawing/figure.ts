/** What saved maps and plots have in common. A figure is always light, since it goes on paper. */
import { paragraph, remark, simulatedStamp, titleOf, type Block } from './blocks'
import { PALETTES } from './palette'
import { rectangle, type Pen, type PicturePen } from './pen'
import { element, escaped, SvgPen } from './svg-pen'
import { FONT } from './text'

export const PRINT_PALETTE = PALETTES.light
/** In print. It makes the smallest text, of 10 pixels, 7 points high. */
export const PIXELS_PER_MM = 4
/** Around a figure, so that no line is cut in half. */
export const FIGURE_MARGIN = 4

export interface Figure<Needed extends Pen = PicturePen> {
  title: string
  simulated: boolean
  width: number
  height: number
  draw: (pen: Needed) => void
}

export interface FigureLayout {
  width: number
  /** By default what suits the content. */
  height?: number
  /** Without it, a figure also has no title or caption. By default it has all three. */
  legend?: boolean
}

export interface FigureWords {
  title?: string
  caption?: string
  simulated: boolean
  /** Whose data it shows, one line each. */
  credits?: string[]
}

export function headingOf({ title, caption }: Omit<FigureWords, 'simulated'>, width: number): Block[] {
  return [titleOf(title ?? '', PRINT_PALETTE, width), remark(caption ?? '', PRINT_PALETTE, width)]
}

/** These stay where the legend is left out. */
export function footnotesOf({ simulated, credits = [] }: FigureWords, width: number): Block[] {
  const lines = credits.map((credit) => paragraph(credit, { size: 10, fill: PRINT_PALETTE.muted }, width))
  return simulated ? [simulatedStamp(PRINT_PALETTE, width), ...lines] : lines
}

/** Thrown where the legend and the margins leave too little of a given height. */
export class FigureTooLow extends Error {
  constructor(readonly leastHeight: number) {
    super(`The figure needs a height of ${Math.ceil(leastHeight)} pixels or more.`)
  }
}

export interface SvgOptions {
  /** States the size in millimetres, and not in pixels. */
  forPrint?: boolean
  /** Points that are nearer to each other in time than so many pixels are joined where they touch. */
  grain?: number
}

export function toSvg(figure: Figure, { forPrint = false, grain = 0.25 }: SvgOptions = {}): string {
  const { width, height } = figure
  const pen = new SvgPen(grain)
  rectangle(pen, 0, 0, width, height)
  pen.paint({ fill: PRINT_PALETTE.paper })
  figure.draw(pen)
  const length = (pixels: number): string | number => (forPrint ? `${pixels / PIXELS_PER_MM}mm` : pixels)
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width: length(width),
    height: length(height),
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': FONT.replaceAll('"', "'"),
    'stroke-linejoin': 'round',
  }
  return element('svg', attributes, element('title', {}, escaped(figure.title)) + pen.markup)
}
