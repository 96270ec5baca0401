/** A continuous field on the map: coloured cells, and arrows at as many nodes as there is room for. */
import { interpolateYlOrBr } from 'd3-scale-chromatic'
import { keyEntry, KEY_FONT, type Block } from '../../drawing/blocks'
import type { Arrow, Overlay, Scene } from '../../drawing/map/scene'
import { colourBar, traceArrow, verticalColour } from '../../drawing/map/symbols'
import { screenX, screenY, type Viewport } from '../../drawing/map/viewport'
import { roundNumber } from '../../drawing/numbers'
import { PALETTES } from '../../drawing/palette'
import { rectangle, type Pen } from '../../drawing/pen'
import type { Grid } from './grid-data'
import { QUANTITIES, type Quantity } from './quantities'

const ARROW_SPACING_PX = 44
const TITLE_HEIGHT_PX = 13

/** It lets coasts show through, and is fainter under the light arrows of the dark theme. `share` runs from −1 or 0 to 1. */
function colourOf({ isSigned }: Quantity, share: number, { palette }: Scene): string {
  const rgb = isSigned ? verticalColour(share) : interpolateYlOrBr(0.05 + 0.8 * Math.min(1, share))
  const digits = rgb.match(/\d+/g)!.map((level) => Number(level).toString(16).padStart(2, '0'))
  return `#${digits.join('')}${palette === PALETTES.dark ? '66' : 'b0'}`
}

/** The value at the end of the colour scale, which suits nineteen nodes in twenty. */
function rangeOf({ nodes }: Grid, quantity: Quantity): number {
  const sizes = Float64Array.from(nodes.flatMap((node) => quantity.at(node) ?? []).map(Math.abs)).sort()
  return roundNumber(Math.max(1e-3, 1.3 * (sizes[Math.floor(0.95 * sizes.length)] ?? 1)))
}

function drawCells(
  pen: Pen,
  view: Viewport,
  { nodes, spacing }: Grid,
  quantity: Quantity,
  range: number,
  scene: Scene,
): void {
  for (const node of nodes) {
    const value = quantity.at(node)
    // Whole pixels leave no seams between the cells.
    const left = Math.round(screenX(view, node.longitude - spacing / 2))
    const right = Math.round(screenX(view, node.longitude + spacing / 2))
    const top = Math.round(screenY(view, node.latitude + spacing / 2))
    const bottom = Math.round(screenY(view, node.latitude - spacing / 2))
    if (value === undefined || right < 0 || bottom < 0 || left > view.width || top > view.height) continue
    rectangle(pen, left, top, right - left, bottom - top)
    pen.paint({ fill: colourOf(quantity, value / range, scene) })
  }
}

function arrowsOf(view: Viewport, { nodes, spacing }: Grid, { pixelsPerMm }: Scene): Arrow[] {
  const stride = Math.ceil(ARROW_SPACING_PX / ((view.size * spacing) / 360))
  const isOnStride = (degrees: number): boolean => Math.round(degrees / spacing) % stride === 0
  return nodes.flatMap(({ latitude, longitude, horizontal }) => {
    if (!horizontal || !isOnStride(latitude) || !isOnStride(longitude)) return []
    const x = screenX(view, longitude)
    const y = screenY(view, latitude)
    return { x, y, dx: pixelsPerMm * horizontal.east, dy: -pixelsPerMm * horizontal.north }
  })
}

function drawArrow(pen: Pen, arrow: Arrow, { palette }: Scene): void {
  traceArrow(pen, arrow)
  pen.paint({ fill: `${palette.ink}aa` })
}

function cellScale(quantity: Quantity, range: number, scene: Scene): Block {
  const { isSigned, unit, label } = quantity
  const colourAt = (share: number): string => colourOf(quantity, isSigned ? 2 * share - 1 : share, scene)
  const bar = colourBar(
    colourAt,
    isSigned ? [`−${range}`, unit, `+${range}`] : ['0', unit, String(range)],
    scene.palette,
  )
  return {
    width: bar.width,
    height: TITLE_HEIGHT_PX + bar.height,
    draw(pen, x, y) {
      pen.text(`Cells: ${label}`, x, y + 8, { ...KEY_FONT, fill: scene.palette.ink })
      bar.draw(pen, x, y + TITLE_HEIGHT_PX)
    },
  }
}

const arrowEntry = (scene: Scene): Block =>
  keyEntry('Interpolated velocity', scene.palette, 20, (pen, x, y) => drawArrow(pen, { x, y, dx: 20, dy: 0 }, scene))

export function gridOverlay(grid: Grid, quantity: Quantity): Overlay {
  const fittedRange = rangeOf(grid, quantity)
  // Cells and sites must not give one colour to two vertical rates.
  const rangeIn = (scene: Scene): number => (quantity === QUANTITIES.up ? scene.verticalRange : fittedRange)
  return {
    draw(pen, view, scene) {
      drawCells(pen, view, grid, quantity, rangeIn(scene), scene)
      const arrows = scene.layers.arrows ? arrowsOf(view, grid, scene) : []
      for (const arrow of arrows) drawArrow(pen, arrow, scene)
      return arrows
    },
    legend: (_, scene) => [
      cellScale(quantity, rangeIn(scene), scene),
      ...(scene.layers.arrows ? [arrowEntry(scene)] : []),
    ],
  }
}
