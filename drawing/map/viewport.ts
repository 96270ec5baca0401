/** Web Mercator, as Leaflet has it. It keeps angles, so an arrow's direction on the screen is its azimuth. */

/** The world as a unit square, from the north-west. */
export const worldX = (longitude: number): number => longitude / 360 + 0.5
export const worldY = (latitude: number): number =>
  0.5 - Math.atanh(Math.sin((Math.max(-85, Math.min(85, latitude)) * Math.PI) / 180)) / (2 * Math.PI)

export interface Viewport {
  width: number
  height: number
  /** The width of the world in pixels. */
  size: number
  /** The world coordinates of the top left corner. */
  left: number
  top: number
}

export const screenX = ({ left, size }: Viewport, longitude: number): number => (worldX(longitude) - left) * size
export const screenY = ({ top, size }: Viewport, latitude: number): number => (worldY(latitude) - top) * size

export const longitudeOf = (x: number): number => 360 * x - 180
export const latitudeOf = (y: number): number => (Math.atan(Math.sinh(2 * Math.PI * (0.5 - y))) * 180) / Math.PI

export const longitudeAt = ({ left, size }: Viewport, x: number): number => longitudeOf(left + x / size)
export const latitudeAt = ({ top, size }: Viewport, y: number): number => latitudeOf(top + y / size)

export interface Bounds {
  west: number
  south: number
  east: number
  north: number
}

/** The view of this width and height that has the same middle as another, and just shows all of it. */
export function viewCovering(other: Viewport, width: number, height: number): Viewport {
  const size = other.size * Math.min(width / other.width, height / other.height)
  const left = other.left + (other.width / other.size - width / size) / 2
  const top = other.top + (other.height / other.size - height / size) / 2
  return { width, height, size, left, top }
}

/** From this width of the world on, the coarse outlines show their corners. */
export const DETAILED_SIZE = 256 * 2 ** 7

export const onScreen = (view: Viewport, place: { longitude: number; latitude: number }): [number, number] => [
  screenX(view, place.longitude),
  screenY(view, place.latitude),
]
