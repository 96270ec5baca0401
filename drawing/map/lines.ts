/** Coasts, borders, rivers and faults: lines of many points, of which a view needs few. */
import type { Pen } from '../pen'
import { worldX, worldY, type Viewport } from './viewport'

/** In world coordinates, with its bounds. */
export interface Line {
  xy: Float64Array
  west: number
  east: number
  north: number
  south: number
}

/** From longitudes and latitudes. A line that crosses the antimeridian is returned twice, once for each side. */
export function projectLine(positions: number[][]): Line[] {
  const line: Line = {
    xy: new Float64Array(2 * positions.length),
    west: Infinity,
    east: -Infinity,
    north: Infinity,
    south: -Infinity,
  }
  positions.forEach(([longitude = 0, latitude = 0], i) => {
    // It goes on past the antimeridian, and does not streak back across the map.
    const raw = worldX(longitude)
    const x = i === 0 ? raw : raw + Math.round(line.xy[2 * i - 2]! - raw)
    const y = worldY(latitude)
    line.xy[2 * i] = x
    line.xy[2 * i + 1] = y
    line.west = Math.min(line.west, x)
    line.east = Math.max(line.east, x)
    line.north = Math.min(line.north, y)
    line.south = Math.max(line.south, y)
  })
  const shift = line.west < 0 ? 1 : line.east > 1 ? -1 : 0
  if (shift === 0) return [line]
  const xy = line.xy.map((value, i) => (i % 2 === 0 ? value + shift : value))
  return [line, { ...line, xy, west: line.west + shift, east: line.east + shift }]
}

export const isInView = ({ west, east, north, south }: Line, { left, top, size, width, height }: Viewport): boolean =>
  east >= left && west <= left + width / size && south >= top && north <= top + height / size

/** No stroke is so wide that it shows from this far beyond the view. */
const BEYOND_PX = 9

/** Leaves out lines beyond the view, runs of points on one side of it, and steps of under a pixel. */
export function traceLines(pen: Pen, lines: Line[], view: Viewport): void {
  for (const line of lines) if (isInView(line, view)) traceLine(pen, line, view)
}

function traceLine(pen: Pen, { xy }: Line, { left, top, size, width, height }: Viewport): void {
  const xAt = (i: number): number => (xy[i]! - left) * size
  const yAt = (i: number): number => (xy[i + 1]! - top) * size
  /** One bit for each edge of the view that a point lies beyond. */
  const sideOf = (i: number): number =>
    (xAt(i) < -BEYOND_PX ? 1 : xAt(i) > width + BEYOND_PX ? 2 : 0) |
    (yAt(i) < -BEYOND_PX ? 4 : yAt(i) > height + BEYOND_PX ? 8 : 0)
  let last = 0
  pen.moveTo(xAt(0), yAt(0))
  for (let i = 2; i < xy.length - 2; i += 2) {
    const side = sideOf(i)
    const isNeedless =
      side === 0
        ? Math.abs(xAt(i) - xAt(last)) + Math.abs(yAt(i) - yAt(last)) < 1
        : (side & sideOf(last) & sideOf(i + 2)) !== 0
    if (isNeedless) continue
    pen.lineTo(xAt(i), yAt(i))
    last = i
  }
  pen.lineTo(xAt(xy.length - 2), yAt(xy.length - 2))
}
