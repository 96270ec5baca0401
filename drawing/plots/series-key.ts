/** The legend of a series. It explains only what the figure shows. */
import { flow, KEY_FONT, keyEntry, remark, type Block } from '../blocks'
import { PRINT_PALETTE as palette } from '../figure'
import { polyline, rectangle, type Pen } from '../pen'
import { textWidth } from '../text'
import { DASHES, EMPHASISED_SIDE, excludedColour, markColour, rowsOf, traceCross, traceEdgeMark } from './draw-content'
import { extent, type Mark, type PlotContent, type Range } from './plot-content'

const MARK_NAMES: Record<Mark['style'], string> = {
  event: 'Event',
  automatic: 'Automatic event',
  proposed: 'Proposed event',
  equipment: 'Equipment change',
}

const square = (text: string, side: number, fill: string): Block =>
  keyEntry(text, palette, side, (pen, x, y) => {
    rectangle(pen, x, y - side / 2, side, side)
    pen.paint({ fill })
  })

function drawCross(pen: Pen, x: number, y: number): void {
  traceCross(pen, x + 3, y)
  pen.paint({ stroke: palette.outlier, width: 1.2 })
}

function drawEdgeMark(pen: Pen, x: number, y: number): void {
  traceEdgeMark(pen, x + 3.5, y - 3, 1)
  pen.paint({ fill: palette.ink })
}

function drawModel(pen: Pen, x: number, y: number): void {
  polyline(pen, [x, y], [x + 16, y])
  pen.paint({ stroke: palette.model, width: 1.4 })
}

const markEntry = (style: Mark['style']): Block =>
  keyEntry(MARK_NAMES[style], palette, 2, (pen, x, y) => {
    polyline(pen, [x + 1, y - 7], [x + 1, y + 7])
    pen.paint({ stroke: markColour(style, palette), dashes: DASHES[style] })
  })

/** `marks` are those within the range. */
export function seriesKey(panels: PlotContent[], marks: Mark[], range: Range, width: number): Block[] {
  const drawn = panels.flatMap((panel) => {
    const values = extent(panel, ...range)
    return panel.sets.map((set) => rowsOf(panel.times, set, { times: range, values }))
  })
  const bars = panels.some(({ sets }) => sets.some(({ sigmas }) => sigmas)) ? ', ±1σ' : ''
  const points = [
    ['plain', square(`Permanent${bars}`, 4, palette.point)],
    ['emphasised', square(`Campaign${bars}`, EMPHASISED_SIDE, palette.epoch)],
    ['rejected', keyEntry('Rejected', palette, 6, drawCross)],
    ['excluded', square('Excluded', 4, excludedColour(palette))],
    ['offScale', keyEntry('Off the scale', palette, 7, drawEdgeMark)],
  ] as const
  const notes = marks.flatMap(({ tag, note }) => (note ? `${tag}: ${note}` : []))
  const noteOf = (note: string): Block => remark(note, palette, Math.min(width, textWidth(note, KEY_FONT)))
  return [
    ...points.flatMap(([kind, entry]) => (drawn.some((rows) => rows[kind].length > 0) ? entry : [])),
    ...(panels.some(({ line }) => line) ? [keyEntry('Model', palette, 16, drawModel)] : []),
    ...[...new Set(marks.map(({ style }) => style))].map(markEntry),
    flow(notes.map(noteOf), width),
  ]
}
