import {
  curveEpochsOf,
  LOCAL_AXES,
  LocalFrame,
  minus,
  plus,
  toDecimalYear,
  Trajectory,
  vectorAt,
  yearsBetween,
  type SiteSeries,
  type Vector3,
} from '../../../solver/internal.js'
import type { Estimate } from '../../catalogue/results.js'
import { builder, inRange } from '../builder.js'
import { PRICES } from '../limits/prices.js'
import { EstimateRef } from '../refs.js'
import { LocalAxis, MM } from './quantities.js'

/** Gives the value, in metres, of one row and component. */
interface Columns {
  rows: number
  at(row: number, axis: number): number
}

const LocalColumns = builder.objectRef<Columns>('LocalColumns').implement({
  description: 'One value for each epoch and component.',
  fields: (t) =>
    Object.fromEntries(
      ['east', 'north', 'up'].map((name, axis) => [
        name,
        t.floatList({
          description: 'In mm, rounded to 0.0001 mm.',
          resolve: (columns) =>
            Array.from({ length: columns.rows }, (_, row) => Math.round(1e4 * MM * columns.at(row, axis)) / 1e4),
        }),
      ]),
    ),
})

const Timed = builder.interfaceRef<{ epochs: ArrayLike<number> }>('Timed').implement({
  description: 'Columns over time, in order. The three forms of the epochs say the same.',
  resolveType: (value) => ('residualEnu' in value ? 'Series' : 'observed' in value ? 'ExcludedPoints' : 'Curve'),
  fields: (t) => ({
    epochs: t.field({ type: ['DateTime'], description: 'As text.', resolve: ({ epochs }) => Array.from(epochs) }),
    times: t.floatList({
      description: 'In seconds since 1970.',
      resolve: ({ epochs }) => Array.from(epochs, (epoch) => epoch / 1000),
    }),
    years: t.floatList({
      description: 'In decimal years.',
      resolve: ({ epochs }) => Array.from(epochs, toDecimalYear),
    }),
  }),
})

type Series = SiteSeries & { estimate: Estimate; detrended: boolean }

function modelOf({ estimate, detrended, epochs, modelEnu }: Series): Columns {
  const rate = (detrended && estimate.velocityEnu) || [0, 0, 0]
  const origin = Date.parse(estimate.epoch)
  return {
    rows: epochs.length,
    at: (row, axis) => modelEnu[3 * row + axis]! - rate[axis]! * yearsBetween(origin, epochs[row]!),
  }
}

const stored = (values: Float64Array): Columns => ({
  rows: values.length / 3,
  at: (row, axis) => values[3 * row + axis]!,
})

/** East, north and up at any epoch, counted from the site's `position`. */
function trajectoryOf(estimate: Estimate): (epoch: number, detrended: boolean) => Vector3 {
  const trajectory = new Trajectory(estimate, Date.parse(estimate.results.summary.referenceEpoch))
  const local = new LocalFrame(estimate.position)
  return (epoch, detrended) =>
    local.toEnu(trajectory.motion(epoch, { velocity: !detrended, seasonal: true, events: true }))
}

const costOfModel = ({ events, seasonal }: Estimate, points: number): number =>
  points * (PRICES.computedPoint + PRICES.termOfPoint * (events.length + seasonal.length))

const listed = (values: Vector3[]): Columns => ({ rows: values.length, at: (row, axis) => values[row]![axis]! })

const ExcludedPoints = builder
  .objectRef<{ epochs: number[]; observed: Columns; residual: Columns }>('ExcludedPoints')
  .implement({
    description: 'The points that exclusions left out. They have no weight, and are not among the rows of the series.',
    interfaces: [Timed],
    fields: (t) => ({
      observed: t.expose('observed', { type: LocalColumns, description: 'As in the series.' }),
      residual: t.expose('residual', { type: LocalColumns, description: 'Observed less model.' }),
    }),
  })

function excludedOf({ estimate, detrended, excluded }: Series) {
  const epochs = [...(excluded?.epochs ?? [])]
  const modelAt = trajectoryOf(estimate)
  const residuals = epochs.map((epoch, row) => minus(vectorAt(excluded!.observedEnu, row), modelAt(epoch, false)))
  const observed = epochs.map((epoch, row) => plus(residuals[row]!, modelAt(epoch, detrended)))
  return { epochs, observed: listed(observed), residual: listed(residuals) }
}

const RejectedComponent = builder.objectRef<{ row: number; axis: number }>('RejectedComponent').implement({
  description: 'One component of a point of a series.',
  fields: (t) => ({
    row: t.exposeInt('row', { description: 'The place of the point in the columns, from 0.' }),
    component: t.field({ type: LocalAxis, description: 'Which.', resolve: ({ axis }) => LOCAL_AXES[axis]! }),
  }),
})

const SeriesType = builder.objectRef<Series>('Series').implement({
  description: "A site's series in the adjustment's frame, counted from its `position`.",
  interfaces: [Timed],
  fields: (t) => ({
    observed: t.field({
      type: LocalColumns,
      description: "The solutions' coordinates, less their transformations.",
      resolve(series) {
        const model = modelOf(series)
        return {
          rows: model.rows,
          at: (row: number, axis: number) => model.at(row, axis) + series.residualEnu[3 * row + axis]!,
        }
      },
    }),
    model: t.field({ type: LocalColumns, description: 'The fitted model.', resolve: modelOf }),
    residual: t.field({
      type: LocalColumns,
      description: 'Observed less model.',
      resolve: ({ residualEnu }) => stored(residualEnu),
    }),
    sigma: t.field({
      type: LocalColumns,
      description: "The input's own 1σ, less what its transformation absorbs. Not scaled by the variance factor.",
      resolve: ({ sigmaEnu }) => stored(sigmaEnu),
    }),
    fromCampaign: t.booleanList({
      description: 'Whether each point comes from a campaign.',
      resolve: ({ solutions, estimate }) =>
        Array.from(solutions, (index) => estimate.results.fits[index]!.kind === 'campaign'),
    }),
    rejected: t.booleanList({
      description: 'Whether each point is an outlier, and has no weight.',
      resolve: ({ rejection }) => Array.from(rejection, (test) => test !== 0),
    }),
    rejectedComponents: t.field({
      type: [RejectedComponent],
      description: 'The single components without weight, of points that are otherwise in use.',
      resolve: ({ rejectedComponents = [] }) => rejectedComponents,
    }),
    solutionIds: t.idList({
      description: 'The solution of each point.',
      resolve: (series) => Array.from(series.solutions, (_, row) => series.estimate.results.solutionIdAt(series, row)),
    }),
    excluded: t.field({
      type: ExcludedPoints,
      description:
        'It lacks those of solutions that took no part and had a frame of their own, and is empty in results of version 0.1.',
      resolve(series, _, context) {
        context.spend(costOfModel(series.estimate, 2 * series.estimate.excludedPoints))
        return excludedOf(series)
      },
    }),
  }),
})

const Curve = builder.objectRef<{ epochs: number[]; model: Columns }>('Curve').implement({
  description: "A site's model between its observations, counted from its `position`.",
  interfaces: [Timed],
  fields: (t) => ({ model: t.expose('model', { type: LocalColumns, description: 'The fitted model.' }) }),
})

const MOST_SAMPLES = 20_000

builder.objectFields(EstimateRef, (t) => {
  const detrended = t.arg.boolean({ defaultValue: false, description: 'Whether to take the velocity out.' })
  return {
    series: t.field({
      type: SeriesType,
      description: 'Its observations, model and residuals, as columns.',
      args: { detrended },
      async resolve(estimate, args, context) {
        return { ...(await context.load.series(estimate)), estimate, detrended: args.detrended ?? false }
      },
    }),
    curve: t.field({
      type: Curve,
      description: 'Its model over the span of its data: at even steps, and on both sides of every event.',
      args: {
        detrended,
        samples: t.arg.int({ defaultValue: 500, description: `How many even steps, 2 to ${MOST_SAMPLES}.` }),
      },
      resolve(estimate, args, context) {
        const samples = inRange('samples', args.samples ?? 500, 2, MOST_SAMPLES)
        context.spend(costOfModel(estimate, samples))
        const epochs = curveEpochsOf(estimate, samples)
        const modelAt = trajectoryOf(estimate)
        return { epochs, model: listed(epochs.map((epoch) => modelAt(epoch, args.detrended ?? false))) }
      },
    }),
  }
})
