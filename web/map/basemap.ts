/** Coasts, borders and a graticule, from Natural Earth outlines that are served with the app. */
import { feature, mesh } from 'topojson-client'
import type { GeometryCollection, Topology } from 'topojson-specification'
import { multiplesOf } from '../ui/format'
import type { Palette } from '../ui/theme'
import { rectangle, type Pen } from './pen'
import { screenX, screenY, worldX, worldY, type Viewport } from './viewport'

/** In world coordinates, with its bounds. */
interface Line {
  xy: Float64Array
  west: number
  east: number
  north: number
  south: number
}

export interface Basemap {
  land: Line[]
  borders: Line[]
}

function project(positions: GeoJSON.Position[]): Line[] {
  const line: Line = {
    xy: new Float64Array(2 * positions.length),
    west: Infinity,
    east: -Infinity,
    north: Infinity,
    south: -Infinity,
  }
  positions.forEach(([longitude = 0, latitude = 0], i) => {
    // A ring that crosses the antimeridian goes on past it, and does not streak back across the map.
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
  return [
    line,
    {
      ...line,
      xy: line.xy.map((value, i) => (i % 2 === 0 ? value + shift : value)),
      west: line.west + shift,
      east: line.east + shift,
    },
  ]
}

const loaded = new Map<string, Promise<Basemap>>()

/** The detailed outlines are five times as large, and wait until the map is zoomed in. */
export function loadBasemap(detailed: boolean): Promise<Basemap> {
  const url = `/basemap/countries-${detailed ? 10 : 50}m.json`
  if (!loaded.has(url)) {
    const basemap = fetch(url).then(async (response) => {
      const topology = (await response.json()) as Topology<{ land: GeometryCollection; countries: GeometryCollection }>
      const rings = feature(topology, topology.objects.land).features.flatMap(({ geometry }) =>
        (geometry as GeoJSON.MultiPolygon).coordinates.flat(),
      )
      return {
        land: rings.flatMap(project),
        borders: mesh(topology, topology.objects.countries, (a, b) => a !== b).coordinates.flatMap(project),
      }
    })
    loaded.set(url, basemap)
    basemap.catch(() => loaded.delete(url))
  }
  return loaded.get(url)!
}

/** Leaves out lines beyond the view, runs of points on one side of it, and steps of under a pixel. */
function trace(pen: Pen, lines: Line[], { left, top, size, width, height }: Viewport): void {
  for (const { xy, west, east, north, south } of lines) {
    if (east < left || west > left + width / size || south < top || north > top + height / size) continue
    const sideOf = (i: number): number => {
      const x = (xy[i]! - left) * size
      const y = (xy[i + 1]! - top) * size
      return (x < -9 ? 1 : x > width + 9 ? 2 : 0) | (y < -9 ? 4 : y > height + 9 ? 8 : 0)
    }
    let lastX = (xy[0]! - left) * size
    let lastY = (xy[1]! - top) * size
    let lastSide = sideOf(0)
    pen.moveTo(lastX, lastY)
    for (let i = 2; i < xy.length; i += 2) {
      const x = (xy[i]! - left) * size
      const y = (xy[i + 1]! - top) * size
      const side = sideOf(i)
      const skippable =
        side === 0 ? Math.abs(x - lastX) + Math.abs(y - lastY) < 1 : (side & lastSide & sideOf(i + 2)) !== 0
      if (skippable && i + 2 < xy.length) continue
      pen.lineTo(x, y)
      ;[lastX, lastY, lastSide] = [x, y, side]
    }
  }
}

export function drawBasemap(pen: Pen, basemap: Basemap | undefined, view: Viewport, palette: Palette): void {
  rectangle(pen, 0, 0, view.width, view.height)
  pen.paint({ fill: basemap ? palette.sea : palette.land })
  if (!basemap) return
  trace(pen, basemap.land, view)
  pen.paint({ fill: palette.land, stroke: palette.coast, width: 0.8 })
  trace(pen, basemap.borders, view)
  pen.paint({ stroke: palette.border, width: 0.9 })
}

const STEPS_DEG = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30]

export function drawGraticule(pen: Pen, view: Viewport, palette: Palette): void {
  const step = STEPS_DEG.find((degrees) => (degrees / 360) * view.size > 80) ?? 30
  const latitudeAt = (y: number): number =>
    (Math.atan(Math.sinh(2 * Math.PI * (0.5 - view.top - y / view.size))) * 180) / Math.PI
  const west = 360 * view.left - 180
  const longitudes = multiplesOf(step, Math.max(-180, west), Math.min(180, west + (360 * view.width) / view.size))
  const latitudes = multiplesOf(step, latitudeAt(view.height), latitudeAt(0))

  for (const x of longitudes.map((longitude) => screenX(view, longitude))) {
    pen.moveTo(x, 0)
    pen.lineTo(x, view.height)
  }
  for (const y of latitudes.map((latitude) => screenY(view, latitude))) {
    pen.moveTo(0, y)
    pen.lineTo(view.width, y)
  }
  pen.paint({ stroke: palette.graticule, width: 0.7 })

  const style = { fill: palette.muted, size: 10, halo: palette.land }
  const name = (degrees: number, positive: string, negative: string): string =>
    `${Math.abs(degrees)}°${degrees < 0 ? negative : degrees > 0 ? positive : ''}`
  for (const longitude of longitudes)
    pen.text(name(longitude, 'E', 'W'), screenX(view, longitude), 9, { ...style, align: 'center' })
  for (const latitude of latitudes) {
    const y = screenY(view, latitude)
    if (y > 22) pen.text(name(latitude, 'N', 'S'), view.width - 4, y, { ...style, align: 'end' })
  }
}
