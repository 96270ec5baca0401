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
