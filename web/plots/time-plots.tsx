/** Plots over one time axis. Zoom and cursor are shared. */
import { useEffect, useEffectEvent, useId, useRef, useState, type CSSProperties } from 'react'
import type uPlot from 'uplot'
import { fixed, moment } from '../ui/format'
import { usePalette } from '../ui/theme'
import { numbersIn, type SetParams } from '../ui/url-state'
import { createPlot, marginsOf, placeOf } from './create-plot'
import { DAY, wholeRange, type PlotContent, type Range } from '../../drawing/plots/plot-content'
import './plots.css'
import { SaveFigure, type PlotFigure } from './save-figure'

interface Props {
  /** Keep it the same object while its content is the same. */
  plots: PlotContent[]
  params: URLSearchParams
  set: SetParams
  /** Called with the row of the point that was clicked, which is the one in the readout. */
  onPick?: (row: number) => void
  /** With it, a button makes the next drag choose a stretch to exclude. */
  onExclude?: (range: Range) => void
  /** What the readout says of a row besides its values. */
  noteOn?: (row: number) => string
  hint: string
  figure: PlotFigure
}

export function TimePlots({ plots, params, set, onPick, onExclude, noteOn, hint, figure }: Props) {
  const holder = useRef<HTMLDivElement>(null)
  const made = useRef<uPlot[]>([])
  const [row, setRow] = useState<number | null>(null)
  const [excluding, setExcluding] = useState(false)
  const palette = usePalette()
  const syncKey = useId()

  const { times } = plots[0]!
  const zoomed = numbersIn(params, 'zoom', 2)
  const [from, to] = zoomed && zoomed[0]! < zoomed[1]! ? (zoomed as Range) : wholeRange(plots[0]!)

  const zoom = (range: Range | null): void => set({ zoom: range?.map(Math.round).join() })
  const dragged = useEffectEvent((range: Range) => {
    if (excluding) onExclude?.(range)
    else zoom(range)
    setExcluding(false)
  })
  const clicked = useEffectEvent((picked: number) => onPick?.(picked))

  useEffect(() => {
    const element = holder.current!
    const shapes = plots.map(({ marks }, i) => ({
      hasTags: i === 0 && marks !== undefined && marks.length > 0,
      hasDates: i === plots.length - 1,
    }))
    const callbacks = {
      onDrag: (range: Range) => dragged(range),
      onClick: (picked: number) => clicked(picked),
      onPoint: setRow,
    }
    const all = plots.map((content, i) =>
      createPlot(element, content, { palette, syncKey, ...shapes[i]!, ...callbacks }),
    )
    made.current = all
    const margins = shapes.map(marginsOf)
    const resizing = new ResizeObserver(() => {
      const area = Math.floor((element.clientHeight - margins.reduce((a, b) => a + b)) / all.length)
      all.forEach((plot, i) => plot.setSize({ width: element.clientWidth, height: area + margins[i]! }))
    })
    resizing.observe(element)
    return () => {
      resizing.disconnect()
      for (const plot of all) plot.destroy()
    }
  }, [plots, palette, syncKey])

  useEffect(() => {
    for (const plot of made.current) plot.setScale('x', { min: from, max: to })
  }, [from, to, plots, palette])

  useEffect(() => {
    if (row === null) return
    const rings = made.current.map((plot, i) => addRing(plot, plots[i]!, row))
    return () => rings.forEach((ring) => ring.remove())
  }, [row, from, to, plots, palette])

  const span = to - from
  const shift = (left: number, right: number): void => zoom([from + left * span, to + right * span])
  const readout = row !== null && row < times.length && `${readoutOf(plots, row)}  ${noteOn?.(row) ?? ''}`
  return (
    <div className={excluding ? 'plots excluding' : 'plots'} style={{ '--plot-count': plots.length } as CSSProperties}>
      <div className="plot-bar">
        <span className="readout">{readout || (excluding ? 'Drag across the stretch to exclude.' : hint)}</span>
        <div className="buttons">
          {onExclude && (
            <button aria-pressed={excluding} onClick={() => setExcluding(!excluding)}>
              Drag to exclude
            </button>
          )}
          <button aria-label="Earlier" disabled={!zoomed} onClick={() => shift(-0.4, -0.4)}>
            ←
          </button>
          <button aria-label="Later" disabled={!zoomed} onClick={() => shift(0.4, 0.4)}>
            →
          </button>
          <button disabled={span < 4 * DAY} onClick={() => shift(0.25, -0.25)}>
            Zoom in
          </button>
          <button disabled={!zoomed} onClick={() => zoom(null)}>
            Show all
          </button>
          <SaveFigure panels={plots} range={[from, to]} {...figure} />
        </div>
      </div>
      <div
        ref={holder}
        className="plot-holder"
        role="img"
        aria-label={`Plots over time of ${plots.map(({ label }) => label).join(', ')}`}
      />
    </div>
  )
}

function readoutOf(plots: PlotContent[], row: number): string {
  const values = plots.flatMap(({ sets }) => sets.map(({ name, values }) => `${name} ${fixed(values[row], 1)}`))
  return [moment(new Date(1000 * plots[0]!.times[row]!).toISOString()), ...values].join('  ')
}

/** Around the point of the readout. */
function addRing(plot: uPlot, content: PlotContent, row: number): HTMLElement {
  const { left, top } = placeOf(plot, content, row)
  const ring = plot.over.appendChild(document.createElement('div'))
  ring.className = 'point-ring'
  ring.hidden = !(left >= 0 && left <= plot.over.clientWidth && top >= 0)
  ring.style.translate = `${left}px ${top}px`
  return ring
}
