/** The legend is part of the drawing, so that a saved map explains itself. */
import { fixed, roundNumber } from '../ui/format'
import { rectangle, textWidth, type Pen, type TextStyle } from './pen'
import { hasSeveralVelocities, hasVertical, shapeOf, type Box, type Scene } from './scene'
import { traceArrow, traceMarker, verticalColour } from './symbols'
import type { Viewport } from './viewport'

const WIDTH = 226
const MARGIN = 10
const PADDING = 10
const LINE = 15
const INNER = WIDTH - 2 * PADDING
const SMALL = { size: 11 }

function wrap(text: string): string[] {
  return (text.match(/\S{1,30}/g) ?? []).reduce<string[]>((lines, word) => {
    const longer = `${lines.at(-1)} ${word}`
    return lines.length > 0 && textWidth(longer, SMALL) <= INNER ? [...lines.slice(0, -1), longer] : [...lines, word]
  }, [])
}

type Row = { height: number; draw: (pen: Pen, x: number, y: number) => void }

function rowsOf(scene: Scene): Row[] {
  const { palette, layers, pixelsPerMm, verticalRange, sites, overlay, unit = 'mm/yr' } = scene
  const ink: TextStyle = { ...SMALL, fill: palette.ink }
  const muted: TextStyle = { ...SMALL, fill: palette.muted }
  const line = (text: string, style: TextStyle): Row => ({
    height: LINE,
    draw: (pen, x, y) => pen.text(text, x, y, style),
  })
  const withEllipses = layers.ellipses && sites.some(({ vector }) => vector?.ellipse)

  const scaleArrow = (pen: Pen, x: number, y: number): void => {
    const rate = roundNumber(45 / pixelsPerMm)
    const length = rate * pixelsPerMm
    traceArrow(pen, x, y, length, 0)
    pen.paint({ fill: palette.permanent })
    if (withEllipses) pen.ellipse(x + length, y, 9, 6, 0)
    pen.paint({ stroke: palette.permanent, width: 0.8 })
    pen.text(`${rate} ${unit}${withEllipses ? ', 95 % ellipse' : ''}`, x + length + 14, y, ink)
  }
  const shapes = (pen: Pen, left: number, y: number): void => {
    let x = left
    for (const shape of (['permanent', 'epoch', 'datum', 'published'] as const).filter((one) =>
      sites.some((site) => shapeOf(site) === one),
    )) {
      traceMarker(pen, shape, x + 6, y, 4.5)
      pen.paint({ fill: palette.paper, stroke: shape === 'epoch' ? palette.epoch : palette.permanent, width: 1.3 })
      pen.text(shape, x + 16, y, ink)
      x += textWidth(shape, SMALL) + 25
    }
  }
  const colourBar = (pen: Pen, x: number, y: number): void => {
    const steps = 21
    for (let i = 0; i < steps; i++) {
      rectangle(pen, x + (i * INNER) / steps, y - 11, INNER / steps + 0.5, 9)
      pen.paint({ fill: verticalColour((2 * i) / (steps - 1) - 1) })
    }
    const end = fixed(verticalRange, Math.max(0, -Math.floor(Math.log10(verticalRange))))
    pen.text(`−${end}`, x, y + 7, muted)
    pen.text(`vertical, ${unit}`, x + INNER / 2, y + 7, { ...muted, align: 'center' })
    pen.text(`+${end}`, x + INNER, y + 7, { ...muted, align: 'end' })
  }
  const hasVectors = sites.some(({ vector }) => vector)
  return [
    line(scene.title, { fill: palette.ink, size: 12.5, bold: true }),
    ...wrap(scene.caption).map((text) => line(text, muted)),
    ...(scene.simulated ? [line('SIMULATED DATA', { ...SMALL, fill: palette.epoch, bold: true })] : []),
    ...(layers.arrows && hasVectors ? [{ height: 22, draw: scaleArrow }] : []),
    ...(overlay?.legend
      ? [
          {
            height: overlay.legend.height,
            draw: (pen: Pen, x: number, y: number) => overlay.legend!.draw(pen, x, y, scene),
          },
        ]
      : []),
    { height: 19, draw: shapes },
    ...(scene.backdrop ? wrap(`Grey: ${scene.backdrop.name}`).map((text) => line(text, muted)) : []),
    ...(layers.vertical && (!hasVectors || sites.some(hasVertical)) ? [{ height: 31, draw: colourBar }] : []),
    ...(sites.some(hasSeveralVelocities) ? [line('*: another velocity at other epochs', muted)] : []),
    ...(layers.thin ? [line('+n: more sites here, on zooming in', muted)] : []),
  ]
}

/** Where it goes, and a function that draws it there. */
export function legendOf(scene: Scene, view: Pick<Viewport, 'height'>): { box: Box; draw: (pen: Pen) => void } {
  const rows = rowsOf(scene)
  const height = rows.reduce((sum, row) => sum + row.height, 2 * PADDING - 4)
  const top = view.height - MARGIN - height
  return {
    box: { minX: MARGIN, minY: top, maxX: MARGIN + WIDTH, maxY: top + height },
    draw(pen) {
      rectangle(pen, MARGIN, top, WIDTH, height)
      pen.paint({ fill: `${scene.palette.paper}f0`, stroke: scene.palette.coast, width: 0.6 })
      let y = top + PADDING - 2
      for (const row of rows) {
        row.draw(pen, MARGIN + PADDING, y + row.height / 2)
        y += row.height
      }
    },
  }
}
