import { drawBasemap, drawGraticule, type Basemap } from './basemap'
import { legendOf } from './legend'
import { textWidth, type Pen } from './pen'
import { hasVertical, keyOf, placeSites, shapeOf, type Placed, type Scene } from './scene'
import { SIGMAS_FOR_95_PERCENT, traceArrow, traceMarker, verticalColour } from './symbols'
import type { Viewport } from './viewport'

const LABEL = { size: 10.5, bold: true }
const labelWidths = new Map<string, number>()

function labelWidth(text: string): number {
  if (!labelWidths.has(text)) labelWidths.set(text, textWidth(text, LABEL))
  return labelWidths.get(text)!
}

/** Draws the whole map, and returns where the sites went. With `overTiles` the ground is left clear. */
export function drawMap(
  pen: Pen,
  scene: Scene,
  view: Viewport,
  ground: { basemap: Basemap | undefined; overTiles: boolean; legend: boolean },
): Placed[] {
  const { palette, layers, pixelsPerMm, verticalRange, selected } = scene
  if (!ground.overTiles) drawBasemap(pen, ground.basemap, view, palette)
  drawGraticule(pen, view, palette)

  scene.overlay?.draw(pen, view, scene)

  const legend = ground.legend ? legendOf(scene, view) : undefined
  const placed = placeSites(scene, view, legend ? [legend.box] : [], labelWidth)
  const colourOf = ({ site }: Placed): string => (site.kind === 'EPOCH' ? palette.epoch : palette.permanent)

  const behind = scene.backdrop && {
    ...scene,
    sites: scene.backdrop.sites,
    selected: null,
    layers: { ...layers, labels: false },
  }
  for (const { x, y, dx, dy } of behind ? placeSites(behind, view, [], labelWidth) : []) {
    traceArrow(pen, x, y, dx, dy)
    pen.ellipse(x, y, 1.8, 1.8, 0)
    pen.paint({ fill: `${palette.muted}99` })
  }

  // One small path at a time: a canvas fills thousands of those faster than one that spans the screen.
  for (const one of layers.arrows ? placed : []) {
    const { site, x, y, dx, dy } = one
    const ellipse = layers.ellipses && site.vector?.ellipse
    if (ellipse) {
      const size = SIGMAS_FOR_95_PERCENT * pixelsPerMm
      pen.ellipse(
        x + dx,
        y + dy,
        size * ellipse.semiMajor,
        size * ellipse.semiMinor,
        ((ellipse.azimuth - 90) * Math.PI) / 180,
      )
      pen.paint({ stroke: `${colourOf(one)}99`, width: 0.8 })
    }
    traceArrow(pen, x, y, dx, dy)
    pen.paint({ fill: colourOf(one) })
  }

  const radius = placed.length > 400 ? 3 : 4.8
  for (const one of placed.toReversed()) {
    const { site, x, y, crowd } = one
    if (keyOf(site) === selected || (crowd.length > 0 && radius > 3)) {
      pen.ellipse(x, y, radius + 5, radius + 5, 0)
      pen.paint(keyOf(site) === selected ? { stroke: palette.event, width: 2.5 } : { fill: `${palette.muted}38` })
    }
    traceMarker(pen, shapeOf(site), x, y, radius)
    const fill = !site.vector
      ? undefined
      : layers.vertical && hasVertical(site)
        ? verticalColour(site.vector.up / verticalRange)
        : colourOf(one)
    pen.paint({ fill, stroke: colourOf(one), width: radius > 3 ? 1.2 : 0.7 })
  }

  for (const { label } of placed)
    if (label)
      pen.text(label.text, label.x, label.y, { ...LABEL, fill: palette.ink, halo: palette.land, align: 'center' })
  legend?.draw(pen)
  return placed
}
