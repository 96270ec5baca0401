/** A continuous field on the map: coloured cells, and arrows at as many nodes as there is room for. */
import { interpolateYlOrBr } from 'd3-scale-chromatic'
import { rectangle, type Pen } from '../map/pen'
import type { Overlay, Scene } from '../map/scene'
import { traceArrow, verticalColour } from '../map/symbols'
import { screenX, screenY, type Viewport } from '../map/viewport'
import { roundNumber } from '../ui/format'
import { PALETTES } from '../ui/theme'
import type { Grid } from './grid-data'
import { QUANTITIES, type Quantity } from './quantities'

const ARROW_SPACING_PX = 44
const SCALE_STEPS = 20
const SCALE_STEP_PX = 7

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

function drawArrows(pen: Pen, view: Viewport, { nodes, spacing }: Grid, { pixelsPerMm, palette }: Scene): void {
  const stride = Math.ceil(ARROW_SPACING_PX / ((view.size * spacing) / 360))
  const isOnStride = (degrees: number): boolean => Math.round(degrees / spacing) % stride === 0
  for (const { latitude, longitude, horizontal } of nodes) {
    if (!horizontal || !isOnStride(latitude) || !isOnStride(longitude)) continue
    const dx = pixelsPerMm * horizontal.east
    const dy = -pixelsPerMm * horizontal.north
    traceArrow(pen, screenX(view, longitude), screenY(view, latitude), dx, dy)
    pen.paint({ fill: `${palette.ink}aa` })
  }
}

export function gridOverlay(grid: Grid, quantity: Quantity): Overlay {
  const fittedRange = rangeOf(grid, quantity)
  // Cells and sites must not give one colour to two vertical rates.
  const rangeIn = (scene: Scene): number => (quantity === QUANTITIES.up ? scene.verticalRange : fittedRange)
  return {
    draw(pen, view, scene) {
      drawCells(pen, view, grid, quantity, rangeIn(scene), scene)
      if (scene.layers.arrows) drawArrows(pen, view, grid, scene)
    },
    legend: {
      height: 78,
      draw(pen, x, y, scene) {
        const style = { size: 11, fill: scene.palette.ink }
        const range = rangeIn(scene)
        const width = SCALE_STEPS * SCALE_STEP_PX
        pen.text(`Cells: ${quantity.label}`, x, y - 28, style)
        for (let step = 0; step < SCALE_STEPS; step++) {
          const share = (step + 0.5) / SCALE_STEPS
          rectangle(pen, x + step * SCALE_STEP_PX, y - 19, SCALE_STEP_PX, 10)
          pen.paint({ fill: colourOf(quantity, quantity.isSigned ? 2 * share - 1 : share, scene) })
        }
        pen.text(quantity.isSigned ? `−${range}` : '0', x, y, style)
        pen.text(`${range} ${quantity.unit}`, x + width, y, { ...style, align: 'end' })
        if (!scene.layers.arrows) return
        traceArrow(pen, x, y + 20, 20, 0)
        pen.paint({ fill: `${scene.palette.ink}aa` })
        pen.text('Interpolated velocity', x + 28, y + 20, style)
      },
    },
  }
}
