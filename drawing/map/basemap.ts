/** Coasts and borders, from the Natural Earth outlines of the package world-atlas. */
import { feature, mesh } from 'topojson-client'
import type { GeometryCollection, Topology } from 'topojson-specification'
import type { Palette } from '../palette'
import { rectangle, type Pen } from '../pen'
import { projectLine, traceLines, type Line } from './lines'
import type { Viewport } from './viewport'

export interface Basemap {
  land: Line[]
  borders: Line[]
}

/** `json` is a parsed countries-50m.json or countries-10m.json. */
export function readBasemap(json: unknown): Basemap {
  const topology = json as Topology<{ land: GeometryCollection; countries: GeometryCollection }>
  const rings = feature(topology, topology.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : [],
  )
  return {
    land: rings.flatMap(projectLine),
    borders: mesh(topology, topology.objects.countries, (a, b) => a !== b).coordinates.flatMap(projectLine),
  }
}

export function drawBasemap(pen: Pen, basemap: Basemap | undefined, view: Viewport, palette: Palette): void {
  rectangle(pen, 0, 0, view.width, view.height)
  pen.paint({ fill: basemap ? palette.sea : palette.land })
  if (!basemap) return
  traceLines(pen, basemap.land, view)
  pen.paint({ fill: palette.land, stroke: palette.coast, width: 0.8 })
  traceLines(pen, basemap.borders, view)
  pen.paint({ stroke: palette.border, width: 0.9 })
}
