/** Velocities along a line, by their distance from its start. */
import RBush from 'rbush'
import { remark } from '../blocks'
import { PRINT_PALETTE, type Figure, type FigureLayout, type FigureWords } from '../figure'
import { ticksWithin } from '../numbers'
import type { Palette } from '../palette'
import { boxAround, outline, polyline, type Box, type Pen } from '../pen'
import { textWidth } from '../text'
import { panelsFigure, type Panel } from './panels'
import type { Range } from './plot-content'

const COMPONENTS = { along: 'Along (mm/yr)', across: 'Across (mm/yr)', up: 'Up (mm/yr)' }
type Component = keyof typeof COMPONENTS

/** Rates and their sigmas are in mm/yr. */
export type ProfilePoint = { code: string; distanceKm: number } & Record<Component | `${Component}Sigma`, number>

export interface Profile extends FigureWords {
  lengthKm: number
  /** One at least. */
  points: ProfilePoint[]
  /** By default that of print. */
  palette?: Palette
}

export const PROFILE_KEY = 'Along is from A towards B, and across to the right of that. The bars are ±1σ.'

const RADIUS = 2.5
const CODE_FONT = { size: 10 }
/** With more sites than this, their codes would hide the pattern. */
const MOST_CODES = 60
/** A code nearer than this to another point could be taken for that one's. */
const CLEARANCE = 4

interface Dot {
  code: string
  x: number
  y: number
  /** Half the length of its error bar. */
  reach: number
}

function drawDot(pen: Pen, { x, y, reach }: Dot, { point }: Palette): void {
  polyline(pen, [x, y - reach], [x, y + reach])
  pen.paint({ stroke: point })
  pen.ellipse(x, y, RADIUS, RADIUS, 0)
  pen.paint({ fill: point })
}

/** To the right of its point or to the left, where it covers nothing. */
function drawCodes(pen: Pen, dots: Dot[], box: Box, { muted }: Palette): void {
  const symbols = dots.map(({ x, y, reach }) => boxAround(x, y, RADIUS, Math.max(RADIUS, reach)))
  const taken = new RBush<Box>().load(symbols)
  const isClear = ({ minX, minY, maxX, maxY }: Box, own: Box | undefined): boolean =>
    taken.search({ minX: minX - CLEARANCE, minY, maxX: maxX + CLEARANCE, maxY }).every((found) => found === own)
  for (const [i, { code, x, y }] of dots.entries()) {
    const own = symbols[i]
    const halfWidth = textWidth(code, CODE_FONT) / 2
    const free = [1, -1]
      .map((side) => boxAround(x + side * (halfWidth + RADIUS + 2), y, halfWidth + 1, CODE_FONT.size / 2))
      .find((place) => place.minX > box.minX && place.maxX < box.maxX && isClear(place, own))
    if (!free) continue
    taken.insert(free)
    pen.text(code, (free.minX + free.maxX) / 2, y, { ...CODE_FONT, fill: muted, align: 'center' })
  }
}

function panelOf(points: ProfilePoint[], component: Component, [from, to]: Range, palette: Palette): Panel {
  const sigma = `${component}Sigma` as const
  const least = Math.min(...points.map((point) => point[component] - point[sigma]))
  const most = Math.max(...points.map((point) => point[component] + point[sigma]))
  const margin = Math.max(0.1, 0.1 * (most - least))
  const low = least - margin
  const high = most + margin
  return {
    label: COMPONENTS[component],
    values: [low, high],
    draw(pen, box) {
      const pixelsPerRate = (box.maxY - box.minY) / (high - low)
      const dots = points.map((point) => ({
        code: point.code,
        x: box.minX + ((box.maxX - box.minX) * (point.distanceKm - from)) / (to - from),
        y: box.minY + pixelsPerRate * (high - point[component]),
        reach: pixelsPerRate * point[sigma],
      }))
      const zero = box.minY + pixelsPerRate * high
      if (low < 0 && high > 0) polyline(pen, [box.minX, zero], [box.maxX, zero])
      outline(pen, box)
      pen.paint({ stroke: palette.coast })
      for (const dot of dots) drawDot(pen, dot, palette)
      if (dots.length <= MOST_CODES) drawCodes(pen, dots, box, palette)
    },
  }
}

export function profileFigure(profile: Profile, layout: FigureLayout): Figure<Pen> {
  const { points, lengthKm, palette = PRINT_PALETTE, ...words } = profile
  const range: Range = [-0.02 * lengthKm, 1.02 * lengthKm]
  const panels = (Object.keys(COMPONENTS) as Component[]).map((component) => panelOf(points, component, range, palette))
  const ticks = (width: number) => ticksWithin(0, lengthKm, width / 70).map((at) => ({ at, text: String(at) }))
  const key = (width: number) => [remark(PROFILE_KEY, palette, width)]
  const across = { range, ticks, label: 'Distance from A (km)' }
  return panelsFigure({ ...words, panels, across, above: 0, key, palette }, layout)
}
