/** What a map shows. */
import type { Block } from '../blocks'
import { roundNumber } from '../numbers'
import type { Palette } from '../palette'
import type { Pen } from '../pen'
import type { UserLayer } from './user-layers'
import type { Viewport } from './viewport'

export type Shape = 'permanent' | 'epoch' | 'datum' | 'published'

/** In mm/yr. */
export interface MapVector {
  east: number
  north: number
  up: number
  hasVertical?: boolean
  /** The 1σ one. */
  ellipse?: { semiMajor: number; semiMinor: number; azimuth: number }
}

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
  vector: MapVector | null
}

export const LAYERS = {
  arrows: 'Arrows',
  ellipses: '95 % error ellipses',
  vertical: 'Vertical rates',
  labels: 'Site codes',
  thin: 'Thin out crowded sites',
}

/** In pixels, from its tail to its tip. */
export interface Arrow {
  x: number
  y: number
  dx: number
  dy: number
}

export interface Overlay {
  /** Returns the arrows that it has drawn, for labels to keep clear of. */
  draw(pen: Pen, view: Viewport, scene: Scene): Arrow[]
  legend?(view: Viewport, scene: Scene): Block[]
}

export interface Scene {
  sites: MapSite[]
  /** Another field, in grey behind the sites. */
  backdrop?: { name: string; sites: MapSite[] }
  /** Drawn beneath the sites, and explained in the legend. */
  overlay?: Overlay
  /** Drawn over the overlay. */
  userLayers?: UserLayer[]
  title: string
  /** What the vectors are relative to. */
  caption: string
  /** Of the vectors, where they are not rates in mm/yr. */
  unit?: string
  simulated: boolean
  /** Whose data it shows, one line each. */
  credits?: string[]
  pixelsPerMm: number
  /** The vertical rate at the ends of the colour scale, in mm/yr. */
  verticalRange: number
  layers: Record<keyof typeof LAYERS, boolean>
  /** A site's key. */
  selected: string | null
  palette: Palette
  /** In a figure, which shows nothing that only helps to use the app. */
  isFigure?: boolean
  /** Below 1 in a small figure, whose markers are smaller and may stand closer. */
  markerScale?: number
}

export const keyOf = ({ key, code }: MapSite): string => key ?? code

export const hasVertical = ({ vector }: MapSite): boolean => vector !== null && vector.hasVertical !== false

export const hasSeveralVelocities = ({ velocityCount = 1 }: MapSite): boolean => velocityCount > 1

export const shapeOf = ({ kind, isDatum }: MapSite): Shape => (isDatum ? 'datum' : (kind.toLowerCase() as Shape))

/** Scales that suit nine sites in ten, with their ellipses, on a screen this wide. */
export function naturalScales(sites: MapSite[], screenWidth: number): Pick<Scene, 'pixelsPerMm' | 'verticalRange'> {
  const typical = (sizeOf: (vector: MapVector) => number): number => {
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
