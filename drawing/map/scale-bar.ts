/** The distance scale. Mercator's scale grows towards the poles, so the bar says where it holds if that matters. */
import { KEY_FONT, type Block } from '../blocks'
import type { Palette } from '../palette'
import { polyline } from '../pen'
import { latitudeName } from './graticule'
import { latitudeAt, type Viewport } from './viewport'

/** Of GRS80. */
const SEMI_MAJOR_AXIS_M = 6_378_137
const ECCENTRICITY_SQUARED = 0.00669438

const LONGEST_PX = 110
/** A bar names its latitude where the scale at the top of the map and at the bottom differ by more than this share. */
const NOTICEABLE_CHANGE = 0.02

/** Along a parallel. */
function metresPerPixel({ size }: Viewport, latitude: number): number {
  const radians = (latitude * Math.PI) / 180
  const normalRadius = SEMI_MAJOR_AXIS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(radians) ** 2)
  return (2 * Math.PI * normalRadius * Math.cos(radians)) / size
}

/** The longest round distance that fits, in the middle of the view. */
export function distanceScale(view: Viewport): { pixels: number; text: string } {
  const scales = [0, view.height].map((y) => metresPerPixel(view, latitudeAt(view, y)))
  const middle = latitudeAt(view, view.height / 2)
  scales.push(metresPerPixel(view, middle))
  const varies = Math.max(...scales) / Math.min(...scales) > 1 + NOTICEABLE_CHANGE
  const latitude = varies ? Math.max(-85, Math.min(85, Math.round(middle))) : middle
  const scale = metresPerPixel(view, latitude)
  const power = 10 ** Math.floor(Math.log10(LONGEST_PX * scale))
  const metres = power * ([5, 2].find((digit) => digit * power <= LONGEST_PX * scale) ?? 1)
  const distance = metres < 1000 ? `${metres} m` : `${metres / 1000} km`
  return { pixels: metres / scale, text: varies ? `${distance} at ${latitudeName(latitude)}` : distance }
}

/** Its size is the same in every view. */
export function scaleBar(view: Viewport, { ink }: Palette): Block {
  const { pixels, text } = distanceScale(view)
  return {
    width: LONGEST_PX,
    height: 26,
    draw(pen, x, y) {
      pen.text(text, x, y + 8, { ...KEY_FONT, fill: ink })
      polyline(pen, [x, y + 16], [x, y + 21], [x + pixels, y + 21], [x + pixels, y + 16])
      pen.paint({ stroke: ink, width: 1.2 })
    },
  }
}
