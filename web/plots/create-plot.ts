/** One plot over time, and what the pointer does on it. */
import uPlot from 'uplot'
import type { Palette } from '../../drawing/palette'
import { boxAt } from '../../drawing/pen'
import { drawContent, drawTags, TAGS_HEIGHT } from '../../drawing/plots/draw-content'
import { DAY, extent, type PlotContent, type Range } from '../../drawing/plots/plot-content'
import { FONT } from '../../drawing/text'
import { canvasPen } from '../ui/canvas-pen'

/** A pointer that moves less than this between press and release has clicked. */
const DRAG_PX = 5
/** Within this distance a point counts as pointed at, even if another is nearer in time. */
const REACH_PX = 14

export interface PlotOptions {
  palette: Palette
  syncKey: string
  hasTags: boolean
  hasDates: boolean
  onDrag: (range: Range) => void
  /** With the row that `onPoint` gives for the same place. */
  onClick: (row: number) => void
  onPoint: (row: number | null) => void
}

/** The height that a plot needs besides its area. */
export const marginsOf = ({ hasTags, hasDates }: Pick<PlotOptions, 'hasTags' | 'hasDates'>): number =>
  paddingAbove(hasTags) + axisBelow(hasDates)

const paddingAbove = (hasTags: boolean): number => (hasTags ? TAGS_HEIGHT : 6)
const axisBelow = (hasDates: boolean): number => (hasDates ? 30 : 4)

function dateLabels(_: uPlot, splits: number[], __: number, ___: number, step: number): string[] {
  const start = step < DAY ? 5 : 0
  const end = step > 360 * DAY ? 4 : step > 27 * DAY ? 7 : step < DAY ? 16 : 10
  return splits.map((time) => new Date(1000 * time).toISOString().slice(start, end))
}

/** uPlot gives the axes, the cursor and the scales, and the rest is drawn as it is in a figure. */
function draw({ ctx: context, bbox, scales: { x, y } }: uPlot, content: PlotContent, options: PlotOptions): void {
  const ratio = uPlot.pxRatio
  const area = {
    box: boxAt(bbox.left / ratio, bbox.top / ratio, bbox.width / ratio, bbox.height / ratio),
    times: [x?.min ?? 0, x?.max ?? 1] as Range,
    values: [y?.min ?? 0, y?.max ?? 1] as Range,
    palette: options.palette,
  }
  context.save()
  context.scale(ratio, ratio)
  const pen = canvasPen(context)
  drawContent(pen, content, area)
  if (options.hasTags) drawTags(pen, content.marks ?? [], area)
  context.restore()
}

export function createPlot(holder: HTMLElement, content: PlotContent, options: PlotOptions): uPlot {
  const { palette, syncKey, hasTags, hasDates } = options
  const font = `12px ${FONT}`
  const axis: uPlot.Axis = {
    stroke: palette.muted,
    font,
    grid: { stroke: palette.grid, width: 1 },
    ticks: { show: false },
  }
  const plot = new uPlot(
    {
      width: holder.clientWidth,
      height: 100 + marginsOf(options),
      padding: [paddingAbove(hasTags), 28, 0, 0],
      legend: { show: false },
      tzDate: (time) => uPlot.tzDate(new Date(1000 * time), 'Etc/UTC'),
      cursor: {
        y: false,
        points: { show: false },
        sync: { key: syncKey },
        drag: { setScale: false, dist: DRAG_PX },
        bind: { dblclick: () => null },
      },
      scales: {
        x: { auto: false },
        y: { range: ({ scales }) => extent(content, scales.x?.min ?? -Infinity, scales.x?.max ?? Infinity) },
      },
      axes: [
        {
          ...axis,
          space: (_, __, min, max) => (max - min > 1500 * DAY ? 70 : 85),
          size: axisBelow(hasDates),
          values: hasDates ? dateLabels : () => [],
        },
        {
          ...axis,
          size: 46,
          label: content.label,
          labelFont: `600 ${font}`,
          labelSize: 18,
          space: 26,
          values: (_, splits) => splits.map((value) => String(value).replace('-', '−')),
        },
      ],
      series: [{}, { paths: () => null, points: { show: false } }],
      hooks: { draw: [(self) => draw(self, content, options)], setSelect: [endDrag] },
    },
    [content.times, content.sets[0]!.values],
    holder,
  )

  // The plots share the selection, and only the one that was pressed reports it.
  let pressedAt: number | null = null
  function endDrag(): void {
    const { left, width } = plot.select
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false)
    if (width === 0 || pressedAt === null) return
    pressedAt = null
    options.onDrag([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')])
  }
  plot.over.addEventListener('mousedown', ({ clientX }) => {
    pressedAt = clientX
  })
  plot.over.addEventListener('mousemove', (event) => options.onPoint(rowAt(plot, content, event)))
  plot.over.addEventListener('mouseleave', () => options.onPoint(null))
  plot.over.addEventListener('click', (event) => {
    const isClick = pressedAt !== null && Math.abs(event.clientX - pressedAt) < DRAG_PX
    const row = rowAt(plot, content, event)
    pressedAt = null
    if (isClick && row !== null) options.onClick(row)
  })
  return plot
}

/** Where a row is drawn, in CSS pixels within the plot's area. One that is off the scale is at the edge. */
export function placeOf(plot: uPlot, { times, sets }: PlotContent, row: number): { left: number; top: number } {
  const top = plot.valToPos(sets[0]!.values[row] ?? NaN, 'y')
  const height = plot.bbox.height / uPlot.pxRatio
  return { left: plot.valToPos(times[row]!, 'x'), top: Math.min(height, Math.max(0, top)) }
}

/** The point under the pointer, or else the one in view that is nearest in time. */
function rowAt(plot: uPlot, content: PlotContent, { clientX, clientY }: MouseEvent): number | null {
  const area = plot.over.getBoundingClientRect()
  let best: number | null = null
  let least = Infinity
  for (const row of content.times.keys()) {
    const { left, top } = placeOf(plot, content, row)
    if (left < 0 || left > area.width || Number.isNaN(top)) continue
    const across = Math.abs(area.left + left - clientX)
    const distance = Math.hypot(across, area.top + top - clientY)
    // Of two points at one time, the nearer one wins.
    const cost = distance <= REACH_PX ? distance : REACH_PX + across + distance / 1e4
    if (cost >= least) continue
    least = cost
    best = row
  }
  return best
}
