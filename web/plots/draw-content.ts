/** Draws a plot's content on its canvas. uPlot gives the axes, the cursor and the scales. */
import type uPlot from 'uplot'
import { FONT, type Palette } from '../ui/theme'
import type { Mark, PlotContent, PointSet } from './plot-content'
import { layOutTags } from './tags'

/** In CSS pixels. */
const DASHES: Record<Mark['style'], number[]> = {
  event: [],
  automatic: [9, 3, 2, 3],
  proposed: [6, 4],
  equipment: [2, 3],
}

/** The canvas with its scales. All is in device pixels, of which `px` make one CSS pixel. */
interface Canvas {
  context: CanvasRenderingContext2D
  box: uPlot.BBox
  px: number
  x: (time: number) => number
  y: (value: number) => number
  palette: Palette
}

export function drawContent(plot: uPlot, content: PlotContent, palette: Palette, withTags: boolean): void {
  const { times, sets, line, marks = [] } = content
  const { ctx: context, bbox: box } = plot
  const x = (time: number): number => plot.valToPos(time, 'x', true)
  const y = (value: number): number => plot.valToPos(value, 'y', true)
  const canvas: Canvas = { context, box, px: devicePixelRatio, x, y, palette }
  const { min = -Infinity, max = Infinity } = plot.scales.x ?? {}
  const visible = times.flatMap((time, i) => (time >= min && time <= max ? i : []))
  const isDense = visible.length > 3000
  const side = isDense ? 1.5 : visible.length > 150 ? 2.6 : 4.5

  context.save()
  // A stretch that begins before the plot has its tag at the edge.
  const tagged = marks
    .filter(({ time, end = time }) => end >= min && time <= max)
    .map((mark) => ({ ...mark, time: Math.max(mark.time, min) }))
  if (withTags) drawTags(canvas, tagged)
  context.beginPath()
  context.rect(box.left, box.top, box.width, box.height)
  context.strokeStyle = palette.coast
  context.lineWidth = canvas.px
  context.stroke()
  context.clip()

  for (const mark of marks.toReversed()) drawMark(canvas, mark, min, max)
  for (const set of sets) {
    const { excluded, rejected, emphasised, colour } = set
    const rows = visible.filter((i) => set.values[i] !== null)
    const inUse = rows.filter((i) => !excluded?.[i] && !rejected?.[i])
    const bar = `${colour}${isDense ? '22' : '55'}`
    drawPoints(
      canvas,
      times,
      set,
      rows.filter((i) => excluded?.[i]),
      { colour: `${palette.muted}80`, side },
    )
    drawPoints(
      canvas,
      times,
      set,
      inUse.filter((i) => !emphasised?.[i]),
      { colour, bar, side },
    )
    if (line) drawLine(canvas, line)
    drawPoints(
      canvas,
      times,
      set,
      inUse.filter((i) => emphasised?.[i]),
      { colour: palette.epoch, bar: palette.epoch, side: 6 },
    )
    drawCrosses(
      canvas,
      times,
      set,
      rows.filter((i) => rejected?.[i]),
    )
    drawEdgeMarks(canvas, times, set, rows)
  }
  context.restore()
}

const colourOf = (style: Mark['style'], palette: Palette): string =>
  style === 'equipment' ? palette.third : palette.event

function drawMark({ context, box, px, x, palette }: Canvas, mark: Mark, min: number, max: number): void {
  const { time, end, style, chosen } = mark
  const colour = colourOf(style, palette)
  const left = x(Math.max(time, min))
  context.fillStyle = `${colour}1a`
  if (end !== undefined && end > min) context.fillRect(left, box.top, x(Math.min(end, max)) - left, box.height)
  if (time < min) return
  context.strokeStyle = colour
  context.lineWidth = (chosen ? 2.5 : 1) * px
  context.setLineDash(DASHES[style].map((length) => length * px))
  context.beginPath()
  context.moveTo(left, box.top)
  context.lineTo(left, box.top + box.height)
  context.stroke()
  context.setLineDash([])
}

/** As rectangles, of which a canvas draws tens of thousands within a frame. `bar` is the colour of the error bars, if any. */
function drawPoints(
  { context, px, x, y }: Canvas,
  times: number[],
  { values, sigmas }: PointSet,
  rows: number[],
  { colour, bar, side }: { colour: string; bar?: string; side: number },
): void {
  if (sigmas && bar) {
    context.fillStyle = bar
    for (const i of rows) {
      const top = y(values[i]! + sigmas[i]!)
      context.fillRect(x(times[i]!) - px / 2, top, px, y(values[i]! - sigmas[i]!) - top)
    }
  }
  context.fillStyle = colour
  const size = side * px
  for (const i of rows) context.fillRect(x(times[i]!) - size / 2, y(values[i]!) - size / 2, size, size)
}

function drawLine({ context, px, x, y, palette }: Canvas, { times, values }: NonNullable<PlotContent['line']>): void {
  context.strokeStyle = palette.model
  context.lineWidth = 1.4 * px
  context.lineJoin = 'round'
  context.beginPath()
  times.forEach((time, i) => context.lineTo(x(time), y(values[i]!)))
  context.stroke()
}

function drawCrosses(
  { context, px, x, y, palette }: Canvas,
  times: number[],
  { values }: PointSet,
  rows: number[],
): void {
  context.strokeStyle = palette.outlier
  context.lineWidth = 1.2 * px
  context.beginPath()
  for (const i of rows) {
    for (const side of [-3 * px, 3 * px]) {
      context.moveTo(x(times[i]!) - side, y(values[i]!) - 3 * px)
      context.lineTo(x(times[i]!) + side, y(values[i]!) + 3 * px)
    }
  }
  context.stroke()
}

/** A triangle for each point that is off the scale. */
function drawEdgeMarks(canvas: Canvas, times: number[], { values, excluded }: PointSet, rows: number[]): void {
  const { context, box, px, x, y, palette } = canvas
  const bottom = box.top + box.height
  for (const i of rows) {
    const at = y(values[i]!)
    if (at >= box.top && at <= bottom) continue
    const tip = at < box.top ? box.top : bottom
    context.fillStyle = excluded?.[i] ? `${palette.muted}80` : palette.ink
    context.beginPath()
    context.moveTo(x(times[i]!), tip)
    for (const side of [-1, 1]) context.lineTo(x(times[i]!) + side * 3.5 * px, tip + Math.sign(tip - at) * 6 * px)
    context.fill()
  }
}

/** Events above equipment. A tag that several lines share has a bar over all of them. */
function drawTags({ context, box, px, x, palette }: Canvas, marks: Mark[]): void {
  context.font = `600 ${11 * px}px ${FONT}`
  context.textAlign = 'center'
  context.textBaseline = 'middle'
  const widthOf = (text: string): number => context.measureText(text).width + 5 * px
  for (const isEquipment of [false, true]) {
    const own = marks.filter(({ style }) => (style === 'equipment') === isEquipment)
    const middle = box.top - (isEquipment ? 8 : 21) * px
    context.fillStyle = colourOf(isEquipment ? 'equipment' : 'event', palette)
    for (const { text, from, to } of layOutTags(
      own.map(({ tag, time }) => ({ tag, at: x(time) })),
      widthOf,
    )) {
      context.fillText(text, (from + to) / 2, middle)
      if (to > from) context.fillRect(from, middle + 6 * px, to - from, px)
    }
  }
}
