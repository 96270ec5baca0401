/** The data of an SVG path, kept short: steps from point to point, rounded to a tenth of a pixel. */
import type { Strip } from './pen'

const TENTHS = 10

/** Without a zero before the point, or a space before a minus sign. */
const numbers = (...tenths: number[]): string =>
  tenths
    .map((value) => String(value / TENTHS).replace(/^(-?)0\./, '$1.'))
    .join(' ')
    .replaceAll(' -', '-')

export class SvgPath {
  data = ''
  /** In whole tenths, so that the roundings of the steps do not add up. */
  private at = { x: 0, y: 0 }
  private start = this.at

  moveTo(x: number, y: number): void {
    this.data += `m${numbers(...this.stepTo(x, y))}`
    this.start = this.at
  }

  lineTo(x: number, y: number): void {
    const [dx, dy] = this.stepTo(x, y)
    if (dx !== 0 && dy !== 0) this.data += `l${numbers(dx, dy)}`
    else if (dx !== 0) this.data += `h${numbers(dx)}`
    else if (dy !== 0) this.data += `v${numbers(dy)}`
  }

  close(): void {
    this.data += 'z'
    this.at = this.start
  }

  private stepTo(x: number, y: number): [number, number] {
    const from = this.at
    this.at = { x: Math.round(TENTHS * x), y: Math.round(TENTHS * y) }
    return [this.at.x - from.x, this.at.y - from.y]
  }
}

/** Rounds strips to multiples of `grain`, and joins those of a column that touch. */
export function joinStrips(strips: Strip[], grain: number): Strip[] {
  const snap = (value: number): number => grain * Math.round(value / grain)
  const inColumns = strips
    .map(({ x, top, bottom }) => ({
      x: snap(x),
      top: snap(top),
      bottom: snap(top) + Math.max(grain, snap(bottom - top)),
    }))
    .sort((a, b) => a.x - b.x || a.top - b.top)
  const joined: Strip[] = []
  for (const strip of inColumns) {
    const last = joined.at(-1)
    if (last?.x === strip.x && strip.top <= last.bottom) last.bottom = Math.max(last.bottom, strip.bottom)
    else joined.push(strip)
  }
  return joined
}
