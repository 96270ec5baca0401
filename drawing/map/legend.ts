/** The entries that explain a map, on the screen and in a figure. */
import { flow, keyEntry, remark, type Block } from '../blocks'
import { fixed, roundNumber } from '../numbers'
import type { Palette } from '../palette'
import { hasSeveralVelocities, hasVertical, shapeOf, type Scene, type Shape } from './scene'
import { colourBar, traceArrow, traceMarker, verticalColour } from './symbols'
import { userLayerEntry } from './user-layers'
import type { Viewport } from './viewport'

const SHAPES: Shape[] = ['permanent', 'epoch', 'datum', 'published']
const SCALE_ARROW_PX = 40
const ELLIPSE_RADIUS_PX = 8

const unitOf = ({ unit = 'mm/yr' }: Scene): string => unit

/** An arrow of a round length, if the map has arrows. */
export function arrowScale(scene: Scene): Block[] {
  const { palette, layers, pixelsPerMm, sites } = scene
  if (!layers.arrows || !sites.some(({ vector }) => vector)) return []
  const withEllipse = layers.ellipses && sites.some(({ vector }) => vector?.ellipse)
  const rate = roundNumber(SCALE_ARROW_PX / pixelsPerMm)
  const length = rate * pixelsPerMm
  const text = `${rate} ${unitOf(scene)}${withEllipse ? ', 95 % ellipse' : ''}`
  const entry = keyEntry(text, palette, length + (withEllipse ? ELLIPSE_RADIUS_PX : 0), (pen, x, y) => {
    traceArrow(pen, { x, y, dx: length, dy: 0 })
    pen.paint({ fill: palette.permanent })
    if (withEllipse) pen.ellipse(x + length, y, ELLIPSE_RADIUS_PX, 6, 0)
    pen.paint({ stroke: palette.permanent, width: 0.8 })
  })
  return [entry]
}

const shapeEntry = (shape: Shape, palette: Palette): Block =>
  keyEntry(shape, palette, 10, (pen, x, y) => {
    traceMarker(pen, shape, x + 5, y, 4.2)
    pen.paint({ fill: palette.paper, stroke: shape === 'epoch' ? palette.epoch : palette.permanent, width: 1.3 })
  })

function verticalScale(scene: Scene): Block[] {
  const { layers, sites, verticalRange, palette } = scene
  // While the vectors are on their way, the legend has the size that it will have.
  const isAwaited = !scene.isFigure && sites.every(({ vector }) => !vector)
  if (!layers.vertical || !(isAwaited || sites.some(hasVertical))) return []
  const end = fixed(verticalRange, Math.max(0, -Math.floor(Math.log10(verticalRange))))
  const colourAt = (share: number): string => verticalColour(2 * share - 1)
  return [colourBar(colourAt, [`−${end}`, `vertical, ${unitOf(scene)}`, `+${end}`], palette)]
}

/** All but the heading and the scales of arrows and distances. `width` is that of the legend. */
export function legendEntries(scene: Scene, view: Viewport, width: number): Block[] {
  const { palette, sites, backdrop, userLayers = [] } = scene
  const shapes = new Set(sites.map(shapeOf))
  const markers = SHAPES.filter((shape) => shapes.has(shape)).map((shape) => shapeEntry(shape, palette))
  const own = userLayers.map((layer) => userLayerEntry(layer, palette))
  return [
    ...verticalScale(scene),
    flow(markers, width),
    flow(scene.overlay?.legend?.(view, scene) ?? [], width),
    flow(own, width),
    ...(backdrop ? [remark(`Grey: ${backdrop.name}`, palette, width)] : []),
    ...(sites.some(hasSeveralVelocities) ? [remark('*: another velocity at other epochs', palette, width)] : []),
  ]
}
