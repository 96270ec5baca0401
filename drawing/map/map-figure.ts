/** A map for print. Its legend and scales stand below the frame, where they cover nothing. */
import { flow, remark, type Block } from '../blocks'
import {
  FIGURE_MARGIN,
  FigureTooLow,
  footnotesOf,
  headingOf,
  PRINT_PALETTE,
  type Figure,
  type FigureLayout,
} from '../figure'
import { clamp } from '../numbers'
import { boxAt, type Box } from '../pen'
import { drawBasemap, type Basemap } from './basemap'
import { drawScene } from './draw'
import { drawFrame, FRAME_MARGINS } from './graticule'
import { arrowScale, legendEntries } from './legend'
import { placeSites } from './placement'
import { scaleBar } from './scale-bar'
import type { Scene } from './scene'
import { viewCovering, type Viewport } from './viewport'

const LEFT = FIGURE_MARGIN + FRAME_MARGINS.left
const LEAST_FRAME_HEIGHT = 80
/** The height of the frame over its width, unless a height is given. The tallest still fits on a page. */
const ASPECTS = { flattest: 0.45, tallest: 1.1 }
const LEAST_MARKER_SCALE = 0.65

export interface MapSource {
  scene: Scene
  /** The figure shows at least this, and its arrows keep their lengths on the ground. */
  view: Viewport
}

export interface Ground {
  basemap?: Basemap | undefined
  /** A data URL of a picture that fills the frame, in place of the basemap. */
  picture?: string
}

/** Where everything goes. */
export interface MapPlan extends MapSource {
  frame: Box
  below: Block
  width: number
  height: number
}

export const frameWidthOf = (figureWidth: number): number => figureWidth - LEFT - FIGURE_MARGIN

function inFrame({ scene, view }: MapSource, width: number, height: number): MapSource {
  const framed = viewCovering(view, width, height)
  const zoom = framed.size / view.size
  return {
    view: framed,
    scene: {
      ...scene,
      palette: PRINT_PALETTE,
      isFigure: true,
      selected: null,
      pixelsPerMm: zoom * scene.pixelsPerMm,
      markerScale: clamp(zoom, LEAST_MARKER_SCALE, 1),
    },
  }
}

/** The legend explains only the sites that the frame shows. */
function blockBelow({ scene, view }: MapSource, hasLegend: boolean): Block {
  const { width } = view
  const placed = placeSites(scene, view).filter(({ x, y }) => x >= 0 && y >= 0 && x <= width && y <= view.height)
  const shown = { ...scene, sites: placed.map(({ site }) => site) }
  const hidden = placed.reduce((sum, { crowd }) => sum + crowd.length, 0)
  const blocks = [scaleBar(view, scene.palette), ...arrowScale(scene)]
  if (hasLegend) {
    blocks.unshift(...headingOf(scene, width))
    blocks.push(...legendEntries(shown, view, width))
    const text = `Sites too near others to be drawn (+n): ${hidden}`
    if (hidden > 0) blocks.push(remark(text, scene.palette, width))
  }
  return flow([...blocks, ...footnotesOf(scene, width)], width)
}

export function planMap(source: MapSource, { width, height, legend = true }: FigureLayout): MapPlan {
  const frameWidth = frameWidthOf(width)
  const around = 2 * FIGURE_MARGIN + FRAME_MARGINS.bottom
  const planFor = (frameHeight: number): MapPlan => {
    const framed = inFrame(source, frameWidth, frameHeight)
    const below = blockBelow(framed, legend)
    const frame = boxAt(LEFT, FIGURE_MARGIN, frameWidth, frameHeight)
    return { ...framed, frame, below, width, height: Math.ceil(around + frameHeight + below.height) }
  }
  if (height === undefined) {
    const aspect = clamp(source.view.height / source.view.width, ASPECTS.flattest, ASPECTS.tallest)
    return planFor(Math.round(aspect * frameWidth))
  }
  // The legend depends on what the frame shows, so the frame gives way until the two fit.
  let plan = planFor(Math.max(LEAST_FRAME_HEIGHT, height - around))
  while (plan.height > Math.ceil(height)) {
    const frameHeight = Math.floor(height - around - plan.below.height)
    if (frameHeight < LEAST_FRAME_HEIGHT) throw new FigureTooLow(around + plan.below.height + LEAST_FRAME_HEIGHT)
    plan = planFor(frameHeight)
  }
  return { ...plan, height }
}

export function mapFigure({ scene, view, frame, below, width, height }: MapPlan, ground: Ground): Figure {
  return {
    title: `${scene.title}: ${scene.caption}`,
    simulated: scene.simulated,
    width,
    height,
    draw(pen) {
      pen.inset(frame, () => {
        if (ground.picture) pen.image(ground.picture, boxAt(0, 0, view.width, view.height))
        else drawBasemap(pen, ground.basemap, view, scene.palette)
        drawScene(pen, scene, view, [])
      })
      drawFrame(pen, view, frame, scene.palette)
      below.draw(pen, frame.minX, frame.maxY + FRAME_MARGINS.bottom)
    },
  }
}
