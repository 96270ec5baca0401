import type { Pen } from '../../drawing/pen'
import { FONT, textWidth } from '../../drawing/text'

/** The context must be scaled to CSS pixels. */
export function canvasPen(context: CanvasRenderingContext2D): Pen {
  context.lineJoin = 'round'
  context.textBaseline = 'middle'
  context.beginPath()
  return {
    moveTo: (x, y) => context.moveTo(x, y),
    lineTo: (x, y) => context.lineTo(x, y),
    closePath: () => context.closePath(),
    ellipse(x, y, first, second, angle) {
      context.moveTo(x + first * Math.cos(angle), y + first * Math.sin(angle))
      context.ellipse(x, y, first, second, angle, 0, 2 * Math.PI)
    },
    paint({ fill, stroke, width = 1, dashes, holes }) {
      if (dashes) context.setLineDash(dashes)
      if (fill) Object.assign(context, { fillStyle: fill }).fill(holes ? 'evenodd' : 'nonzero')
      if (stroke) Object.assign(context, { strokeStyle: stroke, lineWidth: width }).stroke()
      if (dashes) context.setLineDash([])
      context.beginPath()
    },
    strips(strips, width, colour) {
      context.fillStyle = colour
      for (const { x, top, bottom } of strips) context.fillRect(x - width / 2, top, width, bottom - top)
    },
    text(text, x, y, style) {
      const { size, bold, align = 'start', fill, halo, upright } = style
      const width = textWidth(text, style)
      context.save()
      // A quarter turn about the text's own place.
      if (upright) context.transform(0, -1, 1, 0, x - y, x + y)
      Object.assign(context, { font: `${bold ? 'bold ' : ''}${size}px ${FONT}`, textAlign: align, fillStyle: fill })
      if (halo) Object.assign(context, { strokeStyle: halo, lineWidth: 3 }).strokeText(text, x, y, width)
      context.fillText(text, x, y, width)
      context.restore()
    },
    inset({ minX, minY, maxX, maxY }, draw) {
      context.save()
      context.translate(minX, minY)
      context.rect(0, 0, maxX - minX, maxY - minY)
      context.clip()
      context.beginPath()
      draw()
      context.restore()
    },
  }
}
