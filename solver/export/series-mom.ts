/** One component of a site's series in the format .mom of Hector. */
import { breaksOf } from '../analysis/segments.js'
import { LOCAL_AXES } from '../domain/campaigns.js'
import type { EventResult } from '../domain/result.js'
import { ascii } from '../formats/sinex/write.js'
import { DAY_MS, isoOf, toMjd, type Epoch } from '../geodesy/time.js'
import { median } from '../linalg/small.js'
import { InputError } from '../support/errors.js'
import { groupBy } from '../support/group-by.js'
import { rowsOf, type Row } from './series.js'
import type { ExportOptions, View } from './view.js'

/** A period above a day is taken only if it moves no epoch by more than this share of it, nor by more than two days. */
const GREATEST_SHIFT_SHARE = 0.25
const GREATEST_SHIFT_DAYS = 2

/** A row and its place on the sampling grid. */
interface Sample {
  row: Row
  mjd: number
}

/** The grid goes through the middle row, which is more often a regular one than the first. */
const anchorOf = (rows: readonly Row[]): Epoch => rows[rows.length >> 1]!.epoch

/** The usual interval in whole days, or one day where the series does not keep to that. */
function samplingPeriodOf(rows: readonly Row[]): number {
  const days = rows.map(({ epoch }) => (epoch - anchorOf(rows)) / DAY_MS)
  const usual = Math.round(median(days.slice(1).map((day, i) => day - days[i]!)))
  const tolerance = Math.min(GREATEST_SHIFT_DAYS, GREATEST_SHIFT_SHARE * usual)
  return usual > 1 && days.every((day) => Math.abs(day - usual * Math.round(day / usual)) <= tolerance) ? usual : 1
}

/** Of several rows at one place, the one with the least sigma. */
function samplesOf(rows: readonly Row[], period: number, axis: number): Sample[] {
  const anchor = toMjd(anchorOf(rows))
  const byStep = groupBy(rows, ({ epoch }) => Math.round((toMjd(epoch) - anchor) / period))
  return [...byStep].map(([step, rivals]) => ({
    row: rivals.reduce((best, row) => (row.sigmas[axis]! < best.sigmas[axis]! ? row : best)),
    mjd: Number(anchor.toFixed(4)) + step * period,
  }))
}

/** An offset stays between the same two rows, wherever the grid has moved them. */
function offsetLines(steps: readonly Epoch[], samples: readonly Sample[]): string[] {
  const byRow = groupBy(steps, (epoch) => samples.findIndex(({ row }) => row.epoch >= epoch))
  return [...byRow].flatMap(([after, [epoch]]) => {
    if (after < 1) return []
    const mjd = toMjd(epoch!)
    const isBetween = mjd > samples[after - 1]!.mjd + 0.01 && mjd <= samples[after]!.mjd
    return `# offset ${(isBetween ? mjd : samples[after]!.mjd).toFixed(4)}`
  })
}

function motionLines(event: EventResult): string[] {
  const { kind, epoch, tauDays } = event
  if (tauDays !== undefined) return [`# ${kind} ${toMjd(Date.parse(epoch)).toFixed(4)} ${tauDays}`]
  return breaksOf(event).steps.length > 0 ? [] : [`# Not declared here: a ${kind} event at ${epoch}`]
}

/** In millimetres and without the outliers. */
export async function* momFile(view: View, { component = 'east' }: ExportOptions): AsyncGenerator<string> {
  const [state, second] = view.sites
  if (!state || second)
    throw new InputError({ cause: 'A mom file holds one site', remedy: 'Name the site, or write CSV' })
  const { code, events } = state.site
  const axis = LOCAL_AXES.indexOf(component)
  const { rejectedComponents = [] } = await view.seriesOf(code)
  const rejectedRows = new Set(rejectedComponents.filter((one) => one.axis === axis).map(({ row }) => row))
  const rows = (await rowsOf(view, state)).filter(({ rejected }, row) => !rejected && !rejectedRows.has(row))
  const period = samplingPeriodOf(rows)
  const samples = rows.length > 0 ? samplesOf(rows, period, axis) : []
  const steps = events.flatMap((event) => breaksOf(event).steps).sort((a, b) => a - b)
  yield [
    `# sampling period ${period.toFixed(1)}`,
    ...offsetLines(steps, samples),
    ...events.flatMap(motionLines),
    `# ${view.title}`,
    ascii(`# Site ${code}, ${component} in mm from its position at ${isoOf(state.epoch)}`),
    ascii(`# Frame: ${view.frame}`),
    ...samples.map(({ row, mjd }) => `${mjd.toFixed(4)} ${(1000 * row.observed[axis]!).toFixed(4)}`),
    '',
  ].join('\n')
}
