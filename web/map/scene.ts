/** What a map shows, and where on the screen each site, arrow and label goes. */
import RBush from 'rbush'
import { roundNumber, type Enu } from '../ui/format'
import type { Palette } from '../ui/theme'
import type { Pen } from './pen'
import { screenX, screenY, type Viewport } from './viewport'

export type Shape = 'permanent' | 'epoch' | 'datum' | 'published'

export interface MapSite {
  code: string
  /** Where the code does not tell it from all others. */
  key?: string
  latitude: number
  longitude: number
  kind: 'PERMANENT' | 'EPOCH' | 'PUBLISHED'
  isDatum: boolean
  /** With more than one, the label gets an asterisk. */
  velocityCount?: number
  /** In mm/yr. The ellipse is the 1σ one. */
  vector: (Enu & { hasVertical?: boolean; ellipse?: { semiMajor: number; semiMinor: number; azimuth: number } }) | null
}

export const LAYERS = {
  arrows: 'Arrows',
  ellipses: '95 % error ellipses',
  vertical: 'Vertical rates',
  labels: 'Site codes',
  thin: 'Thin out crowded sites',
}

export interface Overlay {
  draw(pen: Pen, view: Viewport, scene: Scene): void
  legend?: { height: number; draw(pen: Pen, x: number, y: number, scene: Scene): void }
}

export interface Scene {
  sites: MapSite[]
  /** Another field, in grey behind the sites. */
  backdrop?: { name: string; sites: MapSite[] }
  /** Drawn beneath the sites, and explained in the legend. */
  overlay?: Overlay
  title: string
  /** What the vectors are relative to. */
  caption: string
  /** Of the vectors, where they are not rates in mm/yr. */
  unit?: string
  simulated: boolean
  pixelsPerMm: number
  /** The vertical rate at the ends of the colour scale, in mm/yr. */
  verticalRange: number
  layers: Record<keyof typeof LAYERS, boolean>
  /** A site's key. */
  selected: string | null
  palette: Palette
}

export const keyOf = ({ key, code }: MapSite): string => key ?? code

export const hasVertical = ({ vector }: MapSite): boolean => vector !== null && vector.hasVertical !== false

export const hasSeveralVelocities = ({ velocityCount = 1 }: MapSite): boolean => velocityCount > 1

export const shapeOf = ({ kind, isDatum }: MapSite): Shape => (isDatum ? 'datum' : (kind.toLowerCase() as Shape))

/** Scales that suit nine sites in ten, with their ellipses, on a screen this wide. */
export function naturalScales(sites: MapSite[], screenWidth: number): Pick<Scene, 'pixelsPerMm' | 'verticalRange'> {
  const typical = (sizeOf: (vector: NonNullable<MapSite['vector']>) => number): number => {
    const sizes = Float64Array.from(sites.flatMap(({ vector }) => (vector ? sizeOf(vector) : []))).sort()
    return Math.max(1e-3, sizes[Math.floor(0.9 * sizes.length)] ?? 1)
  }
  return {
    pixelsPerMm: Number(
      (
        Math.min(60, screenWidth / 12) /
        typical(({ east, north, ellipse }) => Math.max(Math.hypot(east, north), 2 * (ellipse?.semiMajor ?? 0)))
      ).toPrecision(2),
    ),
    verticalRange: roundNumber(1.3 * typical(({ up }) => Math.abs(up))),
  }
}

export interface Placed {
  site: MapSite
  x: number
  y: number
  /** From the site to the tip of its arrow. */
  dx: number
  dy: number
  /** Sites too near to this one to be drawn at this zoom. */
  crowd: MapSite[]
  label?: { text: string; x: number; y: number }
}

export interface Box {
  minX: number
  minY: number
  maxX: number
  maxY: number
}

const around = (x: number, y: number, radius: number): Box => ({
  minX: x - radius,
  minY: y - radius,
  maxX: x + radius,
  maxY: y + radius,
})

const CROWDED_PX = 12
const MOST_LABELS = 90
const LABEL_HEIGHT = 12

/** Who is drawn where there is room for one only: the better known velocity, or of changes the larger. */
function rankOf({ isDatum, kind, vector }: MapSite): number {
  if (!vector) return 1e9
  if (!vector.ellipse) return -Math.hypot(vector.east, vector.north)
  return (isDatum ? 0 : kind === 'PERMANENT' ? 1e3 : 2e3) + vector.ellipse.semiMajor
}

/** `covered` is kept free of labels. `widthOf` measures one. */
export function placeSites(scene: Scene, view: Viewport, covered: Box[], widthOf: (label: string) => number): Placed[] {
  const { layers, pixelsPerMm, selected } = scene
  const rank = (site: MapSite): number => (keyOf(site) === selected ? -Infinity : rankOf(site))
  const candidates = scene.sites
    .map((site) => ({ site, x: screenX(view, site.longitude), y: screenY(view, site.latitude), rank: rank(site) }))
    .filter(({ x, y }) => x > -100 && x < view.width + 100 && y > -100 && y < view.height + 100)
    .sort((a, b) => a.rank - b.rank)

  const everyone = candidates.map(({ site, x, y }): Placed => {
    const { east = 0, north = 0 } = (layers.arrows && site.vector) || {}
    return { site, x, y, dx: east * pixelsPerMm, dy: -north * pixelsPerMm, crowd: [] }
  })
  // A dense network first falls into several crowds, and those then into one.
  const thinned = layers.thin ? gather(everyone, () => CROWDED_PX) : everyone
  const all = layers.thin ? gather(thinned, ({ crowd }) => (crowd.length > 2 ? 2 * CROWDED_PX : 0)) : thinned
  const markers = new RBush<Box>().load(all.map(({ x, y }) => around(x, y, 6)))
  markers.load(covered)
  placeLabels(
    all.filter(({ site }) => layers.labels || keyOf(site) === selected),
    markers,
    view,
    widthOf,
  )
  return all
}

/** Each site takes the later ones within its reach into its crowd. Returns those that nobody took. */
function gather(sites: Placed[], reachOf: (host: Placed) => number): Placed[] {
  const hosts = new RBush<Box & { host: Placed }>()
  return sites.filter((placed) => {
    const [near] = hosts.search(around(placed.x, placed.y, 0))
    if (near) near.host.crowd.push(placed.site, ...placed.crowd)
    else if (reachOf(placed) > 0) hosts.insert({ ...around(placed.x, placed.y, reachOf(placed)), host: placed })
    return !near
  })
}

/** Each label takes the free side of its site that is furthest from the arrow, or is left out. Crowds go first. */
function placeLabels(
  sites: Placed[],
  taken: RBush<Box>,
  { width, height }: Viewport,
  widthOf: (label: string) => number,
): void {
  const weight = ({ crowd }: Placed): number => (crowd.length > 2 ? 1 : 0)
  let left = MOST_LABELS
  for (const placed of sites.toSorted((a, b) => weight(b) - weight(a)).slice(0, 4 * MOST_LABELS)) {
    const { site, x, y, dx, dy, crowd } = placed
    const name = hasSeveralVelocities(site) ? `${site.code}*` : site.code
    const text = crowd.length > 0 ? `${name} +${crowd.length}` : name
    const halfWidth = widthOf(text) / 2 + 1
    const halfHeight = LABEL_HEIGHT / 2
    const box = SIDES.toSorted((a, b) => (a[0] - b[0]) * dx + (a[1] - b[1]) * dy)
      .map(([sx, sy]): Box => {
        const cx = x + sx * (halfWidth + 7)
        const cy = y + sy * (halfHeight + 7)
        return { minX: cx - halfWidth, minY: cy - halfHeight, maxX: cx + halfWidth, maxY: cy + halfHeight }
      })
      .find(
        (option) =>
          option.minX > 0 &&
          option.minY > 16 &&
          option.maxX < width - 30 &&
          option.maxY < height &&
          !taken.collides(option),
      )
    if (!box) continue
    taken.insert(box)
    placed.label = { text, x: (box.minX + box.maxX) / 2, y: (box.minY + box.maxY) / 2 }
    if (--left === 0) return
  }
}

// prettier-ignore
const SIDES: [number, number][] = [[0, 1], [-1, 0], [1, 0], [0, -1]]
