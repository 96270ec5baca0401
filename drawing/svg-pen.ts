/** A pen that writes SVG. It uses no ids and no styles, so that many drawings can stand in one page. */
import { boxAround, type Box, type PicturePen, type Strip, type Style, type TextStyle } from './pen'
import { joinStrips, SvgPath } from './svg-path'
import { hasKnownWidth, textWidth } from './text'

type Attributes = Record<string, string | number | undefined>

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }
const NOT_IN_XML = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu

/** Every text and attribute goes through this, so that a name can never become markup. */
export const escaped = (text: string): string =>
  text.replace(NOT_IN_XML, '').replace(/[&<>"]/g, (character) => ENTITIES[character]!)

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).flatMap(([key, value]) => {
    if (value === undefined) return []
    return ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escaped(value)}"`
  })
  return content === undefined ? `<${name}${written.join('')}/>` : `<${name}${written.join('')}>${content}</${name}>`
}

/** Drawing programs do not all read a colour with eight digits. */
function colour(property: string, value: string | undefined): Attributes {
  if (value === undefined || !/^#\w{8}$/.test(value)) return { [property]: value }
  return { [property]: value.slice(0, 7), [`${property}-opacity`]: parseInt(value.slice(7), 16) / 255 }
}

const placeOf = ({ minX, minY, maxX, maxY }: Box): Attributes => ({
  x: minX,
  y: minY,
  width: maxX - minX,
  height: maxY - minY,
})

const turned = (degrees: number, x: number, y: number): string =>
  `rotate(${degrees.toFixed(1)} ${x.toFixed(2)} ${y.toFixed(2)})`

/** From the middle of a line of text down to its baseline, as a share of its size. */
const BASELINE = 0.35

export class SvgPen implements PicturePen {
  markup = ''
  private path = new SvgPath()
  private ellipses: Attributes[] = []

  /** Strips that are nearer to each other than `grain` pixels become one. */
  constructor(private readonly grain: number) {}

  moveTo(x: number, y: number): void {
    this.path.moveTo(x, y)
  }

  lineTo(x: number, y: number): void {
    this.path.lineTo(x, y)
  }

  closePath(): void {
    this.path.close()
  }

  ellipse(cx: number, cy: number, rx: number, ry: number, angle: number): void {
    const transform = angle === 0 ? undefined : turned((angle * 180) / Math.PI, cx, cy)
    this.ellipses.push({ cx, cy, rx, ry, transform })
  }

  paint({ fill = 'none', stroke, width, dashes, holes }: Style): void {
    const style = {
      ...colour('fill', fill),
      ...colour('stroke', stroke),
      'stroke-width': width,
      'stroke-dasharray': dashes?.length ? dashes.join(' ') : undefined,
      'fill-rule': holes ? 'evenodd' : undefined,
    }
    if (this.path.data !== '') this.markup += element('path', { d: this.path.data, ...style })
    for (const ellipse of this.ellipses) this.markup += element('ellipse', { ...ellipse, ...style })
    this.path = new SvgPath()
    this.ellipses = []
  }

  strips(strips: Strip[], width: number, stroke: string): void {
    for (const { x, top, bottom } of joinStrips(strips, this.grain)) {
      this.moveTo(x, top)
      this.lineTo(x, bottom)
    }
    this.paint({ stroke, width })
  }

  text(text: string, x: number, y: number, style: TextStyle): void {
    const { fill, size, bold, align, halo, upright } = style
    // Numbers have room to spare, and words do not.
    const isHeld = /\p{L}./u.test(text) && hasKnownWidth(text)
    const attributes = {
      x,
      y: y + BASELINE * size,
      transform: upright ? turned(-90, x, y) : undefined,
      'text-anchor': align === 'center' ? 'middle' : align,
      'font-size': size,
      'font-weight': bold ? 'bold' : undefined,
      textLength: isHeld ? textWidth(text, style) : undefined,
      lengthAdjust: isHeld ? 'spacingAndGlyphs' : undefined,
    }
    // Not every drawing program can put a stroke behind letters, so the halo is a pale patch.
    if (halo) {
      const width = textWidth(text, style)
      const middle = x + { start: width / 2, center: 0, end: -width / 2 }[align ?? 'start']
      const patch = placeOf(boxAround(middle, y, width / 2 + 1, size / 2))
      this.markup += element('rect', { ...patch, rx: 2, fill: halo, opacity: 0.7 })
    }
    this.markup += element('text', { ...attributes, ...colour('fill', fill) }, escaped(text))
  }

  inset(box: Box, draw: () => void): void {
    const before = this.markup
    this.markup = ''
    draw()
    this.markup = before + element('svg', placeOf(box), this.markup)
  }

  image(href: string, box: Box): void {
    this.markup += element('image', { ...placeOf(box), preserveAspectRatio: 'none', 'xlink:href': href })
  }
}
