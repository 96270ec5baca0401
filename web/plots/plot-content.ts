/** What a plot over time shows, and how it is drawn. uPlot gives the axes, the cursor and the zoom. Times are in seconds. */
import type uPlot from 'uplot'
import { FONT, type Palette } from '../ui/theme'

export interface PointSet {
  name: string
  colour: string
  values: (number | null)[]
  sigmas?: number[]
  /** Points to draw large and on top, in the colour of campaigns. */
  emphasised?: boolean[]
  /** Points to draw as crosses. */
  rejected?: boolean[]
}

export interface Mark {
  time: number
  /** Shades the time up to here. */
  end?: number
  tag: string
  style: 'event' | 'proposed' | 'equipment'
}

export interface PlotContent {
  label: string
  times: number[]
  sets: PointSet[]
  line?: { times: number[]; values: number[] }
  marks?: Mark[]
}

/**
 * The range of the values between two times, with the error bars where there are few. In a long series a few wild
 * points must not flatten the rest, so they may fall outside, and are then marked at the edge.
 */
export function extent({ times, sets, line }: PlotContent, from: number, to: number): [number, number] {
  const within = (time: number): boolean => time >= from && time <= to
  const bar = (sigmas: number[] | undefined, i: number): number => (times.length < 100 ? (sigmas?.[i] ?? 0) : 0)
  const sorted = Float64Array.from(
    sets.flatMap(({ values, sigmas }) =>
      values.flatMap((value, i) =>
        value !== null && within(times[i]!) ? [value - bar(sigmas, i), value + bar(sigmas, i)] : [],
      ),
    ),
  ).sort()
  const ends = line?.values.filter((_, i) => within(line.times[i]!)) ?? []
  if (sorted.length > 0) {
    const wild = Math.floor(0.005 * sorted.length)
    const low = sorted[wild]!
    const high = sorted.at(-1 - wild)!
    ends.push(Math.max(sorted[0]!, low - 0.4 * (high - low)), Math.min(sorted.at(-1)!, high + 0.4 * (high - low)))
  }
  if (ends.length === 0) return [-1, 1]
  const least = Math.min(...ends)
  const most = Math.max(...ends)
  const margin = Math.max(0.08 * (most - least), 0.01)
  return [least - margin, most + margin]
}

export function drawContent(
  plot: uPlot,
  { times, sets, line, marks = [] }: PlotContent,
  palette: Palette,
  withTags: boolean,
): void {
  const { ctx: context, bbox } = plot
  const px = devicePixelRatio
  const x = (time: number) => plot.valToPos(time, 'x', true)
  const y = (value: number) => plot.valToPos(value, 'y', true)
  const { min = -Infinity, max = Infinity } = plot.scales.x ?? {}
  const visible = times.flatMap((time, i) => (time >= min && time <= max ? i : []))
  context.save()
  if (withTags)
    drawTags(
      context,
      marks.filter(({ time }) => time >= min && time <= max),
      x,
      bbox.top,
      palette,
    )
  context.beginPath()
  context.rect(bbox.left, bbox.top, bbox.width, bbox.height)
  Object.assign(context, { strokeStyle: palette.coast, lineWidth: px }).stroke()
  context.clip()

  for (const { time, end, style } of marks.toReversed()) {
    const colour = style === 'equipment' ? palette.third : palette.event
    context.fillStyle = `${colour}1a`
    if (end !== undefined) context.fillRect(x(time), bbox.top, x(end) - x(time), bbox.height)
    Object.assign(context, { strokeStyle: colour, lineWidth: px })
    context.setLineDash(style === 'event' ? [] : style === 'proposed' ? [6 * px, 4 * px] : [2 * px, 3 * px])
    context.beginPath()
    context.moveTo(x(time), bbox.top)
    context.lineTo(x(time), bbox.top + bbox.height)
    context.stroke()
  }
  context.setLineDash([])

  // Rectangles, of which a canvas draws tens of thousands within a frame.
  const size = px * (visible.length > 3000 ? 1.5 : visible.length > 150 ? 2.6 : 4.5)
  const drawPoints = (
    rows: number[],
    { values, sigmas }: PointSet,
    colour: string,
    bar: string,
    side: number,
  ): void => {
    const present = rows.filter((i) => values[i] !== null)
    context.fillStyle = bar
    for (const i of sigmas ? present : []) {
      const top = y(values[i]! + sigmas![i]!)
      const bottom = y(values[i]! - sigmas![i]!)
      context.fillRect(x(times[i]!) - px / 2, top, px, bottom - top)
    }
    context.fillStyle = colour
    for (const i of present) context.fillRect(x(times[i]!) - side / 2, y(values[i]!) - side / 2, side, side)
  }
  for (const set of sets)
    drawPoints(
      visible.filter((i) => !set.emphasised?.[i] && !set.rejected?.[i]),
      set,
      set.colour,
      `${set.colour}${visible.length > 3000 ? '22' : '55'}`,
      size,
    )

  if (line) {
    Object.assign(context, { strokeStyle: palette.model, lineWidth: 1.4 * px, lineJoin: 'round' })
    context.beginPath()
    line.times.forEach((time, i) => context.lineTo(x(time), y(line.values[i]!)))
    context.stroke()
  }
  for (const set of sets)
    drawPoints(
      visible.filter((i) => set.emphasised?.[i] && !set.rejected?.[i]),
      set,
      palette.epoch,
      palette.epoch,
      6 * px,
    )

  Object.assign(context, { strokeStyle: palette.outlier, lineWidth: 1.2 * px })
  context.beginPath()
  for (const { values, rejected } of sets) {
    for (const i of visible.filter((row) => rejected?.[row])) {
      for (const side of [-3 * px, 3 * px]) {
        context.moveTo(x(times[i]!) - side, y(values[i]!) - 3 * px)
        context.lineTo(x(times[i]!) + side, y(values[i]!) + 3 * px)
      }
    }
  }
  context.stroke()

  context.fillStyle = palette.ink
  for (const value of sets.flatMap(({ values }) => visible.map((i) => ({ i, at: y(values[i] ?? NaN) })))) {
    const inward = value.at < bbox.top ? 1 : value.at > bbox.top + bbox.height ? -1 : 0
    if (inward === 0) continue
    const tipX = x(times[value.i]!)
    const tipY = inward > 0 ? bbox.top : bbox.top + bbox.height
    context.beginPath()
    context.moveTo(tipX, tipY)
    for (const side of [-1, 1]) context.lineTo(tipX + side * 3.5 * px, tipY + inward * 6 * px)
    context.fill()
  }
  context.restore()
}

/** Events above equipment. A tag that would cover another moves right. */
function drawTags(
  context: CanvasRenderingContext2D,
  marks: Mark[],
  x: (time: number) => number,
  top: number,
  palette: Palette,
): void {
  const px = devicePixelRatio
  Object.assign(context, { font: `600 ${11 * px}px ${FONT}`, textAlign: 'center', textBaseline: 'middle' })
  const free = { upper: -Infinity, lower: -Infinity }
  for (const { time, tag, style } of marks.toSorted((a, b) => a.time - b.time)) {
    const row = style === 'equipment' ? 'lower' : 'upper'
    const at = Math.max(x(time), free[row])
    context.fillStyle = style === 'equipment' ? palette.third : palette.event
    context.fillText(tag, at, top - (row === 'lower' ? 7 : 19) * px)
    free[row] = at + context.measureText(tag).width + 4 * px
  }
}
