/** The points, the model and the events of a plot over time, without its axes. */
import type { Palette } from '../palette'
import { outline, polygon, polyline, rectangle, type Box, type Pen, type Strip } from '../pen'
import { textWidth } from '../text'
import type { Mark, PlotContent, PointSet, Range } from './plot-content'
import { layOutTags } from './tags'

export const DASHES: Record<Mark['style'], number[]> = {
  event: [],
  automatic: [9, 3, 2, 3],
  proposed: [6, 4],
  equipment: [2, 3],
}

/** The room that tags take above a plot. */
export const TAGS_HEIGHT = 30
export const EMPHASISED_SIDE = 6
const TAG_FONT = { size: 11, bold: true }

export interface PlotArea {
  box: Box
  times: Range
  values: Range
  palette: Palette
}

/** A plot's area from within: `x` and `y` count from its top left corner. */
interface Panel {
  pen: Pen
  width: number
  height: number
  x: (time: number) => number
  y: (value: number) => number
  palette: Palette
}

function panelOf(pen: Pen, { box, times: [from, to], values: [low, high], palette }: PlotArea): Panel {
  const width = box.maxX - box.minX
  const height = box.maxY - box.minY
  const x = (time: number): number => (width * (time - from)) / (to - from)
  const y = (value: number): number => (height * (high - value)) / (high - low)
  return { pen, width, height, x, y, palette }
}

export const marksWithin = (marks: Mark[], [from, to]: Range): Mark[] =>
  marks.filter(({ time, end = time }) => end >= from && time <= to)

/** The rows of a set that a plot shows, by how they are drawn. */
export function rowsOf(
  times: number[],
  set: PointSet,
  { times: [from, to], values: [low, high] }: Omit<PlotArea, 'box' | 'palette'>,
) {
  const { values, excluded, rejected, emphasised } = set
  const all = times.flatMap((time, i) => (time >= from && time <= to && Number.isFinite(values[i]) ? i : []))
  const inUse = all.filter((i) => !excluded?.[i] && !rejected?.[i])
  return {
    all,
    plain: inUse.filter((i) => !emphasised?.[i]),
    emphasised: inUse.filter((i) => emphasised?.[i]),
    excluded: all.filter((i) => excluded?.[i]),
    rejected: all.filter((i) => rejected?.[i]),
    offScale: all.filter((i) => values[i]! < low || values[i]! > high),
  }
}

export function drawContent(pen: Pen, { times, sets, line, marks = [] }: PlotContent, area: PlotArea): void {
  const panel = panelOf(pen, area)
  const { palette } = area
  pen.inset(area.box, () => {
    for (const mark of marksWithin(marks, area.times).toReversed()) drawMark(panel, mark)
    for (const set of sets) {
      const rows = rowsOf(times, set, area)
      const perPixel = rows.all.length / panel.width
      const isDense = perPixel > 3
      const side = isDense ? 1.5 : perPixel > 0.15 ? 2.6 : 4.5
      const bar = `${palette.point}${isDense ? '22' : '55'}`
      drawPoints(panel, times, set, rows.excluded, { colour: excludedColour(palette), side })
      drawPoints(panel, times, set, rows.plain, { colour: palette.point, bar, side })
      if (line) drawLine(panel, line)
      drawPoints(panel, times, set, rows.emphasised, {
        colour: palette.epoch,
        bar: palette.epoch,
        side: EMPHASISED_SIDE,
      })
      for (const i of rows.rejected) traceCross(pen, panel.x(times[i]!), panel.y(set.values[i]!))
      pen.paint({ stroke: palette.outlier, width: 1.2 })
      drawEdgeMarks(panel, times, set, rows.offScale)
    }
  })
  outline(pen, area.box)
  pen.paint({ stroke: palette.coast })
}

export const excludedColour = ({ muted }: Palette): string => `${muted}80`

export const markColour = (style: Mark['style'], palette: Palette): string =>
  style === 'equipment' ? palette.third : palette.event

function drawMark({ pen, width, height, x, palette }: Panel, { time, end, style, chosen }: Mark): void {
  const colour = markColour(style, palette)
  const left = Math.max(0, x(time))
  if (end !== undefined) rectangle(pen, left, 0, Math.min(width, x(end)) - left, height)
  pen.paint({ fill: `${colour}1a` })
  if (x(time) >= 0) polyline(pen, [left, 0], [left, height])
  pen.paint({ stroke: colour, width: chosen ? 2.5 : 1, dashes: DASHES[style] })
}

/** `bar` is the colour of the error bars, if any. */
function drawPoints(
  { pen, x, y }: Panel,
  times: number[],
  { values, sigmas }: PointSet,
  rows: number[],
  { colour, bar, side }: { colour: string; bar?: string; side: number },
): void {
  const barOf = (i: number): Strip => ({
    x: x(times[i]!),
    top: y(values[i]! + sigmas![i]!),
    bottom: y(values[i]! - sigmas![i]!),
  })
  const squareOf = (i: number): Strip => ({
    x: x(times[i]!),
    top: y(values[i]!) - side / 2,
    bottom: y(values[i]!) + side / 2,
  })
  if (sigmas && bar) pen.strips(rows.map(barOf), 1, bar)
  pen.strips(rows.map(squareOf), side, colour)
}

/** Leaves out points beyond the plot, and those within half a pixel of both neighbours. */
function drawLine({ pen, width, x, y, palette }: Panel, { times, values }: NonNullable<PlotContent['line']>): void {
  const points = times.map((time, i) => ({ x: x(time), y: y(values[i]!) }))
  const shown = points.filter((_, i) => (points[i + 1]?.x ?? 0) >= 0 && (points[i - 1]?.x ?? 0) <= width)
  let last = shown[0]
  if (!last) return
  pen.moveTo(last.x, last.y)
  for (const [i, point] of shown.entries()) {
    const next = shown[i + 1]
    const isNeedless = next && next.x - last.x < 1 && Math.abs(next.y - last.y) + Math.abs(point.y - last.y) < 1
    if (isNeedless) continue
    pen.lineTo(point.x, point.y)
    last = point
  }
  pen.paint({ stroke: palette.model, width: 1.4 })
}

export function traceCross(pen: Pen, x: number, y: number): void {
  for (const side of [-3, 3]) polyline(pen, [x - side, y - 3], [x + side, y + 3])
}

/** `inwards` is 1 at the top of a plot, and −1 at the bottom. */
export const traceEdgeMark = (pen: Pen, x: number, y: number, inwards: number): void =>
  polygon(pen, [x, y], [x - 3.5, y + 6 * inwards], [x + 3.5, y + 6 * inwards])

/** A triangle for each point that is off the scale, and one only for those within a pixel. */
function drawEdgeMarks(panel: Panel, times: number[], { values, excluded }: PointSet, rows: number[]): void {
  const { pen, height, x, y, palette } = panel
  for (const isExcluded of [true, false]) {
    const own = rows.filter((i) => (excluded?.[i] ?? false) === isExcluded)
    for (const isAbove of [true, false]) {
      const places = new Set(own.filter((i) => y(values[i]!) < 0 === isAbove).map((i) => Math.round(x(times[i]!))))
      for (const place of places) traceEdgeMark(pen, place, isAbove ? 0 : height, isAbove ? 1 : -1)
    }
    pen.paint({ fill: isExcluded ? excludedColour(palette) : palette.ink })
  }
}

/** Above the plot, events above equipment. A tag that several lines share has a bar over all of them. */
export function drawTags(pen: Pen, marks: Mark[], area: PlotArea): void {
  const { box, palette } = area
  const { x } = panelOf(pen, area)
  for (const isEquipment of [false, true]) {
    // A stretch that begins before the plot has its tag at the edge.
    const lines = marksWithin(marks, area.times)
      .filter(({ style }) => (style === 'equipment') === isEquipment)
      .map(({ tag, time }) => ({ tag, at: box.minX + Math.max(0, x(time)) }))
    const middle = box.minY - (isEquipment ? 8 : 21)
    const fill = markColour(isEquipment ? 'equipment' : 'event', palette)
    for (const { text, from, to } of layOutTags(lines, (tag) => textWidth(tag, TAG_FONT) + 5)) {
      pen.text(text, (from + to) / 2, middle, { ...TAG_FONT, fill, align: 'center' })
      if (to > from) rectangle(pen, from, middle + 6, to - from, 1)
      pen.paint({ fill })
    }
  }
}
