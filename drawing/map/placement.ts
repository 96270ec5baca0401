/** Where each site goes, and which ones are drawn where they crowd. */
import RBush from 'rbush'
import { boxAround, type Box } from '../pen'
import { keyOf, type Arrow, type MapSite, type Scene } from './scene'
import { screenX, screenY, type Viewport } from './viewport'

/** The site is at the tail of its arrow. */
export interface Placed extends Arrow {
  site: MapSite
  /** Sites too near to this one to be drawn at this zoom. */
  crowd: MapSite[]
}

const CROWDED_PX = 12
/** A site this far beyond the view may still reach into it with its arrow. */
const BEYOND_PX = 100

/** Who is drawn where there is room for one only: the better known velocity, or of changes the larger. */
function rankOf({ isDatum, kind, vector }: MapSite): number {
  if (!vector) return 1e9
  if (!vector.ellipse) return -Math.hypot(vector.east, vector.north)
  return (isDatum ? 0 : kind === 'PERMANENT' ? 1e3 : 2e3) + vector.ellipse.semiMajor
}

/** The most important first. */
export function placeSites(scene: Scene, view: Viewport): Placed[] {
  const { layers, pixelsPerMm, selected, markerScale = 1 } = scene
  const rank = (site: MapSite): number => (keyOf(site) === selected ? -Infinity : rankOf(site))
  const everyone = scene.sites
    .map((site) => ({ site, x: screenX(view, site.longitude), y: screenY(view, site.latitude), rank: rank(site) }))
    .filter(({ x, y }) => Math.max(-x, -y, x - view.width, y - view.height) < BEYOND_PX)
    .sort((a, b) => a.rank - b.rank)
    .map(({ site, x, y }): Placed => {
      const { east = 0, north = 0 } = (layers.arrows && site.vector) || {}
      return { site, x, y, dx: east * pixelsPerMm, dy: -north * pixelsPerMm, crowd: [] }
    })
  if (!layers.thin) return everyone
  // A dense network first falls into several crowds, and those then into one.
  const reach = markerScale * CROWDED_PX
  const thinned = gather(everyone, () => reach)
  return gather(thinned, ({ crowd }) => (crowd.length > 2 ? 2 * reach : 0))
}

/** Each site takes the later ones within its reach into its crowd. Returns those that nobody took. */
function gather(sites: Placed[], reachOf: (host: Placed) => number): Placed[] {
  const hosts = new RBush<Box & { host: Placed }>()
  return sites.filter((placed) => {
    const [near] = hosts.search(boxAround(placed.x, placed.y, 0))
    if (near) near.host.crowd.push(placed.site, ...placed.crowd)
    else if (reachOf(placed) > 0) hosts.insert({ ...boxAround(placed.x, placed.y, reachOf(placed)), host: placed })
    return !near
  })
}
