/** The map as the app shows it: the legend, the distance scale and the credits lie in its lower corners. */
import { flow, paragraph, remark, simulatedStamp, titleOf, type Block } from '../blocks'
import { boxAt, outline, type Box, type Pen } from '../pen'
import { textWidth } from '../text'
import { drawBasemap, type Basemap } from './basemap'
import { drawScene } from './draw'
import { drawNamesInside, namesInside } from './graticule'
import { arrowScale, legendEntries } from './legend'
import type { Placed } from './placement'
import { scaleBar } from './scale-bar'
import type { Scene } from './scene'
import type { Viewport } from './viewport'

const MARGIN = 10
const LEGEND_WIDTH = 222
const PADDING = 8
const CREDIT_FONT = { size: 10 }
const WIDEST_CREDIT = 420

export interface Screen {
  basemap: Basemap | undefined
  /** Leaves the ground clear. */
  overTiles: boolean
  legend: boolean
  /** The height of what the app itself shows along the bottom. */
  footer: number
}

/** A block on paper of its own. */
interface Card {
  block: Block
  box: Box
  padding: number
}

export function legendCard(scene: Scene, view: Viewport, footer: number): Card {
  const { palette } = scene
  const blocks = [
    titleOf(scene.title, palette, LEGEND_WIDTH),
    remark(scene.caption, palette, LEGEND_WIDTH),
    ...(scene.simulated ? [simulatedStamp(palette, LEGEND_WIDTH)] : []),
    ...arrowScale(scene),
    ...legendEntries(scene, view, LEGEND_WIDTH),
    ...(scene.layers.thin ? [remark('+n: more sites here, on zooming in', palette, LEGEND_WIDTH)] : []),
  ]
  const block = flow(blocks, LEGEND_WIDTH)
  const height = block.height + 2 * PADDING
  const top = view.height - footer - MARGIN - height
  return { block, box: boxAt(MARGIN, top, LEGEND_WIDTH + 2 * PADDING, height), padding: PADDING }
}

/** In the right corner, with its lower edge at `bottom`. */
function cornerCard(block: Block, view: Viewport, bottom: number, padding: number): Card {
  const width = block.width + 2 * padding
  const height = block.height + 2 * padding
  return { block, box: boxAt(view.width - MARGIN - width, bottom - height, width, height), padding }
}

function cardsOf(scene: Scene, view: Viewport, { legend, footer }: Screen): Card[] {
  const { palette, credits = [] } = scene
  const cards = legend ? [legendCard(scene, view, footer)] : []
  let bottom = view.height - footer - MARGIN
  if (credits.length > 0) {
    const room = view.width - 2.5 * MARGIN - (cards[0]?.box.maxX ?? 0)
    const longest = Math.max(...credits.map((credit) => textWidth(credit, CREDIT_FONT)))
    const width = Math.min(longest, WIDEST_CREDIT, Math.max(100, room))
    const lines = credits.map((credit) => paragraph(credit, { ...CREDIT_FONT, fill: palette.muted }, width))
    cards.push(cornerCard(flow(lines, width), view, bottom, 3))
    bottom = cards.at(-1)!.box.minY - 4
  }
  return [...cards, cornerCard(scaleBar(view, palette), view, bottom, 4)]
}

/** Returns where the sites went. */
export function drawOnScreen(pen: Pen, scene: Scene, view: Viewport, screen: Screen): Placed[] {
  const { palette } = scene
  if (!screen.overTiles) drawBasemap(pen, screen.basemap, view, palette)
  const cards = cardsOf(scene, view, screen)
  const covered = [...cards, ...namesInside(view)].map(({ box }) => box)
  const placed = drawScene(pen, scene, view, covered)
  drawNamesInside(pen, view, palette)
  for (const { block, box, padding } of cards) {
    outline(pen, box)
    pen.paint({ fill: `${palette.paper}f0`, stroke: palette.coast, width: 0.6 })
    block.draw(pen, box.minX + padding, box.minY + padding)
  }
  return placed
}
