import type { SiteResult } from '../../../solver/internal.js'
import { builder } from '../builder.js'
import { EstimateRef } from '../refs.js'
import { LocalRate } from './quantities.js'

const Midas = builder.objectRef<NonNullable<SiteResult['midas']>>('Midas').implement({
  description:
    'A robust velocity from pairs of points a year apart (Blewitt et al. 2016), as a cross-check. It knows the declared events, but not the automatic ones.',
  fields: (t) => ({
    velocity: t.expose('velocityEnu', {
      type: LocalRate,
      description: "In the adjustment's frame, to compare with `Estimate.velocity`.",
    }),
    sigma: t.expose('velocityEnuSigma', { type: LocalRate, description: 'The 1σ uncertainties.' }),
    pairs: t.exposeInt('pairs', { description: 'How many pairs of points it rests on.' }),
    disagrees: t.exposeBoolean('disagrees', {
      description: "Whether a component differs from the adjustment's by more than their sigmas allow.",
    }),
  }),
})

builder.objectField(EstimateRef, 'midas', (t) =>
  t.expose('midas', {
    type: Midas,
    nullable: true,
    description:
      'Null for an epoch site, for a station with too few points a year apart, where all checks were off, and in a result of version 0.1.',
  }),
)
