/** A user's own points, lines and polygons, such as faults and rivers. */
import { keyEntry, type Block } from '../blocks'
import type { Palette } from '../palette'
import { polyline, rectangle, type Pen, type Style } from '../pen'
import { isInView, traceLines, type Line } from './lines'
import { latitudeOf, longitudeOf, type Viewport } from './viewport'

interface Shape {
  /** A line has one. */
  rings: Line[]
  name: string | undefined
}

/** In world coordinates. */
export interface Features {
  points: { x: number; y: number; name: string | undefined }[]
  lines: Shape[]
  polygons: Shape[]
}

export interface UserLayer {
  name: string
  /** With six digits. */
  colour: string
  showsNames: boolean
  features: Features
}

/** Where a feature's name may stand, in pixels. */
export interface NamedPlace {
  text: string
  x: number
  y: number
}

const POINT_RADIUS = 2.2
/** A shape that spans less than this is a speck, and no more than one speck or point is drawn in a square of this side. */
const SPECK_PX = 2
/** A shorter line or smaller polygon goes without its name. */
const NAMED_FROM_PX = 40
/** With more names than this in view, any choice among them would be arbitrary, and none is shown. */
const MOST_NAMES = 150
const LONGEST_LAYER_NAME = 28

const styleOf = (kind: keyof Features, colour: string): Style =>
  ({
    points: { fill: colour },
    lines: { stroke: colour, width: 1.2 },
    polygons: { fill: `${colour}26`, stroke: colour, width: 0.8, holes: true },
  })[kind]

const spanOf = ({ west, east, north, south }: Line, { size }: Viewport): number =>
  size * Math.max(east - west, south - north)

/** Undefined beyond the view. */
function pixelOf({ left, top, size, width, height }: Viewport, worldX: number, worldY: number) {
  const x = (worldX - left) * size
  const y = (worldY - top) * size
  return x >= 0 && y >= 0 && x < width && y < height ? { x, y } : undefined
}

/** Takes places in world coordinates, and keeps one pixel for each small square of the view. */
function thinnedPixels(view: Viewport, places: { x: number; y: number }[]): { x: number; y: number }[] {
  const bySquare = new Map<number, { x: number; y: number }>()
  const columns = Math.ceil(view.width / SPECK_PX)
  for (const { x, y } of places) {
    const pixel = pixelOf(view, x, y)
    if (pixel) bySquare.set(Math.floor(pixel.y / SPECK_PX) * columns + Math.floor(pixel.x / SPECK_PX), pixel)
  }
  return [...bySquare.values()]
}

export function drawUserLayer(pen: Pen, { features, colour }: UserLayer, view: Viewport): void {
  const specks: { x: number; y: number }[] = []
  for (const kind of ['polygons', 'lines'] as const) {
    const style = styleOf(kind, colour)
    for (const { rings } of features[kind]) {
      const outer = rings.find((ring) => isInView(ring, view))
      if (!outer) continue
      if (spanOf(outer, view) < SPECK_PX) specks.push({ x: outer.west, y: outer.north })
      else {
        traceLines(pen, rings, view)
        pen.paint(style)
      }
    }
  }
  pen.strips(
    thinnedPixels(view, specks).map(({ x, y }) => ({ x, top: y - 0.6, bottom: y + 0.6 })),
    1.2,
    colour,
  )
  for (const { x, y } of thinnedPixels(view, features.points)) {
    pen.ellipse(x, y, POINT_RADIUS, POINT_RADIUS, 0)
    pen.paint(styleOf('points', colour))
  }
}

/** The middle one of its points that are in view. */
function middleOf({ xy }: Line, view: Viewport) {
  const stride = 2 * Math.ceil(xy.length / 400)
  const samples = Array.from({ length: Math.ceil(xy.length / stride) }, (_, i) =>
    pixelOf(view, xy[i * stride]!, xy[i * stride + 1]!),
  )
  const inView = samples.filter((pixel) => pixel !== undefined)
  return inView[inView.length >> 1]
}

/** A river of many pieces is named once. */
export function namedPlaces({ features, showsNames }: UserLayer, view: Viewport): NamedPlace[] {
  if (!showsNames) return []
  const places = new Map<string, NamedPlace>()
  for (const { x, y, name } of features.points) {
    const pixel = pixelOf(view, x, y)
    if (name && pixel) places.set(name, { ...pixel, text: name })
    if (places.size > MOST_NAMES) return []
  }
  for (const { rings, name } of [...features.lines, ...features.polygons]) {
    const outer = rings[0]!
    if (!name || places.has(name) || !isInView(outer, view) || spanOf(outer, view) < NAMED_FROM_PX) continue
    const pixel = middleOf(outer, view)
    if (pixel) places.set(name, { ...pixel, text: name })
    if (places.size > MOST_NAMES) return []
  }
  return [...places.values()]
}

export const hasNames = ({ points, lines, polygons }: Features): boolean =>
  [points, lines, polygons].some((list) => list.some(({ name }) => name))

export function pointCountOf({ points, lines, polygons }: Features): number {
  const rings = [...lines, ...polygons].flatMap((shape) => shape.rings)
  return rings.reduce((sum, { xy }) => sum + xy.length / 2, points.length)
}

/** Two corners of the area that the features cover. */
export function cornersOf({ points, lines, polygons }: Features): { longitude: number; latitude: number }[] {
  const rings = [...lines, ...polygons].flatMap((shape) => shape.rings)
  const places = [
    ...points,
    ...rings.flatMap(({ west, east, north, south }) => [
      { x: west, y: north },
      { x: east, y: south },
    ]),
  ]
  return [Math.min, Math.max].map((extreme) => ({
    longitude: longitudeOf(places.reduce((x, place) => extreme(x, place.x), places[0]!.x)),
    latitude: latitudeOf(places.reduce((y, place) => extreme(y, place.y), places[0]!.y)),
  }))
}

/** Its symbol is that of its most frequent kind of feature. */
export function userLayerEntry({ name, colour, features }: UserLayer, palette: Palette): Block {
  const [kind = 'lines'] = (['lines', 'polygons', 'points'] as const).toSorted(
    (a, b) => features[b].length - features[a].length,
  )
  const text = name.length > LONGEST_LAYER_NAME ? `${name.slice(0, LONGEST_LAYER_NAME - 1)}…` : name
  return keyEntry(text, palette, 14, (pen, x, y) => {
    if (kind === 'lines') polyline(pen, [x, y], [x + 14, y])
    else if (kind === 'polygons') rectangle(pen, x, y - 4, 14, 8)
    else pen.ellipse(x + 7, y, POINT_RADIUS, POINT_RADIUS, 0)
    pen.paint(styleOf(kind, colour))
  })
}
