/** Plots over time, for print. */
import { PRINT_PALETTE, type Figure, type FigureLayout, type FigureWords } from '../figure'
import type { Pen } from '../pen'
import { drawContent, drawTags, marksWithin, TAGS_HEIGHT } from './draw-content'
import { panelsFigure, type Panel } from './panels'
import { extent, wholeRange, type PlotContent, type Range } from './plot-content'
import { seriesKey } from './series-key'
import { timeTicks } from './time-ticks'

export interface Series extends FigureWords {
  /** One at least. The first one's marks get tags. */
  panels: PlotContent[]
  /** By default all the time of the first panel. */
  range?: Range
}

export function seriesFigure(series: Series, layout: FigureLayout): Figure<Pen> {
  const { title, caption, simulated, credits } = series
  const range = series.range ?? wholeRange(series.panels[0]!)
  const shownMarks = ({ marks = [] }: PlotContent) =>
    marksWithin(marks, range).map((mark) => ({ ...mark, chosen: false }))
  const tagged = shownMarks(series.panels[0]!)
  const panels = series.panels.map((content, index): Panel => {
    const values = extent(content, ...range)
    return {
      label: content.label,
      values,
      draw(pen, box) {
        const area = { box, times: range, values, palette: PRINT_PALETTE }
        drawContent(pen, { ...content, marks: shownMarks(content) }, area)
        if (index === 0) drawTags(pen, tagged, area)
      },
    }
  })
  const across = { range, ticks: (width: number) => timeTicks(range, width) }
  const above = tagged.length > 0 ? TAGS_HEIGHT : 0
  const key = (width: number) => seriesKey(series.panels, tagged, range, width)
  return panelsFigure({ title, caption, simulated, credits, panels, across, above, key }, layout)
}
