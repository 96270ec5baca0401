/** Joins the single-station series of an input with a transformation into one solution for each day (equation 3). */
import { compareText } from '../../geodesy/site-code.js'
import { placesNeeded, shortcoming } from '../../geodesy/helmert.js'
import { dateOf, DAY_MS, spanOf, type Epoch } from '../../geodesy/time.js'
import { vectorAt } from '../../geodesy/vector.js'
import { InputError } from '../../support/errors.js'
import { addTo, groupBy } from '../../support/group-by.js'
import type { Warnings } from '../../support/warnings.js'
import { countOf } from '../../support/wording.js'
import { byEpochAndName, type Observations, type WeightedSolution } from './load-solutions.js'

/** A series with its 3×3 blocks at hand. */
interface Station {
  series: WeightedSolution
  weights: Float64Array
  covariances: Float64Array
}

interface Row {
  station: Station
  point: number
}

const awaitsJoining = ({ layout, helmert }: WeightedSolution): boolean => layout === 'series' && helmert !== ''

/** Puts days in place of such series, which must be in the adjustment's frame by now. */
export function joinSeriesByDay(observations: Observations, warnings: Warnings): void {
  const { solutions, excluded } = observations
  const series = solutions.filter(awaitsJoining)
  if (series.length === 0) return
  const inputs = groupBy(series, ({ kind, input, fileSet, helmert }) => JSON.stringify([kind, input, fileSet, helmert]))
  const days = [...inputs.values()].flatMap((ofInput) => daysOf(ofInput, warnings))
  observations.solutions = [...solutions.filter((solution) => !awaitsJoining(solution)), ...days].sort(byEpochAndName)

  const byName = new Map(series.map((one) => [one.name, one]))
  for (const point of excluded) {
    const source = byName.get(point.solution)
    if (source) point.day = nameOfDay(source, point.epoch)
  }
}

const nameOfDay = ({ input = 'Station series' }: WeightedSolution, epoch: Epoch): string =>
  `${input} (${dateOf(epoch)})`

function daysOf(series: WeightedSolution[], warnings: Warnings): WeightedSolution[] {
  const { kind, helmert, name } = series[0]!
  const days = rowsByDay(series)
  const isThin = (rows: Row[]): boolean => {
    const positionBySite = new Map(rows.map((row) => [siteOf(row), vectorAt(row.station.series.positions, row.point)]))
    return shortcoming(helmert, [...positionBySite.values()]) !== null
  }
  const thin = new Set(days.filter(isThin))
  const needs = `${countOf(placesNeeded(helmert), 'site')}${placesNeeded(helmert) === 3 ? ' that are not on a line' : ''}`

  if (days.every((rows) => thin.has(rows) || rows.length === 1)) {
    throw new InputError({
      file: name,
      cause: `No day of this input has enough sites, so its daily transformation (${helmert}) would absorb the series`,
      remedy: 'Set "helmert" to "" for this input, or add the series of other stations to it',
    })
  }
  const [firstThin] = thin
  if (kind === 'campaign' && firstThin) {
    throw new InputError({
      file: firstThin[0]!.station.series.name,
      cause: `On ${dayOf(firstThin)} its input has too few sites for the transformation (${helmert}), which needs ${needs}`,
      remedy: 'Add tie sites, exclude that day, or give this input fewer kinds in "helmert"',
    })
  }
  for (const [site, rows] of groupBy([...thin].flat(), siteOf)) {
    const message = `Left out on days with too few stations for the daily transformation (${helmert}), which needs ${needs}`
    warnings.add(message, `${site} (${countOf(rows.length, 'day')})`)
  }
  const names = new Set(series.map((one) => one.name))
  return days.filter((rows) => !thin.has(rows)).map((rows) => solutionOf(rows, names))
}

const siteOf = ({ station, point }: Row): string => station.series.labels[point]!.site
const epochOf = ({ station, point }: Row): number => station.series.epochs[point]!
const dayOf = (rows: readonly Row[]): string => dateOf(epochOf(rows[0]!))

/** Within a day the rows are in order of site, so that neither the names nor the order of the files change a bit. */
function rowsByDay(all: readonly WeightedSolution[]): Row[][] {
  const days = new Map<number, Row[]>()
  for (const series of all.toSorted((a, b) => compareText(a.codes[0]!, b.codes[0]!))) {
    const { store, weight, pointCovariances, epochs, name } = series
    if (weight.form !== 'blocks') {
      throw new InputError({
        file: name,
        cause: 'The rows of this series are correlated, so they cannot be shared out among daily solutions',
        remedy: 'Set "helmert" to "" for this input',
      })
    }
    const station = { series, weights: store.load(weight.values), covariances: store.load(pointCovariances) }
    for (const [point, epoch] of epochs.entries()) addTo(days, Math.floor(epoch / DAY_MS), { station, point })
  }
  return [...days].sort(([a], [b]) => a - b).map(([, rows]) => rows)
}

/** `width` numbers of each row, one row after the other. */
function gathered(rows: readonly Row[], width: number, arrayOf: (station: Station) => Float64Array): Float64Array {
  const values = new Float64Array(width * rows.length)
  for (const [p, { station, point }] of rows.entries()) {
    const source = arrayOf(station)
    for (let e = 0; e < width; e++) values[width * p + e] = source[width * point + e]!
  }
  return values
}

function solutionOf(rows: readonly Row[], joined: ReadonlySet<string>): WeightedSolution {
  const { name, input, fileSet, kind, helmert, store } = rows[0]!.station.series
  const labels = rows.map(({ station, point }) => station.series.labels[point]!)
  const epochs = gathered(rows, 1, ({ series }) => series.epochs)
  const { first, last, mean } = spanOf(epochs)
  const offsets = rows.filter(({ station }) => station.series.relative)
  return {
    name: nameOfDay(rows[0]!.station.series, mean),
    file: name,
    joined,
    input,
    fileSet,
    kind,
    layout: 'network',
    helmert,
    simulated: rows.some(({ station }) => station.series.simulated),
    relative: false,
    offsetSeries:
      offsets.length > 0 ? new Map(offsets.map((row) => [siteOf(row), row.station.series.name])) : undefined,
    labels,
    codes: [...new Set(labels.map(({ site }) => site))],
    epochs,
    epoch: mean,
    simultaneous: first === last,
    positions: gathered(rows, 3, ({ series }) => series.positions),
    nullSpace: [],
    weight: { form: 'blocks', values: store.keep(gathered(rows, 9, ({ weights }) => weights)) },
    pointCovariances: store.keep(gathered(rows, 9, ({ covariances }) => covariances)),
    coupled: true,
    store,
  }
}
