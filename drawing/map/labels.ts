/** Site codes and other names. None covers a marker, an arrowhead or another label, and it avoids shafts where it can. */
import RBush from 'rbush'
import { boxAround, type Box, type TextStyle } from '../pen'
import { textWidth } from '../text'
import type { Arrow } from './scene'
import { arrowheadOf } from './symbols'
import type { Viewport } from './viewport'

const MOST_LABELS = 120
/** With the halo. */
const HALF_HEIGHT = 6
const HALO = 1.5
/** The directions from a site in which its label may lie: the four sides, and then the corners. */
const SIDES = [0, 2, 4, 6, 1, 3, 5, 7].map((eighth) => ({
  x: Math.round(-Math.sin((eighth * Math.PI) / 4)),
  y: Math.round(Math.cos((eighth * Math.PI) / 4)),
}))

/** It belongs to the tail of the arrow, which may have no length. */
export interface Label extends Arrow {
  text: string
  style: TextStyle
}

export interface Obstacles {
  markers: { x: number; y: number }[]
  markerRadius: number
  arrows: Arrow[]
  /** Such as the legend. */
  covered: Box[]
}

/** Whether a line passes through a box: their bounds overlap, and the box has corners on both sides of it. */
function crosses({ x, y, dx, dy }: Arrow, { minX, minY, maxX, maxY }: Box): boolean {
  const sides = [minX, maxX].flatMap((cornerX) =>
    [minY, maxY].map((cornerY) => dx * (cornerY - y) - dy * (cornerX - x)),
  )
  return Math.min(...sides) < 0 && Math.max(...sides) > 0
}

function boundsOf(arrow: Arrow): Box & { arrow: Arrow } {
  const { x, y, dx, dy } = arrow
  return { ...boxAround(x + dx / 2, y + dy / 2, Math.abs(dx) / 2, Math.abs(dy) / 2), arrow }
}

/** The places for a site's label, beginning with the side that faces away from its arrow. */
function placesAround({ x, y, dx, dy }: Arrow, halfWidth: number, clearance: number): Box[] {
  const length = Math.hypot(dx, dy) || 1
  const cost = (side: (typeof SIDES)[number]): number => {
    const isCorner = side.x !== 0 && side.y !== 0
    return (side.x * dx + side.y * dy) / length / Math.hypot(side.x, side.y) + (isCorner ? 0.75 : 0)
  }
  return SIDES.toSorted((a, b) => cost(a) - cost(b)).map((side) => {
    const rise = side.x === 0 ? HALF_HEIGHT + clearance : HALF_HEIGHT + 2
    return boxAround(x + side.x * (halfWidth + clearance), y + side.y * rise, halfWidth, HALF_HEIGHT)
  })
}

/** The labels choose their places in turn, and one that finds none is left out. */
export function placeLabels(
  labels: Label[],
  obstacles: Obstacles,
  { width, height }: Viewport,
): (Label & { box: Box })[] {
  const { markers, markerRadius, arrows, covered } = obstacles
  const taken = new RBush<Box>().load([
    ...markers.map(({ x, y }) => boxAround(x, y, markerRadius + 1)),
    ...arrows.flatMap((arrow) => arrowheadOf(arrow) ?? []),
    ...covered,
  ])
  const shafts = new RBush<Box & { arrow: Arrow }>().load(arrows.map(boundsOf))
  const isFree = (box: Box): boolean =>
    box.minX > 0 && box.minY > 0 && box.maxX < width && box.maxY < height && !taken.collides(box)
  const isOnShaft = (box: Box): boolean => shafts.search(box).some(({ arrow }) => crosses(arrow, box))

  const inView = labels.filter(({ x, y }) => x >= 0 && y >= 0 && x <= width && y <= height)
  const placed: (Label & { box: Box })[] = []
  for (const label of inView.slice(0, 4 * MOST_LABELS)) {
    const free = placesAround(label, textWidth(label.text, label.style) / 2 + HALO, markerRadius + 2).filter(isFree)
    const box = free.find((place) => !isOnShaft(place)) ?? free[0]
    if (!box) continue
    taken.insert(box)
    placed.push({ ...label, box })
    if (placed.length === MOST_LABELS) break
  }
  return placed
}
