/** The map is drawn once, through this interface, to the screen, to a PNG and to an SVG. Units are CSS pixels. */
import { FONT } from '../ui/theme'

export interface Style {
  fill?: string
  stroke?: string
  width?: number
}

export interface TextStyle {
  fill: string
  size: number
  bold?: boolean
  align?: 'start' | 'center' | 'end'
  /** An outline that keeps the text readable over lines. */
  halo?: string
}

export interface Pen {
  moveTo(x: number, y: number): void
  lineTo(x: number, y: number): void
  closePath(): void
  /** The first radius points `angle` radians clockwise from the right. */
  ellipse(x: number, y: number, first: number, second: number, angle: number): void
  /** Paints what was traced since the last time. */
  paint(style: Style): void
  /** `y` is the middle of the line. */
  text(text: string, x: number, y: number, style: TextStyle): void
}

const fontOf = ({ size, bold }: Pick<TextStyle, 'size' | 'bold'>): string => `${bold ? 600 : 400} ${size}px ${FONT}`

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
    paint({ fill, stroke, width = 1 }) {
      if (fill) Object.assign(context, { fillStyle: fill }).fill()
      if (stroke) Object.assign(context, { strokeStyle: stroke, lineWidth: width }).stroke()
      context.beginPath()
    },
    text(text, x, y, style) {
      Object.assign(context, { font: fontOf(style), textAlign: style.align ?? 'start', fillStyle: style.fill })
      if (style.halo) Object.assign(context, { strokeStyle: style.halo, lineWidth: 3 }).strokeText(text, x, y)
      context.fillText(text, x, y)
    },
  }
}

let ruler: CanvasRenderingContext2D | undefined

export function textWidth(text: string, style: Pick<TextStyle, 'size' | 'bold'>): number {
  ruler ??= document.createElement('canvas').getContext('2d')!
  ruler.font = fontOf(style)
  return ruler.measureText(text).width
}

/** Builds elements and not markup, so that a name can never become one. */
export function svgPen(width: number, height: number): Pen & { finish(): string } {
  const element = (name: string, attributes: Record<string, string | number | undefined>): SVGElement => {
    const made = document.createElementNS('http://www.w3.org/2000/svg', name)
    for (const [key, value] of Object.entries(attributes))
      if (value !== undefined) made.setAttribute(key, String(value))
    return made
  }
  // Drawing programs do not all read a colour with eight digits.
  const colour = (property: string, value = 'none') =>
    /^#\w{8}$/.test(value)
      ? { [property]: value.slice(0, 7), [`${property}-opacity`]: (parseInt(value.slice(7), 16) / 255).toFixed(2) }
      : { [property]: value }
  const svg = element('svg', {
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': FONT,
    'stroke-linejoin': 'round',
  })
  const at = (x: number, y: number): string => `${x.toFixed(2)} ${y.toFixed(2)}`
  let d = ''
  return {
    moveTo: (x, y) => void (d += `M${at(x, y)}`),
    lineTo: (x, y) => void (d += `L${at(x, y)}`),
    closePath: () => void (d += 'Z'),
    ellipse(x, y, first, second, angle) {
      const dx = first * Math.cos(angle)
      const dy = first * Math.sin(angle)
      const arc = `A${at(first, second)} ${((angle * 180) / Math.PI).toFixed(1)} 0 1 `
      d += `M${at(x + dx, y + dy)}${arc}${at(x - dx, y - dy)}${arc}${at(x + dx, y + dy)}Z`
    },
    paint({ fill, stroke, width: lineWidth }) {
      if (d !== '')
        svg.append(
          element('path', { d, ...colour('fill', fill), ...colour('stroke', stroke), 'stroke-width': lineWidth }),
        )
      d = ''
    },
    text(text, x, y, { fill, size, bold, align = 'start', halo }) {
      const place = {
        x: x.toFixed(1),
        y: (y + 0.35 * size).toFixed(1),
        'text-anchor': align === 'center' ? 'middle' : align,
      }
      const outline = halo && { stroke: halo, 'stroke-width': 3, 'paint-order': 'stroke' }
      const made = element('text', {
        ...place,
        ...outline,
        fill,
        'font-size': size,
        'font-weight': bold ? 600 : undefined,
      })
      made.textContent = text.replace(/\p{Cc}/gu, '')
      svg.append(made)
    },
    finish: () => new XMLSerializer().serializeToString(svg),
  }
}

export function polygon(pen: Pen, ...corners: [number, number][]): void {
  corners.forEach(([x, y], i) => (i === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)))
  pen.closePath()
}

export const rectangle = (pen: Pen, x: number, y: number, width: number, height: number): void =>
  polygon(pen, [x, y], [x + width, y], [x + width, y + height], [x, y + height])
