/** A figure of plots that stand above each other and share their horizontal axis. */
import { flow, type Block } from '../blocks'
import { FIGURE_MARGIN, FigureTooLow, footnotesOf, headingOf, PRINT_PALETTE } from '../figure'
import type { Figure, FigureLayout, FigureWords } from '../figure'
import { clamp, signed, ticksWithin } from '../numbers'
import type { Palette } from '../palette'
import { boxAt, polyline, type Box, type Pen } from '../pen'
import { textWidth } from '../text'
import type { Range } from './plot-content'

const TICK_FONT = { size: 10 }
const LABEL_FONT = { size: 11, bold: true }
const LABEL_HEIGHT = 15
const TICKS_HEIGHT = 19
const TICK_SPACING = 30
const GAP = 9
const RIGHT_MARGIN = 8
const LEAST_PANEL_HEIGHT = 50

export interface Panel {
  label: string
  values: Range
  draw(pen: Pen, box: Box): void
}

export interface Panels extends FigureWords {
  panels: Panel[]
  across: { range: Range; label?: string; ticks(width: number): { at: number; text: string }[] }
  /** The height that the first panel needs above it. */
  above: number
  /** The entries of a legend of this width. */
  key(width: number): Block[]
  /** By default that of print. */
  palette?: Palette
}

export function panelsFigure(content: Panels, { width, height, legend = true }: FigureLayout): Figure<Pen> {
  const { panels, across, palette = PRINT_PALETTE } = content
  const textRoom = width - 2 * FIGURE_MARGIN
  const heading = flow(legend ? headingOf(content, textRoom) : [], textRoom)
  const footing = flow([...(legend ? content.key(textRoom) : []), ...footnotesOf(content, textRoom)], textRoom)
  const top = FIGURE_MARGIN + heading.height + Math.max(GAP - 2, content.above)
  const axisHeight = TICKS_HEIGHT + (across.label ? LABEL_HEIGHT : 0)
  const besidePanels = top + (panels.length - 1) * GAP + axisHeight + footing.height + FIGURE_MARGIN
  const panelHeight =
    height === undefined ? Math.round(clamp(0.2 * width, 100, 170)) : (height - besidePanels) / panels.length
  if (panelHeight < LEAST_PANEL_HEIGHT) throw new FigureTooLow(besidePanels + panels.length * LEAST_PANEL_HEIGHT)

  const ticks = panels.map(({ values }) => ticksWithin(...values, panelHeight / TICK_SPACING))
  const widestTick = Math.max(0, ...ticks.flat().map((value) => textWidth(signed(value), TICK_FONT)))
  const left = Math.ceil(FIGURE_MARGIN + LABEL_HEIGHT + widestTick + 6)
  const panelWidth = width - RIGHT_MARGIN - left
  const [from, to] = across.range
  const columns = across
    .ticks(panelWidth)
    .map(({ at, text }) => ({ x: left + (panelWidth * (at - from)) / (to - from), text }))
  const bottom = top + panels.length * (panelHeight + GAP) - GAP
  const tickStyle = { ...TICK_FONT, fill: palette.ink }
  const labelStyle = { ...LABEL_FONT, fill: palette.ink, align: 'center' as const }

  function drawPanel(pen: Pen, panel: Panel, index: number): void {
    const box = boxAt(left, top + index * (panelHeight + GAP), panelWidth, panelHeight)
    const [low, high] = panel.values
    const rows = ticks[index]!.map((value) => ({ y: box.maxY - (panelHeight * (value - low)) / (high - low), value }))
    for (const { x } of columns) polyline(pen, [x, box.minY], [x, box.maxY])
    for (const { y } of rows) polyline(pen, [box.minX, y], [box.maxX, y])
    pen.paint({ stroke: palette.grid, width: 0.8 })
    for (const { y, value } of rows) pen.text(signed(value), left - 4, y, { ...tickStyle, align: 'end' })
    pen.text(panel.label, FIGURE_MARGIN + 6, box.minY + panelHeight / 2, { ...labelStyle, upright: true })
    panel.draw(pen, box)
  }

  return {
    title: [content.title, content.caption].filter(Boolean).join(': ') || panels.map(({ label }) => label).join(', '),
    simulated: content.simulated,
    width,
    height: height ?? Math.ceil(besidePanels + panels.length * panelHeight),
    draw(pen) {
      heading.draw(pen, FIGURE_MARGIN, FIGURE_MARGIN)
      panels.forEach((panel, index) => drawPanel(pen, panel, index))
      for (const { x, text } of columns)
        if (x + textWidth(text, TICK_FONT) / 2 < width) pen.text(text, x, bottom + 9, { ...tickStyle, align: 'center' })
      if (across.label) pen.text(across.label, left + panelWidth / 2, bottom + TICKS_HEIGHT + 5, labelStyle)
      footing.draw(pen, FIGURE_MARGIN, bottom + axisHeight)
    },
  }
}
