/** Plots over one time axis. Zoom and cursor are shared. */
import { useEffect, useEffectEvent, useId, useRef, useState } from 'react'
import uPlot from 'uplot'
import { fixed, moment } from '../ui/format'
import { FONT, PALETTES, useTheme, type Palette } from '../ui/theme'
import { numbersIn, type SetParams } from '../ui/url-state'
import { drawContent, extent, type PlotContent } from './plot-content'

type Range = [number, number]

interface Props {
  /** Keep it the same object while its content is the same. */
  plots: PlotContent[]
  params: URLSearchParams
  set: SetParams
  /** Called with the time of a click. */
  onPick?: (time: number) => void
  hint: string
}

const HEIGHT = 180
const DAY = 86_400

export function TimePlots({ plots, params, set, onPick, hint }: Props) {
  const holder = useRef<HTMLDivElement>(null)
  const made = useRef<uPlot[]>([])
  const [row, setRow] = useState<number | null>(null)
  const palette = PALETTES[useTheme()]
  const syncKey = useId()

  const { times } = plots[0]!
  const first = times[0] ?? 0
  const last = times.at(-1) ?? 0
  const margin = Math.max(DAY, 0.015 * (last - first))
  const zoomed = numbersIn(params, 'zoom', 2)
  const [from, to] = zoomed && zoomed[0]! < zoomed[1]! ? (zoomed as Range) : [first - margin, last + margin]

  const zoom = (range: Range | null): void => set({ zoom: range?.map(Math.round).join() })
  const onZoom = useEffectEvent(zoom)
  const onClick = useEffectEvent((time: number) => onPick?.(time))

  useEffect(() => {
    const element = holder.current!
    const callbacks = { zoom: (range: Range) => onZoom(range), click: (time: number) => onClick(time), point: setRow }
    const all = plots.map((content, i) =>
      createPlot(element, content, {
        palette,
        syncKey,
        isFirst: i === 0,
        isLast: i === plots.length - 1,
        ...callbacks,
      }),
    )
    made.current = all
    const resizing = new ResizeObserver(() =>
      all.forEach((plot) => plot.setSize({ width: element.clientWidth, height: plot.height })),
    )
    resizing.observe(element)
    return () => {
      resizing.disconnect()
      for (const plot of all) plot.destroy()
    }
  }, [plots, palette, syncKey])

  useEffect(() => {
    for (const plot of made.current) plot.setScale('x', { min: from, max: to })
  }, [from, to, plots, palette])

  const span = to - from
  const shift = (left: number, right: number): void => zoom([from + left * span, to + right * span])
  const time = row === null ? undefined : times[row]
  return (
    <div className="plots">
      <div className="plot-bar">
        <span className="readout">
          {time === undefined
            ? hint
            : `${moment(new Date(1000 * time).toISOString())}  ${plots.flatMap(({ sets }) => sets.map(({ name, values }) => `${name} ${fixed(values[row!], 1)}`)).join('  ')}`}
        </span>
        <div className="buttons">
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
        </div>
      </div>
      <div ref={holder} role="img" aria-label={`Plots over time of ${plots.map(({ label }) => label).join(', ')}`} />
    </div>
  )
}

interface PlotOptions {
  palette: Palette
  syncKey: string
  isFirst: boolean
  isLast: boolean
  zoom: (range: Range) => void
  click: (time: number) => void
  point: (row: number | null) => void
}

function createPlot(
  holder: HTMLElement,
  content: PlotContent,
  { palette, syncKey, isFirst, isLast, zoom, click, point }: PlotOptions,
): uPlot {
  const font = `12px ${FONT}`
  const axis: uPlot.Axis = {
    stroke: palette.muted,
    font,
    grid: { stroke: palette.grid, width: 1 },
    ticks: { show: false },
  }
  const top = isFirst && content.marks?.length ? 28 : 6
  const dates = (_: uPlot, splits: number[], __: number, ___: number, step: number): string[] =>
    splits.map((time) =>
      new Date(1000 * time)
        .toISOString()
        .slice(step < DAY ? 5 : 0, step > 360 * DAY ? 4 : step > 27 * DAY ? 7 : step < DAY ? 16 : 10),
    )
  const plot = new uPlot(
    {
      width: holder.clientWidth,
      height: HEIGHT + top + (isLast ? 26 : 0),
      padding: [top, 28, 0, 0],
      legend: { show: false },
      tzDate: (time) => uPlot.tzDate(new Date(1000 * time), 'Etc/UTC'),
      cursor: {
        y: false,
        points: { show: false },
        sync: { key: syncKey },
        drag: { setScale: false, dist: 5 },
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
          size: isLast ? 30 : 4,
          values: isLast ? dates : () => [],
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
      hooks: {
        draw: [(self) => drawContent(self, content, palette, isFirst)],
        setCursor: [({ cursor }) => isFirst && point(cursor.idx ?? null)],
        setSelect: [
          (self) => {
            const { left, width } = self.select
            if (width > 0) zoom([self.posToVal(left, 'x'), self.posToVal(left + width, 'x')])
            self.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false)
          },
        ],
      },
    },
    [content.times, content.sets[0]!.values],
    holder,
  )
  let pressedAt = 0
  plot.over.addEventListener('pointerdown', ({ clientX }) => (pressedAt = clientX))
  plot.over.addEventListener('click', ({ clientX }) => {
    if (Math.abs(clientX - pressedAt) < 5) click(plot.posToVal(clientX - plot.over.getBoundingClientRect().left, 'x'))
  })
  return plot
}
