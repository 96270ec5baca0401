/** The map of a network for which nobody has chosen a view. */
import { PRINT_PALETTE, type Figure, type FigureLayout } from '../figure'
import type { Basemap } from './basemap'
import { frameWidthOf, mapFigure, planMap } from './map-figure'
import { naturalScales, type MapSite, type Scene } from './scene'
import { SIGMAS_FOR_95_PERCENT } from './symbols'
import { DETAILED_SIZE, worldX, worldY, type Bounds, type Viewport } from './viewport'

export interface Network extends Pick<Scene, 'sites' | 'title' | 'caption' | 'unit' | 'simulated' | 'credits'> {
  /** All are on by default. */
  layers?: Partial<Scene['layers']>
  basemap?: Basemap | undefined
  /** By default those of the sites with their arrows. */
  bounds?: Bounds
}

/** For a label beside the outermost sites. */
const MARGIN_PX = 28
/** One wild arrow must not shrink the map, so no more of it than this share of the width is kept in view. */
const LONGEST_REACH = 0.15
/** A single site is shown with about a kilometre around it. */
const LARGEST_SIZE = 256 * 2 ** 16
const USUAL_WIDTH_PX = 700

/** A point in world coordinates, and the pixels that must show to its left, right, top and bottom. */
interface Needed {
  x: number
  y: number
  reach: { left: number; right: number; top: number; bottom: number }
}

function neededBy({ longitude, latitude, vector }: MapSite, pixelsPerMm: number, width: number): Needed {
  const ellipse = SIGMAS_FOR_95_PERCENT * (vector?.ellipse?.semiMajor ?? 0)
  const reachOf = (rate = 0): number =>
    Math.max(MARGIN_PX, Math.min(LONGEST_REACH * width, pixelsPerMm * (rate + ellipse) + 6))
  const { east = 0, north = 0 } = vector ?? {}
  const reach = { left: reachOf(-east), right: reachOf(east), top: reachOf(north), bottom: reachOf(-north) }
  return { x: worldX(longitude), y: worldY(latitude), reach }
}

function cornersOf({ west, south, east, north }: Bounds): Needed[] {
  const reach = { left: 0, right: 0, top: 0, bottom: 0 }
  return [
    { x: worldX(west), y: worldY(north), reach },
    { x: worldX(east), y: worldY(south), reach },
  ]
}

function viewAround(needed: Needed[], size: number): Viewport {
  const most = (valueOf: (one: Needed) => number): number =>
    needed.reduce((greatest, one) => Math.max(greatest, valueOf(one)), -Infinity)
  const left = -most(({ x, reach }) => reach.left - x * size)
  const top = -most(({ y, reach }) => reach.top - y * size)
  const width = most(({ x, reach }) => x * size + reach.right) - left
  const height = most(({ y, reach }) => y * size + reach.bottom) - top
  return { width, height, size, left: left / size, top: top / size }
}

/** The closest view of this width that shows all within a square. */
function fit(needed: Needed[], width: number): Viewport {
  if (needed.length === 0) return { width, height: width / 2, size: width, left: 0, top: 0.25 }
  let view = viewAround(needed, LARGEST_SIZE)
  // The pixels around the points do not shrink with the world, so each step falls a little short.
  while (Math.max(view.width, view.height) > width && view.size > 1)
    view = viewAround(needed, (0.995 * view.size * width) / Math.max(view.width, view.height))
  return { ...view, width, left: view.left - (width - view.width) / 2 / view.size }
}

/** Whether a map of these sites is so close that it should have the detailed outlines. */
export function needsDetail(sites: MapSite[]): boolean {
  const needed = sites.map((site) => neededBy(site, 0, USUAL_WIDTH_PX))
  return fit(needed, USUAL_WIDTH_PX).size >= DETAILED_SIZE
}

export function networkFigure(network: Network, layout: FigureLayout): Figure {
  const { sites, title, caption, unit, simulated, credits, bounds } = network
  const width = frameWidthOf(layout.width)
  const scales = naturalScales(sites, width)
  const layers = { arrows: true, ellipses: true, vertical: true, labels: true, thin: true, ...network.layers }
  const scene = {
    sites,
    title,
    caption,
    unit,
    simulated,
    credits,
    ...scales,
    layers,
    selected: null,
    palette: PRINT_PALETTE,
  }
  const needed = bounds ? cornersOf(bounds) : sites.map((site) => neededBy(site, scales.pixelsPerMm, width))
  return mapFigure(planMap({ scene, view: fit(needed, width) }, layout), network)
}
