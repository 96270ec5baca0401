/** A site's series and events, as the plots take them. */
import type { Mark, PlotContent } from '../../drawing/plots/plot-content'
import { day, words } from '../ui/format'
import { eventRowsOf, type EventRow } from './event-rows'
import { datesOf, kindOf } from './event-words'
import { isoOfTime, type Point } from './points'
import type { Series } from './series-data'
import { equipmentTag, type Site } from './site-data'

const seconds = (iso: string): number => Date.parse(iso) / 1000

/** Where each plotted point comes from: a row of the series, or of its excluded points. By time. */
export type PlottedRows = { time: number; row: number; isExcluded: boolean }[]

export const plottedRowsOf = ({ times, excluded }: Series): PlottedRows =>
  [
    ...times.map((time, row) => ({ time, row, isExcluded: false })),
    ...excluded.times.map((time, row) => ({ time, row, isExcluded: true })),
  ].sort((a, b) => a.time - b.time)

/** Undefined for an excluded point, on which no word of the user can act. */
export function pointOf(series: Series, { time, row, isExcluded }: PlottedRows[number]): Point | undefined {
  if (isExcluded) return undefined
  return {
    epoch: isoOfTime(time),
    solutionId: series.solutionIds[row]!,
    fromCampaign: series.fromCampaign[row]!,
    rejected: series.rejected[row]!,
  }
}

function styleOf({ stored, automatic }: EventRow): Mark['style'] {
  if (automatic) return 'automatic'
  return stored && stored.state !== 'ACCEPTED' ? 'proposed' : 'event'
}

/** A dismissed event is drawn only while the model still has it, or while it is the chosen one. */
export function marksOf(site: Site, chosenId: string | undefined): Mark[] {
  const isChosen = ({ stored }: EventRow): boolean => stored !== undefined && stored.id === chosenId
  const events = eventRowsOf(site)
    .filter((row) => row.stored?.state !== 'DISMISSED' || (row.estimated ?? row.automatic) || isChosen(row))
    .map((row): Mark => {
      const { kind, epoch, end } = row.shape
      return {
        time: epoch === null ? -Infinity : seconds(epoch),
        end: end ? seconds(end) : kind === 'EXCLUDE' ? Infinity : undefined,
        tag: `${row.number}${row.automatic ? '*' : ''}`,
        style: styleOf(row),
        note: `${kindOf(row.shape)}, ${datesOf(row.shape)}`,
        chosen: isChosen(row),
      }
    })
  const equipment = site.equipment.map(({ kind, model, installedAt }, i): Mark => ({
    time: seconds(installedAt),
    tag: equipmentTag(i),
    style: 'equipment',
    note: `${[words(kind), model].filter(Boolean).join(' ')}, ${day(installedAt)}`,
  }))
  return [...events, ...equipment]
}

interface Sources {
  series: Series
  rows: PlottedRows
  curve: { times: number[]; model: Series['observed'] }
  marks: Mark[]
  showsResiduals: boolean
}

export function plotsOf({ series, rows, curve, marks, showsResiduals }: Sources): PlotContent[] {
  const column = <Value>(inUse: Value[], ofExcluded: (row: number) => Value): Value[] =>
    rows.map(({ row, isExcluded }) => (isExcluded ? ofExcluded(row) : inUse[row]!))
  const quantity = showsResiduals ? 'residual' : 'observed'
  const times = rows.map(({ time }) => time)
  const emphasised = column(series.fromCampaign, () => false)
  const excluded = rows.map(({ isExcluded }) => isExcluded)
  return (['north', 'east', 'up'] as const).map((axis) => {
    const name = axis[0]!.toUpperCase() + axis.slice(1)
    const values = column(series[quantity][axis], (row) => series.excluded[quantity][axis][row]!)
    const alone = new Set(
      series.rejectedComponents.flatMap(({ row, component }) => (words(component) === axis ? row : [])),
    )
    const rejected = column(
      series.rejected.map((whole, row) => whole || alone.has(row)),
      () => false,
    )
    const sigmas = column(series.sigma[axis], () => 0)
    return {
      label: `${name} (mm)`,
      times,
      sets: [{ name, values, sigmas, emphasised, rejected, excluded }],
      line: { times: curve.times, values: showsResiduals ? curve.times.map(() => 0) : curve.model[axis] },
      marks,
    }
  })
}
