/** Meridians and parallels. Their names stand inside the map on the screen, and around its frame in a figure. */
import { multiplesOf } from '../numbers'
import type { Palette } from '../palette'
import { boxAround, outline, polyline, type Box, type Pen } from '../pen'
import { textWidth } from '../text'
import { latitudeAt, longitudeAt, screenX, screenY, type Viewport } from './viewport'

const STEPS_DEG = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60]
const FONT = { size: 10 }
const TICK = 3

/** The room that the names take to the left of a frame and below it. */
export const FRAME_MARGINS = { left: 15, bottom: 21 }

const nameOf = (degrees: number, positive: string, negative: string): string =>
  `${Math.abs(degrees)}°${degrees < 0 ? negative : degrees > 0 ? positive : ''}`

export const latitudeName = (degrees: number): string => nameOf(degrees, 'N', 'S')

function graticuleOf(view: Viewport) {
  const leastSpacing = view.width < 500 ? 48 : 64
  const step = STEPS_DEG.find((degrees) => (degrees / 360) * view.size > leastSpacing) ?? 90
  const longitudes = multiplesOf(
    step,
    Math.max(-180, longitudeAt(view, 0)),
    Math.min(180, longitudeAt(view, view.width)),
  )
  const latitudes = multiplesOf(step, Math.max(-85, latitudeAt(view, view.height)), Math.min(85, latitudeAt(view, 0)))
  return {
    meridians: longitudes.map((degrees) => ({ x: screenX(view, degrees), name: nameOf(degrees, 'E', 'W') })),
    parallels: latitudes.map((degrees) => ({ y: screenY(view, degrees), name: latitudeName(degrees) })),
  }
}

export function drawGraticule(pen: Pen, view: Viewport, palette: Palette): void {
  const { meridians, parallels } = graticuleOf(view)
  for (const { x } of meridians) polyline(pen, [x, 0], [x, view.height])
  for (const { y } of parallels) polyline(pen, [0, y], [view.width, y])
  pen.paint({ stroke: palette.graticule, width: 0.7 })
}

/** Along the top and the right edge. */
export function namesInside(view: Viewport): { name: string; x: number; y: number; box: Box }[] {
  const { meridians, parallels } = graticuleOf(view)
  const halfWidthOf = (name: string): number => textWidth(name, FONT) / 2
  return [
    ...meridians.map(({ name, x }) => ({ name, x, y: 9 })),
    ...parallels.filter(({ y }) => y > 22).map(({ name, y }) => ({ name, x: view.width - 4 - halfWidthOf(name), y })),
  ].map(({ name, x, y }) => ({ name, x, y, box: boxAround(x, y, halfWidthOf(name), 6) }))
}

export function drawNamesInside(pen: Pen, view: Viewport, palette: Palette): void {
  for (const { name, x, y } of namesInside(view))
    pen.text(name, x, y, { ...FONT, fill: palette.muted, halo: palette.land, align: 'center' })
}

/** A name that would reach beyond a corner is left out. */
export function drawFrame(pen: Pen, view: Viewport, frame: Box, palette: Palette): void {
  const { meridians, parallels } = graticuleOf(view)
  const { minX, minY, maxY } = frame
  outline(pen, frame)
  for (const { x } of meridians) polyline(pen, [minX + x, maxY], [minX + x, maxY + TICK])
  for (const { y } of parallels) polyline(pen, [minX, minY + y], [minX - TICK, minY + y])
  pen.paint({ stroke: palette.ink, width: 0.8 })

  const style = { ...FONT, fill: palette.ink, align: 'center' as const }
  const fits = (name: string, at: number, length: number): boolean =>
    Math.min(at, length - at) > textWidth(name, FONT) / 2 - TICK
  for (const { name, x } of meridians) if (fits(name, x, view.width)) pen.text(name, minX + x, maxY + 10, style)
  for (const { name, y } of parallels)
    if (fits(name, y, view.height)) pen.text(name, minX - 10, minY + y, { ...style, upright: true })
}
