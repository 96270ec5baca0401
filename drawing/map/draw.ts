/** All that a map shows above its ground. */
import type { Palette } from '../palette'
import type { Box, Pen } from '../pen'
import { drawGraticule } from './graticule'
import { placeLabels, type Label } from './labels'
import { placeSites, type Placed } from './placement'
import { hasSeveralVelocities, hasVertical, keyOf, shapeOf, type Arrow, type MapSite, type Scene } from './scene'
import { SIGMAS_FOR_95_PERCENT, traceArrow, traceMarker, verticalColour } from './symbols'
import { drawUserLayer, namedPlaces, type UserLayer } from './user-layers'
import type { Viewport } from './viewport'

/** With more sites than this in view, their markers are small. */
const MANY_SITES = 400

/** Returns where the sites went. `covered` is kept free of labels. */
export function drawScene(pen: Pen, scene: Scene, view: Viewport, covered: Box[]): Placed[] {
  const { palette, layers, markerScale = 1, userLayers = [] } = scene
  drawGraticule(pen, view, palette)
  const ofOverlay = scene.overlay?.draw(pen, view, scene) ?? []
  for (const layer of userLayers) drawUserLayer(pen, layer, view)
  const ofBackdrop = drawBackdrop(pen, scene, view)

  const placed = placeSites(scene, view)
  const markerRadius = placed.length > MANY_SITES ? 3 : 4.8 * markerScale
  if (layers.arrows) for (const one of placed) drawVector(pen, one, scene)
  for (const one of placed.toReversed()) drawMarker(pen, one, markerRadius, scene)

  const labels = [...siteLabels(placed, scene), ...userLayers.flatMap((layer) => featureLabels(layer, view, palette))]
  const obstacles = { markers: placed, markerRadius, arrows: [...placed, ...ofBackdrop, ...ofOverlay], covered }
  for (const { text, style, box } of placeLabels(labels, obstacles, view))
    pen.text(text, (box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2, { ...style, align: 'center' })
  return placed
}

/** Crowds come first. */
function siteLabels(placed: Placed[], { layers, selected, palette }: Scene): Label[] {
  const style = { size: 10.5, bold: true, fill: palette.ink, halo: palette.land }
  const weight = ({ crowd }: Placed): number => (crowd.length > 2 ? 1 : 0)
  return placed
    .filter(({ site }) => layers.labels || keyOf(site) === selected)
    .sort((a, b) => weight(b) - weight(a))
    .map(({ site, crowd, ...arrow }) => {
      const name = hasSeveralVelocities(site) ? `${site.code}*` : site.code
      return { ...arrow, text: crowd.length > 0 ? `${name} +${crowd.length}` : name, style }
    })
}

function featureLabels(layer: UserLayer, view: Viewport, { land }: Palette): Label[] {
  const style = { size: 10, fill: layer.colour, halo: land }
  return namedPlaces(layer, view).map((place) => ({ ...place, dx: 0, dy: 0, style }))
}

const colourOf = ({ kind }: MapSite, palette: Palette): string => (kind === 'EPOCH' ? palette.epoch : palette.permanent)

function drawBackdrop(pen: Pen, scene: Scene, view: Viewport): Arrow[] {
  const placed = placeSites({ ...scene, sites: scene.backdrop?.sites ?? [], selected: null }, view)
  for (const one of placed) {
    traceArrow(pen, one)
    pen.ellipse(one.x, one.y, 1.8, 1.8, 0)
    pen.paint({ fill: `${scene.palette.muted}99` })
  }
  return placed
}

/** One small path at a time: a canvas fills thousands of those faster than one that spans the screen. */
function drawVector(pen: Pen, placed: Placed, { layers, pixelsPerMm, palette }: Scene): void {
  const { site, x, y, dx, dy } = placed
  const ellipse = layers.ellipses && site.vector?.ellipse
  if (ellipse) {
    const size = SIGMAS_FOR_95_PERCENT * pixelsPerMm
    const angle = ((ellipse.azimuth - 90) * Math.PI) / 180
    pen.ellipse(x + dx, y + dy, size * ellipse.semiMajor, size * ellipse.semiMinor, angle)
    pen.paint({ stroke: `${colourOf(site, palette)}99`, width: 0.8 })
  }
  traceArrow(pen, placed)
  pen.paint({ fill: colourOf(site, palette) })
}

function drawMarker(pen: Pen, { site, x, y, crowd }: Placed, radius: number, scene: Scene): void {
  const { palette, layers, verticalRange } = scene
  const isLarge = radius > 3
  const isSelected = keyOf(site) === scene.selected
  if (isSelected || (crowd.length > 0 && isLarge && !scene.isFigure)) {
    pen.ellipse(x, y, radius + 5, radius + 5, 0)
    pen.paint(isSelected ? { stroke: palette.event, width: 2.5 } : { fill: `${palette.muted}38` })
  }
  const stroke = colourOf(site, palette)
  const showsVertical = layers.vertical && hasVertical(site)
  const fill = site.vector ? (showsVertical ? verticalColour(site.vector.up / verticalRange) : stroke) : undefined
  traceMarker(pen, shapeOf(site), x, y, radius)
  pen.paint({ fill, stroke, width: isLarge ? 1.2 : 0.7 })
}
