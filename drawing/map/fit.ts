/** Views that just show some sites with their arrows and labels. */
import type { MapSite, Scene } from './scene'
import { SIGMAS_FOR_95_PERCENT } from './symbols'
import { onScreen, worldX, worldY, type Bounds, type Viewport } from './viewport'

/** For a label beside the outermost sites. */
const MARGIN_PX = 28
/** One wild arrow must not shrink the map, so no more of it than this share of the width is kept in view. */
const LONGEST_REACH = 0.15
/** A single site is shown with about a kilometre around it. */
const LARGEST_SIZE = 256 * 2 ** 16
/** A cropped view keeps this share of its width at least, since the arrows grow with the map. */
const LEAST_CROP = 0.5
/** As a share of the width, so that labels also fit when the figure is smaller than the screen. */
const CROP_MARGIN = 0.04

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

function viewAround(needed: Needed[], size: number): Viewport {
  const most = (valueOf: (one: Needed) => number): number =>
    needed.reduce((greatest, one) => Math.max(greatest, valueOf(one)), -Infinity)
  const left = -most(({ x, reach }) => reach.left - x * size)
  const top = -most(({ y, reach }) => reach.top - y * size)
  const width = most(({ x, reach }) => x * size + reach.right) - left
  const height = most(({ y, reach }) => y * size + reach.bottom) - top
  return { width, height, size, left: left / size, top: top / size }
}

const widened = (view: Viewport, width: number): Viewport => ({
  ...view,
  width,
  left: view.left - (width - view.width) / 2 / view.size,
})

/** The closest view of this width that shows all within a square. */
function fit(needed: Needed[], width: number): Viewport {
  if (needed.length === 0) return { width, height: width / 2, size: width, left: 0, top: 0.25 }
  let view = viewAround(needed, LARGEST_SIZE)
  // The pixels around the points do not shrink with the world, so each step falls a little short.
  while (Math.max(view.width, view.height) > width && view.size > 1)
    view = viewAround(needed, (0.995 * view.size * width) / Math.max(view.width, view.height))
  return widened(view, width)
}

export function viewOfSites(sites: MapSite[], pixelsPerMm: number, width: number): Viewport {
  const needed = sites.map((site) => neededBy(site, pixelsPerMm, width))
  return fit(needed, width)
}

export function viewOfBounds({ west, south, east, north }: Bounds, width: number): Viewport {
  const reach = { left: 0, right: 0, top: 0, bottom: 0 }
  const northWest = { x: worldX(west), y: worldY(north), reach }
  const southEast = { x: worldX(east), y: worldY(south), reach }
  return fit([northWest, southEast], width)
}

/** The part of a view that its sites take up. */
export function croppedToSites(view: Viewport, { sites, backdrop, pixelsPerMm }: Scene): Viewport {
  const needed = [...sites, ...(backdrop?.sites ?? [])].flatMap((site) => {
    const [x, y] = onScreen(view, site)
    return x >= 0 && y >= 0 && x <= view.width && y <= view.height ? neededBy(site, pixelsPerMm, view.width) : []
  })
  if (needed.length === 0) return view
  const tight = viewAround(needed, view.size)
  return widened(tight, Math.max(LEAST_CROP * view.width, (1 + 2 * CROP_MARGIN) * tight.width))
}
