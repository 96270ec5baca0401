/** One site less another. */
import { baselineOf, labelRelativeTo, sitesNamed, type Baseline, type BaselinePoint } from '../../../solver/internal.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import { builder } from '../builder.js'
import { PRICES } from '../limits/prices.js'
import { EstimateRef } from '../refs.js'
import { MM, Velocity } from './quantities.js'
import { epochArg, fieldOf, frameArgs } from './view.js'

const QUANTITIES = {
  east: 'East less east',
  north: 'North less north',
  up: 'Up less up',
  length: 'The change of the distance',
} as const

const BaselineColumns = builder.objectRef<BaselinePoint['observed'][]>('BaselineColumns').implement({
  description: 'One value for each epoch.',
  fields: (t) =>
    Object.fromEntries(
      (Object.keys(QUANTITIES) as (keyof typeof QUANTITIES)[]).map((key) => [
        key,
        t.floatList({
          description: `${QUANTITIES[key]}, in mm, rounded to 0.0001 mm.`,
          resolve: (rows) => rows.map((row) => Math.round(1e4 * MM * row[key]) / 1e4),
        }),
      ]),
    ),
})

const BaselineType = builder
  .objectRef<Baseline & { origin: Estimate; results: Results; frame: string }>('Baseline')
  .implement({
    description: "A site less another, at the epochs that both have. Changes count from the two sites' `position`.",
    fields: (t) => {
      const columns = (key: 'observed' | 'model' | 'sigma', description: string) =>
        t.field({ type: BaselineColumns, description, resolve: ({ points }) => points.map((point) => point[key]) })
      return {
        from: t.expose('origin', { type: EstimateRef, description: 'The site that is subtracted.' }),
        length: t.exposeFloat('length', { description: "Between the two sites' `position`, in m." }),
        rate: t.field({
          type: Velocity,
          nullable: true,
          description:
            'East less east and so on, with sigmas from the full covariance. Null unless both have a velocity.',
          resolve: ({ rate, frame }) => rate && { ...rate.velocity, frame },
        }),
        lengthRate: t.float({
          nullable: true,
          description: 'How fast the distance grows, in mm/yr. It does not depend on `frame`.',
          resolve: ({ rate }) => rate && MM * rate.length,
        }),
        lengthRateSigma: t.float({
          nullable: true,
          description: '1σ from the full covariance, in mm/yr.',
          resolve: ({ rate }) => rate && MM * rate.lengthSigma,
        }),
        epochs: t.field({
          type: ['DateTime'],
          description: "Those of this site's points, in order.",
          resolve: ({ points }) => points.map(({ epoch }) => epoch),
        }),
        times: t.floatList({
          description: 'The same in seconds since 1970.',
          resolve: ({ points }) => points.map(({ epoch }) => epoch / 1000),
        }),
        observed: columns('observed', "The difference of the two sites' observations."),
        model: columns('model', 'The difference of their models.'),
        sigma: columns('sigma', '1σ, taking the two points as independent.'),
        rejected: t.booleanList({
          description: 'Whether either point is an outlier.',
          resolve: ({ points }) => points.map(({ rejected }) => rejected),
        }),
        fromCampaign: t.booleanList({
          description: "Whether this site's point comes from a campaign.",
          resolve: ({ points, results }) => points.map(({ solution }) => results.fits[solution]!.kind === 'campaign'),
        }),
      }
    },
  })

builder.objectField(EstimateRef, 'baseline', (t) =>
  t.field({
    type: BaselineType,
    description: 'This site less another: the series, and the rate that holds at `epoch`.',
    args: {
      from: t.arg.string({ required: true, description: "The other site's code." }),
      epoch: epochArg(t.arg),
      ...frameArgs(t.arg),
    },
    async resolve(estimate, { from, ...args }, context) {
      const { results } = estimate
      const origin = sitesNamed(results.estimates, [from])[0]!
      context.spend(PRICES.computedPoint * (estimate.points + origin.points))
      const field = await fieldOf(results, args, context)
      const endAt = async (site: Estimate) => ({ site, series: await context.load.series(site) })
      const baseline = await baselineOf(field, await endAt(estimate), await endAt(origin))
      return { ...baseline, origin, results, frame: labelRelativeTo(field.label, origin.code) }
    },
  }),
)
